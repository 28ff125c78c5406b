import type { Address } from '../../types/address.js';
import type { AccumulatorWrite } from '../../types/effects.js';
import { moveAbort, type NativeCall } from '../../vm/index.js';
import { MAX_U64, requireBalance } from './accumulator-log.js';
import type { SuiHost, SuiNatives } from './host.js';
import type { BalanceValue } from './object-values.js';

const COST = 52;
const MAX_TYPE_NODES = 16;

const OVERFLOW = 0;
const TYPE_TOO_LARGE = 4;

function record(
  call: NativeCall<SuiHost>,
  operation: AccumulatorWrite['operation'],
  address: Address,
  amount: bigint,
): void {
  call.charge(COST);
  const type = call.typeArgument();
  if (amount > MAX_U64) throw moveAbort(OVERFLOW);
  if (type.nodeCount > MAX_TYPE_NODES) throw moveAbort(TYPE_TOO_LARGE);
  call.host.accumulators.record(operation, address, type.tag, amount);
}

/** The framework calls these with `Balance<T>` only. The accumulator's ID follows from the address and type. */
export const fundsAccumulatorNatives: SuiNatives = {
  add_to_accumulator_address(call, _id: Address, recipient: Address, funds: BalanceValue): void {
    requireBalance(call.typeArgument().tag);
    record(call, 'Merge', recipient, funds[0]);
  },
  withdraw_from_accumulator_address(call, _id: Address, owner: Address, amount: bigint): BalanceValue {
    record(call, 'Split', owner, amount);
    return [amount];
  },
  /** Does nothing at this protocol version, which checks an object's funds after execution. */
  reserve_object_funds_for_withdrawal(): void {},
};
