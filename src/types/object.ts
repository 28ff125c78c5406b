import { ADDRESS_LENGTH, type Address, type ObjectId } from './address.js';
import { asBuffer } from './bytes.js';
import type { Digest } from './digest.js';
import type { StructTag } from './type-tag.js';

export type Version = bigint;

export type Owner =
  | { readonly kind: 'address'; readonly address: Address }
  /** A dynamic field, or the value of a dynamic object field; `address` is its parent. */
  | { readonly kind: 'object'; readonly address: ObjectId }
  | { readonly kind: 'shared'; readonly initialSharedVersion: Version }
  | { readonly kind: 'immutable' }
  /** A party object. */
  | { readonly kind: 'consensusAddress'; readonly address: Address; readonly startVersion: Version };

export interface ObjectRef {
  readonly id: ObjectId;
  readonly version: Version;
  readonly digest: Digest;
}

interface StoredObject extends ObjectRef {
  readonly owner: Owner;
  readonly previousTransaction: Digest;
  readonly storageRebate: bigint;
}

export interface MoveObject extends StoredObject {
  readonly kind: 'move';
  readonly type: StructTag;
  readonly hasPublicTransfer: boolean;
  /** The value's BCS, which starts with the ID. Never changed in place. */
  readonly contents: Uint8Array;
}

export interface TypeOrigin {
  readonly module: string;
  readonly name: string;
  /** The version of the package that first defined the type. */
  readonly package: ObjectId;
}

export interface LinkedPackage {
  readonly id: ObjectId;
  readonly version: Version;
}

export interface PackageObject extends StoredObject {
  readonly kind: 'package';
  /** Bytecode by module name, sorted by name. */
  readonly modules: ReadonlyMap<string, Uint8Array>;
  readonly typeOrigins: readonly TypeOrigin[];
  /** The version of each transitive dependency, by original ID, sorted by that ID. */
  readonly linkage: ReadonlyMap<ObjectId, LinkedPackage>;
}

/** Immutable, so ledgers, snapshots and caches share objects freely. `sealObject` makes one. */
export type SuiObject = MoveObject | PackageObject;

/** An object whose digest is still to be computed. */
export type ObjectDraft = Omit<MoveObject, 'digest'> | Omit<PackageObject, 'digest'>;

/** What is left of an object that was deleted, or wrapped in another, at `version`. */
export interface Tombstone {
  readonly kind: 'deleted' | 'wrapped';
  readonly id: ObjectId;
  readonly version: Version;
  readonly previousTransaction: Digest;
}

export function isLive(entry: SuiObject | Tombstone | undefined): entry is SuiObject {
  return entry?.kind === 'move' || entry?.kind === 'package';
}

export function refOf({ id, version, digest }: ObjectRef): ObjectRef {
  return { id, version, digest };
}

/** The address that can use the object, for owned and party objects. */
export function owningAddress(owner: Owner): Address | undefined {
  return owner.kind === 'address' || owner.kind === 'consensusAddress' ? owner.address : undefined;
}

export function coinValue(coin: Pick<MoveObject, 'contents'>): bigint {
  return asBuffer(coin.contents).readBigUInt64LE(ADDRESS_LENGTH);
}
