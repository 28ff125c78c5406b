import type { Address } from '../../types/address.js';
import { abstractSize, copyValue, type MoveValue, moveAbort, type NativeCall } from '../../vm/index.js';
import type { ScratchEntry, SuiHost, SuiNatives } from './host.js';
import { limitExceeded } from './limits.js';

const BASE_COST = 13;
const MAX_ENTRIES = 16_384;

const ENTRY_ALREADY_EXISTS = 0;
const ENTRY_DOES_NOT_EXIST = 1;
const ENTRY_TYPE_MISMATCH = 2;

function entryAt(call: NativeCall<SuiHost>, key: Address): ScratchEntry {
  call.charge(BASE_COST);
  const entry = call.host.scratch.get(key);
  if (!entry) throw moveAbort(ENTRY_DOES_NOT_EXIST);
  if (entry.type !== call.typeArgument()) throw moveAbort(ENTRY_TYPE_MISMATCH);
  return entry;
}

export const scratchNatives: SuiNatives = {
  add_impl(call, key: Address, value: MoveValue): void {
    call.charge(BASE_COST);
    const { scratch } = call.host;
    if (scratch.has(key)) throw moveAbort(ENTRY_ALREADY_EXISTS);
    if (scratch.size >= MAX_ENTRIES)
      throw limitExceeded('scratch', 'Per-transaction scratch size limit was exceeded');
    scratch.set(key, { type: call.typeArgument(), value });
  },
  read_impl(call, key: Address): MoveValue {
    const { type, value } = entryAt(call, key);
    call.charge(abstractSize(type, value));
    return copyValue(value, call.meter.host);
  },
  remove_impl(call, key: Address): MoveValue {
    const { value } = entryAt(call, key);
    call.host.scratch.delete(key);
    return value;
  },
  exists_impl(call, key: Address): boolean {
    call.charge(BASE_COST);
    return call.host.scratch.has(key);
  },
  exists_with_type_impl(call, key: Address): boolean {
    const type = call.typeArgument();
    call.charge(BASE_COST + type.nodeCount);
    return call.host.scratch.get(key)?.type === type;
  },
};
