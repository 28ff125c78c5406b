import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Writable } from 'node:stream';
import { CapacityError } from '../../src/types/capacity.js';
import { BODY_TOO_LARGE } from './router.js';
import {
  CORS_HEADERS,
  isStream,
  jsonReply,
  MAX_BODY_BYTES,
  MAX_RECEIVING_BYTES,
  type WireHandler,
  type WireReply,
  type WireRequest,
} from './wire.js';

type Request = IncomingMessage | Http2ServerRequest;
type Response = ServerResponse | Http2ServerResponse;

export type Responder = (handler: WireHandler, request: Request, response: Response) => void;

const GRPC_REFLECTION = '/grpc.reflection.';

const TOO_MANY_BODIES = jsonReply(503, {
  error: `The node is already receiving ${MAX_RECEIVING_BYTES} bytes of requests; try again`,
});

class SocketRequest implements WireRequest {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  readonly headers: WireRequest['headers'];
  readonly #response: Response;
  #signal: AbortSignal | undefined;

  constructor(
    readonly source: Request,
    response: Response,
    readonly body: Buffer,
    readonly openBody?: AsyncIterable<Uint8Array>,
  ) {
    const url = source.url ?? '/';
    const mark = url.indexOf('?');
    this.method = source.method ?? 'GET';
    this.path = mark < 0 ? url : url.slice(0, mark);
    this.query = mark < 0 ? '' : url.slice(mark + 1);
    this.headers = source.headers;
    this.#response = response;
  }

  get signal(): AbortSignal {
    if (!this.#signal) {
      const controller = new AbortController();
      const response = this.#response;
      if ('stream' in response ? response.stream.destroyed : response.destroyed) controller.abort();
      else response.once('close', () => controller.abort());
      this.#signal = controller.signal;
    }
    return this.#signal;
  }
}

async function stream(
  reply: WireReply,
  body: AsyncIterable<Uint8Array>,
  signal: AbortSignal,
  response: Response,
): Promise<void> {
  const output: Writable = response;
  if ('flushHeaders' in response) response.flushHeaders();
  for await (const chunk of body) {
    if (signal.aborted) return;
    if (!output.write(chunk)) await once(output, 'drain', { signal }).catch(() => undefined);
  }
  if (reply.trailers && 'stream' in response) response.addTrailers(reply.trailers());
  response.end();
}

function send(reply: WireReply, response: Response): void {
  const body = (reply.body ?? '') as string | Uint8Array;
  const length = reply.status === 204 ? undefined : { 'content-length': Buffer.byteLength(body) };
  (response as ServerResponse)
    .writeHead(reply.status, { ...CORS_HEADERS, ...reply.headers, ...length })
    .end(body);
}

/** Carries Node's requests to a handler and its replies back, on HTTP/1 and HTTP/2. */
export function createResponder(onInternalError: (error: unknown) => void): Responder {
  async function answer(handler: WireHandler, request: SocketRequest, response: Response): Promise<void> {
    try {
      const reply = await handler(request);
      if (reply === 'drop') {
        // gRPC clients retry after a lost connection, but not after a stream that was merely reset.
        ('stream' in response ? response.stream.session : response)?.destroy();
      } else if (isStream(reply.body)) {
        (response as ServerResponse).writeHead(reply.status, { ...CORS_HEADERS, ...reply.headers });
        await stream(reply, reply.body, request.signal, response);
      } else {
        send(reply, response);
      }
    } catch (error) {
      if (request.signal.aborted) return;
      if (error instanceof CapacityError && !response.headersSent) {
        return send(jsonReply(503, { error: error.message }), response);
      }
      onInternalError(error);
      if (response.headersSent) response.destroy();
      else
        send(jsonReply(500, { error: 'Internal error of sui-mock-node; its log has the cause' }), response);
    }
  }

  let receivingBytes = 0;

  return (handler, request, response) => {
    let chunks: Buffer[] | undefined = [];
    let size = 0;
    const release = (): void => {
      if (chunks) receivingBytes -= size;
      chunks = undefined;
    };
    request.on('error', () => response.destroy());
    // Reflection is a conversation within one request.
    if (request.url?.startsWith(GRPC_REFLECTION) && 'stream' in request) {
      const openBody = request.iterator({ destroyOnReturn: false });
      return void answer(handler, new SocketRequest(request, response, Buffer.alloc(0), openBody), response);
    }
    request.on('close', release);
    // After a refusal the rest is read and discarded, so that the client gets to see the reply.
    request.on('data', (chunk: Buffer) => {
      if (!chunks) return;
      chunks.push(chunk);
      size += chunk.length;
      receivingBytes += chunk.length;
      const isTooLarge = size > MAX_BODY_BYTES || Number(request.headers['content-length']) > MAX_BODY_BYTES;
      // A body of one chunk is let through, so that stalled uploads do not shut out every other client.
      if (!isTooLarge && (receivingBytes <= MAX_RECEIVING_BYTES || chunks.length === 1)) return;
      release();
      send(isTooLarge ? BODY_TOO_LARGE : TOO_MANY_BODIES, response);
    });
    request.on('end', () => {
      if (!chunks) return;
      const body = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
      release();
      void answer(handler, new SocketRequest(request, response, body), response);
    });
  };
}
