import { requireMemory } from '../types/capacity.js';
import { VmError } from './errors.js';

export const HOST_LIMITS = {
  /** Of all values that a transaction builds, copies and loads, whether or not it keeps them. */
  valueBytes: 512 * 2 ** 20,
  /** Of the work that JavaScript does far more slowly than its gas price allows for. */
  workMicroseconds: 5_000_000,
} as const;

/** What V8 takes on a 64-bit machine. */
export const HEAP_BYTES = { array: 48, element: 8, integer: 48, address: 88 } as const;

/** Mostly the garbage collector's. */
const MICROSECONDS_PER_BYTE = 0.007;
const BYTES_BETWEEN_MEMORY_CHECKS = 4 * 2 ** 20;

export function arrayBytes(length: number): number {
  return HEAP_BYTES.array + HEAP_BYTES.element * length;
}

/**
 * Bounds what gas would let a transaction take of this process: gigabytes and minutes. It adds up fixed
 * estimates and never reads a clock, so a transaction has the same result on every machine and in its trace.
 */
export class HostBudget {
  #bytes = 0;
  #microseconds = 0;
  #nextCheck = BYTES_BETWEEN_MEMORY_CHECKS;

  /** Without limits, as for system transactions, only a full heap stops the work. */
  constructor(readonly isLimited: boolean) {}

  allocate(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes > this.#nextCheck) this.#checkMemory(bytes);
  }

  /** `subject` completes "spends more than 5 seconds on". */
  work(microseconds: number, subject: string): void {
    this.#microseconds += microseconds;
    const total = this.#microseconds + this.#bytes * MICROSECONDS_PER_BYTE;
    if (total <= HOST_LIMITS.workMicroseconds || !this.isLimited) return;
    const seconds = HOST_LIMITS.workMicroseconds / 1e6;
    throw new VmError(
      'Unsupported',
      `sui-mock-node does not support a transaction that spends over an estimated ${seconds} seconds on ${subject} and other slow work; split it`,
    );
  }

  #checkMemory(bytes: number): void {
    const { valueBytes } = HOST_LIMITS;
    if (this.#bytes > valueBytes && this.isLimited) {
      throw new VmError(
        'Unsupported',
        `sui-mock-node does not support a transaction that builds, copies and loads over ${valueBytes} bytes of values; split it`,
      );
    }
    this.work(0, 'making values');
    this.#nextCheck = this.#bytes + BYTES_BETWEEN_MEMORY_CHECKS;
    if (this.isLimited) this.#nextCheck = Math.min(this.#nextCheck, valueBytes);
    // A small heap is the host's trouble and no result of the transaction, so nothing is recorded.
    requireMemory('request', bytes);
  }
}
