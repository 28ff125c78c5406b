import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import type { PackageObject, SuiObject, Tombstone, Version } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import type { StructTag } from '../types/type-tag.js';
import type { EventFilter, Range, TransactionFilter } from './filters.js';
import type { ObjectIndex } from './object-index.js';
import type { EventRecord, TransactionRecord } from './records.js';
import type { Sequence } from './sequence.js';

export type ObjectState = SuiObject | Tombstone;

/** What a fork answers in place of a scan of the whole chain, which it cannot make. */
export interface ForkView {
  /** The last of the upstream's checkpoints. */
  readonly checkpoint: Checkpoint;
  /** Only what was written since. */
  readonly local: LedgerReader;
  /** The contents of the upstream's last `display::VersionUpdated` event for objects of this type. */
  displayEvent(type: StructTag): Uint8Array | undefined;
  /** What an upstream package was published with, and some objects of its types, as they are now. */
  objectsAround(packageId: ObjectId): SuiObject[];
  /** Oldest first. */
  packageVersions(member: PackageObject): PackageObject[];
  /** `historyOf`, with no version after `after` left out. */
  versionsOf(id: ObjectId, after: Version): readonly ObjectState[];
}

/**
 * All that queries and transports may read of a chain. It says nothing of how the answers are kept.
 * Scans are lazy and cost what is taken from them: finish one before the next commit.
 *
 * History may begin after genesis, at each sequence's `first`. A look-up before that finds nothing, a
 * scan starts there, and a view of an earlier state throws `PrunedError`.
 */
export interface LedgerReader extends StateReader {
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
  /** The objects that exist now. */
  readonly objects: ObjectIndex;
  readonly transactions: Sequence<TransactionRecord>;
  readonly events: Sequence<EventRecord>;
  readonly checkpoints: Sequence<Checkpoint>;
  /** The last checkpoint of each finished epoch, by epoch. The one before `firstEpoch` is kept too. */
  readonly epochEnds: Sequence<Checkpoint>;
  readonly latestCheckpoint: Checkpoint;
  /** The oldest epoch that has a kept checkpoint. */
  readonly firstEpoch: number;
  /** Set on a fork, where any read belongs inside `ChainNode.attempt`, and may throw `BeforeForkError`. */
  readonly fork?: ForkView | undefined;

  /** Every kept state of the object, oldest first. */
  historyOf(id: ObjectId): readonly ObjectState[];
  objectAt(id: ObjectId, version: Version): ObjectState | undefined;
  /** The state with the highest version up to `version`. */
  objectAtOrBefore(id: ObjectId, version: Version): ObjectState | undefined;
  /** The chain as it was after its first `transactionCount` transactions. */
  stateAfter(transactionCount: number): StateReader;
  /** `objects` as it was at that point. */
  objectsAfter(transactionCount: number): ObjectIndex;
  /** The system state and the system packages as the epoch began. */
  openingStateOf(epoch: number): StateReader;

  getTransaction(digest: Digest): TransactionRecord | undefined;
  scanTransactions(filter: TransactionFilter, range?: Range): Iterable<TransactionRecord>;
  outcomeOf(record: TransactionRecord): Outcome;
  /** `undefined` while the transaction waits for the next checkpoint tick. */
  checkpointOf(record: TransactionRecord): Checkpoint | undefined;
  /** Its checkpoint's time or, until it has one, the time it ran. */
  timestampOf(record: TransactionRecord): number;

  scanEvents(filter: EventFilter, range?: Range): Iterable<EventRecord>;
  /** The place in `events` of the first event from transaction `sequence` on. */
  firstEventFrom(sequence: number): number;

  getCheckpointByDigest(digest: Digest): Checkpoint | undefined;
  scanCheckpoints(range?: Range): Iterable<Checkpoint>;
  transactionsIn(checkpoint: Checkpoint): TransactionRecord[];
}

/** All of a plain chain, and of a fork what was written since. */
export function ownPart(ledger: LedgerReader): LedgerReader {
  return ledger.fork?.local ?? ledger;
}
