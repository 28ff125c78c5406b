import { spendOnReply } from '../../../src/queries/reply-budget.js';
import { type Address, shortAddress } from '../../../src/types/address.js';
import type { GasSummary } from '../../../src/types/effects.js';
import type { ObjectRef, Owner } from '../../../src/types/object.js';
import { formatType, type TypeTag } from '../../../src/types/type-tag.js';
import { exactNumber } from '../json-text.js';

const SYSTEM_ADDRESSES = new Set(['0x0', '0x1', '0x2', '0x3', '0x5', '0x6', '0xdee9']);

function addressInType(address: Address): string {
  const short = shortAddress(address);
  return SYSTEM_ADDRESSES.has(short) ? short : address;
}

/** Most replies shorten only the system's addresses. Coins, balances and type arguments use `shortType`. */
export function rpcType(type: TypeTag): string {
  const text = formatType(type, addressInType, ', ');
  spendOnReply(text.length);
  return text;
}

export function renderOwner(owner: Owner): unknown {
  switch (owner.kind) {
    case 'address':
      return { AddressOwner: owner.address };
    case 'object':
      return { ObjectOwner: owner.address };
    case 'shared':
      return { Shared: { initial_shared_version: exactNumber(owner.initialSharedVersion) } };
    case 'immutable':
      return 'Immutable';
    case 'consensusAddress':
      return {
        ConsensusAddressOwner: { start_version: exactNumber(owner.startVersion), owner: owner.address },
      };
  }
}

export function renderRef({ id, version, digest }: ObjectRef): object {
  return { objectId: id, version: exactNumber(version), digest };
}

export function renderGas(gas: GasSummary): object {
  return {
    computationCost: String(gas.computationCost),
    storageCost: String(gas.storageCost),
    storageRebate: String(gas.storageRebate),
    nonRefundableStorageFee: String(gas.nonRefundableStorageFee),
  };
}

/** Sui leaves many lists out when they are empty. */
export function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length === 0 ? undefined : items;
}

export function renderPage(data: readonly unknown[], nextCursor: unknown, hasNextPage: boolean): object {
  return { data, nextCursor: nextCursor ?? null, hasNextPage };
}

/** Sui keeps names in sorted maps. `fromEntries` also keeps a name such as `__proto__` an ordinary member. */
export function sortedRecord<Value>(entries: Iterable<readonly [string, Value]>): Record<string, Value> {
  return Object.fromEntries([...entries].sort(([left], [right]) => (left < right ? -1 : 1)));
}
