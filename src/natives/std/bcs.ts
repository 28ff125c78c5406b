import { bytesToVector, type MoveValue, type NativeModule, serializeRepeatedly } from '../../vm/index.js';

const COST_PER_BYTE = 2;

export const bcsNatives: NativeModule = {
  to_bytes(call, value: MoveValue): number[] {
    const bytes = serializeRepeatedly(call.typeArgument(), value, call.meter.host);
    call.charge(COST_PER_BYTE * bytes.length);
    return bytesToVector(bytes);
  },
};
