import { bytesToVector, type MoveValue, type NativeModule, serializeValue } from '../../vm/index.js';

const COST_PER_BYTE = 2;

export const bcsNatives: NativeModule = {
  to_bytes(call, value: MoveValue): number[] {
    const bytes = serializeValue(call.typeArgument(), value);
    call.charge(COST_PER_BYTE * bytes.length);
    return bytesToVector(bytes);
  },
};
