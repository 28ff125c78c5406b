import type { Address } from '../../types/address.js';
import type { StructTag } from '../../types/type-tag.js';
import {
  abstractSize,
  type MoveValue,
  type NativeCall,
  type RuntimeType,
  serializeValue,
  VmError,
} from '../../vm/index.js';
import type { SuiHost, SuiNatives } from './host.js';
import { structTagSize } from './type-costs.js';

const BASE_COST = 52;
const VALUE_COST_PER_BYTE = 2;
const TAG_COST_PER_BYTE = 5;
const OUTPUT_COST_PER_BYTE = 10;
const STREAM_COST = 52;

function emit(call: NativeCall<SuiHost>, type: RuntimeType, event: MoveValue, stream?: Address): void {
  const valueSize = abstractSize(type, event);
  // Only a simulation without checks can pass another type.
  if (!type.datatype)
    throw new VmError('InvariantViolation', `An event must be a struct or an enum, not ${type}`);
  const tagSize = structTagSize(type);
  call.charge(BASE_COST + VALUE_COST_PER_BYTE * valueSize + TAG_COST_PER_BYTE * tagSize);
  call.host.events.reserve(valueSize + tagSize);
  call.charge(OUTPUT_COST_PER_BYTE * (valueSize + tagSize));
  call.host.events.emit(type.tag as StructTag, serializeValue(type, event), stream);
}

export const eventNatives: SuiNatives = {
  emit(call, event: MoveValue): void {
    emit(call, call.typeArgument(), event);
  },
  emit_authenticated_impl(call, _accumulator: Address, stream: Address, event: MoveValue): void {
    call.charge(STREAM_COST);
    emit(call, call.typeArgument(1), event, stream);
  },
};
