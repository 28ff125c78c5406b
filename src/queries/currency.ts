import type { LedgerReader } from '../ledger/reader.js';
import {
  ADDRESS_LENGTH,
  COIN_REGISTRY_ID,
  type ObjectId,
  SUI_FRAMEWORK,
  ZERO_ADDRESS,
} from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { frameworkType, isSui, SUI_TOTAL_SUPPLY } from '../types/framework-types.js';
import { type MoveObject, owningAddress, type SuiObject } from '../types/object.js';
import { derivedObjectId, EMPTY_STRUCT_BCS } from '../types/object-id.js';
import type { StateReader } from '../types/state.js';
import { canonicalType, isStruct, type StructTag, typesEqual } from '../types/type-tag.js';

export interface CoinMetadata {
  /** Of the `Currency` or the `CoinMetadata` object. */
  readonly id: ObjectId;
  readonly decimals: number;
  readonly name: string;
  readonly symbol: string;
  readonly description: string;
  /** A `Currency` always has one, which may be empty. */
  readonly iconUrl: string | undefined;
}

export interface Supply {
  readonly state: 'fixed' | 'burnOnly' | 'unknown';
  /** `undefined` when it is kept in a `TreasuryCap` that is wrapped or gone. */
  readonly total: bigint | undefined;
}

export type Regulation =
  | { readonly state: 'unregulated' | 'unknown' }
  | {
      readonly state: 'regulated';
      readonly denyCapId: ObjectId;
      readonly allowGlobalPause: boolean | undefined;
      readonly variant: number;
    };

export type MetadataCap =
  { readonly state: 'claimed'; readonly id: ObjectId } | { readonly state: 'unclaimed' | 'deleted' };

export interface Currency extends CoinMetadata {
  readonly supply: Supply;
  readonly regulated: Regulation;
  readonly treasuryCapId: ObjectId | undefined;
  readonly metadataCap: MetadataCap;
}

export interface Treasury {
  readonly id: ObjectId;
  readonly total: bigint;
  /** Whether nobody can use the cap any more, which Sui's gRPC reports as a fixed supply. */
  readonly isLocked: boolean;
}

/** The objects that describe a coin in `sui::coin`. */
export type LegacyObjectName = 'CoinMetadata' | 'TreasuryCap' | 'RegulatedCoinMetadata';

function fieldsOf(object: MoveObject): BcsReader {
  return new BcsReader(object.contents.subarray(ADDRESS_LENGTH));
}

function readNames(reader: BcsReader): Omit<CoinMetadata, 'id' | 'iconUrl'> {
  return {
    decimals: reader.u8(),
    name: reader.string(),
    symbol: reader.string(),
    description: reader.string(),
  };
}

function readStoredSupply(reader: BcsReader): Supply {
  const state = reader.variantOf(['fixed', 'burnOnly', 'unknown'] as const);
  return { state, total: state === 'unknown' ? undefined : reader.u64() };
}

function readRegulation(reader: BcsReader): Regulation {
  const state = reader.variantOf(['regulated', 'unregulated', 'unknown'] as const);
  if (state !== 'regulated') return { state };
  const denyCapId = reader.address();
  return { state, denyCapId, allowGlobalPause: reader.option(() => reader.bool()), variant: reader.u8() };
}

function readMetadataCap(reader: BcsReader): MetadataCap {
  const state = reader.variantOf(['claimed', 'unclaimed', 'deleted'] as const);
  return state === 'claimed' ? { state, id: reader.address() } : { state };
}

export function currencyId(coinType: StructTag): ObjectId {
  return derivedObjectId(
    COIN_REGISTRY_ID,
    frameworkType('coin_registry', 'CurrencyKey', coinType),
    EMPTY_STRUCT_BCS,
  );
}

/** The coin's entry in the registry. A supply that the entry does not hold is read from the `TreasuryCap`. */
export function readCurrency(state: StateReader, coinType: StructTag): Currency | undefined {
  const object = state.getObject(currencyId(coinType));
  if (object?.kind !== 'move') return undefined;
  const reader = fieldsOf(object);
  const names = readNames(reader);
  const iconUrl = reader.string();
  let supply = reader.option(readStoredSupply);
  const regulated = readRegulation(reader);
  const treasuryCapId = reader.option(() => reader.address());
  if (isSui(coinType)) {
    supply = { state: 'fixed', total: SUI_TOTAL_SUPPLY };
  } else if (supply?.total === undefined) {
    const cap = treasuryCapId === undefined ? undefined : state.getObject(treasuryCapId);
    supply = { state: 'unknown', total: cap?.kind === 'move' ? decodeTreasury(cap).total : undefined };
  }
  return {
    id: object.id,
    ...names,
    iconUrl,
    supply,
    regulated,
    treasuryCapId,
    metadataCap: readMetadataCap(reader),
  };
}

/** Whether it is a `Currency` that an `init` sent to the registry, and that nobody has finalized. */
export function isPendingCurrency(object: SuiObject): object is MoveObject {
  const isCurrency =
    object.kind === 'move' && isStruct(object.type, SUI_FRAMEWORK, 'coin_registry', 'Currency');
  return isCurrency && owningAddress(object.owner) === COIN_REGISTRY_ID;
}

export function pendingCurrency(ledger: LedgerReader, coinType: StructTag): MoveObject | undefined {
  const type = canonicalType(frameworkType('coin_registry', 'Currency', coinType));
  const [currency] = ledger.objects.ownedByType(COIN_REGISTRY_ID, type);
  return currency;
}

export function decodeTreasury(cap: MoveObject): Treasury {
  const isLocked = cap.owner.kind === 'immutable' || owningAddress(cap.owner) === ZERO_ADDRESS;
  return { id: cap.id, total: fieldsOf(cap).u64(), isLocked };
}

export function decodeCoinMetadata(object: MoveObject): CoinMetadata {
  const reader = fieldsOf(object);
  return { id: object.id, ...readNames(reader), iconUrl: reader.option(() => reader.string()) };
}

export function decodeRegulatedCoinMetadata(object: MoveObject): {
  readonly id: ObjectId;
  readonly coinMetadataId: ObjectId;
  readonly denyCapId: ObjectId;
} {
  const reader = fieldsOf(object);
  return { id: object.id, coinMetadataId: reader.address(), denyCapId: reader.address() };
}

/** Any live object of the type, which is how gRPC and GraphQL look for it. */
export function findLegacyObject(
  ledger: LedgerReader,
  name: LegacyObjectName,
  coinType: StructTag,
): MoveObject | undefined {
  const [object] = ledger.objects.ofType(canonicalType(frameworkType('coin', name, coinType)));
  return object as MoveObject | undefined;
}

/** Only among what the coin's package created when it was published, which is how JSON-RPC looks for it. */
export function findPublishedObject(
  ledger: LedgerReader,
  name: LegacyObjectName,
  coinType: StructTag,
): MoveObject | undefined {
  // An upstream may have pruned the publication, and lists these objects by their type.
  if (ledger.fork && !ledger.fork.local.getObject(coinType.address))
    return findLegacyObject(ledger, name, coinType);
  const published = ledger.historyOf(coinType.address)[0];
  if (published?.kind !== 'package') return undefined;
  const record = ledger.getTransaction(published.previousTransaction) ?? ledger.transactions.get(0);
  const type = frameworkType('coin', name, coinType);
  const created = record?.written.find((object) => object.kind === 'move' && typesEqual(object.type, type));
  const id = created?.id ?? ledger.remnants?.publishedObject(type);
  return id === undefined ? undefined : (ledger.getObject(id) as MoveObject | undefined);
}
