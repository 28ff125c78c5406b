import type { LedgerReader } from '../ledger/reader.js';
import {
  decodeStakedSui,
  estimateReward,
  findPoolValidator,
  readSystemState,
  type StakedSui,
} from '../node/system/index.js';
import type { Address, ObjectId } from '../types/address.js';
import { STAKED_SUI_TYPE } from '../types/framework-types.js';
import { isLive, type MoveObject } from '../types/object.js';
import { canonicalType, typesEqual } from '../types/type-tag.js';
import { compareText } from './page.js';
import { QueryError } from './query-error.js';

export interface Stake extends StakedSui {
  readonly status: 'Pending' | 'Active' | 'Unstaked';
  /** Set while it is active. */
  readonly estimatedReward: bigint | undefined;
}

export interface PoolStakes {
  readonly validator: Address;
  readonly poolId: ObjectId;
  readonly stakes: readonly Stake[];
}

function byPool(ledger: LedgerReader, objects: readonly MoveObject[]): PoolStakes[] {
  const system = readSystemState(ledger);
  const all = objects.map(decodeStakedSui);
  return [...new Set(all.map((stake) => stake.poolId))].sort(compareText).map((poolId) => {
    const validator = findPoolValidator(ledger, system, poolId);
    if (!validator) throw new QueryError('notFound', `Cannot find rates for staking pool ${poolId}`);
    const stakes = all
      .filter((stake) => stake.poolId === poolId)
      .map((stake): Stake => {
        if (!ledger.getObject(stake.id)) return { ...stake, status: 'Unstaked', estimatedReward: undefined };
        if (system.epoch < stake.activationEpoch)
          return { ...stake, status: 'Pending', estimatedReward: undefined };
        const estimatedReward = estimateReward(ledger, validator.stakingPool, stake, system.epoch);
        return { ...stake, status: 'Active', estimatedReward };
      });
    return { validator: validator.metadata.suiAddress, poolId, stakes };
  });
}

export function stakesOf(ledger: LedgerReader, owner: Address): PoolStakes[] {
  return byPool(ledger, [...ledger.objects.ownedByType(owner, canonicalType(STAKED_SUI_TYPE))]);
}

/** A stake that was withdrawn or wrapped is read from its last version. */
export function stakesByIds(ledger: LedgerReader, ids: readonly ObjectId[]): PoolStakes[] {
  const objects = ids.map((id) => {
    const object = ledger.historyOf(id).findLast(isLive);
    if (!object)
      throw new QueryError('notFound', `Could not find the referenced object ${id} at version None`);
    if (object.kind === 'move' && typesEqual(object.type, STAKED_SUI_TYPE)) return object;
    throw new QueryError('invalid', `Object type is not a StakedSui: ${id}`);
  });
  return byPool(ledger, objects);
}
