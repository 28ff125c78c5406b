import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { ChainNode } from '../../../src/node/node.js';
import type { Feed, StreamPosition } from '../../../src/queries/streams.js';

export interface SubscriptionRequest<Item extends object> {
  /** The subscribing method, whose name the notifications carry. */
  readonly method: string;
  readonly feed: Feed<Item>;
  readonly from: number;
  /** Whether each item comes with its position, and reverts are announced. */
  readonly isTracked: boolean;
  render(item: Item): unknown;
}

export interface Subscriber {
  subscribe<Item extends object>(request: SubscriptionRequest<Item>): number;
  unsubscribe(method: string, id: number): boolean;
  positionOf(id: number): StreamPosition | undefined;
}

export interface Context {
  readonly node: ChainNode;
  readonly ledger: LedgerReader;
  /** Only on a WebSocket connection. */
  readonly subscriber: Subscriber | undefined;
  /** Why the caller may use only Sui's own methods, if so. */
  readonly controlRefusal: string | undefined;
}

/** Each method declares the type of its own parameters, which `openrpc/` names and has checked. */
export type Methods = Readonly<Record<string, (params: never, context: Context) => unknown>>;
