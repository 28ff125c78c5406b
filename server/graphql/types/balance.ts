import type { Holding } from '../../../src/ledger/balances.js';
import { compareTypes } from '../../../src/ledger/type-order.js';
import type { Address } from '../../../src/types/address.js';
import { canonicalType, type TypeTag } from '../../../src/types/type-tag.js';
import { list, moveType } from '../arguments.js';
import {
  EMPTY,
  isIndex,
  isName,
  isTuple,
  type Page,
  paged,
  pageOfSorted,
  sortedArray,
} from '../connection.js';
import { badInput } from '../errors.js';
import { properties, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import { rootVersionOf, type Scope, type Scoped } from '../scope.js';
import type { AddressSource } from '../sources.js';
import { type LiveView, liveView } from './live-objects.js';

type BalanceSource = Holding & Scoped;
type BalanceCursor = readonly [checkpoint: number, coinType: string];

function balanceView(scope: Scope, page?: Page<BalanceCursor>): LiveView | undefined {
  if (rootVersionOf(scope) === undefined) return liveView(scope, page);
  throw badInput(
    "Cannot query balances for a parent object's address if its version is bounded. Fetch the parent at a checkpoint in the consistent range to query its balances.",
  );
}

export function readBalances(
  scope: Scope,
  keys: readonly { readonly address: Address; readonly coinType: TypeTag }[],
): BalanceSource[] | undefined {
  const view = balanceView(scope);
  return view && keys.map(({ address, coinType }) => ({ scope, ...view.objects.holding(address, coinType) }));
}

export const balanceFields: Resolvers<AddressSource> = {
  balance: takes(
    { coinType: moveType },
    ({ scope, id }, { coinType }) => readBalances(scope, [{ address: id, coinType }])?.[0],
  ),

  multiGetBalances: takes({ keys: list(moveType) }, ({ scope, id }, { keys }) =>
    readBalances(
      scope,
      keys.map((coinType) => ({ address: id, coinType })),
    ),
  ),

  balances: paged(isTuple<BalanceCursor>(isIndex, isName), {}, ({ scope, id }, page) => {
    const view = balanceView(scope, page);
    if (!view) return EMPTY;
    const holdings = sortedArray(
      view.objects
        .holdings(id)
        .filter(({ coinBalance, addressBalance }) => coinBalance + addressBalance > 0n),
      ({ coinType }): BalanceCursor => [view.checkpoint, canonicalType(coinType)],
      (left, right) => compareTypes(left[1], right[1]),
    );
    return pageOfSorted(page, holdings, (holding) => ({ scope: view.scope, ...holding }));
  }),
};

const balance: Resolvers<BalanceSource> = {
  ...properties('coinBalance', 'addressBalance'),
  coinType: ({ scope, coinType }) => ({ scope, type: coinType }),
  totalBalance: ({ coinBalance, addressBalance }) => coinBalance + addressBalance,
};

export const balanceTypes: ResolverTable = { Balance: balance };
