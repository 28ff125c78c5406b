import type { Address } from '../../types/address.js';
import type { AccumulatorWrite } from '../../types/effects.js';
import type { NativeFunction } from '../../vm/index.js';
import type { SuiHost, SuiNatives } from './host.js';

const COST = 52;

function recorder(operation: AccumulatorWrite['operation']): NativeFunction<SuiHost> {
  return (call, _id: Address, address: Address, amount: bigint) => {
    call.charge(COST);
    call.host.accumulators.record(operation, address, call.typeArgument().tag, amount);
  };
}

export const accumulatorNatives: SuiNatives = {
  emit_deposit_event: recorder('Merge'),
  emit_withdraw_event: recorder('Split'),
};
