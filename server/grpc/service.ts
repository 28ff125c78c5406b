import type { IMessageType } from '@protobuf-ts/runtime';
import type { ChainNode } from '../../src/node/node.js';

/** Each message of a stream is rendered only when the client is ready for it. */
export type Frames<Message> = AsyncIterable<() => Message> | Iterable<() => Message>;

export type Handler = (request: never, node: ChainNode, signal: AbortSignal) => object;

export interface MethodType {
  readonly name: string;
  readonly I: IMessageType<object>;
  readonly O: IMessageType<object>;
  /** Its handler gets an `AsyncIterable` of requests. */
  readonly clientStreaming?: boolean;
  readonly serverStreaming?: boolean;
}

export interface Service {
  readonly type: { readonly typeName: string; readonly methods: readonly MethodType[] };
  /** By the method's name. That of a streaming method checks its request at once, and gives `Frames`. */
  readonly handlers: Readonly<Record<string, Handler>>;
}
