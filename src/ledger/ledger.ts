import type { ObjectId } from '../types/address.js';
import { unsharedCopy } from '../types/bytes.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { isLive, type SuiObject, type Tombstone, type Version } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { overlayState, type Remnants, type StateReader } from '../types/state.js';
import { baseAfter, type ChainBase, epochAfter } from './base.js';
import { EVERYTHING, type EventFilter, type Range, scanFiltered, type TransactionFilter } from './filters.js';
import { LiveObjects } from './live-objects.js';
import type { ObjectIndex } from './object-index.js';
import { PastObjects } from './past-objects.js';
import { Postings, type TransactionIndex, visitEventKeys, visitTransactionKeys } from './postings.js';
import { PrunedError } from './pruned-error.js';
import type { LedgerReader, ObjectState } from './reader.js';
import {
  digestOfRecord,
  type EventRecord,
  isTransactionRecord,
  type JournalItem,
  type Position,
  pathBetween,
  statesLeftBy,
  type TransactionRecord,
} from './records.js';
import { StoredRemnants } from './remnants.js';
import { firstIndexWhere } from './search.js';
import { GrowingSequence } from './sequence.js';

const NOTHING: readonly never[] = [];

/** Committed state and its indexes. Every change can be undone, at the cost it took to make. */
export class Ledger implements LedgerReader {
  readonly transactions = new GrowingSequence<TransactionRecord>();
  readonly events = new GrowingSequence<EventRecord>();
  readonly checkpoints = new GrowingSequence<Checkpoint>();
  readonly epochEnds = new GrowingSequence<Checkpoint>();

  readonly #transactionIndex = new Postings<TransactionRecord, TransactionIndex>(visitTransactionKeys);
  readonly #eventIndex = new Postings(visitEventKeys);
  readonly #histories = new Map<ObjectId, ObjectState[]>();
  readonly #transactionsByDigest = new Map<Digest, TransactionRecord>();
  /** By depth. */
  readonly #positions = new GrowingSequence<Position>();
  // After `begin`, these are made when first needed, so that a long chain starts without them.
  #objects: LiveObjects | undefined = new LiveObjects();
  #isIndexed = true;
  #checkpointsByDigest: Map<Digest, Checkpoint> | undefined = new Map();
  #base: ChainBase | undefined;
  #genesis: { readonly record: TransactionRecord; readonly checkpoint: Checkpoint } | undefined;
  /** A client that pages through a list asks for the same past again and again. */
  #lastPast: { head: Position | undefined; transactionCount: number; objects: ObjectIndex } | undefined;

  get objects(): ObjectIndex {
    this.#objects ??= new LiveObjects(
      Array.from(this.#histories.values(), (history) => history.at(-1)).filter(isLive),
    );
    return this.#objects;
  }

  get head(): Position | undefined {
    return this.#positions.last;
  }

  /** The oldest position that is kept. */
  get root(): Position | undefined {
    return this.#positions.get(this.#positions.first);
  }

  get remnants(): Remnants | undefined {
    return this.#base && new StoredRemnants(this.#base.remnants);
  }

  get chain(): Digest {
    return this.#base?.chain ?? this.checkpoints.get(0)?.digest ?? '';
  }

  get firstEpoch(): number {
    return this.#base ? epochAfter(this.#base) : 0;
  }

  /** What the next checkpoint follows, which may be the base's. `undefined` during genesis. */
  get previousCheckpoint(): Checkpoint | undefined {
    return this.checkpoints.last ?? this.#base?.checkpoint;
  }

  get latestCheckpoint(): Checkpoint {
    const checkpoint = this.previousCheckpoint;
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

  historyOf(id: ObjectId): readonly ObjectState[] {
    return this.#histories.get(id) ?? NOTHING;
  }

  objectAtOrBefore(id: ObjectId, version: Version): ObjectState | undefined {
    const history = this.historyOf(id);
    return history[firstIndexWhere(history, (state) => state.version > version) - 1];
  }

  objectAt(id: ObjectId, version: Version): ObjectState | undefined {
    const state = this.objectAtOrBefore(id, version);
    return state?.version === version ? state : undefined;
  }

  stateAfter(transactionCount: number): StateReader {
    if (transactionCount < this.transactions.first) {
      throw new PrunedError(`The state after ${transactionCount} transactions`, this.checkpoints.first);
    }
    const stateOf = (id: ObjectId): ObjectState | undefined => {
      const history = this.historyOf(id);
      // The objects of genesis or of the base name no kept transaction, and count as written by the first.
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

  objectsAfter(transactionCount: number): ObjectIndex {
    if (transactionCount === this.transactions.length) return this.objects;
    const { head } = this;
    if (this.#lastPast?.transactionCount !== transactionCount || this.#lastPast.head !== head) {
      this.#lastPast = { head, transactionCount, objects: new PastObjects(this, transactionCount) };
    }
    return this.#lastPast.objects;
  }

  openingStateOf(epoch: number): StateReader {
    if (epoch < this.firstEpoch) throw new PrunedError(`Epoch ${epoch}`, this.checkpoints.first);
    // Genesis is the same for every node of a seed; the checkpoint after it sets the start time.
    const opening = epoch === 0 ? 1 : this.epochEnds.get(epoch - 1)?.sequenceNumber;
    if (this.#base && (opening ?? 0) < this.checkpoints.first) {
      return overlayState(this.stateAfter(this.transactions.first), this.#base.opening);
    }
    const checkpoint = this.checkpoints.get(opening ?? -1) ?? this.latestCheckpoint;
    return this.stateAfter(checkpoint.networkTotalTransactions);
  }

  scanTransactions(filter: TransactionFilter, range: Range = {}): Iterable<TransactionRecord> {
    return scanFiltered(
      this.transactions,
      { get: (index, key) => this.#indexed().get(index, key) },
      filter,
      range,
    );
  }

  #indexed(): Postings<TransactionRecord, TransactionIndex> {
    if (!this.#isIndexed) {
      for (const record of this.transactions.slice(0)) this.#transactionIndex.add(record, record.sequence);
      this.#isIndexed = true;
    }
    return this.#transactionIndex;
  }

  scanEvents(filter: EventFilter, range: Range = {}): Iterable<EventRecord> {
    return scanFiltered(this.events, this.#eventIndex, filter, range);
  }

  scanCheckpoints(range: Range = {}): Iterable<Checkpoint> {
    return scanFiltered(this.checkpoints, { get: () => NOTHING }, EVERYTHING, range);
  }

  getTransaction(digest: Digest): TransactionRecord | undefined {
    const genesis = this.#genesis?.record;
    return genesis && digest === digestOfRecord(genesis) ? genesis : this.#transactionsByDigest.get(digest);
  }

  getCheckpointByDigest(digest: Digest): Checkpoint | undefined {
    if (this.#genesis && digest === this.chain) return this.#genesis.checkpoint;
    this.#checkpointsByDigest ??= new Map(this.checkpoints.slice(0).map((each) => [each.digest, each]));
    return this.#checkpointsByDigest.get(digest);
  }

  checkpointOf({ sequence }: TransactionRecord): Checkpoint | undefined {
    if (this.#genesis && sequence === 0) return this.#genesis.checkpoint;
    const { checkpoints } = this;
    return checkpoints.get(checkpoints.firstWhere((each) => each.networkTotalTransactions > sequence));
  }

  timestampOf(record: TransactionRecord): number {
    return this.checkpointOf(record)?.timestampMs ?? record.executedAtMs;
  }

  transactionsIn(checkpoint: Checkpoint): TransactionRecord[] {
    if (this.#genesis && checkpoint.sequenceNumber === 0) return [this.#genesis.record];
    return this.transactions.slice(checkpoint.firstTransaction, checkpoint.networkTotalTransactions);
  }

  firstEventFrom(sequence: number): number {
    return this.events.firstWhere((event) => event.record.sequence >= sequence);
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
      sequence: this.transactions.length,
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
    const { last: parent, length: depth } = this.#positions;
    this.#positions.push({ depth, item, parent, base: parent ? undefined : this.#base });
  }

  /** Empties the ledger and begins from `base`, or before genesis. The next item gets `depth`. */
  begin(base: ChainBase | undefined, depth = 0): void {
    this.#base = base;
    this.#positions.restartAt(depth);
    this.#lastPast = undefined;
    this.#objects = undefined;
    this.#isIndexed = false;
    this.#checkpointsByDigest = undefined;
    for (const index of [
      this.#transactionIndex,
      this.#eventIndex,
      this.#histories,
      this.#transactionsByDigest,
    ])
      index.clear();
    this.transactions.restartAt(base?.checkpoint.networkTotalTransactions ?? 0);
    this.events.restartAt(base?.events ?? 0);
    this.checkpoints.restartAt(base ? base.checkpoint.sequenceNumber + 1 : 0);
    this.epochEnds.restartAt(this.firstEpoch - (base?.epochEnd ? 1 : 0));
    if (base?.epochEnd) this.epochEnds.push(base.epochEnd);
    base?.objects.forEachPair((id, states) => void this.#histories.set(id, [...states]));
  }

  /** Goes to any position of this chain: an earlier one, or one on a branch that was left. */
  moveTo(target: Position | undefined): void {
    const { undo, apply } = pathBetween(this.head, target);
    const [oldest] = apply;
    if (oldest && !oldest.parent) this.begin(oldest.base, oldest.depth);
    else {
      for (const { item } of undo) {
        this.#undo(item);
        this.#positions.pop();
      }
    }
    for (const position of apply) {
      this.#apply(position.item);
      this.#positions.push(position);
    }
  }

  /**
   * Sui's pruning begins after genesis, and its SDKs read the chain's identifier from that checkpoint.
   * So these two items are found by their digests, though scans pass them by.
   */
  spareGenesis([record, checkpoint]: readonly JournalItem[]): void {
    this.#genesis = { record: record as TransactionRecord, checkpoint: checkpoint as Checkpoint };
  }

  /** Drops all but the latest `count` checkpoints, with their transactions, events and replaced objects. */
  keepCheckpoints(count: number): void {
    const { checkpoints, transactions, events, epochEnds } = this;
    if (checkpoints.length - checkpoints.first <= count) return;
    const pruned = checkpoints
      .slice(checkpoints.first, checkpoints.length - count)
      .map((checkpoint) => ({ checkpoint, records: this.transactionsIn(checkpoint) }));
    const records = pruned.flatMap((each) => each.records);
    const base = baseAfter(this.#base, pruned);

    for (const { checkpoint } of pruned) this.#checkpointsByDigest?.delete(checkpoint.digest);
    for (const { sequence, event } of events.slice(events.first, base.events))
      this.#eventIndex.drop(event, sequence);
    const lastVersions = new Map<ObjectId, Version>();
    for (const record of records) {
      this.#transactionsByDigest.delete(digestOfRecord(record));
      if (this.#isIndexed) this.#transactionIndex.drop(record, record.sequence);
      for (const { id, version } of statesLeftBy(record)) lastVersions.set(id, version);
    }
    for (const [id, version] of lastVersions) {
      const history = this.#histories.get(id) as ObjectState[];
      const inBase = base.objects.get(id)?.length ?? 0;
      history.splice(0, firstIndexWhere(history, (state) => state.version > version) - inBase);
      const [oldest] = history;
      if (!oldest) this.#histories.delete(id);
      // An object that outlives its transaction would keep the pruned bytes around its own.
      else if (history.length === 1 && oldest.kind === 'move')
        Object.assign(oldest, { contents: unsharedCopy(oldest.contents) });
    }

    this.#base = base;
    this.#lastPast = undefined;
    checkpoints.dropBefore(base.checkpoint.sequenceNumber + 1);
    transactions.dropBefore(base.checkpoint.networkTotalTransactions);
    events.dropBefore(base.events);
    epochEnds.dropBefore(this.firstEpoch - 1);
    this.#positions.dropBefore(this.#positions.first + pruned.length + records.length);
    Object.assign(this.root as Position, { parent: undefined, base });
  }

  #apply(item: JournalItem): void {
    if (!isTransactionRecord(item)) {
      this.checkpoints.push(item);
      this.#checkpointsByDigest?.set(item.digest, item);
      if (item.endOfEpoch) this.epochEnds.push(item);
      return;
    }
    for (const state of statesLeftBy(item)) {
      this.#objects?.replace(this.getObject(state.id), isLive(state) ? state : undefined);
      const history = this.#histories.get(state.id);
      if (history) history.push(state);
      else this.#histories.set(state.id, [state]);
    }
    this.transactions.push(item);
    this.#transactionsByDigest.set(digestOfRecord(item), item);
    if (this.#isIndexed) this.#transactionIndex.add(item, item.sequence);
    item.events.forEach((event, index) => {
      const sequence = this.events.length;
      this.events.push({ sequence, record: item, index, event });
      this.#eventIndex.add(event, sequence);
    });
  }

  #undo(item: JournalItem): void {
    if (!isTransactionRecord(item)) {
      this.checkpoints.pop();
      this.#checkpointsByDigest?.delete(item.digest);
      if (item.endOfEpoch) this.epochEnds.pop();
      return;
    }
    for (let left = item.events.length; left > 0; left--) {
      const { event, sequence } = this.events.pop() as EventRecord;
      this.#eventIndex.remove(event, sequence);
    }
    if (this.#isIndexed) this.#transactionIndex.remove(item, item.sequence);
    this.#transactionsByDigest.delete(digestOfRecord(item));
    this.transactions.pop();
    for (const state of statesLeftBy(item)) {
      const history = this.#histories.get(state.id);
      history?.pop();
      if (history?.length === 0) this.#histories.delete(state.id);
      this.#objects?.replace(isLive(state) ? state : undefined, this.getObject(state.id));
    }
  }
}
