// `sui-mock-node/client`. It runs in browsers too, so it imports nothing of the node or of Node.
import { Connection, type Message, type Subscribed } from './connection.js';
import { Trail } from './trail.js';
import type { FollowOptions, Position, Revert, StreamedEvent } from './types.js';

export type { ChainEnd, EventId, FollowOptions, Position, Revert, StreamedEvent } from './types.js';

const CURSOR_NOT_ON_CHAIN = -32060;
/** No such method, wrong parameters, a refused origin and the like, which another try would meet again. */
const PERMANENT_CODES = new Set([-32600, -32601, -32602, -32000]);
const POSITIONS_PER_TRY = 500;

/** The node refused the subscription, as it does a wrong filter. `code` is the JSON-RPC error code. */
export class SubscriptionError extends Error {
  override readonly name = 'SubscriptionError';

  constructor(
    message: string,
    readonly code: number,
  ) {
    super(message);
  }
}

export interface EventStream extends AsyncIterable<StreamedEvent> {
  /** Just after the last event that was delivered. A later stream takes it as its `cursor`. */
  readonly position: Position | undefined;
  /** Subscribes without waiting for an event. With the cursor `'latest'`, await it before causing any. */
  ready(): Promise<void>;
  /** Ends the stream, as leaving its loop does. */
  close(): void;
}

async function socketClass(): Promise<NonNullable<FollowOptions['WebSocket']>> {
  return (globalThis as Pick<FollowOptions, 'WebSocket'>).WebSocket ?? (await import('ws')).WebSocket;
}

function errorOf({ error: { code, message, data } }: Extract<Message, { error: object }>): SubscriptionError {
  const hasMore = typeof data === 'string' && !message.endsWith(data);
  return new SubscriptionError(hasMore ? `${message}: ${data}` : message, code);
}

class Follower implements EventStream {
  readonly #url: string;
  readonly #filter: object;
  readonly #options: FollowOptions;
  readonly #events = this.#follow();
  #trail: Trail | undefined;
  #connection: Connection | undefined;
  #connecting: Promise<void> | undefined;
  /** A revert that a reconnection found, and that is still to be announced. */
  #missed: Revert | undefined;
  #isClosed = false;
  #endWait = (): void => {};

  constructor(url: string, filter: object, options: FollowOptions) {
    this.#url = url.replace(/^http/, 'ws');
    this.#filter = filter;
    this.#options = options;
    this.#isClosed = options.signal?.aborted ?? false;
    options.signal?.addEventListener('abort', this.close);
  }

  get position(): Position | undefined {
    return this.#trail?.position;
  }

  [Symbol.asyncIterator](): AsyncIterator<StreamedEvent> {
    return this.#events;
  }

  ready(): Promise<void> {
    this.#connecting ??= this.#connect(false);
    return this.#connecting;
  }

  readonly close = (): void => {
    this.#isClosed = true;
    this.#options.signal?.removeEventListener('abort', this.close);
    this.#connection?.close();
    this.#endWait();
  };

  async *#follow(): AsyncGenerator<StreamedEvent, void> {
    const { onRevert } = this.#options;
    try {
      for (await this.ready(); !this.#isClosed; await this.#connect(true)) {
        if (this.#missed) await onRevert?.(this.#missed);
        const [connection, trail] = [this.#connection as Connection, this.#trail as Trail];
        for (
          let message = await connection.next();
          message && !this.#isClosed;
          message = await connection.next()
        ) {
          if ('id' in message && message.id === 'position' && message.result) trail.advance(message.result);
          if (!('method' in message)) continue;
          const { position } = message.params;
          if (message.method === 'mock_reverted') {
            const revert = { ...trail.goBackTo(position), end: message.params.result };
            await onRevert?.(revert);
          } else {
            trail.add(position, message.params.result.id);
            yield message.params.result;
          }
        }
      }
    } finally {
      this.close();
    }
  }

  /** Tries until it has a subscription, the stream is closed, or the node refuses for good. */
  async #connect(isAgain: boolean): Promise<void> {
    const { retryMs = 100, onError } = this.#options;
    const WebSocket = this.#options.WebSocket ?? (await socketClass());
    for (let failures = Number(isAgain); !this.#isClosed; failures++) {
      if (this.#connection?.failure) onError?.(this.#connection.failure);
      if (failures > 0) await this.#wait(retryMs * Math.min(2 ** (failures - 1), 20));
      if (this.#isClosed) return;
      const connection = new Connection(new WebSocket(this.#url), this.#url);
      this.#connection = connection;
      await connection.opened();
      if (await this.#subscribe(connection)) return;
    }
  }

  #wait(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#isClosed ? 0 : milliseconds);
      this.#endWait = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** The places to resume from, best first. The node takes the last of a list that is on its chain. */
  *#cursors(): Generator<unknown> {
    const { cursor = 'earliest' } = this.#options;
    const positions = this.#trail?.positions();
    if (!positions) yield cursor === 'latest' ? null : cursor;
    while (positions?.length) yield positions.splice(-POSITIONS_PER_TRY);
    yield 'earliest';
  }

  async #subscribe(connection: Connection): Promise<boolean> {
    let isFirstChoice = true;
    for (const cursor of this.#cursors()) {
      connection.send('subscribe', 'suix_subscribeEvent', [this.#filter, cursor, true]);
      const reply = await connection.next();
      if (!reply) return false;
      if (!('error' in reply)) {
        const subscribed = (reply as { result: Subscribed }).result;
        this.#resume(subscribed, isFirstChoice);
        connection.probe = () => connection.send('position', 'mock_getPosition', [subscribed.subscription]);
        return true;
      }
      const error = errorOf(reply);
      isFirstChoice = false;
      if (error.code === CURSOR_NOT_ON_CHAIN) continue;
      connection.close(error);
      if (PERMANENT_CODES.has(error.code)) throw error;
      return false;
    }
    return false;
  }

  #resume({ position, end }: Subscribed, isFirstChoice: boolean): void {
    if (typeof position !== 'object') {
      this.close();
      throw new SubscriptionError(
        `${this.#url} gives no positions, so it is no sui-mock-node or an older one`,
        -32601,
      );
    }
    const { cursor, remember = 100_000 } = this.#options;
    const trail = this.#trail;
    if (trail) {
      const isInPlace = isFirstChoice && position.count === trail.position.count;
      this.#missed = isInPlace ? undefined : { ...trail.goBackTo(position), end };
      return;
    }
    this.#trail = new Trail(position, typeof cursor === 'object', remember);
    this.#missed = isFirstChoice ? undefined : { withdrawn: [], isComplete: false, position, end };
  }
}

/**
 * Delivers each event that matches `filter` once and in order, across lost connections, reverts and restarts.
 * `url` is the node's, with `http` or `ws`.
 */
export function followEvents(
  url: string,
  filter: object = { All: [] },
  options: FollowOptions = {},
): EventStream {
  return new Follower(url, filter, options);
}
