import type { Ledger } from '../ledger/ledger.js';
import type { LedgerReader } from '../ledger/reader.js';
import {
  isTransactionRecord,
  type Position,
  pathBetween,
  type TransactionRecord,
} from '../ledger/records.js';
import { requireMemory } from '../types/capacity.js';
import { shortChainId } from '../types/digest.js';
import type { EpochContext } from '../types/epoch.js';
import type { Outcome } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import { epochGas, pendingTransactions, sealCheckpoint } from './checkpoints.js';
import type { ChainClock } from './clock.js';
import { ControlError } from './control-error.js';
import type { Listeners } from './listeners.js';
import {
  changeEpoch,
  committeeOf,
  type Framework,
  readClock,
  readEpochContext,
  readSystemState,
  setClock,
  settleAccumulators,
} from './system/index.js';

export interface SequencerParts {
  readonly ledger: Ledger;
  /** The ledger, or on a fork the ledger laid over its upstream. */
  readonly reader: LedgerReader;
  readonly clock: ChainClock;
  readonly listeners: Listeners;
  /** Whether each change gets a checkpoint at once, or waits for a tick. */
  readonly sealsAtOnce: boolean;
  readonly isStrict?: boolean | undefined;
  /** Makes a change durable. If it throws, the change is undone. */
  readonly persist: (kept: number, added: readonly Position[]) => void;
  /** Called once listeners have seen a change. */
  readonly prune: () => void;
}

export interface Snapshot {
  readonly position: Position | undefined;
  readonly clockOffsetMs: number;
}

/** After pruning, going back rebuilds the ledger. What listeners saw long ago is then applied, but is no news. */
function newsAmong(undone: readonly Position[], applied: readonly Position[]): readonly Position[] {
  const oldestUndone = undone.at(-1)?.depth;
  if (oldestUndone === undefined || applied[0]?.parent) return applied;
  const first = applied.findIndex(
    ({ depth, item }) => depth >= oldestUndone && item !== undone.at(oldestUndone - depth - 1)?.item,
  );
  return first < 0 ? [] : applied.slice(first);
}

/** Stands in for consensus: puts changes in order, each as a whole, and tells listeners afterwards. */
export class Sequencer {
  readonly #parts: SequencerParts;
  readonly #ledger: Ledger;
  #epoch: EpochContext | undefined;
  #isClosed = false;
  /** What waits for the outermost step to be stored. `undefined` between steps. */
  #afterwards: (() => void)[] | undefined;

  constructor(parts: SequencerParts) {
    this.#parts = parts;
    this.#ledger = parts.ledger;
  }

  get epoch(): EpochContext {
    this.#epoch ??= this.epochOf(this.#parts.reader);
    return this.#epoch;
  }

  /** The short identifier: the first four bytes of `epoch.chain`, in hex. */
  get chainId(): string {
    return shortChainId(this.#ledger.chain);
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  close(): void {
    this.#isClosed = true;
  }

  here(): Snapshot {
    return { position: this.#ledger.head, clockOffsetMs: this.#parts.clock.offsetMs };
  }

  epochOf(state: StateReader): EpochContext {
    return { ...readEpochContext(state), chain: this.#ledger.chain, isStrict: this.#parts.isStrict };
  }

  /**
   * Runs `change` at the current time. If anything throws, the chain is as it was. A step within another
   * is stored and announced with it.
   */
  step<Result>(change: (now: number) => Result): Result {
    if (this.#isClosed) throw new ControlError('The node is closed');
    const { clock, persist, prune } = this.#parts;
    const before = this.here();
    const outer = this.#afterwards;
    const afterwards: (() => void)[] = [];
    this.#afterwards = afterwards;
    let result: Result;
    let path: ReturnType<typeof pathBetween> | undefined;
    try {
      result = change(clock.now());
      const { head } = this.#ledger;
      if (!outer && (head !== before.position || clock.offsetMs !== before.clockOffsetMs)) {
        path = pathBetween(before.position, head);
        persist(path.apply[0]?.depth ?? (head?.depth ?? -1) + 1, path.apply);
      }
    } catch (error) {
      this.restore(before);
      throw error;
    } finally {
      this.#afterwards = outer;
    }
    for (const effect of afterwards) this.afterStep(effect);
    if (path) {
      this.#announce(path.undo, newsAmong(path.undo, path.apply));
      prune();
    }
    return result;
  }

  /** For an effect outside the ledger, which must not happen if the step around it is undone. */
  afterStep(effect: () => void): void {
    if (this.#afterwards) this.#afterwards.push(effect);
    else effect();
  }

  /** A step that adds to the chain, all of which stays in memory. */
  grow<Result>(change: (now: number) => Result): Result {
    requireMemory('chain');
    return this.step(change);
  }

  // The methods below are the parts of a step.

  restore({ position, clockOffsetMs }: Snapshot): void {
    this.#parts.clock.offsetMs = clockOffsetMs;
    if (position === this.#ledger.head) return;
    const ends = this.#ledger.epochEnds;
    const lastEnd = ends.last;
    this.#ledger.moveTo(position);
    if (ends.last !== lastEnd) this.#epoch = undefined;
  }

  /** Commits a transaction and, so that no balance lags, settles its accumulator writes. */
  commit(outcome: Outcome, now: number): TransactionRecord {
    const ledger = this.#ledger;
    const record = ledger.commit(outcome, now);
    const place = {
      checkpoint: ledger.checkpoints.length,
      transaction: record.sequence - ledger.latestCheckpoint.networkTotalTransactions,
    };
    const settlement = settleAccumulators(this.#parts.reader, this.epoch, place, outcome.effects);
    if (settlement) ledger.commit(settlement, now);
    if (this.#parts.sealsAtOnce) sealCheckpoint(ledger, now);
    return record;
  }

  /** Commits a system transaction that changes the epoch's context. */
  commitEpochChange(outcome: Outcome, now: number): void {
    this.#ledger.commit(outcome, now);
    this.#epoch = undefined;
  }

  /** The transaction that brings the Clock object up to `now`, unless it is there. */
  clockUpdate(now: number): Outcome | undefined {
    const { reader } = this.#parts;
    return readClock(reader) < now
      ? setClock(reader, this.epoch, reader.transactions.length, now)
      : undefined;
  }

  updateClock(now: number): boolean {
    const update = this.clockUpdate(now);
    if (update) this.#ledger.commit(update, now);
    return update !== undefined;
  }

  seal(now: number): void {
    sealCheckpoint(this.#ledger, now);
  }

  sealPending(now: number): void {
    if (pendingTransactions(this.#ledger).length > 0) this.seal(now);
  }

  endEpoch(now: number, framework?: Framework): void {
    const { ledger, reader } = this.#parts;
    this.updateClock(now);
    const change = { gas: epochGas(ledger), timestampMs: now, ...(framework && { framework }) };
    this.commitEpochChange(changeEpoch(reader, this.epoch, change), now);
    const system = readSystemState(reader);
    sealCheckpoint(ledger, now, {
      nextCommittee: committeeOf(system),
      nextProtocolVersion: system.protocolVersion,
    });
  }

  #announce(undone: readonly Position[], applied: readonly Position[]): void {
    const { listeners } = this.#parts;
    const ledger = this.#ledger;
    if (undone.length > 0) {
      const reapplied = applied.filter(({ item }) => isTransactionRecord(item)).length;
      const transactions = ledger.transactions.length - reapplied;
      const checkpoints = ledger.checkpoints.length - (applied.length - reapplied);
      listeners.emit('revert', { transactions, events: ledger.firstEventFrom(transactions), checkpoints });
    }
    for (const { item } of applied) {
      if (isTransactionRecord(item)) {
        listeners.emit('transaction', item);
        continue;
      }
      listeners.emit('checkpoint', item);
      if (item.endOfEpoch && listeners.has('epoch')) {
        listeners.emit('epoch', this.epochOf(this.#parts.reader.stateAfter(item.networkTotalTransactions)));
      }
    }
  }
}
