import type { IncomingMessage } from 'node:http';
import type { IMessageType, PartialMessage } from '@protobuf-ts/runtime';
import { toHex } from '../../../src/types/bytes.js';
import { digestToBytes } from '../../../src/types/digest.js';
import { frame } from '../../grpc/framing.js';
import { Proto } from '../../proto/messages.js';
import type { Env } from '../config/client-config.js';
import { SuiError } from '../errors.js';

export interface HttpReply {
  readonly status: number;
  readonly headers: IncomingMessage['headers'];
  readonly body: Buffer;
}

const REPLY_TIMEOUT_MS = 60_000;
/** A flag and a length come before a gRPC message. */
const PREFIX_LENGTH = 5;
const SHORT_CHAIN_ID_BYTES = 4;

/** How Sui's gRPC library words the codes that a node sends. */
const STATUS_TEXTS: Readonly<Record<number, string>> = {
  3: 'Client specified an invalid argument',
  4: 'Deadline expired before operation could complete',
  5: 'Some requested entity was not found',
  8: 'Some resource has been exhausted',
  9: "The system is not in a state required for the operation's execution",
  10: 'The operation was aborted',
  11: 'Operation was attempted past the valid range',
  12: 'Operation is not implemented or not supported',
  13: 'Internal error',
  14: 'The service is currently unavailable',
};
export const NOT_FOUND = 5;

/** The node refused a gRPC call. */
export class CallRefused extends SuiError {
  constructor(
    readonly code: number,
    readonly reason: string,
  ) {
    super(`code: '${STATUS_TEXTS[code] ?? 'Unknown error'}', message: ${JSON.stringify(reason)}`);
  }
}

/** The node refused a JSON-RPC call. */
export class MethodRefused extends SuiError {
  constructor(
    message: string,
    readonly data: unknown,
  ) {
    super(typeof data === 'string' ? `${message}: ${data}` : message);
  }
}

export class NotOurNode extends SuiError {
  constructor(url: string) {
    super(
      `${url} is not a sui-mock-node, and this \`sui\` talks to no other network. Nothing was signed or sent.\n` +
        "Choose a local environment with `sui client switch --env NAME`, or use Sui's own CLI.",
    );
  }
}

/** Sui's own hosts are refused without a request. */
export function checkedUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new SuiError(`${JSON.stringify(text)} is not an http or https URL`);
  if (/(^|\.)sui\.io\.?$/.test(url.hostname)) throw new NotOurNode(text);
  return url;
}

/** Node's `fetch` takes longer to load than a whole call of ours. */
export async function post(
  url: URL,
  headers: Record<string, string>,
  body: Uint8Array | string,
): Promise<HttpReply> {
  const { request } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  try {
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      // No socket is kept, since the node may close one just as it is used again after a long build.
      const call = request(
        url,
        { method: 'POST', headers, agent: false, timeout: REPLY_TIMEOUT_MS },
        resolve,
      );
      call.on('timeout', () => call.destroy(new Error('it did not answer in time')));
      call.on('error', reject).end(body);
    });
    const chunks: Buffer[] = [];
    for await (const chunk of reply) chunks.push(chunk);
    return { status: reply.statusCode ?? 0, headers: reply.headers, body: Buffer.concat(chunks) };
  } catch (cause) {
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new SuiError(`No node answers at ${url.origin}: ${message || code}`, { cause });
  }
}

/** A node that has said it is ours. Only `connect` makes one, so nothing can be sent anywhere else. */
class Connection {
  /** The genesis digest, in Base58. */
  chainDigest = '';
  readonly #headers: Record<string, string>;

  constructor(
    readonly url: URL,
    basicAuth: string | null | undefined,
  ) {
    this.#headers = basicAuth ? { authorization: `Basic ${Buffer.from(basicAuth).toString('base64')}` } : {};
  }

  /** The short form, in hex. */
  get chainId(): string {
    return toHex(digestToBytes(this.chainDigest).subarray(0, SHORT_CHAIN_ID_BYTES));
  }

  at(path: string): URL {
    return new URL(`${this.url.pathname.replace(/\/$/, '')}/${path}`, this.url);
  }

  /** Today's Sui CLI reads and sends over gRPC, and shows what comes back. `method` is `Service/Method`. */
  async grpc<Request extends object, Response extends object>(
    method: string,
    types: readonly [IMessageType<Request>, IMessageType<Response>],
    request: PartialMessage<Request>,
  ): Promise<Response> {
    const { status, headers, body } = await post(
      this.at(`sui.rpc.v2.${method}`),
      { ...this.#headers, 'content-type': 'application/grpc-web+proto' },
      frame('grpc-web', types[0].toBinary(types[0].create(request))),
    );
    const code = Number(headers['grpc-status'] ?? 0);
    if (code !== 0) throw new CallRefused(code, decodeURIComponent(String(headers['grpc-message'] ?? '')));
    if (status !== 200) throw new CallRefused(2, `HTTP status ${status}`);
    return types[1].fromBinary(body.subarray(PREFIX_LENGTH, PREFIX_LENGTH + body.readUInt32BE(1)));
  }

  async jsonRpc<Result>(method: string, params: object = []): Promise<Result> {
    const { status, body } = await post(
      this.url,
      { ...this.#headers, 'content-type': 'application/json' },
      JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }, (_key, value) =>
        typeof value === 'bigint' ? String(value) : value,
      ),
    );
    if (status !== 200) throw new SuiError(`${method} got HTTP status ${status}: ${body}`);
    const { result, error } = JSON.parse(String(body));
    if (error) throw new MethodRefused(error.message, error.data);
    return result;
  }
}

export type { Connection };

/** A fork of ours shows a real network's chain identifier, so only the server's name tells. */
export async function connect({ rpc, basic_auth }: Env): Promise<Connection> {
  const connection = new Connection(checkedUrl(rpc), basic_auth);
  const info = await connection
    .grpc('LedgerService/GetServiceInfo', [Proto.GetServiceInfoRequest, Proto.GetServiceInfoResponse], {})
    .catch((error: unknown) => {
      if (error instanceof SuiError && !(error instanceof CallRefused)) throw error;
    });
  if (!info?.server?.startsWith('sui-mock-node/') || !info.chainId) throw new NotOurNode(rpc);
  connection.chainDigest = info.chainId;
  return connection;
}
