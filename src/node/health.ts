import type { ChainStore } from '../ledger/store.js';
import { CapacityError, requireMemory } from '../types/capacity.js';
import type { Ticker } from './ticker.js';

/** Finding the memory full takes a collection of all of it, so a frequent probe gets the last verdict. */
const MEMORY_VERDICT_MS = 10_000;

/** Whether the node can take a transaction, and its ticks go on. */
export class Health {
  #fullMemory: { readonly error: CapacityError; readonly foundAt: number } | undefined;

  constructor(
    readonly store: ChainStore | undefined,
    readonly ticker: Ticker,
  ) {}

  /** What is wrong and what to do about it, or `undefined`. */
  findTrouble(): string | undefined {
    const error = this.store?.findTrouble() ?? this.#findFullMemory();
    if (error) return error.message;
    const { failure } = this.ticker;
    return failure && `The node's ticks have stopped: ${failure}`;
  }

  /** After a revert, or whatever else may have freed memory. */
  recheckMemory(): void {
    this.#fullMemory = undefined;
    this.ticker.resume();
  }

  #findFullMemory(): CapacityError | undefined {
    if (this.#fullMemory && performance.now() - this.#fullMemory.foundAt < MEMORY_VERDICT_MS)
      return this.#fullMemory.error;
    try {
      requireMemory('chain');
      this.#fullMemory = undefined;
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      this.#fullMemory = { error, foundAt: performance.now() };
    }
    return this.#fullMemory?.error;
  }
}
