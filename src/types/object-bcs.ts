import { ADDRESS_LENGTH, addressFromBytes, type ObjectId } from './address.js';
import type { BcsReader } from './bcs-reader.js';
import { type BcsWriter, encodeBcs } from './bcs-writer.js';
import { type Digest, digestOf, ZERO_DIGEST } from './digest.js';
import {
  addressBalanceCoinTypeOf,
  addressBalanceFieldOf,
  coinOf,
  coinTypeOf,
  GAS_COIN_TYPE,
  isSui,
  STAKED_SUI_TYPE,
  SUI_TYPE,
} from './framework-types.js';
import type { LinkedPackage, ObjectDraft, ObjectRef, Owner, SuiObject } from './object.js';
import { type StructTag, typesEqual } from './type-tag.js';
import { readStructTag, readTypeTag, writeStructTag, writeTypeTag } from './type-tag-bcs.js';

const OWNER_KINDS = ['address', 'object', 'shared', 'immutable', 'consensusAddress'] as const;

export function writeOwner(writer: BcsWriter, owner: Owner): void {
  writer.uleb(OWNER_KINDS.indexOf(owner.kind));
  if (owner.kind === 'shared') writer.u64(owner.initialSharedVersion);
  if (owner.kind === 'consensusAddress') writer.u64(owner.startVersion);
  if ('address' in owner) writer.address(owner.address);
}

export function readOwner(reader: BcsReader): Owner {
  const kind = reader.variantOf(OWNER_KINDS);
  switch (kind) {
    case 'shared':
      return { kind, initialSharedVersion: reader.u64() };
    case 'immutable':
      return { kind };
    case 'consensusAddress':
      return { kind, startVersion: reader.u64(), address: reader.address() };
    default:
      return { kind, address: reader.address() };
  }
}

export function writeObjectRef(writer: BcsWriter, ref: ObjectRef): void {
  writer.address(ref.id).u64(ref.version).digest(ref.digest);
}

export function readObjectRef(reader: BcsReader): ObjectRef {
  return { id: reader.address(), version: reader.u64(), digest: reader.digest() };
}

// Sui abbreviates its commonest object types, which makes those objects cheaper to store.
const TYPE_FORMS = ['Other', 'GasCoin', 'StakedSui', 'Coin', 'SuiBalanceField', 'BalanceField'] as const;

export function writeObjectType(writer: BcsWriter, type: StructTag): void {
  const form = (name: (typeof TYPE_FORMS)[number]): BcsWriter => writer.uleb(TYPE_FORMS.indexOf(name));
  const coinType = coinTypeOf(type);
  const balanceType = addressBalanceCoinTypeOf(type);
  if (coinType && isSui(coinType)) form('GasCoin');
  else if (coinType) writeTypeTag(form('Coin'), coinType);
  else if (balanceType && isSui(balanceType)) form('SuiBalanceField');
  else if (balanceType) writeTypeTag(form('BalanceField'), balanceType);
  else if (typesEqual(type, STAKED_SUI_TYPE)) form('StakedSui');
  else writeStructTag(form('Other'), type);
}

function readObjectType(reader: BcsReader): StructTag {
  switch (reader.variantOf(TYPE_FORMS)) {
    case 'Other':
      return readStructTag(reader);
    case 'GasCoin':
      return GAS_COIN_TYPE;
    case 'StakedSui':
      return STAKED_SUI_TYPE;
    case 'Coin':
      return coinOf(readTypeTag(reader));
    case 'SuiBalanceField':
      return addressBalanceFieldOf(SUI_TYPE);
    case 'BalanceField':
      return addressBalanceFieldOf(readTypeTag(reader));
  }
}

type NamedModule = [name: string, bytecode: Uint8Array];

function byName([left]: NamedModule, [right]: NamedModule): number {
  return left < right ? -1 : 1;
}

/** BCS orders a map by the bytes of its keys, and a name begins with its length. */
export function writeModules(writer: BcsWriter, modules: ReadonlyMap<string, Uint8Array>): void {
  const sorted = [...modules].sort((left, right) => left[0].length - right[0].length || byName(left, right));
  writer.vector(sorted, (_, [name, bytecode]) => writer.string(name).bytes(bytecode));
}

/** Sui's `MoveObject` or `MovePackage`. */
export function writeObjectData(writer: BcsWriter, object: ObjectDraft): void {
  if (object.kind === 'move') {
    writeObjectType(writer, object.type);
    writer.bool(object.hasPublicTransfer).u64(object.version).bytes(object.contents);
  } else {
    writer.address(object.id).u64(object.version);
    writeModules(writer, object.modules);
    writer.vector(object.typeOrigins, (_, origin) =>
      writer.string(origin.module).string(origin.name).address(origin.package),
    );
    writer.vector([...object.linkage], (_, [originalId, linked]) =>
      writer.address(originalId).address(linked.id).u64(linked.version),
    );
  }
}

/** An object's data and owner, which is all that a genesis transaction holds of it. */
export function writeBareObject(writer: BcsWriter, object: ObjectDraft): void {
  writeObjectData(writer.uleb(object.kind === 'move' ? 0 : 1), object);
  writeOwner(writer, object.owner);
}

/** Through the reader that has just passed `contents`, since it may have the ID's text already. */
function idBehind(reader: BcsReader, contents: Uint8Array): ObjectId {
  if (contents.length < ADDRESS_LENGTH) return addressFromBytes(contents);
  const end = reader.offset;
  reader.offset = end - contents.length;
  const id = reader.address();
  reader.offset = end;
  return id;
}

export function readBareObject(reader: BcsReader): ObjectDraft {
  const previousTransaction = ZERO_DIGEST;
  const storageRebate = 0n;
  if (reader.variant(2) === 0) {
    const type = readObjectType(reader);
    const hasPublicTransfer = reader.bool();
    const version = reader.u64();
    const contents = reader.bytes();
    const id = idBehind(reader, contents);
    return {
      kind: 'move',
      id,
      version,
      type,
      hasPublicTransfer,
      contents,
      owner: readOwner(reader),
      previousTransaction,
      storageRebate,
    };
  }
  const readLink = (): [string, LinkedPackage] => [
    reader.address(),
    { id: reader.address(), version: reader.u64() },
  ];
  return {
    kind: 'package',
    id: reader.address(),
    version: reader.u64(),
    modules: new Map(reader.vector((): NamedModule => [reader.string(), reader.bytes()]).sort(byName)),
    typeOrigins: reader.vector(() => ({
      module: reader.string(),
      name: reader.string(),
      package: reader.address(),
    })),
    linkage: new Map(reader.vector(readLink)),
    owner: readOwner(reader),
    previousTransaction,
    storageRebate,
  };
}

export function writeObject(writer: BcsWriter, object: ObjectDraft): void {
  writeBareObject(writer, object);
  writer.digest(object.previousTransaction).u64(object.storageRebate);
}

export function readObject(reader: BcsReader): ObjectDraft {
  return Object.assign(readBareObject(reader), {
    previousTransaction: reader.digest(),
    storageRebate: reader.u64(),
  });
}

export function encodeObject(object: ObjectDraft): Uint8Array {
  return encodeBcs((writer) => writeObject(writer, object));
}

/** Gives the draft its digest. `digest` skips the hashing for an object read back from our own storage. */
export function sealObject<Draft extends ObjectDraft>(
  draft: Draft,
  digest: Digest = digestOf('Object', encodeObject(draft)),
): Extract<SuiObject, { kind: Draft['kind'] }> {
  return withDigest(draft, digest) as Extract<SuiObject, { kind: Draft['kind'] }>;
}

function withDigest(draft: ObjectDraft, digest: Digest): SuiObject {
  if (draft.kind === 'package') return { ...draft, digest };
  // Spelled out so that the ledger's many objects share one compact shape.
  const { id, version, type, hasPublicTransfer, contents, owner, previousTransaction, storageRebate } = draft;
  return {
    kind: 'move',
    id,
    version,
    digest,
    type,
    hasPublicTransfer,
    contents,
    owner,
    previousTransaction,
    storageRebate,
  };
}
