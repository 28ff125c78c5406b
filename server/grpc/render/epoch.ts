import { committeeOf, type SystemState } from '../../../src/node/system/index.js';
import type { EpochInfo } from '../../../src/queries/epochs.js';
import { featureFlags, protocolAttributes } from '../../../src/types/protocol-config.js';
import type { Validator } from '../../../src/types/validator.js';
import { type Proto, timestampProto, valueProto } from '../../proto/messages.js';
import type { ReadMask } from '../../proto/read-mask.js';
import { memberProto } from './checkpoint.js';

function optionalU64(value: number | undefined): bigint | undefined {
  return value === undefined ? undefined : BigInt(value);
}

function validatorProto({ metadata, stakingPool, ...validator }: Validator): Proto.Validator {
  return {
    ...validator,
    name: metadata.name,
    address: metadata.suiAddress,
    description: metadata.description,
    imageUrl: metadata.imageUrl,
    projectUrl: metadata.projectUrl,
    protocolPublicKey: metadata.protocolPubkeyBytes,
    proofOfPossession: metadata.proofOfPossessionBytes,
    networkPublicKey: metadata.networkPubkeyBytes,
    workerPublicKey: metadata.workerPubkeyBytes,
    networkAddress: metadata.netAddress,
    p2PAddress: metadata.p2pAddress,
    primaryAddress: metadata.primaryAddress,
    workerAddress: metadata.workerAddress,
    nextEpochProtocolPublicKey: metadata.nextEpochProtocolPubkeyBytes,
    nextEpochProofOfPossession: metadata.nextEpochProofOfPossession,
    nextEpochNetworkPublicKey: metadata.nextEpochNetworkPubkeyBytes,
    nextEpochWorkerPublicKey: metadata.nextEpochWorkerPubkeyBytes,
    nextEpochNetworkAddress: metadata.nextEpochNetAddress,
    nextEpochP2PAddress: metadata.nextEpochP2pAddress,
    nextEpochPrimaryAddress: metadata.nextEpochPrimaryAddress,
    nextEpochWorkerAddress: metadata.nextEpochWorkerAddress,
    metadataExtraFields: metadata.extraFields,
    stakingPool: {
      ...stakingPool,
      activationEpoch: optionalU64(stakingPool.activationEpoch),
      deactivationEpoch: optionalU64(stakingPool.deactivationEpoch),
    },
  };
}

/** Most fields have the same name and type on both sides. */
function systemStateProto(system: SystemState): Proto.SystemState {
  const { validators, stakeSubsidy } = system;
  return {
    ...system,
    version: BigInt(system.systemStateVersion),
    epoch: BigInt(system.epoch),
    protocolVersion: BigInt(system.protocolVersion),
    epochStartTimestampMs: BigInt(system.epochStartTimestampMs),
    validators: {
      ...validators,
      activeValidators: validators.activeValidators.map(validatorProto),
      pendingRemovals: [...validators.pendingRemovals],
      atRiskValidators: Object.fromEntries(validators.atRiskValidators),
    },
    validatorReportRecords: Array.from(system.validatorReportRecords, ([reported, reporters]) => ({
      reported,
      reporters: [...reporters],
    })),
    stakeSubsidy: {
      ...stakeSubsidy,
      stakeSubsidyPeriodLength: stakeSubsidy.periodLength,
      stakeSubsidyDecreaseRate: stakeSubsidy.decreaseRate,
    },
  };
}

function protocolConfigProto(version: number, mask: ReadMask, isStrict?: boolean): Proto.ProtocolConfig {
  return mask.fill<Proto.ProtocolConfig>(
    { featureFlags: {}, attributes: {}, configs: {} },
    {
      protocolVersion: () => BigInt(version),
      featureFlags: () => featureFlags(isStrict),
      attributes: () =>
        Object.fromEntries(
          Object.entries(protocolAttributes()).map(([name, { value }]) => [name, String(value)]),
        ),
      configs: () =>
        Object.fromEntries([
          ...Object.entries(featureFlags(isStrict)).map(([name, isOn]) => [name, valueProto(isOn)]),
          ...Object.entries(protocolAttributes()).map(([name, { type, value }]) => [
            name,
            valueProto(type === 'u64' ? String(value) : Number(value)),
          ]),
        ]),
    },
  );
}

export function epochProto(info: EpochInfo, mask: ReadMask, isStrict?: boolean): Proto.Epoch {
  const { system, lastCheckpoint } = info;
  const epoch = BigInt(info.epoch);
  return mask.fill<Proto.Epoch>(
    {},
    {
      epoch: () => epoch,
      committee: () => ({ epoch, members: committeeOf(system).map(memberProto) }),
      systemState: () => systemStateProto(system),
      firstCheckpoint: () => BigInt(info.firstCheckpoint),
      lastCheckpoint: () => optionalU64(lastCheckpoint?.sequenceNumber),
      start: () => timestampProto(system.epochStartTimestampMs),
      end: () => lastCheckpoint && timestampProto(lastCheckpoint.timestampMs),
      referenceGasPrice: () => system.referenceGasPrice,
      protocolConfig: (inner) => protocolConfigProto(system.protocolVersion, inner, isStrict),
    },
  );
}
