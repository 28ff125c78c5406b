export interface EventId {
  readonly txDigest: string;
  readonly eventSeq: string;
}

/** An event as JSON-RPC shows it. */
export interface StreamedEvent {
  readonly id: EventId;
  readonly type: string;
  readonly packageId: string;
  readonly transactionModule: string;
  readonly sender: string;
  readonly parsedJson: unknown;
  readonly bcs: string;
  readonly bcsEncoding: 'base64';
  readonly timestampMs: string;
}

/** A place in one history: after its first `count` events, matching or not, which `hash` identifies. */
export interface Position {
  readonly count: number;
  readonly hash: string;
}

export interface ChainEnd {
  readonly epoch: string;
  readonly checkpoint: string;
  /** Absent if every transaction has been pruned. */
  readonly transactionDigest?: string;
}

export interface Revert {
  /** The events that were delivered and are no longer on the chain, oldest first. */
  readonly withdrawn: readonly EventId[];
  /** False if events that came before a `cursor`, or that `remember` had no room for, may be gone too. */
  readonly isComplete: boolean;
  /** The stream goes on from here. Any event that had a higher `count` is withdrawn. */
  readonly position: Position;
  readonly end: ChainEnd;
}

/** The part of the standard `WebSocket` that is used, which the `ws` package has too. */
export interface Socket {
  send(text: string): void;
  close(): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
}

export interface FollowOptions {
  /** Where to start: `'earliest'` by default, `'latest'`, or after an event's `id` or a stream's `position`. */
  readonly cursor?: 'earliest' | 'latest' | EventId | Position | undefined;
  /** Called and awaited between two events, after a revert, a reset or a restart with another chain. */
  readonly onRevert?: ((revert: Revert) => unknown) | undefined;
  /** Told of each connection that failed or was lost. The stream goes on. */
  readonly onError?: ((error: Error) => void) | undefined;
  /** Ends the stream, without an error. */
  readonly signal?: AbortSignal | undefined;
  /** The first wait before connecting again, 100 by default. It doubles up to twenty times that. */
  readonly retryMs?: number | undefined;
  /** How many events to remember the IDs of, for `withdrawn`; 100,000 by default. */
  readonly remember?: number | undefined;
  /** By default the global one, or else that of `ws`. */
  readonly WebSocket?: (new (url: string) => Socket) | undefined;
}
