import type { TransactionRecord } from '../ledger/records.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { EpochContext } from '../types/epoch.js';

/** Listeners run in commit order, once the whole change is in the ledger and on disk. */
export interface NodeEvents {
  transaction: TransactionRecord;
  checkpoint: Checkpoint;
  /** The epoch that began, after the last checkpoint of the one before. */
  epoch: EpochContext;
  /** The ledger was moved by a revert or a reset. What is newer than these counts may have changed. */
  revert: { readonly transactions: number; readonly events: number; readonly checkpoints: number };
  /** A bug of ours, which the server logs. */
  internalError: unknown;
  /** Why a client's request may not have done what it meant to, for the log. */
  hint: string;
  close: undefined;
}

type Listener<Name extends keyof NodeEvents> = (value: NodeEvents[Name]) => void;

/** Unlike `EventEmitter`, one listener's exception reaches neither the others nor the commit. */
export class Listeners {
  readonly #byName: { [Name in keyof NodeEvents]: Set<Listener<Name>> } = {
    transaction: new Set(),
    checkpoint: new Set(),
    epoch: new Set(),
    revert: new Set(),
    internalError: new Set(),
    hint: new Set(),
    close: new Set(),
  };

  /** Returns the function that removes the listener. */
  on<Name extends keyof NodeEvents>(name: Name, listener: Listener<Name>): () => void {
    this.#byName[name].add(listener);
    return () => void this.#byName[name].delete(listener);
  }

  has(name: keyof NodeEvents): boolean {
    return this.#byName[name].size > 0;
  }

  emit<Name extends keyof NodeEvents>(name: Name, value: NodeEvents[Name]): void {
    for (const listener of this.#byName[name]) {
      try {
        listener(value);
      } catch (error) {
        if (name !== 'internalError') this.emit('internalError', error);
      }
    }
  }
}
