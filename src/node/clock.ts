import type { LedgerReader } from '../ledger/reader.js';

/** The last millisecond that a JavaScript `Date` and a protobuf timestamp can both show: the end of 9999. */
export const MAX_TIME_MS = 253_402_300_799_999;

/** The chain's time: wall time plus an offset unless frozen, and never before what the ledger has seen. */
export class ChainClock {
  offsetMs = 0;

  constructor(
    readonly ledger: LedgerReader,
    readonly frozen: boolean,
  ) {}

  now(): number {
    const reached = Math.max(
      this.ledger.latestCheckpoint.timestampMs,
      this.ledger.transactions.last?.executedAtMs ?? 0,
    );
    return this.frozen ? reached : Math.max(reached, Math.min(Date.now() + this.offsetMs, MAX_TIME_MS));
  }
}
