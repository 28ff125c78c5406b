import type { LedgerReader } from '../../ledger/reader.js';
import type { Address } from '../../types/address.js';
import { BcsReader } from '../../types/bcs-reader.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import { readValue } from '../../types/decoded-value.js';
import type { EpochContext } from '../../types/epoch.js';
import { coinOf, frameworkType } from '../../types/framework-types.js';
import type { TypeLayout } from '../../types/layout.js';
import type { MoveObject, SuiObject } from '../../types/object.js';
import type { Outcome } from '../../types/outcome.js';
import { canonicalType, type StructTag, shortType, type TypeTag, typesEqual } from '../../types/type-tag.js';
import { PackageLoader } from '../../vm/index.js';
import { ControlError } from '../control-error.js';
import { editState, requestedType } from './state-edit.js';

function mayHold(layout: TypeLayout, wanted: StructTag): boolean {
  if (layout.kind === 'vector') return mayHold(layout.element, wanted);
  if (!('type' in layout)) return false;
  const fields =
    layout.kind === 'struct' ? layout.fields : layout.variants.flatMap((variant) => variant.fields);
  return typesEqual(layout.type, wanted) || fields.some((field) => mayHold(field.layout, wanted));
}

/** Reads one value, and stops at the first `wanted` inside it. */
function seek(reader: BcsReader, layout: TypeLayout, wanted: StructTag): boolean {
  if (layout.kind === 'struct') {
    return (
      typesEqual(layout.type, wanted) || layout.fields.some((field) => seek(reader, field.layout, wanted))
    );
  }
  if (layout.kind === 'enum') {
    return reader.variantOf(layout.variants).fields.some((field) => seek(reader, field.layout, wanted));
  }
  if (layout.kind === 'vector') {
    for (let left = reader.length(); left > 0; left--) if (seek(reader, layout.element, wanted)) return true;
  } else {
    readValue(reader, layout);
  }
  return false;
}

/** The likeliest first. A fork cannot go through all of its upstream's objects. */
function* possibleHolders({ objects, fork }: LedgerReader, coinType: StructTag): Generator<SuiObject> {
  yield* objects.ofType(canonicalType(frameworkType('coin', 'TreasuryCap', coinType)));
  yield* objects.ofType(canonicalType(frameworkType('coin_registry', 'Currency', coinType)));
  yield* (fork?.local.objects ?? objects).ofType();
  if (fork) yield* fork.objectsAround(coinType.address);
}

/** A coin's `Supply` may be anywhere: in its TreasuryCap, in the registry, or wrapped in a package's own object. */
function findSupply(
  ledger: LedgerReader,
  coinType: StructTag,
): { holder: MoveObject; offset: number } | undefined {
  const supply = frameworkType('balance', 'Supply', coinType);
  const loader = new PackageLoader(ledger);
  const layouts = new Map<string, TypeLayout | undefined>();
  for (const holder of possibleHolders(ledger, coinType)) {
    if (holder.kind !== 'move') continue;
    const key = canonicalType(holder.type);
    if (!layouts.has(key)) {
      const { layout } = loader.resolveType(holder.type);
      layouts.set(key, mayHold(layout, supply) ? layout : undefined);
    }
    const layout = layouts.get(key);
    if (!layout) continue;
    const reader = new BcsReader(holder.contents);
    if (seek(reader, layout, supply)) return { holder, offset: reader.offset };
  }
  return undefined;
}

/** Makes a coin of any type but SUI, and adds it to the type's supply. */
export function mintCoin(
  ledger: LedgerReader,
  epoch: EpochContext,
  recipient: Address,
  amount: bigint,
  requested: TypeTag,
): Outcome {
  const coinType = requestedType(ledger, requested).tag;
  if (coinType.kind !== 'struct')
    throw new ControlError(`A coin type must be a struct, not ${shortType(coinType)}`);
  const supply = findSupply(ledger, coinType);
  return editState(
    ledger,
    epoch,
    ['mock_fund', recipient, String(amount), canonicalType(coinType)],
    (session) => {
      if (supply) {
        const contents = Buffer.from(supply.holder.contents);
        const total = contents.readBigUInt64LE(supply.offset) + amount;
        if (total >= 2n ** 64n)
          throw new ControlError(
            `The supply of ${shortType(coinType)} would be ${total}, which exceeds a u64`,
          );
        contents.writeBigUInt64LE(total, supply.offset);
        session.write({ ...supply.holder, contents });
      }
      const id = session.freshId();
      const contents = encodeBcs((writer) => writer.address(id).u64(amount));
      session.write({
        kind: 'move',
        id,
        type: coinOf(coinType),
        hasPublicTransfer: true,
        contents,
        owner: { kind: 'address', address: recipient },
      });
    },
  );
}
