import { setTimeout as delay } from 'node:timers/promises';
import { ControlError, wholeNumber } from './control-error.js';

export interface FaultError {
  readonly message: string;
  /** The JSON-RPC error code, or the gRPC status. Each transport has a default that means "unavailable". */
  readonly code?: number | undefined;
}

export interface FaultRequest {
  readonly method: string;
  /** How many calls it affects. */
  readonly count?: number | undefined;
  readonly error?: string | FaultError | undefined;
  readonly delayMs?: number | undefined;
  /** Close the connection without running the call. */
  readonly drop?: boolean | undefined;
}

/** What a transport must do in place of the call. */
export type FaultAction = { readonly kind: 'drop' } | ({ readonly kind: 'error' } & FaultError);

interface PendingFault {
  readonly method: string;
  readonly delayMs: number;
  readonly action: FaultAction | undefined;
  remaining: number;
}

const MAX_DELAY_MS = 600_000n;
const MAX_PENDING_FAULTS = 1000;

export class Faults {
  #pending: PendingFault[] = [];
  readonly #closed = new AbortController();

  inject({ method, count = 1, error, delayMs, drop }: FaultRequest): void {
    if (error !== undefined && drop) throw new ControlError('A fault takes error or drop, not both');
    if (error === undefined && delayMs === undefined && !drop) {
      throw new ControlError('A fault needs one of error, delayMs and drop');
    }
    if (method === 'mock_clearFaults') throw new ControlError('mock_clearFaults cannot be given a fault');
    if (this.#pending.length >= MAX_PENDING_FAULTS) {
      throw new ControlError(`At most ${MAX_PENDING_FAULTS} faults can wait at once`);
    }
    const failure = typeof error === 'string' ? { message: error } : error;
    this.#pending.push({
      method,
      remaining: Number(wholeNumber('count', count, 1n, BigInt(Number.MAX_SAFE_INTEGER))),
      delayMs: Number(wholeNumber('delayMs', delayMs ?? 0, 0n, MAX_DELAY_MS)),
      action: drop ? { kind: 'drop' } : failure && { ...failure, kind: 'error' },
    });
  }

  /** Every fault, or those of one method. */
  clear(method?: string): void {
    this.#pending = method === undefined ? [] : this.#pending.filter((fault) => fault.method !== method);
  }

  /**
   * Spends the oldest fault for a call that goes by any of `names`. Returns `undefined` at once if
   * there is none; otherwise a promise that waits out the delay and gives the action, if any.
   */
  take(...names: readonly string[]): Promise<FaultAction | undefined> | undefined {
    const fault = this.#pending.find(({ method }) => names.includes(method));
    if (!fault) return undefined;
    if (--fault.remaining === 0) this.#pending.splice(this.#pending.indexOf(fault), 1);
    if (fault.delayMs === 0) return Promise.resolve(fault.action);
    return delay(fault.delayMs, fault.action, { signal: this.#closed.signal }).catch(
      (): FaultAction => ({ kind: 'drop' }),
    );
  }

  /** Drops the calls that are being delayed, so that no timer outlives the node. */
  close(): void {
    this.#closed.abort();
  }
}
