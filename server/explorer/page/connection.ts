// JSON-RPC over one WebSocket, which is opened again whenever it closes.

const RECONNECT_MS = 1000;
const INVALID_PARAMS = -32602;
const BEFORE_FORK = 'cannot be answered whole on a fork';

export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

interface Message {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly code: number; readonly message: string; readonly data?: unknown };
}

interface PendingCall {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class Connection {
  /** Called when the socket opens or closes, and for each notification. */
  onChange: (change: 'open' | 'closed' | 'notified') => void = () => {};
  readonly #pending = new Map<number, PendingCall>();
  #socket: WebSocket;
  #lastId = 0;

  constructor(readonly url: string) {
    this.#socket = this.#open();
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  call<Result>(method: string, ...params: unknown[]): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.isOpen) return reject(new Error('The node is not connected'));
      const id = ++this.#lastId;
      this.#pending.set(id, { resolve: (result) => resolve(result as Result), reject });
      this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    });
  }

  /** For a method that reports a missing thing as invalid parameters. */
  async find<Result>(method: string, ...params: unknown[]): Promise<Result | undefined> {
    try {
      return (await this.call<Result | null>(method, ...params)) ?? undefined;
    } catch (error) {
      if (error instanceof RpcError && error.code === INVALID_PARAMS) return undefined;
      throw error;
    }
  }

  /** Gives no page where a fork refuses it for reaching back into the forked network. */
  async page<Page>(method: string, ...params: unknown[]): Promise<Page | undefined> {
    try {
      return await this.call<Page>(method, ...params);
    } catch (error) {
      if (error instanceof RpcError && error.message.includes(BEFORE_FORK)) return undefined;
      throw error;
    }
  }

  #open(): WebSocket {
    const socket = new WebSocket(this.url);
    socket.onopen = () => this.onChange('open');
    socket.onmessage = ({ data }: MessageEvent<string>) => this.#receive(JSON.parse(data));
    socket.onclose = () => {
      for (const call of this.#pending.values())
        call.reject(new Error('The connection to the node was lost'));
      this.#pending.clear();
      this.onChange('closed');
      setTimeout(() => {
        this.#socket = this.#open();
      }, RECONNECT_MS);
    };
    return socket;
  }

  #receive({ id, result, error }: Message): void {
    if (id === undefined) {
      this.onChange('notified');
      return;
    }
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    const detail = typeof error?.data === 'string' ? `: ${error.data}` : '';
    if (error) call?.reject(new RpcError(error.code, error.message + detail));
    else call?.resolve(result);
  }
}

export const rpc: Connection = new Connection(new URL('.', location.href).href.replace(/^http/, 'ws'));
