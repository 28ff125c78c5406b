import type { LedgerReader } from '../ledger/reader.js';

/** The last millisecond that a JavaScript `Date` and a protobuf timestamp can both show: the end of 9999. */
export const MAX_TIME_MS = 253_402_300_799_999;

/** The chain's time: wall time plus an offset unless frozen, and never before what the ledger has seen. */
export class ChainClock {
  offsetMs = 0;
  /** Set while a fork runs a request again, which has to meet the same time. */
  heldWallTime: number | undefined;

  constructor(
    readonly ledger: LedgerReader,
    readonly frozen: boolean,
  ) {}

  now(): number {
    const reached = Math.max(
      this.ledger.latestCheckpoint.timestampMs,
      this.ledger.transactions.last?.executedAtMs ?? 0,
    );
    if (this.frozen) return reached;
    return Math.max(reached, Math.min((this.heldWallTime ?? Date.now()) + this.offsetMs, MAX_TIME_MS));
  }
}
