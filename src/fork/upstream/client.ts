import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { UpstreamError } from '../../types/upstream-error.js';
import type { Source } from './source.js';

export const DEFAULT_TIMEOUT_MS = 60_000;

const MAX_TRIES = 5;
const MAX_PARALLEL_REQUESTS = 4;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
/** Shares of the time limit. By default a try may take 15 s, and the pauses double from half a second. */
const TRY_SHARE = 1 / 4;
const FIRST_PAUSE_SHARE = 1 / 120;

export interface ReplyError {
  readonly message: string;
  readonly code: string | undefined;
  readonly path: readonly unknown[];
}

export interface Reply {
  readonly data: unknown;
  readonly errors: readonly ReplyError[];
}

/** A failure that another try may not meet. Its message follows the upstream's name. */
export class PassingFailure extends Error {
  constructor(
    message: string,
    readonly kind: UpstreamError['kind'] = 'failed',
  ) {
    super(message);
  }
}

/** The header gives seconds or a date. */
function retryAfterMs(response: Response): number {
  const text = response.headers.get('retry-after')?.trim() ?? '';
  const waitMs = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(waitMs) ? 0 : waitMs;
}

function seconds(milliseconds: number): string {
  return `${Number((milliseconds / 1000).toPrecision(3))} s`;
}

export function requestBody(query: string): string {
  return JSON.stringify({ query });
}

/** Sends queries, and never a mutation: it takes only the selection that goes inside one. */
export class Client {
  readonly #closed = new AbortController();
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  /** What one reply asked for holds for all requests, as a rate limit does. */
  #quietUntil = 0;

  constructor(
    readonly source: Source,
    readonly timeoutMs: number = DEFAULT_TIMEOUT_MS,
  ) {
    setMaxListeners(0, this.#closed.signal);
  }

  /** On the clock of `performance.now()`. */
  deadlineFromNow(): number {
    return performance.now() + this.timeoutMs;
  }

  failure(cause: string, kind: UpstreamError['kind'] = 'failed'): UpstreamError {
    return new UpstreamError(kind, `The upstream ${this.source.label} ${cause}`);
  }

  /** `accept` may throw `PassingFailure` to have the query sent again. Rejects with `UpstreamError`. */
  async query<Result>(
    selection: string,
    deadline: number,
    accept: (reply: Reply) => Result,
  ): Promise<Result> {
    const body = requestBody(`{${selection}}`);
    let cause = 'was still limiting the rate of requests';
    for (let tries = 1, pauseMs = 0; ; tries++) {
      await this.#pause(pauseMs, deadline, cause);
      try {
        return accept(await this.#inTurn(() => this.#send(body, deadline)));
      } catch (error) {
        if (!(error instanceof PassingFailure)) throw error;
        cause = error.message;
        if (tries === MAX_TRIES) throw this.failure(`${cause} (tried ${tries} times)`, error.kind);
        pauseMs = this.timeoutMs * FIRST_PAUSE_SHARE * 2 ** (tries - 1);
      }
    }
  }

  close(): void {
    this.#closed.abort();
  }

  async #pause(leastMs: number, deadline: number, cause: string): Promise<void> {
    const pauseMs = Math.max(leastMs, this.#quietUntil - performance.now());
    if (pauseMs <= 0) return;
    if (performance.now() + pauseMs >= deadline) {
      const asked = pauseMs > leastMs ? `, and asks for a wait of ${seconds(pauseMs)}` : '';
      throw this.failure(`${cause}${asked}; ${this.#limit}`);
    }
    await delay(Math.ceil(pauseMs), undefined, { signal: this.#closed.signal }).catch(() => undefined);
  }

  get #limit(): string {
    return `a request may wait ${seconds(this.timeoutMs)} (--fork-timeout-ms)`;
  }

  async #inTurn<Result>(send: () => Promise<Result>): Promise<Result> {
    if (this.#running < MAX_PARALLEL_REQUESTS) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await send();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async #send(body: string, deadline: number): Promise<Reply> {
    const closed = this.#closed.signal;
    if (closed.aborted) throw this.failure('was not waited for, since the node is closing');
    const waitMs = Math.min(this.timeoutMs * TRY_SHARE, deadline - performance.now());
    if (waitMs <= 0) throw this.failure(`took too long; ${this.#limit}. What it gave so far is kept`);
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, waitMs);
    closed.addEventListener('abort', abort);
    let response: Response;
    let text: string;
    try {
      response = await this.source.post(body, attempt.signal);
      text = await response.text();
    } catch (error) {
      if (attempt.signal.aborted) throw new PassingFailure(`timed out after ${seconds(waitMs)}`);
      const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      throw new PassingFailure(`had a connection failure: ${this.source.quote(message || String(code))}`);
    } finally {
      clearTimeout(timer);
      closed.removeEventListener('abort', abort);
    }
    if (response.ok) return this.#readReply(text);
    const cause = `answered HTTP ${response.status}${text ? `: ${this.source.quote(text)}` : ''}`;
    if (!PASSING_STATUSES.includes(response.status)) throw this.failure(cause);
    this.#quietUntil = Math.max(this.#quietUntil, performance.now() + retryAfterMs(response));
    throw new PassingFailure(cause);
  }

  #readReply(text: string): Reply {
    let json: { data?: unknown; errors?: unknown; jsonrpc?: unknown } | null;
    try {
      json = JSON.parse(text);
    } catch {
      throw new PassingFailure(`answered with what is not JSON: ${this.source.quote(text)}`);
    }
    if (json?.jsonrpc) throw this.failure('speaks JSON-RPC at this URL; give that of its GraphQL service');
    if (!json?.data && !Array.isArray(json?.errors))
      throw this.failure(`did not answer as GraphQL does: ${this.source.quote(text)}`);
    const errors = Array.isArray(json.errors) ? json.errors : [];
    return {
      data: json.data,
      errors: errors.map((error) => ({
        message: this.source.quote(String(error?.message)),
        code: error?.extensions?.code,
        path: Array.isArray(error?.path) ? error.path : [],
      })),
    };
  }
}
