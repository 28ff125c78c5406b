// What resolvers hand to one another. Each entity knows its name even where its contents cannot be seen.
import type { TransactionRecord } from '../../src/ledger/records.js';
import { type Address, type ObjectId, ZERO_ADDRESS } from '../../src/types/address.js';
import type { Checkpoint } from '../../src/types/checkpoint.js';
import type { Digest } from '../../src/types/digest.js';
import { isLive, type ObjectRef, type SuiObject } from '../../src/types/object.js';
import type { Outcome, TypedBytes } from '../../src/types/outcome.js';
import type { TypeTag } from '../../src/types/type-tag.js';
import {
  atRootVersion,
  latestObject,
  objectAtCheckpoint,
  type Scope,
  type Scoped,
  visibleTransaction,
} from './scope.js';

export interface AddressSource extends Scoped {
  readonly id: Address;
}

/** For `Object` and every type that extends it. */
export interface ObjectSource extends AddressSource {
  readonly ref: ObjectRef | undefined;
  readonly object: SuiObject | undefined;
}

export interface ModuleSource {
  readonly package: ObjectSource;
  readonly name: string;
}

/** A function or a datatype. */
export interface MemberSource {
  readonly module: ModuleSource;
  readonly name: string;
}

export interface TypeSource extends Scoped {
  readonly type: TypeTag;
}

export interface ValueSource extends Scoped, TypedBytes {}

/** For `Transaction` and `TransactionEffects`. */
export interface TransactionSource extends Scoped {
  readonly digest: Digest;
  readonly contents: TransactionRecord | Outcome | undefined;
}

export interface CheckpointSource extends Scoped {
  readonly checkpoint: Checkpoint;
}

export interface EpochSource extends Scoped {
  readonly epoch: number | bigint;
}

export function asType<Source extends object>(
  __typename: string,
  source: Source | undefined,
): Source | undefined {
  return source && { ...source, __typename };
}

/** The zero address stands for the system, which is nobody. */
export function signerSource(scope: Scope, id: Address): AddressSource | undefined {
  return id === ZERO_ADDRESS ? undefined : { scope, id };
}

export function objectSource(scope: Scope, object: SuiObject): ObjectSource {
  return { scope, id: object.id, ref: object, object };
}

/** At exactly its version, which then bounds its children. */
export function versionedSource(scope: Scope, object: SuiObject): ObjectSource {
  return objectSource(atRootVersion(scope, object.version), object);
}

export function latestSource(scope: Scope, id: ObjectId): ObjectSource | undefined {
  const object = latestObject(scope, id);
  return object && objectSource(scope, object);
}

export function sourceByRef(scope: Scope, ref: ObjectRef): ObjectSource {
  const { id, version } = ref;
  const { executed, ledger } = scope;
  const candidates = [executed?.written.get(id), executed?.replaced.get(id), ledger.objectAt(id, version)];
  const object = candidates.filter(isLive).find((each) => each.version === version);
  return { scope: atRootVersion(scope, version), id, ref, object };
}

export function sourceById(scope: Scope, id: ObjectId): ObjectSource {
  const object = scope.executed?.written.get(id) ?? objectAtCheckpoint(scope, id, scope.viewedAt);
  return { scope, id, ref: object, object };
}

export function moduleSource(scope: Scope, packageId: ObjectId, name: string): ModuleSource {
  return { package: sourceById(scope, packageId), name };
}

export function transactionSource(
  scope: Scope,
  digest: Digest,
  contents: TransactionSource['contents'] = visibleTransaction(scope, digest),
): TransactionSource {
  return { scope: { ...scope, transaction: digest }, digest, contents };
}

export function checkpointSource(
  scope: Scope,
  sequenceNumber = scope.viewedAt,
): CheckpointSource | undefined {
  if (scope.viewedAt === undefined || sequenceNumber === undefined || sequenceNumber > scope.viewedAt)
    return undefined;
  const checkpoint = scope.ledger.checkpoints.get(sequenceNumber);
  return checkpoint && { scope, checkpoint };
}
