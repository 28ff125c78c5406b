import {
  abstractSize,
  bytesToVector,
  type GasMeter,
  type MoveValue,
  type NativeModule,
  serializeValue,
  VmError,
} from '../../vm/index.js';

const COST_PER_BYTE = 2;

/** Gas pays for bytes, but nested structs take time and write none: minutes of it within one budget. */
const MAX_UNPAID_SIZE = 30_000_000;
const unpaidSizes = new WeakMap<GasMeter, number>();

function countUnpaid(meter: GasMeter, size: number): void {
  const total = (unpaidSizes.get(meter) ?? 0) + size;
  if (total > MAX_UNPAID_SIZE) {
    throw new VmError(
      'Unsupported',
      'Passing this many nested values to bcs::to_bytes in one transaction is not supported',
    );
  }
  unpaidSizes.set(meter, total);
}

export const bcsNatives: NativeModule = {
  to_bytes(call, value: MoveValue): number[] {
    const type = call.typeArgument();
    const bytes = serializeValue(type, value);
    call.charge(COST_PER_BYTE * bytes.length);
    countUnpaid(call.meter, abstractSize(type, value) - bytes.length);
    return bytesToVector(bytes);
  },
};
