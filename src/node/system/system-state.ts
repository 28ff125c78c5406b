import { type Address, SYSTEM_STATE_ID } from '../../types/address.js';
import type { BcsReader } from '../../types/bcs-reader.js';
import type { CommitteeMember } from '../../types/checkpoint.js';
import type { EpochContext } from '../../types/epoch.js';
import type { MoveObject } from '../../types/object.js';
import type { StateReader } from '../../types/state.js';
import { type Collection, readCollection, readValidator, type Validator } from '../../types/validator.js';
import { fieldsOf, numberedFieldId, numberedFieldValue, systemObject } from './system-objects.js';

/** Genesis moves the state to this version of its layout, which mainnet has too. */
const INNER_VERSION = 2n;

export interface ValidatorSet {
  readonly totalStake: bigint;
  readonly activeValidators: readonly Validator[];
  readonly pendingActiveValidators: Collection;
  /** Indexes into `activeValidators`. */
  readonly pendingRemovals: readonly bigint[];
  readonly stakingPoolMappings: Collection;
  readonly inactiveValidators: Collection;
  readonly validatorCandidates: Collection;
  /** For how many epochs each has had too little stake. */
  readonly atRiskValidators: ReadonlyMap<Address, bigint>;
  readonly extraFields: Collection;
}

export interface SystemParameters {
  readonly epochDurationMs: bigint;
  readonly stakeSubsidyStartEpoch: bigint;
  readonly minValidatorCount: bigint;
  readonly maxValidatorCount: bigint;
  readonly minValidatorJoiningStake: bigint;
  readonly validatorLowStakeThreshold: bigint;
  readonly validatorVeryLowStakeThreshold: bigint;
  readonly validatorLowStakeGracePeriod: bigint;
  readonly extraFields: Collection;
}

export interface StakeSubsidy {
  readonly balance: bigint;
  readonly distributionCounter: bigint;
  readonly currentDistributionAmount: bigint;
  readonly periodLength: bigint;
  readonly decreaseRate: number;
  readonly extraFields: Collection;
}

/** `0x3::sui_system_state_inner::SuiSystemStateInnerV2`. */
export interface SystemState {
  readonly epoch: number;
  readonly protocolVersion: number;
  readonly systemStateVersion: number;
  readonly validators: ValidatorSet;
  readonly storageFund: {
    readonly totalObjectStorageRebates: bigint;
    readonly nonRefundableBalance: bigint;
  };
  readonly parameters: SystemParameters;
  readonly referenceGasPrice: bigint;
  /** The reporters of each reported validator. */
  readonly validatorReportRecords: ReadonlyMap<Address, readonly Address[]>;
  readonly stakeSubsidy: StakeSubsidy;
  readonly safeMode: boolean;
  readonly safeModeStorageRewards: bigint;
  readonly safeModeComputationRewards: bigint;
  readonly safeModeStorageRebates: bigint;
  readonly safeModeNonRefundableStorageFee: bigint;
  readonly epochStartTimestampMs: number;
  readonly extraFields: Collection;
}

function readAddressMap<Value>(reader: BcsReader, readValue: () => Value): Map<Address, Value> {
  return new Map(reader.vector((): [Address, Value] => [reader.address(), readValue()]));
}

export function readValidatorSet(reader: BcsReader): ValidatorSet {
  return {
    totalStake: reader.u64(),
    activeValidators: reader.vector(readValidator),
    pendingActiveValidators: readCollection(reader),
    pendingRemovals: reader.vector(() => reader.u64()),
    stakingPoolMappings: readCollection(reader),
    inactiveValidators: readCollection(reader),
    validatorCandidates: readCollection(reader),
    atRiskValidators: readAddressMap(reader, () => reader.u64()),
    extraFields: readCollection(reader),
  };
}

function readParameters(reader: BcsReader): SystemParameters {
  return {
    epochDurationMs: reader.u64(),
    stakeSubsidyStartEpoch: reader.u64(),
    minValidatorCount: reader.u64(),
    maxValidatorCount: reader.u64(),
    minValidatorJoiningStake: reader.u64(),
    validatorLowStakeThreshold: reader.u64(),
    validatorVeryLowStakeThreshold: reader.u64(),
    validatorLowStakeGracePeriod: reader.u64(),
    extraFields: readCollection(reader),
  };
}

function readStakeSubsidy(reader: BcsReader): StakeSubsidy {
  return {
    balance: reader.u64(),
    distributionCounter: reader.u64(),
    currentDistributionAmount: reader.u64(),
    periodLength: reader.u64(),
    decreaseRate: reader.u16(),
    extraFields: readCollection(reader),
  };
}

/** Decodes any version of the object that `systemStateField` gives. */
export function decodeSystemState(field: MoveObject): SystemState {
  const reader = numberedFieldValue(field);
  return {
    epoch: Number(reader.u64()),
    protocolVersion: Number(reader.u64()),
    systemStateVersion: Number(reader.u64()),
    validators: readValidatorSet(reader),
    storageFund: { totalObjectStorageRebates: reader.u64(), nonRefundableBalance: reader.u64() },
    parameters: readParameters(reader),
    referenceGasPrice: reader.u64(),
    validatorReportRecords: readAddressMap(reader, () => reader.vector(() => reader.address())),
    stakeSubsidy: readStakeSubsidy(reader),
    safeMode: reader.bool(),
    safeModeStorageRewards: reader.u64(),
    safeModeComputationRewards: reader.u64(),
    safeModeStorageRebates: reader.u64(),
    safeModeNonRefundableStorageFee: reader.u64(),
    epochStartTimestampMs: Number(reader.u64()),
    extraFields: readCollection(reader),
  };
}

/** The dynamic field of 0x5 that holds the state. */
export function systemStateField(state: StateReader): MoveObject {
  const version = fieldsOf(systemObject(state, SYSTEM_STATE_ID)).u64();
  if (version !== INNER_VERSION) {
    throw new Error(`Version ${version} of the system state is not supported; only ${INNER_VERSION} is`);
  }
  return systemObject(state, numberedFieldId(SYSTEM_STATE_ID, version));
}

export function readSystemState(state: StateReader): SystemState {
  return decodeSystemState(systemStateField(state));
}

export function readEpochContext(state: StateReader): Omit<EpochContext, 'chain'> {
  const { epoch, epochStartTimestampMs, referenceGasPrice } = readSystemState(state);
  return { epoch, startTimestampMs: epochStartTimestampMs, referenceGasPrice };
}

/** Sui's committee is ordered by public key, and its "stake" is voting power. */
export function committeeOf(system: SystemState): CommitteeMember[] {
  return system.validators.activeValidators
    .map(({ metadata, votingPower }) => ({ publicKey: metadata.protocolPubkeyBytes, stake: votingPower }))
    .sort((left, right) => Buffer.compare(left.publicKey, right.publicKey));
}
