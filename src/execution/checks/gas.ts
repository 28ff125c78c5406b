import type { EpochContext } from '../../types/epoch.js';
import { coinTypeOf, isSui, SUI_TYPE } from '../../types/framework-types.js';
import { coinValue, type MoveObject, type SuiObject } from '../../types/object.js';
import { addressBalanceId } from '../../types/object-id.js';
import { GAS, TRANSACTION_LIMITS } from '../../types/protocol.js';
import { reject } from '../../types/rejection.js';
import type { GasData, TransactionData } from '../../types/transaction.js';
import { parseCoinReservation } from '../coin-reservations.js';
import { checkAtMost } from './program.js';

export function isGasless({ payment, price }: GasData): boolean {
  return payment.length === 0 && price === 0n;
}

/** What can be said of the gas data without looking at any object. */
export function checkGasData({ sender, gas }: TransactionData, epoch: EpochContext): void {
  if (isGasless(gas)) {
    reject({
      kind: 'Unsupported',
      error:
        "Gasless transactions (no gas payment and a gas price of 0) can only move the stablecoins on Sui's allowlist, and none of them exists on this node",
    });
  }
  checkAtMost(
    gas.payment.length,
    TRANSACTION_LIMITS.maxGasPaymentObjects,
    'maximum number of gas payment objects',
  );
  for (const ref of gas.payment) {
    const reservation = parseCoinReservation(ref, epoch.chain);
    if (
      reservation &&
      (gas.owner !== sender || reservation.balanceId !== addressBalanceId(sender, SUI_TYPE))
    ) {
      reject({ kind: 'GasObjectNotOwnedObject', owner: { kind: 'address', address: sender } });
    }
  }
  if (gas.price >= GAS.maxPrice) reject({ kind: 'GasPriceTooHigh', maxGasPrice: GAS.maxPrice });
  if (gas.budget > GAS.maxBudget) {
    reject({ kind: 'GasBudgetTooHigh', gasBudget: gas.budget, maxBudget: GAS.maxBudget });
  }
  const minBudget = GAS.baseTransactionCost * gas.price;
  if (gas.budget < minBudget) reject({ kind: 'GasBudgetTooLow', gasBudget: gas.budget, minBudget });
  if (gas.price < epoch.referenceGasPrice) {
    reject({ kind: 'GasPriceUnderRGP', gasPrice: gas.price, referenceGasPrice: epoch.referenceGasPrice });
  }
}

function isGasCoin(object: SuiObject): object is MoveObject {
  const coinType = object.kind === 'move' ? coinTypeOf(object.type) : undefined;
  return coinType !== undefined && isSui(coinType);
}

/** `reserved` is what an address balance adds to the objects. */
export function checkGasCoins(objects: readonly SuiObject[], reserved: bigint, budget: bigint): MoveObject[] {
  for (const { owner } of objects) {
    if (owner.kind !== 'address') reject({ kind: 'GasObjectNotOwnedObject', owner });
  }
  const coins = objects.map((object) =>
    isGasCoin(object) ? object : reject({ kind: 'InvalidGasObject', objectId: object.id }),
  );
  const gasBalance = coins.reduce((sum, coin) => sum + coinValue(coin), reserved);
  if (gasBalance < budget) reject({ kind: 'GasBalanceTooLow', gasBalance, neededGasAmount: budget });
  return coins;
}
