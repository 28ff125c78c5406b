import { toHex } from './bytes.js';

/** Always `0x` and 64 lower-case hex digits, so addresses compare and sort as strings. */
export type Address = string;
export type ObjectId = Address;

export const ADDRESS_LENGTH = 32;

const HEX_ADDRESS = /^(?:0x)?([0-9a-fA-F]{1,64})$/;

/** Accepts the short and long forms, with or without `0x`. Callers apply a transport's stricter rules. */
export function parseAddress(text: string): Address | undefined {
  const digits = HEX_ADDRESS.exec(text)?.[1];
  return digits === undefined ? undefined : `0x${digits.toLowerCase().padStart(64, '0')}`;
}

export function addressFromBytes(bytes: Uint8Array): Address {
  return `0x${toHex(bytes)}`;
}

export function addressToBytes(address: Address): Uint8Array {
  return Buffer.from(address.slice(2), 'hex');
}

/** `0x2` for `0x00…02`. */
export function shortAddress(address: Address): string {
  return address.replace(/^0x0+(?=.)/, '0x');
}

function reserved(value: number): Address {
  return `0x${value.toString(16).padStart(64, '0')}`;
}

export const ZERO_ADDRESS: Address = reserved(0);
export const MOVE_STDLIB: Address = reserved(1);
export const SUI_FRAMEWORK: Address = reserved(2);
export const SUI_SYSTEM: Address = reserved(3);
export const SYSTEM_STATE_ID: ObjectId = reserved(5);
export const CLOCK_ID: ObjectId = reserved(6);
export const AUTHENTICATOR_STATE_ID: ObjectId = reserved(7);
export const RANDOM_ID: ObjectId = reserved(8);
export const ADDRESS_ALIAS_STATE_ID: ObjectId = reserved(0xa);
export const COIN_REGISTRY_ID: ObjectId = reserved(0xc);
export const DISPLAY_REGISTRY_ID: ObjectId = reserved(0xd);
export const DENY_LIST_ID: ObjectId = reserved(0x403);
export const ACCUMULATOR_ROOT_ID: ObjectId = reserved(0xacc);

export const SYSTEM_PACKAGE_IDS: readonly ObjectId[] = [MOVE_STDLIB, SUI_FRAMEWORK, SUI_SYSTEM];

/** The bridge and the first DeepBook, which only a forked network has. */
const OTHER_SYSTEM_PACKAGE_IDS: readonly ObjectId[] = [reserved(0xb), reserved(0xdee9)];

/** Whether it is upgraded in place, and costs nothing to read. */
export function isSystemPackage(id: ObjectId): boolean {
  return SYSTEM_PACKAGE_IDS.includes(id) || OTHER_SYSTEM_PACKAGE_IDS.includes(id);
}
