import { isBalanceWrite } from '../types/effects.js';
import { coinTypeOf, isSui } from '../types/framework-types.js';
import { coinValue, type SuiObject } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { accumulatedCoinType, signedAmount } from './address-balances.js';

interface Holdings {
  rebates: bigint;
  inCoins: bigint;
  /** Some object is not a coin, so it may hold SUI that only its layout would reveal. */
  opaque: boolean;
}

function holdingsOf(objects: Iterable<SuiObject>): Holdings {
  const holdings = { rebates: 0n, inCoins: 0n, opaque: false };
  for (const object of objects) {
    holdings.rebates += object.storageRebate;
    if (object.kind === 'package') continue;
    const coinType = coinTypeOf(object.type);
    if (!coinType) holdings.opaque = true;
    else if (isSui(coinType)) holdings.inCoins += coinValue(object);
  }
  return holdings;
}

/**
 * Throws if a user's transaction makes or loses SUI, which would be a fault of this node. Storage
 * rebates are always checked, and amounts when nothing but coins and address balances changed.
 */
export function checkSuiConserved({ effects, replaced, written }: Outcome): void {
  const { computationCost, storageCost, storageRebate, nonRefundableStorageFee } = effects.gasUsed;
  const before = holdingsOf(replaced.values());
  const after = holdingsOf(written.values());
  const rebateGap = after.rebates - before.rebates - storageCost + storageRebate + nonRefundableStorageFee;
  let amountGap = after.inCoins - before.inCoins + computationCost + storageCost - storageRebate;
  for (const { output } of effects.changedObjects) {
    if (isBalanceWrite(output) && isSui(accumulatedCoinType(output))) {
      amountGap += signedAmount(output);
    }
  }
  const gap = rebateGap || (before.opaque || after.opaque ? 0n : amountGap);
  if (gap !== 0n) {
    throw new Error(`Transaction ${effects.transactionDigest} would change the supply of SUI by ${gap} MIST`);
  }
}
