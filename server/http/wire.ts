import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';

// Transports see requests in this form, so one handler serves HTTP/1, HTTP/2 and the library's `fetch`.

export interface WireRequest {
  readonly method: string;
  readonly path: string;
  /** Without the `?`. */
  readonly query: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: Buffer;
  /** In place of `body`, for a client that goes on sending as it reads the reply. */
  readonly openBody?: AsyncIterable<Uint8Array> | undefined;
  /** Aborted when the client goes away or the node closes. Made on first use. */
  readonly signal: AbortSignal;
}

export interface WireReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** A stream is pulled only as fast as the client reads, and must end when the request's signal aborts. */
  readonly body?: string | Uint8Array | AsyncIterable<Uint8Array> | undefined;
  /** Asked for after a streamed body, on HTTP/2. */
  readonly trailers?: (() => Record<string, string>) | undefined;
}

/** `'drop'` closes the connection with no reply, for an injected fault. */
export type WireResult = WireReply | 'drop';
export type WireHandler = (request: WireRequest) => WireResult | Promise<WireResult>;

export interface Route {
  readonly method: 'GET' | 'POST';
  readonly path: string | RegExp;
  readonly handle: WireHandler;
}

export interface WebSockets {
  handleUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Tells every client that the node is stopping, and drops them all. */
  close(): void;
}

export interface Routes {
  /** Served ahead of express: it would double the cost of a read, and that of a transport's first request. */
  readonly direct: readonly Route[];
  readonly all: readonly Route[];
  /** Called for the first WebSocket. */
  readonly webSockets: () => Promise<WebSockets>;
}

/** Sui's own limit, and far above the largest transaction. */
export const MAX_BODY_BYTES: number = 10 * 1024 * 1024;

/** Of all bodies that are still arriving. */
export const MAX_RECEIVING_BYTES: number = 256 * 1024 * 1024;
export const MAX_CONNECTIONS = 4096;
export const MAX_HTTP2_STREAMS = 1000;

export const JSON_HEADERS = { 'content-type': 'application/json; charset=utf-8' } as const;

/** Any page may call a development node, as it may call Sui's. */
export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': '*',
} as const;

export function jsonReply(status: number, value: unknown): WireReply {
  return { status, headers: JSON_HEADERS, body: JSON.stringify(value) };
}

export function isStream(body: WireReply['body']): body is AsyncIterable<Uint8Array> {
  return typeof body === 'object' && Symbol.asyncIterator in body;
}

/** Loads a transport on its first request, so that it costs nothing at start-up. */
export function lazyHandler(load: () => Promise<WireHandler>): WireHandler {
  let loading: Promise<WireHandler> | undefined;
  return async (request) => {
    loading ??= load();
    return (await loading)(request);
  };
}
