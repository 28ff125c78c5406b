import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { SystemState } from '../../../src/node/system/index.js';
import { checkpointSignature } from '../../../src/queries/checkpoint-signature.js';
import type { EpochInfo } from '../../../src/queries/epochs.js';
import type { PoolStakes } from '../../../src/queries/stakes.js';
import { toBase64 } from '../../../src/types/bytes.js';
import type { Checkpoint, Commitment, CommitteeMember } from '../../../src/types/checkpoint.js';
import { decodeCheckpointContents, recordedPartsOf } from '../../../src/types/checkpoint-bcs.js';
import { digestToBytes } from '../../../src/types/digest.js';
import type { Validator } from '../../../src/types/validator.js';
import { renderGas } from './basics.js';

export function renderCommittee(members: readonly CommitteeMember[]): unknown[] {
  return members.map(({ publicKey, stake }) => [toBase64(publicKey), String(stake)]);
}

function renderCommitment({ kind, digest }: Commitment): object {
  return { [kind]: kind === 'ECMHLiveObjectSetDigest' ? { digest: [...digestToBytes(digest)] } : digest };
}

export function renderCheckpoint(ledger: LedgerReader, checkpoint: Checkpoint): object {
  const { endOfEpoch } = checkpoint;
  const { commitments, epochCommitments, contents } = recordedPartsOf(checkpoint);
  return {
    epoch: String(checkpoint.epoch),
    sequenceNumber: String(checkpoint.sequenceNumber),
    digest: checkpoint.digest,
    networkTotalTransactions: String(checkpoint.networkTotalTransactions),
    previousDigest: checkpoint.previousDigest,
    epochRollingGasCostSummary: renderGas(checkpoint.epochRollingGas),
    timestampMs: String(checkpoint.timestampMs),
    endOfEpochData: endOfEpoch && {
      nextEpochCommittee: renderCommittee(endOfEpoch.nextCommittee),
      nextEpochProtocolVersion: String(endOfEpoch.nextProtocolVersion),
      epochCommitments: epochCommitments.map(renderCommitment),
    },
    transactions: contents
      ? decodeCheckpointContents(contents).entries.map(({ digest }) => digest)
      : ledger.transactionsIn(checkpoint).map(({ transaction }) => transaction.digest),
    checkpointCommitments: commitments.map(renderCommitment),
    validatorSignature: toBase64(checkpointSignature(ledger, checkpoint).signature),
  };
}

/** Numbers become decimal strings, bytes base64, and what is absent null. */
function stringified(fields: Record<string, string | number | bigint | Uint8Array | undefined>): object {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [
      name,
      value === undefined ? null : value instanceof Uint8Array ? toBase64(value) : String(value),
    ]),
  );
}

export function renderEpoch({ epoch, firstCheckpoint, system }: EpochInfo): object {
  const { epochStartTimestampMs: startTimestampMs, referenceGasPrice, protocolVersion } = system;
  return stringified({ epoch, firstCheckpoint, startTimestampMs, referenceGasPrice, protocolVersion });
}

function renderValidator({ metadata, stakingPool: pool, extraFields: _, ...validator }: Validator): object {
  const { extraFields: _metadataExtras, ...identity } = metadata;
  return stringified({
    ...identity,
    ...validator,
    stakingPoolId: pool.id,
    stakingPoolActivationEpoch: pool.activationEpoch,
    stakingPoolDeactivationEpoch: pool.deactivationEpoch,
    stakingPoolSuiBalance: pool.suiBalance,
    rewardsPool: pool.rewardsPool,
    poolTokenBalance: pool.poolTokenBalance,
    pendingStake: pool.pendingStake,
    pendingTotalSuiWithdraw: pool.pendingTotalSuiWithdraw,
    pendingPoolTokenWithdraw: pool.pendingPoolTokenWithdraw,
    exchangeRatesId: pool.exchangeRates.id,
    exchangeRatesSize: pool.exchangeRates.size,
  });
}

export function renderSystemState(system: SystemState): object {
  const { validators, storageFund, stakeSubsidy } = system;
  const { extraFields: _, minValidatorCount: _notShown, ...parameters } = system.parameters;
  return {
    ...stringified({
      epoch: system.epoch,
      protocolVersion: system.protocolVersion,
      systemStateVersion: system.systemStateVersion,
      storageFundTotalObjectStorageRebates: storageFund.totalObjectStorageRebates,
      storageFundNonRefundableBalance: storageFund.nonRefundableBalance,
      referenceGasPrice: system.referenceGasPrice,
      safeModeStorageRewards: system.safeModeStorageRewards,
      safeModeComputationRewards: system.safeModeComputationRewards,
      safeModeStorageRebates: system.safeModeStorageRebates,
      safeModeNonRefundableStorageFee: system.safeModeNonRefundableStorageFee,
      epochStartTimestampMs: system.epochStartTimestampMs,
      ...parameters,
      stakeSubsidyBalance: stakeSubsidy.balance,
      stakeSubsidyDistributionCounter: stakeSubsidy.distributionCounter,
      stakeSubsidyCurrentDistributionAmount: stakeSubsidy.currentDistributionAmount,
      stakeSubsidyPeriodLength: stakeSubsidy.periodLength,
      totalStake: validators.totalStake,
      pendingActiveValidatorsId: validators.pendingActiveValidators.id,
      pendingActiveValidatorsSize: validators.pendingActiveValidators.size,
      stakingPoolMappingsId: validators.stakingPoolMappings.id,
      stakingPoolMappingsSize: validators.stakingPoolMappings.size,
      inactivePoolsId: validators.inactiveValidators.id,
      inactivePoolsSize: validators.inactiveValidators.size,
      validatorCandidatesId: validators.validatorCandidates.id,
      validatorCandidatesSize: validators.validatorCandidates.size,
    }),
    safeMode: system.safeMode,
    stakeSubsidyDecreaseRate: stakeSubsidy.decreaseRate,
    activeValidators: validators.activeValidators.map(renderValidator),
    pendingRemovals: validators.pendingRemovals.map(String),
    atRiskValidators: Array.from(validators.atRiskValidators, ([address, epochs]) => [
      address,
      String(epochs),
    ]),
    validatorReportRecords: [...system.validatorReportRecords],
  };
}

export function renderStakes({ validator, poolId, stakes }: PoolStakes): object {
  return {
    validatorAddress: validator,
    stakingPool: poolId,
    stakes: stakes.map(({ id, activationEpoch, principal, status, estimatedReward }) => ({
      stakedSuiId: id,
      stakeRequestEpoch: String(Math.max(0, activationEpoch - 1)),
      stakeActiveEpoch: String(activationEpoch),
      principal: String(principal),
      status,
      estimatedReward: estimatedReward?.toString(),
    })),
  };
}

export function renderChainEnd({ epochEnds, latestCheckpoint, transactions }: LedgerReader): object {
  return {
    epoch: String(epochEnds.length),
    checkpoint: String(latestCheckpoint.sequenceNumber),
    transactionDigest: transactions.last?.transaction.digest,
  };
}
