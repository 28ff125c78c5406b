import {
  type CoinMetadata,
  type Currency,
  currencyId,
  decodeCoinMetadata,
  decodeRegulatedCoinMetadata,
  decodeTreasury,
  type LegacyObjectName,
  readCurrency,
} from '../../../src/queries/currency.js';
import type { ObjectId } from '../../../src/types/address.js';
import { frameworkType, isSui, SUI_TOTAL_SUPPLY } from '../../../src/types/framework-types.js';
import type { MoveObject } from '../../../src/types/object.js';
import { EMPTY_STATE, overlayState } from '../../../src/types/state.js';
import type { StructTag, TypeTag } from '../../../src/types/type-tag.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import { type Scope, unbounded } from '../scope.js';
import { latestSource, type ObjectSource, sourceById } from '../sources.js';
import { findSingleton } from './live-objects.js';
import { hasFrameworkType, moveObjectFields, moveObjectOf } from './move-object.js';

interface Regulation {
  readonly state: 'REGULATED' | 'UNREGULATED';
  readonly allowGlobalPause: boolean | undefined;
  readonly denyCapId?: ObjectId;
}

interface Supply {
  readonly state: 'FIXED' | 'BURN_ONLY' | undefined;
  readonly total: bigint | undefined;
}

const UNREGULATED: Regulation = { state: 'UNREGULATED', allowGlobalPause: false };

/** The registry's entry if there is one, and else the coin's own metadata object. */
export function findCoinMetadata(scope: Scope, coinType: TypeTag): ObjectSource | undefined {
  if (coinType.kind !== 'struct') return undefined;
  return (
    latestSource(scope, currencyId(coinType)) ??
    findSingleton(scope, frameworkType('coin', 'CoinMetadata', coinType))
  );
}

function coinTypeOf({ object }: ObjectSource): StructTag {
  return (object as MoveObject).type.typeArguments[0] as StructTag;
}

/** This very version of a `Currency`, which a newly made one keeps under another ID than the registry's. */
function currencyOf(source: ObjectSource): Currency | undefined {
  const object = moveObjectOf(source);
  if (!object || !hasFrameworkType(source, 'coin_registry', 'Currency')) return undefined;
  const coinType = coinTypeOf(source);
  return readCurrency(overlayState(EMPTY_STATE, [{ ...object, id: currencyId(coinType) }]), coinType);
}

function metadataOf(source: ObjectSource): CoinMetadata {
  return currencyOf(source) ?? decodeCoinMetadata(source.object as MoveObject);
}

function legacyObject(source: ObjectSource, name: LegacyObjectName): MoveObject | undefined {
  const found = findSingleton(unbounded(source.scope), frameworkType('coin', name, coinTypeOf(source)));
  return found && moveObjectOf(found);
}

/** Several fields share each look-up, which counts once against the limit on rich queries. */
function once<Value>(read: (source: ObjectSource) => Value): (source: ObjectSource) => Value {
  const known = new WeakMap<ObjectSource, Value>();
  return (source) => {
    if (!known.has(source)) known.set(source, read(source));
    return known.get(source) as Value;
  };
}

const regulationOf = once((source): Regulation => {
  const known = currencyOf(source)?.regulated;
  if (known?.state === 'regulated') return { ...known, state: 'REGULATED' };
  if (known?.state === 'unregulated' || isSui(coinTypeOf(source))) return UNREGULATED;
  const metadata = legacyObject(source, 'RegulatedCoinMetadata');
  if (!metadata) return UNREGULATED;
  return {
    state: 'REGULATED',
    allowGlobalPause: undefined,
    denyCapId: decodeRegulatedCoinMetadata(metadata).denyCapId,
  };
});

const supplyOf = once((source): Supply | undefined => {
  if (isSui(coinTypeOf(source))) return { state: 'FIXED', total: SUI_TOTAL_SUPPLY };
  const known = currencyOf(source)?.supply;
  if (known && known.state !== 'unknown') {
    return { state: known.state === 'fixed' ? 'FIXED' : 'BURN_ONLY', total: known.total };
  }
  const cap = legacyObject(source, 'TreasuryCap');
  const treasury = cap && decodeTreasury(cap);
  return treasury && { state: treasury.isLocked ? 'FIXED' : undefined, total: treasury.total };
});

const coinMetadata: Resolvers<ObjectSource> = {
  ...moveObjectFields,
  decimals: (source) => metadataOf(source).decimals,
  name: (source) => metadataOf(source).name,
  symbol: (source) => metadataOf(source).symbol,
  description: (source) => metadataOf(source).description,
  iconUrl: (source) => metadataOf(source).iconUrl,
  supply: (source) => supplyOf(source)?.total,
  supplyState: (source) => supplyOf(source)?.state,
  regulatedState: (source) => regulationOf(source).state,
  allowGlobalPause: (source) => regulationOf(source).allowGlobalPause,

  denyCap(source) {
    const { denyCapId } = regulationOf(source);
    return denyCapId && sourceById(unbounded(source.scope), denyCapId);
  },
};

export const coinMetadataTypes: ResolverTable = { CoinMetadata: coinMetadata };
