import { DENY_LIST_ID, type ObjectId } from '../types/address.js';
import { lastingCopy } from '../types/bytes.js';
import { compareDigests, type Digest, ZERO_DIGEST } from '../types/digest.js';
import type { GasSummary, ObjectChange, UnchangedConsensusObject } from '../types/effects.js';
import { eventsDigest } from '../types/event.js';
import type { ExecutionFailure } from '../types/execution-error.js';
import type { MoveObject, Owner, SuiObject, Version } from '../types/object.js';
import { sealObject } from '../types/object-bcs.js';
import type { CommandOutput, Outcome } from '../types/outcome.js';
import type { Transaction } from '../types/transaction.js';
import { netAccumulatorWrites } from './address-balances.js';
import type { Changes } from './changes.js';
import type { EndedInput } from './checks/recent-history.js';
import { eventStreamWrites } from './event-streams.js';
import type { WrittenObject } from './ptb/index.js';

/** A shared input as the transaction met it. */
export type SharedUse = MoveObject | EndedInput | (UnchangedConsensusObject & { readonly kind: 'Cancelled' });

export interface Execution {
  readonly transaction: Transaction;
  readonly epoch: number;
  readonly changes: Changes;
  readonly lamportVersion: Version;
  readonly failure: ExecutionFailure | undefined;
  readonly gasUsed: GasSummary;
  readonly gasCoinId: ObjectId | undefined;
  /** The rebate that a written object carries from now on. */
  readonly rebateOf: (object: WrittenObject) => bigint;
  /** The objects whose last transactions this one depends on. */
  readonly dependsOn: readonly { readonly previousTransaction: Digest }[];
  readonly sharedInputs: readonly SharedUse[];
  readonly readDenyList: boolean;
  readonly loadedObjects: ReadonlyMap<ObjectId, MoveObject>;
  readonly commandOutputs: readonly CommandOutput[] | undefined;
}

export function nextVersion(versioned: Iterable<{ readonly version: Version }>): Version {
  let highest = 0n;
  for (const { version } of versioned) if (version > highest) highest = version;
  return highest + 1n;
}

/** An object keeps the version at which it entered consensus for as long as it stays with that owner. */
export function versionedOwner(owner: Owner, earlier: Owner | undefined, version: Version): Owner {
  if (owner.kind === 'shared' && owner.initialSharedVersion === 0n) {
    return earlier?.kind === 'shared' ? earlier : { kind: 'shared', initialSharedVersion: version };
  }
  if (owner.kind === 'consensusAddress' && owner.startVersion === 0n) {
    const stays = earlier?.kind === 'consensusAddress' && earlier.address === owner.address;
    return stays ? earlier : { kind: 'consensusAddress', address: owner.address, startVersion: version };
  }
  return owner;
}

function seal(object: WrittenObject, execution: Execution): SuiObject {
  const previousTransaction = execution.transaction.digest;
  const storageRebate = execution.rebateOf(object);
  if (object.kind === 'package') return sealObject({ ...object, previousTransaction, storageRebate });
  const { id, type, hasPublicTransfer, contents } = object;
  const version = execution.lamportVersion;
  const owner = versionedOwner(object.owner, execution.changes.modified.get(id)?.owner, version);
  return sealObject({
    kind: 'move',
    id,
    version,
    type,
    hasPublicTransfer,
    contents: lastingCopy(contents),
    owner,
    previousTransaction,
    storageRebate,
  });
}

function outputOf(object: SuiObject): ObjectChange['output'] {
  return object.kind === 'package'
    ? { kind: 'PackageWrite', version: object.version, digest: object.digest }
    : { kind: 'ObjectWrite', digest: object.digest, owner: object.owner };
}

function listChanges(changes: Changes, written: ReadonlyMap<ObjectId, SuiObject>): ObjectChange[] {
  const { modified, createdIds, deletedIds } = changes;
  const listed: ObjectChange[] = [];
  for (const id of new Set([...written.keys(), ...modified.keys(), ...createdIds, ...deletedIds])) {
    const before = modified.get(id);
    const after = written.get(id);
    listed.push({
      id,
      input: before && { version: before.version, digest: before.digest, owner: before.owner },
      output: after && outputOf(after),
      idOperation: createdIds.has(id) ? 'Created' : deletedIds.has(id) ? 'Deleted' : 'None',
    });
  }
  const accumulated = [
    ...netAccumulatorWrites(changes.accumulatorWrites),
    ...eventStreamWrites(changes.events),
  ];
  for (const [id, output] of accumulated) {
    listed.push({ id, input: undefined, output, idOperation: 'None' });
  }
  // A copy has no spare room, and the ledger keeps this list.
  return listed.toSorted((left, right) => (left.id < right.id ? -1 : 1));
}

function describeUnchanged(input: SharedUse): UnchangedConsensusObject {
  if (input.kind === 'Cancelled') return input;
  const { id, version } = input;
  if (input.kind === 'move') return { kind: 'ReadOnlyRoot', id, version, digest: input.digest };
  return { kind: input.mutable ? 'MutateConsensusStreamEnded' : 'ReadConsensusStreamEnded', id, version };
}

function listUnchanged({ sharedInputs, changes, readDenyList }: Execution): UnchangedConsensusObject[] {
  const unchanged = sharedInputs.filter(({ id }) => !changes.modified.has(id)).map(describeUnchanged);
  if (readDenyList && !sharedInputs.some(({ id }) => id === DENY_LIST_ID)) {
    unchanged.push({ kind: 'PerEpochConfig', id: DENY_LIST_ID });
  }
  return unchanged;
}

function listDependencies({ dependsOn }: Execution): Digest[] {
  const digests = new Set(dependsOn.map((object) => object.previousTransaction));
  // The mark of an object that no transaction made, such as a mock gas coin.
  digests.delete(ZERO_DIGEST);
  return [...digests].sort(compareDigests);
}

/** Gives the written objects their versions and digests, and describes it all as effects. */
export function buildOutcome(execution: Execution): Outcome {
  const { transaction, changes, failure, gasCoinId } = execution;
  const written = new Map<ObjectId, SuiObject>();
  for (const [id, object] of changes.written) written.set(id, seal(object, execution));
  const changedObjects = listChanges(changes, written);
  return {
    transaction,
    effects: {
      failure: failure && { error: failure.error, command: failure.command },
      epoch: execution.epoch,
      gasUsed: execution.gasUsed,
      transactionDigest: transaction.digest,
      gasObjectIndex:
        gasCoinId === undefined ? undefined : changedObjects.findIndex(({ id }) => id === gasCoinId),
      eventsDigest: eventsDigest(changes.events),
      dependencies: listDependencies(execution),
      lamportVersion: execution.lamportVersion,
      changedObjects,
      unchangedConsensusObjects: listUnchanged(execution),
    },
    events: changes.events.map(({ stream: _, ...event }) => ({
      ...event,
      contents: lastingCopy(event.contents),
    })),
    replaced: changes.modified,
    written,
    unchangedLoaded: [...execution.loadedObjects.values()].filter(({ id }) => !changes.modified.has(id)),
    failureDetail: failure?.detail,
    commandOutputs: failure ? undefined : execution.commandOutputs,
  };
}
