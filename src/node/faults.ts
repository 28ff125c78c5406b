import { setTimeout as delay } from 'node:timers/promises';
import { type ObjectId, parseAddress } from '../types/address.js';
import { programOf, type Transaction } from '../types/transaction.js';
import { ControlError, wholeNumber } from './control-error.js';

export interface FaultError {
  readonly message: string;
  /** The JSON-RPC error code, or the gRPC status. Each transport has a default that means "unavailable". */
  readonly code?: number | undefined;
}

export interface FaultRequest {
  /** Needed unless the fault is `congestion`. */
  readonly method?: string | undefined;
  /** How many calls it affects. */
  readonly count?: number | undefined;
  readonly error?: string | FaultError | undefined;
  readonly delayMs?: number | undefined;
  /** Close the connection without running the call. */
  readonly drop?: boolean | undefined;
  /** Cancel the next transaction that takes one of these shared objects, or with `true` that writes to any. */
  readonly congestion?: boolean | readonly string[] | undefined;
}

/** What a transport must do in place of the call. */
export type FaultAction = { readonly kind: 'drop' } | ({ readonly kind: 'error' } & FaultError);

interface PendingFault {
  readonly method: string;
  readonly delayMs: number;
  readonly action: FaultAction | undefined;
  readonly congestion: true | readonly ObjectId[] | undefined;
  remaining: number;
}

const MAX_DELAY_MS = 600_000n;
const MAX_PENDING_FAULTS = 1000;

const EXECUTE = 'sui_executeTransactionBlock';

function congestionOf({
  method = EXECUTE,
  congestion,
  error,
  delayMs,
  drop,
}: FaultRequest): PendingFault['congestion'] {
  if (!congestion) return undefined;
  if (error !== undefined || delayMs !== undefined || drop)
    throw new ControlError('A fault with congestion takes no error, delayMs or drop');
  if (!/(^|[_/])(execute|run)Transaction(Block)?$/i.test(method))
    throw new ControlError(
      `Only a transaction can meet congestion, so leave the method out or give ${EXECUTE}`,
    );
  if (congestion === true) return true;
  if (congestion.length === 0) throw new ControlError('congestion must be true, or name at least one object');
  return congestion.map((text) => {
    const id = parseAddress(text);
    if (!id) throw new ControlError(`${JSON.stringify(text.slice(0, 80))} in congestion is no object ID`);
    return id;
  });
}

export class Faults {
  #pending: PendingFault[] = [];
  readonly #closed = new AbortController();

  inject(request: FaultRequest): void {
    const congestion = congestionOf(request);
    const { method = congestion && EXECUTE, count = 1, error, delayMs, drop } = request;
    if (method === undefined) throw new ControlError('A fault needs the method that meets it');
    if (error !== undefined && drop) throw new ControlError('A fault takes error or drop, not both');
    if (error === undefined && delayMs === undefined && !drop && !congestion) {
      throw new ControlError('A fault needs one of error, delayMs, drop and congestion');
    }
    if (method === 'mock_clearFaults') throw new ControlError('mock_clearFaults cannot be given a fault');
    if (this.#pending.length >= MAX_PENDING_FAULTS) {
      throw new ControlError(`At most ${MAX_PENDING_FAULTS} faults can wait at once`);
    }
    const failure = typeof error === 'string' ? { message: error } : error;
    this.#pending.push({
      method,
      congestion,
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
    const fault = this.#pending.find(({ method, congestion }) => !congestion && names.includes(method));
    if (!fault) return undefined;
    this.#spend(fault);
    if (fault.delayMs === 0) return Promise.resolve(fault.action);
    return delay(fault.delayMs, fault.action, { signal: this.#closed.signal }).catch(
      (): FaultAction => ({ kind: 'drop' }),
    );
  }

  /** The shared inputs for which a fault cancels the transaction. `spend` it unless the transaction is refused. */
  findCongestion({ data }: Transaction): { objects: ObjectId[]; spend(): void } | undefined {
    for (const fault of this.#pending) {
      const { congestion } = fault;
      if (!congestion) continue;
      const objects = (programOf(data.kind)?.inputs ?? [])
        .filter((input) => input.kind === 'SharedObject')
        .filter(({ id, mutability }) =>
          congestion === true ? mutability !== 'Immutable' : congestion.includes(id),
        )
        .map(({ id }) => id);
      if (objects.length > 0) return { objects, spend: () => this.#spend(fault) };
    }
    return undefined;
  }

  #spend(fault: PendingFault): void {
    if (--fault.remaining === 0) this.#pending.splice(this.#pending.indexOf(fault), 1);
  }

  /** Drops the calls that are being delayed, so that no timer outlives the node. */
  close(): void {
    this.#closed.abort();
  }
}
