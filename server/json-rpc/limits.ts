export const REQUEST_LIMITS = {
  batchSize: 1000,
  /** Arrays and objects within each other, as in Sui's JSON parser. */
  jsonDepth: 128,
  /** Once a batch has this many characters of replies, its remaining calls are refused and not run. */
  batchReplyLength: 64 * 1024 * 1024,
  /** Conditions in one filter. */
  filterSize: 1000,
} as const;

/** Sui's largest page, and its longest list of IDs or digests. */
export const MAX_PAGE_SIZE = 50;
export const MAX_CHECKPOINT_PAGE_SIZE = 100;

export interface SocketLimits {
  readonly messageBytes: number;
  readonly subscriptions: number;
  /** Calls of one connection that are being answered at once; only a delay fault makes a call wait. */
  readonly pendingMessages: number;
  /** Streams wait while this much is still to be written to the connection. */
  readonly pauseAtBytes: number;
  /** A client that goes on sending calls while this much is still to be written is closed. */
  readonly closeAtBytes: number;
  /** A waiting stream is closed when the chain is this many items ahead of it. */
  readonly lag: number;
  /** A connection that has not answered one ping by the next is dropped. */
  readonly heartbeatMs: number;
}

export const SOCKET_LIMITS: SocketLimits = {
  messageBytes: 16 * 1024 * 1024,
  subscriptions: 1024,
  pendingMessages: 10_000,
  pauseAtBytes: 1024 * 1024,
  closeAtBytes: 64 * 1024 * 1024,
  lag: 100_000,
  heartbeatMs: 30_000,
};
