import { PACKAGE_TYPE } from '../../src/ledger/object-index.js';
import type { LedgerReader } from '../../src/ledger/reader.js';
import { renderDisplay } from '../../src/queries/display/index.js';
import type { Json } from '../../src/queries/move-values.js';
import { spendOnReply } from '../../src/queries/reply-budget.js';
import { coinTypeOf } from '../../src/types/framework-types.js';
import {
  coinValue,
  type MoveObject,
  type ObjectDraft,
  type Owner,
  type PackageObject,
  type SuiObject,
} from '../../src/types/object.js';
import { encodeObject } from '../../src/types/object-bcs.js';
import type { StateReader } from '../../src/types/state.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { bcsProto, moveValueProto, Proto, type ProtoValue, typedBcsProto, valueProto } from './messages.js';
import { ReadMask } from './read-mask.js';

export function ownerProto(owner: Owner): Proto.Owner {
  const Kind = Proto.Owner_OwnerKind;
  switch (owner.kind) {
    case 'address':
      return { kind: Kind.ADDRESS, address: owner.address };
    case 'object':
      return { kind: Kind.OBJECT, address: owner.address };
    case 'shared':
      return { kind: Kind.SHARED, version: owner.initialSharedVersion };
    case 'immutable':
      return { kind: Kind.IMMUTABLE };
    case 'consensusAddress':
      return { kind: Kind.CONSENSUS_ADDRESS, address: owner.address, version: owner.startVersion };
  }
}

export function objectTypeName(object: ObjectDraft): string {
  return object.kind === 'move' ? canonicalType(object.type) : PACKAGE_TYPE;
}

function packageProto({ modules, typeOrigins, linkage }: Omit<PackageObject, 'digest'>): Proto.Package {
  return {
    modules: Array.from(modules, ([name, contents]) => {
      spendOnReply(contents.length);
      return { name, contents, datatypes: [], functions: [] };
    }),
    typeOrigins: typeOrigins.map((origin) => ({
      moduleName: origin.module,
      datatypeName: origin.name,
      packageId: origin.package,
    })),
    linkage: Array.from(linkage, ([originalId, { id, version }]) => ({
      originalId,
      upgradedId: id,
      upgradedVersion: version,
    })),
  };
}

function displayProto(ledger: LedgerReader, object: MoveObject): Proto.Display | undefined {
  const display = renderDisplay(ledger, object, { legacy: false });
  if (!display) return undefined;
  if (display.failure !== undefined) return { errors: valueProto(display.failure) };
  const unlessEmpty = (fields: ReadonlyMap<string, Json>): ProtoValue | undefined =>
    fields.size === 0 ? undefined : valueProto(Object.fromEntries(fields));
  return { output: unlessEmpty(display.output), errors: unlessEmpty(display.errors) };
}

/** The part of an object that genesis holds too. Sui sends the ID and the version whatever the mask. */
export function bareObjectProto(object: ObjectDraft, mask = ReadMask.ALL): Proto.Object {
  const isMove = object.kind === 'move';
  return mask.fill<Proto.Object>(
    { objectId: object.id, version: object.version },
    {
      owner: () => ownerProto(object.owner),
      objectType: () => objectTypeName(object),
      hasPublicTransfer: () => (isMove ? object.hasPublicTransfer : undefined),
      contents: () => (isMove ? typedBcsProto({ type: object.type, bytes: object.contents }) : undefined),
      package: () => (isMove ? undefined : packageProto(object)),
    },
  );
}

/** `types` is where the object's type is looked up: a simulation may have published it. */
export function objectProto(
  ledger: LedgerReader,
  object: SuiObject,
  mask: ReadMask,
  types: StateReader = ledger,
): Proto.Object {
  const move = object.kind === 'move' ? object : undefined;
  return mask.fill<Proto.Object>(bareObjectProto(object, mask), {
    bcs: () => bcsProto('Object', encodeObject(object)),
    digest: () => object.digest,
    previousTransaction: () => object.previousTransaction,
    storageRebate: () => object.storageRebate,
    json: () => move && moveValueProto(types, { type: move.type, bytes: move.contents }),
    balance: () => (move && coinTypeOf(move.type) ? coinValue(move) : undefined),
    display: () => move && displayProto(ledger, move),
  });
}
