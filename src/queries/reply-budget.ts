import { CapacityError, requireMemory } from '../types/capacity.js';

export const MAX_REPLY_BYTES: number = 32 * 2 ** 20;

/** A byte of a vector becomes an element of an array, and then text. */
const HEAP_PER_BYTE = 16;
const BYTES_BETWEEN_MEMORY_CHECKS = 2 ** 20;

let current: ReplyBudget | undefined;

/** Bounds the chain data in one reply: a page of fifty transactions can hold gigabytes of events. */
export class ReplyBudget {
  #spent = 0;
  #nextMemoryCheck = BYTES_BETWEEN_MEMORY_CHECKS;

  /** What `render` passes to `spendOnReply` before it returns is taken from this budget. */
  run<Result>(render: () => Result): Result {
    const outer = current;
    current = this;
    try {
      return render();
    } finally {
      current = outer;
    }
  }

  spend(bytes: number): void {
    this.#spent += bytes;
    if (this.#spent > MAX_REPLY_BYTES) {
      throw new CapacityError(
        `The reply would hold more than ${MAX_REPLY_BYTES} bytes of chain data; ask for fewer items or fields`,
      );
    }
    if (this.#spent < this.#nextMemoryCheck) return;
    this.#nextMemoryCheck = this.#spent + BYTES_BETWEEN_MEMORY_CHECKS;
    requireMemory('request', bytes * HEAP_PER_BYTE + this.#spent * (HEAP_PER_BYTE / 2));
  }
}

/** Call it before rendering the bytes. Throws `CapacityError`. */
export function spendOnReply(bytes: number): void {
  current?.spend(bytes);
}
