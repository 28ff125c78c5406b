import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { changeKindOf } from '../types/effects.js';
import { isLive, type SuiObject, type Tombstone, type Version } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import { LiveObjects } from './live-objects.js';
import { Postings, visitEventKeys, visitTransactionKeys } from './postings.js';
import {
  type EventRecord,
  isTransactionRecord,
  type JournalItem,
  type Position,
  pathBetween,
  type TransactionRecord,
} from './records.js';
import { firstIndexWhere } from './search.js';

type ObjectState = SuiObject | Tombstone;

const NOTHING: readonly never[] = [];

/** Committed state and its indexes. Every change can be undone, at the cost it took to make. */
export class Ledger implements StateReader {
  readonly objects = new LiveObjects();
  /** Sequence numbers in `transactions`, by key. */
  readonly transactionIndex = new Postings(visitTransactionKeys);
  /** Sequence numbers in `events`, by key. */
  readonly eventIndex = new Postings(visitEventKeys);

  readonly #histories = new Map<ObjectId, ObjectState[]>();
  readonly #transactions: TransactionRecord[] = [];
  readonly #transactionsByDigest = new Map<Digest, TransactionRecord>();
  readonly #events: EventRecord[] = [];
  readonly #checkpoints: Checkpoint[] = [];
  readonly #checkpointsByDigest = new Map<Digest, Checkpoint>();
  readonly #epochEnds: Checkpoint[] = [];
  #head: Position | undefined;

  get head(): Position | undefined {
    return this.#head;
  }

  get transactions(): readonly TransactionRecord[] {
    return this.#transactions;
  }

  get events(): readonly EventRecord[] {
    return this.#events;
  }

  get checkpoints(): readonly Checkpoint[] {
    return this.#checkpoints;
  }

  /** The last checkpoint of each finished epoch, by epoch. */
  get epochEnds(): readonly Checkpoint[] {
    return this.#epochEnds;
  }

  get latestCheckpoint(): Checkpoint {
    const checkpoint = this.#checkpoints.at(-1);
    if (!checkpoint) throw new Error('The ledger has no genesis checkpoint yet');
    return checkpoint;
  }

  getObject(id: ObjectId): SuiObject | undefined {
    const latest = this.#histories.get(id)?.at(-1);
    return isLive(latest) ? latest : undefined;
  }

  getTombstone(id: ObjectId): Tombstone | undefined {
    const latest = this.#histories.get(id)?.at(-1);
    return isLive(latest) ? undefined : latest;
  }

  /** Every state the object has had, oldest first. */
  historyOf(id: ObjectId): readonly ObjectState[] {
    return this.#histories.get(id) ?? NOTHING;
  }

  /** The state with the highest version up to `version`. */
  objectAtOrBefore(id: ObjectId, version: Version): ObjectState | undefined {
    const history = this.historyOf(id);
    return history[firstIndexWhere(history, (state) => state.version > version) - 1];
  }

  objectAt(id: ObjectId, version: Version): ObjectState | undefined {
    const state = this.objectAtOrBefore(id, version);
    return state?.version === version ? state : undefined;
  }

  /** The chain as it was after its first `transactionCount` transactions. */
  stateAfter(transactionCount: number): StateReader {
    const stateOf = (id: ObjectId): ObjectState | undefined => {
      const history = this.historyOf(id);
      // Genesis objects name no transaction of their own, and count as written by the first.
      const isLater = (state: ObjectState): boolean =>
        (this.getTransaction(state.previousTransaction)?.sequence ?? 0) >= transactionCount;
      return history[firstIndexWhere(history, isLater) - 1];
    };
    return {
      getObject(id) {
        const state = stateOf(id);
        return isLive(state) ? state : undefined;
      },
      getTombstone(id) {
        const state = stateOf(id);
        return isLive(state) ? undefined : state;
      },
    };
  }

  getTransaction(digest: Digest): TransactionRecord | undefined {
    return this.#transactionsByDigest.get(digest);
  }

  getCheckpointByDigest(digest: Digest): Checkpoint | undefined {
    return this.#checkpointsByDigest.get(digest);
  }

  /** `undefined` while the transaction waits for the next checkpoint tick. */
  checkpointOf({ sequence }: TransactionRecord): Checkpoint | undefined {
    const checkpoints = this.#checkpoints;
    return checkpoints[
      firstIndexWhere(checkpoints, (checkpoint) => checkpoint.networkTotalTransactions > sequence)
    ];
  }

  /** Its checkpoint's time or, until it has one, the time it ran. */
  timestampOf(record: TransactionRecord): number {
    return this.checkpointOf(record)?.timestampMs ?? record.executedAtMs;
  }

  transactionsIn(checkpoint: Checkpoint): TransactionRecord[] {
    return this.#transactions.slice(checkpoint.firstTransaction, checkpoint.networkTotalTransactions);
  }

  /** The place in `events` of the first event from transaction `sequence` on. */
  firstEventFrom(sequence: number): number {
    return firstIndexWhere(this.#events, (event) => event.record.sequence >= sequence);
  }

  outcomeOf(record: TransactionRecord): Outcome {
    const { transaction, effects, events, failureDetail } = record;
    const replaced = new Map<ObjectId, SuiObject>();
    for (const { id, input } of effects.changedObjects) {
      const before = input && this.objectAt(id, input.version);
      if (isLive(before)) replaced.set(id, before);
    }
    const written = new Map(record.written.map((object) => [object.id, object]));
    const unchangedLoaded = record.unchangedLoaded.flatMap(
      (id) => this.stateAfter(record.sequence).getObject(id) ?? [],
    );
    return { transaction, effects, events, replaced, written, unchangedLoaded, failureDetail };
  }

  commit(outcome: Outcome, executedAtMs: number): TransactionRecord {
    const { transaction, effects, events, failureDetail, unchangedLoaded } = outcome;
    if (this.#transactionsByDigest.has(transaction.digest)) {
      throw new Error(`Transaction ${transaction.digest} is already in the ledger`);
    }
    const record: TransactionRecord = {
      sequence: this.#transactions.length,
      transaction,
      effects,
      events: events.length === 0 ? NOTHING : events,
      written: [...outcome.written.values()],
      unchangedLoaded: unchangedLoaded.length === 0 ? NOTHING : unchangedLoaded.map((object) => object.id),
      failureDetail,
      executedAtMs,
    };
    this.append(record);
    return record;
  }

  append(item: JournalItem): void {
    this.#apply(item);
    this.#head = { depth: (this.#head?.depth ?? -1) + 1, item, parent: this.#head };
  }

  /** Goes to any position of this chain: an earlier one, or one on a branch that was left. */
  moveTo(target: Position | undefined): void {
    const { undo, apply } = pathBetween(this.#head, target);
    for (const { item } of undo) this.#undo(item);
    for (const { item } of apply) this.#apply(item);
    this.#head = target;
  }

  #apply(item: JournalItem): void {
    if (!isTransactionRecord(item)) {
      this.#checkpoints.push(item);
      this.#checkpointsByDigest.set(item.digest, item);
      if (item.endOfEpoch) this.#epochEnds.push(item);
      return;
    }
    for (const state of statesLeftBy(item)) {
      this.objects.replace(this.getObject(state.id), isLive(state) ? state : undefined);
      const history = this.#histories.get(state.id);
      if (history) history.push(state);
      else this.#histories.set(state.id, [state]);
    }
    this.#transactions.push(item);
    this.#transactionsByDigest.set(item.transaction.digest, item);
    this.transactionIndex.add(item, item.sequence);
    item.events.forEach((event, index) => {
      const sequence = this.#events.length;
      this.#events.push({ sequence, record: item, index, event });
      this.eventIndex.add(event, sequence);
    });
  }

  #undo(item: JournalItem): void {
    if (!isTransactionRecord(item)) {
      this.#checkpoints.pop();
      this.#checkpointsByDigest.delete(item.digest);
      if (item.endOfEpoch) this.#epochEnds.pop();
      return;
    }
    for (const { event, sequence } of this.#events
      .splice(this.#events.length - item.events.length)
      .reverse()) {
      this.eventIndex.remove(event, sequence);
    }
    this.transactionIndex.remove(item, item.sequence);
    this.#transactionsByDigest.delete(item.transaction.digest);
    this.#transactions.pop();
    for (const state of statesLeftBy(item)) {
      const history = this.#histories.get(state.id);
      history?.pop();
      if (history?.length === 0) this.#histories.delete(state.id);
      this.objects.replace(isLive(state) ? state : undefined, this.getObject(state.id));
    }
  }
}

function statesLeftBy({ effects, written }: TransactionRecord): readonly ObjectState[] {
  const states: ObjectState[] = [...written];
  for (const change of effects.changedObjects) {
    const kind = changeKindOf(change);
    if (kind !== 'deleted' && kind !== 'unwrappedThenDeleted' && kind !== 'wrapped') continue;
    states.push({
      kind: kind === 'wrapped' ? kind : 'deleted',
      id: change.id,
      version: effects.lamportVersion,
      previousTransaction: effects.transactionDigest,
    });
  }
  return states;
}
