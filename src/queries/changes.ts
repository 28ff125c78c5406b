import type { Address } from '../types/address.js';
import { isBalanceWrite } from '../types/effects.js';
import { coinTypeOf, frameworkTypeArguments } from '../types/framework-types.js';
import { coinValue, type Owner, type SuiObject } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';
import { compareText } from './page.js';

export interface BalanceChange<Holder> {
  readonly owner: Holder;
  readonly coinType: TypeTag;
  readonly amount: bigint;
}

type Changes = Pick<Outcome, 'effects' | 'replaced' | 'written'>;

const OWNER_ORDER: readonly Owner['kind'][] = [
  'address',
  'object',
  'shared',
  'immutable',
  'consensusAddress',
];

/** Sorts as Sui's `Owner` does. */
function ownerKey(owner: Owner): string {
  const version =
    owner.kind === 'shared' ? owner.initialSharedVersion : 'startVersion' in owner ? owner.startVersion : 0n;
  return `${OWNER_ORDER.indexOf(owner.kind)}${String(version).padStart(20, '0')}${'address' in owner ? owner.address : ''}`;
}

function* movements({ effects, replaced, written }: Changes, skip?: string): Generator<BalanceChange<Owner>> {
  function* ofCoins(objects: Iterable<SuiObject>, sign: bigint): Generator<BalanceChange<Owner>> {
    for (const object of objects) {
      if (object.kind !== 'move' || object.id === skip) continue;
      const coinType = coinTypeOf(object.type);
      if (coinType) yield { owner: object.owner, coinType, amount: sign * coinValue(object) };
    }
  }
  yield* ofCoins(replaced.values(), -1n);
  yield* ofCoins(written.values(), 1n);
  for (const { output } of effects.changedObjects) {
    if (!isBalanceWrite(output)) continue;
    const coinType = frameworkTypeArguments(output.type, 'balance', 'Balance')?.[0];
    const amount = output.operation === 'Merge' ? output.amount : -output.amount;
    if (coinType) yield { owner: { kind: 'address', address: output.address }, coinType, amount };
  }
}

function net<Holder>(
  parts: Iterable<BalanceChange<Holder>>,
  keyOf: (owner: Holder) => string,
): BalanceChange<Holder>[] {
  const sums = new Map<string, BalanceChange<Holder>>();
  for (const part of parts) {
    // Sui compares name by name, so punctuation must sort before any digit.
    const key = `${keyOf(part.owner)} ${canonicalType(part.coinType).replace(/[:<,>]/g, ' ')}`;
    sums.set(key, { ...part, amount: part.amount + (sums.get(key)?.amount ?? 0n) });
  }
  return [...sums]
    .filter(([, sum]) => sum.amount !== 0n)
    .sort(([left], [right]) => compareText(left, right))
    .map(([, sum]) => sum);
}

/** For every kind of owner, as JSON-RPC has them. `madeUpCoin` is a simulation's gas coin, to leave out. */
export function balanceChangesByOwner(outcome: Changes, madeUpCoin?: string): BalanceChange<Owner>[] {
  return net(movements(outcome, madeUpCoin), ownerKey);
}

/** As gRPC and GraphQL have them: shared and immutable coins count for nobody. */
export function balanceChangesByAddress(outcome: Changes): BalanceChange<Address>[] {
  const parts = [...movements(outcome)].flatMap((part) =>
    'address' in part.owner ? [{ ...part, owner: part.owner.address }] : [],
  );
  return net(parts, (address) => address);
}
