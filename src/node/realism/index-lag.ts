import type { LedgerReader } from '../../ledger/reader.js';
import { type Horizon, horizonOf } from '../../ledger/views.js';

interface Hold {
  /** The chain just before the write. */
  readonly before: Horizon;
  /** What happened since, and is to be told once it shows. */
  readonly news: (() => void)[];
  timer?: NodeJS.Timeout;
}

/**
 * Keeps each write out of sight for a while, along with whatever follows it. It runs on timers and not on the
 * chain's clock, which may be frozen, and so it never moves in the middle of a request.
 */
export class IndexLag {
  readonly #holds: Hold[] = [];

  constructor(
    private readonly ledger: LedgerReader,
    private readonly delayMs: number,
  ) {}

  /** How far the chain shows. What is pruned cannot be held back. */
  get horizon(): Horizon {
    const { transactions, checkpoints } = this.ledger;
    const isKept = ({ before }: Hold): boolean =>
      before.transactions >= transactions.first && before.checkpoint.sequenceNumber + 1 >= checkpoints.first;
    return this.#holds.find(isKept)?.before ?? horizonOf(this.ledger);
  }

  delay<Result>(write: () => Result): Result {
    if (this.delayMs === 0) return write();
    const hold: Hold = { before: horizonOf(this.ledger), news: [] };
    this.#holds.push(hold);
    try {
      return write();
    } finally {
      if (this.ledger.transactions.length === hold.before.transactions) this.#holds.pop();
      else hold.timer = setTimeout(() => this.#release(this.#holds.indexOf(hold) + 1), this.delayMs).unref();
    }
  }

  /** Runs `tell` once all that has happened so far shows. */
  whenShown(tell: () => void): void {
    const hold = this.#holds.at(-1);
    if (hold) hold.news.push(tell);
    else tell();
  }

  catchUp(): void {
    this.#release(this.#holds.length);
  }

  /** After a revert, of whose chain the waiting news may be no part. */
  forget(): void {
    for (const { timer } of this.#holds.splice(0)) clearTimeout(timer);
  }

  #release(count: number): void {
    for (const { timer, news } of this.#holds.splice(0, count)) {
      clearTimeout(timer);
      for (const tell of news) tell();
    }
  }
}
