import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { PrunedError } from '../../src/ledger/pruned-error.js';
import type { ChainNode } from '../../src/node/node.js';
import { Stream } from '../../src/queries/streams.js';
import { UpstreamError } from '../../src/types/upstream-error.js';
import { ErrorCode, RpcError } from './errors.js';
import { DROP, type JsonRpc } from './index.js';
import { jsonText } from './json-text.js';
import type { SocketLimits } from './limits.js';
import type { Subscriber, SubscriptionRequest } from './methods/context.js';
import { renderChainEnd } from './render/chain.js';

export interface SessionParts {
  readonly node: ChainNode;
  readonly rpc: JsonRpc;
  readonly limits: SocketLimits;
  readonly webSocket: WebSocket;
  /** The connection under it, which tells when it has drained. */
  readonly socket: Duplex;
}

interface Subscription {
  readonly id: number;
  readonly request: SubscriptionRequest<object>;
  readonly stream: Stream<object>;
  /** Nothing is sent until the client has the reply with the ID. */
  isAnswered: boolean;
}

const CloseCode = { GoingAway: 1001, PolicyViolation: 1008, InternalError: 1011 } as const;

/** A long replay lets other clients be served after this many notifications. */
const NOTIFICATIONS_PER_TURN = 2000;

/** What was rendered during the current commit, so that a thousand subscribers share one rendering. */
const rendered = new Map<object, string>();

function renderOnce(item: object, render: (item: object) => unknown): string {
  let text = rendered.get(item);
  if (text === undefined) {
    if (rendered.size === 0) queueMicrotask(() => rendered.clear());
    text = jsonText(render(item));
    rendered.set(item, text);
  }
  return text;
}

/** One WebSocket connection: its calls, its subscriptions and its pace. */
export class Session {
  readonly #parts: SessionParts;
  readonly #subscriptions = new Map<number, Subscription>();
  #lastId = 0;
  #pendingMessages = 0;
  #isAlive = true;
  #nextTurn: NodeJS.Immediate | undefined;

  constructor(parts: SessionParts) {
    this.#parts = parts;
    const { webSocket, socket } = parts;
    webSocket.on('message', (data) => void this.#receive(String(data)));
    webSocket.on('pong', () => {
      this.#isAlive = true;
    });
    // After a protocol error, `ws` itself closes the connection with the right code.
    webSocket.on('error', () => this.#unsubscribeAll());
    webSocket.on('close', () => this.#unsubscribeAll());
    socket.on('drain', () => {
      this.#isAlive = true;
      this.#continueSoon();
    });
  }

  checkAlive(): void {
    if (this.#isAlive) this.#parts.webSocket.ping();
    else this.#parts.webSocket.terminate();
    this.#isAlive = false;
  }

  shutDown(): void {
    this.#close(CloseCode.GoingAway, 'The node is stopping');
    this.#parts.webSocket.terminate();
  }

  get #isOpen(): boolean {
    const { webSocket } = this.#parts;
    return webSocket.readyState === webSocket.OPEN;
  }

  async #receive(text: string): Promise<void> {
    const { rpc, webSocket, limits } = this.#parts;
    if (!this.#isOpen) return;
    if (this.#pendingMessages >= limits.pendingMessages) {
      return this.#close(CloseCode.PolicyViolation, `More than ${limits.pendingMessages} calls are waiting`);
    }
    const opened: Subscription[] = [];
    const subscriber: Subscriber = {
      subscribe: (request) => this.#subscribe(request as unknown as SubscriptionRequest<object>, opened),
      unsubscribe: (method, id) => this.#unsubscribe(method, id),
      positionOf: (id) => this.#subscriptions.get(id)?.stream.position,
    };
    this.#pendingMessages++;
    const reply = await rpc.handle(text, subscriber);
    this.#pendingMessages--;
    if (reply === DROP) return webSocket.terminate();
    if (webSocket.bufferedAmount > limits.closeAtBytes) {
      return this.#close(
        CloseCode.PolicyViolation,
        `Too slow: more than ${limits.closeAtBytes} bytes of replies are unread`,
      );
    }
    if (reply !== undefined) webSocket.send(reply);
    for (const subscription of opened) {
      subscription.isAnswered = true;
      this.#send(subscription);
    }
  }

  #subscribe(request: SubscriptionRequest<object>, opened: Subscription[]): number {
    const { node, limits } = this.#parts;
    if (this.#subscriptions.size >= limits.subscriptions) {
      throw new RpcError(
        ErrorCode.TooManySubscriptions,
        `Too many subscriptions on the connection: the limit is ${limits.subscriptions}`,
      );
    }
    const id = ++this.#lastId;
    // A delayed call may get here after its connection has gone.
    if (!this.#isOpen) return id;
    const stream = new Stream(node, request.feed, request.from, () => this.#send(subscription));
    const subscription: Subscription = { id, request, stream, isAnswered: false };
    this.#subscriptions.set(id, subscription);
    opened.push(subscription);
    return id;
  }

  #unsubscribe(method: string, id: number): boolean {
    const subscription = this.#subscriptions.get(id);
    if (subscription?.request.method !== method) return false;
    subscription.stream.close();
    return this.#subscriptions.delete(id);
  }

  #unsubscribeAll(): void {
    for (const { stream } of this.#subscriptions.values()) stream.close();
    this.#subscriptions.clear();
    clearImmediate(this.#nextTurn);
  }

  #close(code: number, reason: string): void {
    this.#unsubscribeAll();
    this.#parts.webSocket.close(code, reason);
  }

  /** Sends what the subscription has not yet sent, as far as the connection takes it. */
  #send(subscription: Subscription): void {
    const { id, request, stream, isAnswered } = subscription;
    const { node, webSocket, socket, limits } = this.#parts;
    if (!isAnswered || !this.#isOpen || !this.#subscriptions.has(id)) return;
    const notify = (method: string, result: string): void => {
      const position = request.isTracked ? `"position":${jsonText(stream.position)},` : '';
      const params = `{"subscription":${id},${position}"result":${result}}`;
      webSocket.send(`{"jsonrpc":"2.0","method":"${method}","params":${params}}`);
    };
    socket.cork();
    try {
      for (
        let sent = 0;
        !socket.writableNeedDrain || webSocket.bufferedAmount < limits.pauseAtBytes;
        sent++
      ) {
        if (sent === NOTIFICATIONS_PER_TURN) {
          this.#continueSoon();
          return;
        }
        if (stream.takeRevert() && request.isTracked)
          notify('mock_reverted', jsonText(renderChainEnd(node.ledger)));
        const text = node.attempt(() => {
          const item = stream.peek();
          return item && renderOnce(item, request.render);
        });
        if (text instanceof Promise) {
          // The chain may move meanwhile, so the item is looked for again.
          text.then(
            () => this.#send(subscription),
            (error) => this.#fail(id, error),
          );
          return;
        }
        if (text === undefined) return;
        stream.pass();
        notify(request.method, text);
      }
      if (stream.lag > limits.lag) {
        this.#close(
          CloseCode.PolicyViolation,
          `Too slow: subscription ${id} is more than ${limits.lag} items behind; resume from a cursor`,
        );
      }
    } catch (error) {
      this.#fail(id, error);
    } finally {
      socket.uncork();
    }
  }

  /** Going on would leave a gap that the client could not know of. */
  #fail(id: number, error: unknown): void {
    if (error instanceof PrunedError) {
      this.#close(
        CloseCode.PolicyViolation,
        `Too slow: what subscription ${id} was to send next has been pruned`,
      );
      return;
    }
    this.#parts.node.reportInternalError(error);
    const cause = error instanceof UpstreamError ? "The fork's upstream failed" : 'Internal error';
    this.#close(CloseCode.InternalError, `${cause} in subscription ${id}`);
  }

  #continueSoon(): void {
    this.#nextTurn ??= setImmediate(() => {
      this.#nextTurn = undefined;
      const [first, ...others] = this.#subscriptions.values();
      if (!first) return;
      // Whoever goes first may fill the connection, so each takes its turn at that.
      this.#subscriptions.delete(first.id);
      this.#subscriptions.set(first.id, first);
      for (const subscription of [first, ...others]) this.#send(subscription);
    });
  }
}
