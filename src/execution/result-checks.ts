import type { Address } from '../types/address.js';
import { ExecutionFailure } from '../types/execution-error.js';
import { coinTypeOf, isSui, SUI_TOTAL_SUPPLY } from '../types/framework-types.js';
import { GAS, TRANSACTION_LIMITS } from '../types/protocol.js';
import type { StateReader } from '../types/state.js';
import { type TypeTag, unprefixedType } from '../types/type-tag.js';
import type { GasMeter } from '../vm/index.js';
import { accumulatedCoinType } from './address-balances.js';
import type { Changes } from './changes.js';
import { findDenial } from './deny-list.js';
import { meteredSize } from './object-size.js';
import type { ProgramResult } from './ptb/index.js';

/** The addresses that end up with each coin type other than SUI, by its name on the deny list. */
export type Recipients = ReadonlyMap<string, ReadonlySet<Address>>;

/** Sui prices a look at the deny list as a field of 1,000 bytes, at 10 times the cost of reading. */
const COST_PER_RECIPIENT = 1000 * 10 * GAS.readCostPerByte;

// Sui limits an estimate of the size of the effects, since gas is still to be charged.
const EFFECTS_BASE_SIZE = 2210;
const EFFECTS_SIZE_PER_OBJECT_STATE = 128;
const EFFECTS_SIZE_PER_INPUT = 40;

/** A coin that merely stays with its owner counts as received, since it is written again. */
export function recipientsOf({ written, accumulatorWrites }: ProgramResult): Recipients {
  const recipients = new Map<string, Set<Address>>();
  const add = (coinType: TypeTag | undefined, address: Address): void => {
    if (!coinType || isSui(coinType)) return;
    const name = unprefixedType(coinType);
    recipients.set(name, (recipients.get(name) ?? new Set<Address>()).add(address));
  };
  for (const write of accumulatorWrites) add(accumulatedCoinType(write), write.address);
  for (const object of written.values()) {
    if (object.kind === 'move' && 'address' in object.owner)
      add(coinTypeOf(object.type), object.owner.address);
  }
  return recipients;
}

export function checkRecipients(
  state: StateReader,
  epoch: number,
  recipients: Recipients,
  meter: GasMeter,
): void {
  for (const addresses of recipients.values()) meter.deduct(addresses.size * COST_PER_RECIPIENT);
  const denial = findDenial(state, recipients, epoch);
  if (denial) throw new ExecutionFailure(denial);
}

/** An object's withdrawals are checked last, and until then must not give gas a sum that overflows. */
export function checkSuiAmounts({ accumulatorWrites }: Changes): void {
  const deposits = new Map<Address, bigint>();
  let withdrawn = 0n;
  for (const write of accumulatorWrites) {
    if (!isSui(accumulatedCoinType(write))) continue;
    if (write.operation === 'Split') withdrawn += write.amount;
    else deposits.set(write.address, (deposits.get(write.address) ?? 0n) + write.amount);
  }
  if ([withdrawn, ...deposits.values()].some((total) => total > SUI_TOTAL_SUPPLY)) {
    throw new ExecutionFailure({ kind: 'CoinBalanceOverflow' }, { message: 'More SUI is moved than exists' });
  }
}

export function checkWrittenSize({ written, modified }: Changes, inputCount: number): void {
  const { maxEffectsSize, maxWrittenSize } = TRANSACTION_LIMITS;
  const effectsSize =
    EFFECTS_BASE_SIZE +
    EFFECTS_SIZE_PER_OBJECT_STATE * (written.size + modified.size) +
    EFFECTS_SIZE_PER_INPUT * inputCount;
  if (effectsSize > maxEffectsSize) {
    throw new ExecutionFailure({ kind: 'EffectsTooLarge', size: effectsSize, maxSize: maxEffectsSize });
  }
  let size = 0;
  for (const object of written.values()) size += meteredSize(object);
  if (size > maxWrittenSize) {
    throw new ExecutionFailure({ kind: 'WrittenObjectsTooLarge', size, maxSize: maxWrittenSize });
  }
}
