import type { ChainBase } from '../ledger/base.js';
import type { Ledger } from '../ledger/ledger.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import type { ForkPoint } from '../ledger/store.js';
import type { Transaction } from '../types/transaction.js';
import type { ChainClock } from './clock.js';

// All that a node knows of `src/fork`, which is loaded only for a fork.

export interface Fork {
  readonly point: ForkPoint;
  /** What a new ledger begins from. */
  readonly base: ChainBase;
  join(parts: ForkedParts): JoinedFork;
}

export interface ForkedParts {
  readonly ledger: Ledger;
  readonly clock: ChainClock;
  readonly step: (change: () => void) => void;
}

export interface JoinedFork {
  /** The ledger laid over the upstream. */
  readonly reader: LedgerReader;
  /** Whether the current attempt has missed, after which whatever goes wrong in it means nothing. */
  readonly hasMissed: boolean;
  attempt<Result>(work: () => Result, request: unknown): Result | Promise<Result>;
  /** For what is not worth a request: `undefined` if it would need one, or cannot be answered. */
  ifKnown<Result>(read: () => Result): Result | undefined;
  /** Says that the transaction is about to run. */
  expect(transaction: Transaction): void;
  /** Its record, if it has run here or upstream. Most transactions show without a request that they have not. */
  recordOf(transaction: Transaction): TransactionRecord | undefined;
  close(): void;
}
