import type { GasSummary } from '../types/effects.js';
import type { SuiObject } from '../types/object.js';
import { GAS } from '../types/protocol.js';
import type { GasData } from '../types/transaction.js';
import { GasMeter, INTERNAL_UNITS_PER_GAS_UNIT } from '../vm/index.js';
import { meteredSize } from './object-size.js';
import type { WrittenObject } from './ptb/index.js';

const BASIS_POINTS = 10_000n;

function smaller(left: bigint, right: bigint): bigint {
  return left < right ? left : right;
}

export function meterFor({ budget, price }: GasData): GasMeter {
  return new GasMeter(Number(smaller(budget / price, GAS.maxComputationUnits)) * INTERNAL_UNITS_PER_GAS_UNIT);
}

/** Rounds up so that only the leading half of the digits is kept: 1,001 to 1,010 and 20,001 to 20,100. */
export function roundComputationUnits(units: bigint): bigint {
  if (units < GAS.minComputationUnits) return GAS.minComputationUnits;
  const step = 10n ** BigInt((units.toString().length - 1) >> 1);
  return ((units + step - 1n) / step) * step;
}

/** `referenceGasPrice` caps the price of an aborted transaction, which gained nothing by bidding high. */
export function computationCost(
  meter: GasMeter,
  price: bigint,
  referenceGasPrice: bigint,
  aborted: boolean,
): bigint {
  const units = roundComputationUnits(BigInt(Math.floor(meter.used / INTERNAL_UNITS_PER_GAS_UNIT)));
  return units * (aborted ? smaller(price, referenceGasPrice * GAS.abortedPriceFactor) : price);
}

/** What writing the object costs, and so the rebate that it carries afterwards. */
export function storageCostOf(object: WrittenObject): bigint {
  return BigInt(meteredSize(object)) * GAS.storageUnitsPerByte * GAS.storagePrice;
}

export function summarizeGas(
  computation: bigint,
  written: Iterable<WrittenObject>,
  modified: Iterable<SuiObject>,
): GasSummary {
  let storageCost = 0n;
  let released = 0n;
  for (const object of written) storageCost += storageCostOf(object);
  for (const object of modified) released += object.storageRebate;
  const storageRebate = (released * GAS.storageRebateRate + BASIS_POINTS / 2n) / BASIS_POINTS;
  return {
    computationCost: computation,
    storageCost,
    storageRebate,
    nonRefundableStorageFee: released - storageRebate,
  };
}
