import type { EventFilter, Range, TransactionFilter } from '../ledger/filters.js';
import type { Ledger } from '../ledger/ledger.js';
import type { ObjectIndex } from '../ledger/object-index.js';
import type { ForkView, LedgerReader, ObjectState } from '../ledger/reader.js';
import type { EventRecord, TransactionRecord } from '../ledger/records.js';
import type { Sequence } from '../ledger/sequence.js';
import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { isLive, type SuiObject, type Tombstone, type Version } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import type { Remnants, RemoteReads, StateReader } from '../types/state.js';
import { BeforeForkError } from '../types/upstream-error.js';
import { ForkQueries } from './fork-queries.js';
import { HistoryScans } from './history-scans.js';
import { JoinedSequence } from './joined-sequence.js';
import { MergedObjects } from './merged-objects.js';
import { NewIds } from './new-ids.js';
import type { UpstreamChain } from './upstream-chain.js';

/** Past this many of a parent's fields, the next page is unlikely to hold the one that is wanted. */
const MAX_FIELDS_AHEAD = 1000;

/**
 * A ledger that holds only what was written since the fork, laid over the upstream as it was then.
 * Any read may miss, so it belongs inside `ChainNode.attempt`.
 */
export class ForkLedger implements LedgerReader {
  readonly transactions: Sequence<TransactionRecord>;
  readonly events: Sequence<EventRecord>;
  readonly checkpoints: Sequence<Checkpoint>;
  readonly epochEnds: Sequence<Checkpoint>;
  readonly fork: ForkView;
  readonly remote: RemoteReads;

  readonly #local: Ledger;
  readonly #upstream: UpstreamChain;
  readonly #newIds: NewIds;
  readonly #scans: HistoryScans;
  /** The first child of each parent that had to be fetched. */
  readonly #firstChildren = new Map<ObjectId, ObjectId>();

  constructor(local: Ledger, upstream: UpstreamChain) {
    const { history } = upstream;
    const isJoined = (): boolean => this.#isJoined;
    const unnumbered = (what: string) => (): never => {
      throw new BeforeForkError(
        `A read of ${what} by position`,
        history.pinned.sequenceNumber,
        'Name a digest',
      );
    };
    this.#local = local;
    this.#upstream = upstream;
    this.#newIds = new NewIds(local);
    this.#scans = new HistoryScans(local, upstream, this.#newIds);
    this.transactions = new JoinedSequence(local.transactions, isJoined, unnumbered('transactions'));
    this.events = new JoinedSequence(local.events, isJoined, unnumbered('events'));
    this.checkpoints = new JoinedSequence(
      local.checkpoints,
      isJoined,
      (at) => history.findCheckpoint(at),
      true,
    );
    this.epochEnds = new JoinedSequence(local.epochEnds, isJoined, (epoch) => history.epochEnd(epoch));
    const queries = new ForkQueries(this, local, upstream, this.#newIds);
    this.fork = queries;
    this.remote = {
      expect: (ids) => upstream.lookahead.expectObjects(ids),
      lacksChild: (parent, id, isParentNew) =>
        local.historyOf(id).length === 0 && (isParentNew || this.#upstreamLacks(parent, id)),
      knownTombstone: (id) =>
        local.historyOf(id).length > 0 ? local.getTombstone(id) : history.knownTombstone(id),
      recentHistoryOf: (id, version) =>
        version === undefined ? queries.recentHistoryOf(id) : queries.versionsOf(id, version - 1n),
    };
    upstream.lookahead.locate = (id) =>
      local.historyOf(id).length > 0 ? local.getObject(id) : upstream.questions.object(id);
  }

  get chain(): Digest {
    return this.#local.chain;
  }

  get remnants(): Remnants | undefined {
    return this.#local.remnants;
  }

  get objects(): ObjectIndex {
    return this.#merged(this.#local.objects, this, this.#local);
  }

  get latestCheckpoint(): Checkpoint {
    return this.#local.latestCheckpoint;
  }

  get firstEpoch(): number {
    return this.#isJoined ? 0 : this.#local.firstEpoch;
  }

  /** Once the fork has pruned checkpoints of its own, its history begins there, as any pruned node's does. */
  get #isJoined(): boolean {
    return this.#local.checkpoints.first === this.#upstream.history.pinned.sequenceNumber + 1;
  }

  getObject(id: ObjectId): SuiObject | undefined {
    return this.#objectIn(this.#local, id);
  }

  getTombstone(id: ObjectId): Tombstone | undefined {
    const state = this.#local.historyOf(id).at(-1) ?? this.#upstream.history.lastState(id);
    return isLive(state) ? undefined : state;
  }

  /** Of the states before the fork it has only the last. */
  historyOf(id: ObjectId): readonly ObjectState[] {
    const own = this.#local.historyOf(id);
    if (own.length > 0 && this.#newIds.has(id)) return own;
    const inherited = this.#upstream.history.lastState(id);
    return inherited ? [inherited, ...own] : own;
  }

  objectAt(id: ObjectId, version: Version): ObjectState | undefined {
    const own = this.#local.objectAtOrBefore(id, version);
    if (own) return own.version === version ? own : undefined;
    return this.#inherited(id, version, false);
  }

  objectAtOrBefore(id: ObjectId, version: Version): ObjectState | undefined {
    return this.#local.objectAtOrBefore(id, version) ?? this.#inherited(id, version, true);
  }

  stateAfter(transactionCount: number): StateReader {
    const { history } = this.#upstream;
    if (transactionCount < history.pinned.networkTotalTransactions)
      return history.stateAfter(transactionCount);
    return this.#over(this.#local.stateAfter(transactionCount));
  }

  objectsAfter(transactionCount: number): ObjectIndex {
    const { pinned } = this.#upstream.history;
    if (transactionCount < pinned.networkTotalTransactions)
      throw new BeforeForkError(
        'A list of objects as they were earlier',
        pinned.sequenceNumber,
        'Ask the upstream itself',
      );
    const local = this.#local.stateAfter(transactionCount);
    return this.#merged(this.#local.objectsAfter(transactionCount), this.#over(local), local);
  }

  openingStateOf(epoch: number): StateReader {
    const { history } = this.#upstream;
    const { pinned } = history;
    // This node gives a chain its start time in the checkpoint after genesis.
    if (epoch === 0) return history.stateAt(Math.min(1, pinned.sequenceNumber));
    if (epoch <= pinned.epoch + (pinned.endOfEpoch ? 1 : 0))
      return history.stateAt(history.epochEnd(epoch - 1).sequenceNumber);
    return this.#over(this.#local.openingStateOf(epoch));
  }

  getTransaction(digest: Digest): TransactionRecord | undefined {
    return this.#local.getTransaction(digest) ?? this.#upstream.history.transaction(digest);
  }

  scanTransactions(filter: TransactionFilter, range: Range = {}): Iterable<TransactionRecord> {
    return this.#isJoined
      ? this.#scans.transactions(filter, range)
      : this.#local.scanTransactions(filter, range);
  }

  scanEvents(filter: EventFilter, range: Range = {}): Iterable<EventRecord> {
    return this.#isJoined ? this.#scans.events(filter, range) : this.#local.scanEvents(filter, range);
  }

  scanCheckpoints(range: Range = {}): Iterable<Checkpoint> {
    return this.#isJoined ? this.#scans.checkpoints(range) : this.#local.scanCheckpoints(range);
  }

  outcomeOf(record: TransactionRecord): Outcome {
    const { transaction, effects, events, failureDetail } = record;
    const inputs = effects.changedObjects.flatMap(({ id, input }) =>
      input ? [{ id, version: input.version }] : [],
    );
    const before = this.#isInherited(record)
      ? this.#upstream.history.versions(inputs)
      : inputs.map(({ id, version }) => this.objectAt(id, version)).filter(isLive);
    const byId = (objects: readonly SuiObject[]): Map<ObjectId, SuiObject> =>
      new Map(objects.map((object) => [object.id, object]));
    const unchangedLoaded = record.unchangedLoaded.flatMap(
      (id) => this.stateAfter(record.sequence).getObject(id) ?? [],
    );
    const [replaced, written] = [byId(before), byId(record.written)];
    return { transaction, effects, events, replaced, written, unchangedLoaded, failureDetail };
  }

  checkpointOf(record: TransactionRecord): Checkpoint | undefined {
    return this.#isInherited(record)
      ? this.#upstream.history.checkpointHolding(record.sequence)
      : this.#local.checkpointOf(record);
  }

  timestampOf(record: TransactionRecord): number {
    return this.checkpointOf(record)?.timestampMs ?? record.executedAtMs;
  }

  firstEventFrom(sequence: number): number {
    return this.#isInherited({ sequence })
      ? HistoryScans.firstEventOf(sequence)
      : this.#local.firstEventFrom(sequence);
  }

  getCheckpointByDigest(digest: Digest): Checkpoint | undefined {
    return this.#local.getCheckpointByDigest(digest) ?? this.#upstream.history.checkpointByDigest(digest);
  }

  transactionsIn(checkpoint: Checkpoint): TransactionRecord[] {
    const { history } = this.#upstream;
    return checkpoint.sequenceNumber <= history.pinned.sequenceNumber
      ? history.transactionsIn(checkpoint)
      : this.#local.transactionsIn(checkpoint);
  }

  #isInherited({ sequence }: Pick<TransactionRecord, 'sequence'>): boolean {
    return sequence < this.#upstream.history.pinned.networkTotalTransactions;
  }

  #objectIn(local: StateReader, id: ObjectId): SuiObject | undefined {
    const { answers, questions, lookahead } = this.#upstream;
    const own = local.getObject(id);
    return lookahead.see(own || local.getTombstone(id) ? own : answers.ask(questions.object(id)));
  }

  #over(local: StateReader): StateReader {
    const { remote } = this;
    return {
      getObject: (id) => this.#objectIn(local, id),
      getTombstone: (id) => local.getTombstone(id),
      remote: { ...remote, knownTombstone: (id) => local.getTombstone(id), recentHistoryOf: () => [] },
    };
  }

  #merged(objects: ObjectIndex, state: StateReader, local: StateReader): ObjectIndex {
    return new MergedObjects({
      local: objects,
      upstream: this.#upstream.objects,
      state,
      isShadowed: (id) => (local.getObject(id) ?? local.getTombstone(id)) !== undefined,
      newIds: this.#newIds,
    });
  }

  #inherited(id: ObjectId, version: Version, isBound: boolean): ObjectState | undefined {
    const { answers, questions, history } = this.#upstream;
    const last =
      this.#newIds.has(id) && this.#local.historyOf(id).length > 0 ? undefined : history.lastState(id);
    if (last && last.version <= version) return isBound || last.version === version ? last : undefined;
    // Its removal may be forgotten while its versions are kept.
    return last || !this.#newIds.has(id) ? answers.ask(questions.version(id, version, isBound)) : undefined;
  }

  /** A program that has needed two children of one parent will need more, so a page of them comes along. */
  #upstreamLacks(parent: ObjectId, id: ObjectId): boolean {
    const { answers, questions, objects, lookahead } = this.#upstream;
    if (this.#newIds.has(parent)) return true;
    if (answers.peek(questions.object(id))) return false;
    const fields = objects.fieldsOf(parent);
    const { nextPage } = fields;
    if (!nextPage) return !fields.includes(id);
    if (!this.#firstChildren.has(parent)) this.#firstChildren.set(parent, id);
    if (this.#firstChildren.get(parent) !== id && fields.fetchedCount < MAX_FIELDS_AHEAD)
      lookahead.expect(nextPage);
    return false;
  }
}
