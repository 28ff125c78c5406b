import type { ChainNode } from '../../src/node/node.js';
import { ReplyBudget } from '../../src/queries/reply-budget.js';
import { CapacityError } from '../../src/types/capacity.js';
import {
  jsonReply,
  type WireHandler,
  type WireReply,
  type WireRequest,
  type WireResult,
} from '../http/wire.js';
import type { OriginCheck } from '../origins.js';
import { StatusCode, StatusError, statusOf, unimplemented } from '../proto/status.js';
import { decodeRequest } from './decode.js';
import { takeFault } from './faults.js';
import {
  frame,
  type Protocol,
  protocolOf,
  requestMessage,
  requestMessages,
  statusTrailers,
  trailerFrame,
} from './framing.js';
import { chainHeaders } from './server-info.js';
import type { Frames, Handler, MethodType } from './service.js';
import { executionService } from './services/execution.js';
import { forkingService } from './services/forking.js';
import { healthService } from './services/health.js';
import { ledgerService } from './services/ledger.js';
import { nameService } from './services/names.js';
import { packageService } from './services/packages.js';
import { reflectionServices } from './services/reflection.js';
import { signatureService } from './services/signatures.js';
import { stateService } from './services/state.js';
import { subscriptionService } from './services/subscriptions.js';

const SERVICES = [
  ledgerService,
  stateService,
  executionService,
  packageService,
  signatureService,
  subscriptionService,
  nameService,
  forkingService,
];

const DESCRIBED = [...SERVICES, healthService(SERVICES)];

const METHODS = new Map<string, { readonly type: MethodType; readonly handle: Handler | undefined }>(
  [...DESCRIBED, ...reflectionServices(DESCRIBED)].flatMap((service) =>
    service.type.methods.map((type) => [
      `/${service.type.typeName}/${type.name}`,
      { type, handle: service.handlers[type.name] },
    ]),
  ),
);

/** Any other service is a control. */
const OF_SUI_NODES = /^\/(sui\.rpc|grpc)\./;

/** Only a stream watches its signal, and a request's own is costly to make and to abort. */
const UNWATCHED = new AbortController().signal;

const NOT_GRPC = jsonReply(415, {
  error:
    'A gRPC call needs the content type application/grpc, application/grpc-web or application/grpc-web-text',
});

class Call {
  constructor(
    private readonly node: ChainNode,
    private readonly request: WireRequest,
    private readonly protocol: Protocol,
    private readonly checkOrigin: OriginCheck,
  ) {}

  async answer(): Promise<WireResult> {
    const { node, request } = this;
    try {
      const { type, handle } = METHODS.get(request.path) ?? {};
      if (!type || !handle) throw unimplemented(`${request.path.slice(1)} is not a method of this node`);
      const refusal = !OF_SUI_NODES.test(request.path) && this.checkOrigin(request.headers.origin);
      if (refusal) throw new StatusError(StatusCode.PermissionDenied, refusal);
      const message = (
        type.clientStreaming
          ? this.#decodeEach(type)
          : decodeRequest(type.I, requestMessage(request, this.protocol))
      ) as never;
      if ((await takeFault(node, request, type.name)) === 'drop') return 'drop';
      const run = (): object => handle(message, node, type.serverStreaming ? request.signal : UNWATCHED);
      if (!type.serverStreaming) return this.#whole(await this.#encode(type, run, message));
      return this.#streamed(this.#encodeEach(type, (await node.attempt(run)) as Frames<object>));
    } catch (error) {
      const trailers = statusTrailers(this.#statusOf(error));
      if (this.protocol !== 'grpc') return { status: 200, headers: { ...this.#headers(), ...trailers } };
      return this.#streamed([], trailers);
    }
  }

  #headers(): Record<string, string> {
    return {
      'content-type': this.protocol === 'grpc' ? 'application/grpc' : `application/${this.protocol}+proto`,
      'grpc-accept-encoding': 'identity',
      ...chainHeaders(this.node),
    };
  }

  #statusOf(error: unknown): StatusError {
    const status = statusOf(error);
    if (status) return status;
    this.node.reportInternalError(error);
    return new StatusError(StatusCode.Internal, 'Internal error of sui-mock-node; its log has the cause');
  }

  async *#decodeEach(type: MethodType): AsyncGenerator<object> {
    try {
      for await (const bytes of requestMessages(this.request, this.protocol))
        yield decodeRequest(type.I, bytes);
    } catch (error) {
      // Reading fails in this way when the client goes away.
      if (error instanceof StatusError || error instanceof CapacityError) throw error;
    }
  }

  #encode(type: MethodType, render: () => object, request?: object): Buffer | Promise<Buffer> {
    return this.node.attempt(
      () => frame(this.protocol, type.O.toBinary(new ReplyBudget().run(render))),
      request,
    );
  }

  async *#encodeEach(type: MethodType, frames: Frames<object>): AsyncGenerator<Buffer> {
    for await (const render of frames) yield this.#encode(type, render);
  }

  #whole(message: Buffer): WireReply {
    if (this.protocol === 'grpc') return this.#streamed([message]);
    const body = Buffer.concat([message, trailerFrame(this.protocol, statusTrailers())]);
    return { status: 200, headers: this.#headers(), body };
  }

  #streamed(messages: AsyncIterable<Buffer> | Buffer[], ending = statusTrailers()): WireReply {
    const { protocol } = this;
    const trailersFor = (error: unknown): Record<string, string> => statusTrailers(this.#statusOf(error));
    let trailers = ending;
    async function* body(): AsyncGenerator<Uint8Array> {
      try {
        yield* messages;
      } catch (error) {
        trailers = trailersFor(error);
      }
      if (protocol !== 'grpc') yield trailerFrame(protocol, trailers);
    }
    return {
      status: 200,
      headers: this.#headers(),
      body: body(),
      trailers: protocol === 'grpc' ? () => trailers : undefined,
    };
  }
}

/** Serves native gRPC and both forms of gRPC-Web. */
export function createGrpc(node: ChainNode, checkOrigin: OriginCheck): WireHandler {
  return (request) => {
    const protocol = protocolOf(request);
    return protocol ? new Call(node, request, protocol, checkOrigin).answer() : NOT_GRPC;
  };
}
