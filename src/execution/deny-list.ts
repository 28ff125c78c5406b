import {
  ADDRESS_LENGTH,
  type Address,
  addressToBytes,
  DENY_LIST_ID,
  type ObjectId,
} from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { frameworkType } from '../types/framework-types.js';
import { dynamicFieldId, EMPTY_STRUCT_BCS } from '../types/object-id.js';
import type { StateReader } from '../types/state.js';
import { type TypeTag, unprefixedType } from '../types/type-tag.js';

/** The same two variants, with the same text, reject a transaction and fail one. */
export type Denial =
  | { readonly kind: 'AddressDeniedForCoin'; readonly address: Address; readonly coinType: string }
  | { readonly kind: 'CoinTypeGlobalPause'; readonly coinType: string };

/** The deny list's slot for coins, in both of its versions. */
const COIN_LIST_INDEX = 0;
const CONFIG_KEY = frameworkType('dynamic_object_field', 'Wrapper', frameworkType('deny_list', 'ConfigKey'));
const ADDRESS_KEY = frameworkType('deny_list', 'AddressKey');
const GLOBAL_PAUSE_KEY = frameworkType('deny_list', 'GlobalPauseKey');
const BYTES: TypeTag = { kind: 'vector', element: { kind: 'u8' } };

function readFieldValue(
  state: StateReader,
  parent: ObjectId,
  nameType: TypeTag,
  name: Uint8Array,
): BcsReader | undefined {
  const field = state.getObject(dynamicFieldId(parent, nameType, name));
  return field?.kind === 'move'
    ? new BcsReader(field.contents.subarray(ADDRESS_LENGTH + name.length))
    : undefined;
}

function findConfig(state: StateReader, coinType: string): ObjectId | undefined {
  const key = encodeBcs((writer) => writer.u64(COIN_LIST_INDEX).string(coinType));
  return readFieldValue(state, DENY_LIST_ID, CONFIG_KEY, key)?.address();
}

/** A setting holds its newest value and the one before, which stays in force until the epoch ends. */
function isSet(setting: BcsReader | undefined, epoch: number | undefined): boolean {
  if (!setting?.bool()) return false;
  const changedIn = setting.u64();
  const newer = setting.option(() => setting.bool());
  const older = setting.option(() => setting.bool());
  return (epoch === undefined || epoch > changedIn ? newer : older) ?? false;
}

function pausedIn(state: StateReader, config: ObjectId, epoch: number | undefined): boolean {
  return isSet(readFieldValue(state, config, GLOBAL_PAUSE_KEY, EMPTY_STRUCT_BCS), epoch);
}

function listedIn(
  state: StateReader,
  config: ObjectId,
  address: Address,
  epoch: number | undefined,
): boolean {
  return isSet(readFieldValue(state, config, ADDRESS_KEY, addressToBytes(address)), epoch);
}

function isOnLegacyList(state: StateReader, coinType: string, address: Address): boolean {
  const root = state.getObject(DENY_LIST_ID);
  if (root?.kind !== 'move') return false;
  const lists = new BcsReader(root.contents.subarray(ADDRESS_LENGTH)).address();
  const index = encodeBcs((writer) => writer.u64(COIN_LIST_INDEX));
  const coinList = readFieldValue(state, lists, { kind: 'u64' }, index);
  if (!coinList) return false;
  // Past the list's own ID and its table of counts (an ID and a size) lies the table of addresses.
  coinList.fixedBytes(2 * ADDRESS_LENGTH + 8);
  const key = encodeBcs((writer) => writer.string(coinType));
  const listed = readFieldValue(state, coinList.address(), BYTES, key);
  return listed?.vector((reader) => reader.address()).includes(address) ?? false;
}

/** With an epoch, whether receiving is paused in it; without, whether spending is, which is at once. */
export function isCoinPaused(state: StateReader, coinType: TypeTag, epoch?: number): boolean {
  const config = findConfig(state, unprefixedType(coinType));
  return config !== undefined && pausedIn(state, config, epoch);
}

/** With an epoch, whether the address may not receive in it; without, whether it may not spend. */
export function isAddressDenied(
  state: StateReader,
  coinType: TypeTag,
  address: Address,
  epoch?: number,
): boolean {
  const name = unprefixedType(coinType);
  const config = findConfig(state, name);
  if (config !== undefined && listedIn(state, config, address, epoch)) return true;
  return epoch === undefined && isOnLegacyList(state, name, address);
}

/** Coin types go by their names on the deny list, and are checked in that order, as are addresses. */
export function findDenial(
  state: StateReader,
  holders: ReadonlyMap<string, ReadonlySet<Address>>,
  epoch: number | undefined,
): Denial | undefined {
  for (const coinType of [...holders.keys()].sort()) {
    const config = findConfig(state, coinType);
    if (config === undefined) continue;
    if (pausedIn(state, config, epoch)) return { kind: 'CoinTypeGlobalPause', coinType };
    const addresses = [...(holders.get(coinType) ?? [])].sort();
    const address = addresses.find((holder) => listedIn(state, config, holder, epoch));
    if (address) return { kind: 'AddressDeniedForCoin', address, coinType };
  }
  return undefined;
}

/** The legacy list stops only spending, and is asked first. */
export function findSpendingDenial(
  state: StateReader,
  address: Address,
  coinTypes: readonly TypeTag[],
): Denial | undefined {
  if (coinTypes.length === 0) return undefined;
  const names = [...new Set(coinTypes.map(unprefixedType))].sort();
  const coinType = names.find((name) => isOnLegacyList(state, name, address));
  if (coinType) return { kind: 'AddressDeniedForCoin', address, coinType };
  return findDenial(state, new Map(names.map((name) => [name, new Set([address])])), undefined);
}
