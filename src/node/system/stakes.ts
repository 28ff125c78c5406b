import { addressToBytes, type ObjectId } from '../../types/address.js';
import { frameworkType } from '../../types/framework-types.js';
import type { MoveObject } from '../../types/object.js';
import { dynamicFieldId } from '../../types/object-id.js';
import type { StateReader } from '../../types/state.js';
import { readValidator, type StakingPool, type Validator } from '../../types/validator.js';
import { fieldsOf, numberedFieldId, numberedFieldValue, openVersioned } from './system-objects.js';
import { readSystemState, type SystemState } from './system-state.js';

export interface StakedSui {
  readonly id: ObjectId;
  readonly poolId: ObjectId;
  readonly activationEpoch: number;
  readonly principal: bigint;
}

export interface ExchangeRate {
  readonly suiAmount: bigint;
  readonly poolTokenAmount: bigint;
}

const APY_SAMPLES = 30;
const APY_OUTLIER = 0.1;
const EPOCHS_PER_YEAR = 365;

export function decodeStakedSui(object: MoveObject): StakedSui {
  const reader = fieldsOf(object);
  return {
    id: object.id,
    poolId: reader.address(),
    activationEpoch: Number(reader.u64()),
    principal: reader.u64(),
  };
}

/** The active or former validator of a pool. Sui's stake queries do not know the pools of candidates. */
export function findPoolValidator(
  state: StateReader,
  { validators }: SystemState,
  poolId: ObjectId,
): Validator | undefined {
  const active = validators.activeValidators.find((validator) => validator.stakingPool.id === poolId);
  if (active) return active;
  const field = state.getObject(
    dynamicFieldId(validators.inactiveValidators.id, frameworkType('object', 'ID'), addressToBytes(poolId)),
  );
  if (field?.kind !== 'move') return undefined;
  const reader = fieldsOf(field);
  reader.address();
  return readValidator(openVersioned(state, reader));
}

/** The rate that the pool recorded when `epoch` began. */
export function readExchangeRate(
  state: StateReader,
  pool: StakingPool,
  epoch: number,
): ExchangeRate | undefined {
  const field = state.getObject(numberedFieldId(pool.exchangeRates.id, epoch));
  if (field?.kind !== 'move') return undefined;
  const reader = numberedFieldValue(field);
  return { suiAmount: reader.u64(), poolTokenAmount: reader.u64() };
}

/** Spares a fork a request for each of a network's validators. */
export function expectExchangeRates(state: StateReader, epochs: readonly number[]): void {
  state.remote?.expect(
    readSystemState(state).validators.activeValidators.flatMap(({ stakingPool }) =>
      epochs.map((epoch) => numberedFieldId(stakingPool.exchangeRates.id, epoch)),
    ),
  );
}

function tokensPerSui(rate: ExchangeRate | undefined): number {
  return rate && rate.suiAmount > 0n ? Number(rate.poolTokenAmount) / Number(rate.suiAmount) : 1;
}

/**
 * What `suix_getStakes` shows for a stake that is active in `epoch`. Sui estimates it in floating point, so
 * it may differ by a few MIST from what a withdrawal pays.
 */
export function estimateReward(
  state: StateReader,
  pool: StakingPool,
  stake: StakedSui,
  epoch: number,
): bigint {
  const latest = readExchangeRate(state, pool, Math.min(epoch, pool.deactivationEpoch ?? epoch));
  if (!latest) return 0n;
  const growth = tokensPerSui(readExchangeRate(state, pool, stake.activationEpoch)) / tokensPerSui(latest);
  return BigInt(Math.max(0, Math.round((growth - 1) * Number(stake.principal))));
}

/**
 * What `suix_getValidatorsApy` shows: the mean over the latest epochs, each taken as a day, without outliers.
 * Where every epoch is an outlier Sui divides by zero; this gives 0.
 */
export function estimateApy(state: StateReader, system: SystemState, pool: StakingPool): number {
  const firstEpoch = Math.max(Number(system.parameters.stakeSubsidyStartEpoch), pool.activationEpoch ?? 0);
  const samples: number[] = [];
  const recent = Array.from({ length: APY_SAMPLES + 1 }, (_, back) => system.epoch - back).filter(
    (epoch) => epoch >= firstEpoch,
  );
  state.remote?.expect(recent.map((epoch) => numberedFieldId(pool.exchangeRates.id, epoch)));
  for (let epoch = system.epoch; epoch > firstEpoch && samples.length < APY_SAMPLES; epoch--) {
    const before = tokensPerSui(readExchangeRate(state, pool, epoch - 1));
    const apy = (before / tokensPerSui(readExchangeRate(state, pool, epoch))) ** EPOCHS_PER_YEAR - 1;
    if (apy > 0 && apy < APY_OUTLIER) samples.push(apy);
  }
  return samples.length === 0 ? 0 : samples.reduce((sum, apy) => sum + apy) / samples.length;
}
