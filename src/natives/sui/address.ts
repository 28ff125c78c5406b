import { ADDRESS_LENGTH, type Address, addressFromBytes } from '../../types/address.js';
import { moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';

const COST = 52;
const ADDRESS_PARSE_ERROR = 0;

export const addressNatives: NativeModule = {
  to_u256(call, address: Address): bigint {
    call.charge(COST);
    return BigInt(address);
  },
  from_u256(call, value: bigint): Address {
    call.charge(COST);
    return `0x${value.toString(16).padStart(2 * ADDRESS_LENGTH, '0')}`;
  },
  from_bytes(call, bytes: number[]): Address {
    call.charge(COST);
    if (bytes.length !== ADDRESS_LENGTH) throw moveAbort(ADDRESS_PARSE_ERROR);
    return addressFromBytes(vectorToBytes(bytes));
  },
};
