import type { ChainEnd, Position, Socket, StreamedEvent } from './types.js';

export interface Subscribed {
  readonly subscription: number;
  readonly position: Position;
  readonly end: ChainEnd;
}

export type Message =
  | { readonly error: { readonly code: number; readonly message: string; readonly data?: unknown } }
  | { readonly id: 'subscribe'; readonly result: Subscribed }
  | { readonly id: 'position'; readonly result: Position }
  | { readonly method: 'suix_subscribeEvent'; readonly params: { position: Position; result: StreamedEvent } }
  | { readonly method: 'mock_reverted'; readonly params: { position: Position; result: ChainEnd } };

const HEARTBEAT_MS = 10_000;
/** A browser cannot pause a socket. So a reader this far behind hangs up, and resumes when it has caught up. */
const MAX_UNREAD = 10_000;

/** One WebSocket connection, whose messages wait until they are asked for. */
export class Connection {
  /** Why it ended, unless that was this side's choice. */
  failure: Error | undefined;
  /** Called now and then, to send something that the node will answer. */
  probe: () => void = () => {};
  readonly #socket: Socket;
  readonly #heartbeat: ReturnType<typeof setInterval>;
  readonly #unread: string[] = [];
  #state: 'opening' | 'open' | 'closed' = 'opening';
  #silentBeats = 0;
  #wake = (): void => {};

  constructor(socket: Socket, url: string) {
    this.#socket = socket;
    const lost = (): void =>
      this.close(
        new Error(this.#state === 'open' ? `The connection to ${url} closed` : `Cannot connect to ${url}`),
      );
    socket.addEventListener('close', lost);
    socket.addEventListener('error', lost);
    socket.addEventListener('open', () => {
      if (this.#state === 'opening') this.#state = 'open';
      this.#wake();
    });
    socket.addEventListener('message', ({ data }) => {
      if (this.#state === 'closed') return;
      this.#silentBeats = 0;
      if (this.#unread.push(String(data)) >= MAX_UNREAD) this.close();
      this.#wake();
    });
    this.#heartbeat = setInterval(() => {
      if (++this.#silentBeats > 2) this.close(new Error(`${url} does not answer`));
      else this.probe();
    }, HEARTBEAT_MS);
  }

  async opened(): Promise<void> {
    while (this.#state === 'opening') await this.#change();
  }

  send(id: string, method: string, params: readonly unknown[]): void {
    if (this.#state === 'open') this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
  }

  /** `undefined` once it has closed and all that came before has been read. */
  async next(): Promise<Message | undefined> {
    while (this.#unread.length === 0 && this.#state !== 'closed') await this.#change();
    const text = this.#unread.shift();
    return text === undefined ? undefined : JSON.parse(text);
  }

  close(failure?: Error): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.failure = failure;
    clearInterval(this.#heartbeat);
    this.#socket.close();
    this.#wake();
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}
