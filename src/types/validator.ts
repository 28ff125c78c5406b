import type { Address, ObjectId } from './address.js';
import type { BcsReader } from './bcs-reader.js';

/** A `Table`, `TableVec` or `Bag`, whose entries are dynamic fields of `id`. */
export interface Collection {
  readonly id: ObjectId;
  readonly size: bigint;
}

export interface ValidatorMetadata {
  readonly suiAddress: Address;
  readonly protocolPubkeyBytes: Uint8Array;
  readonly networkPubkeyBytes: Uint8Array;
  readonly workerPubkeyBytes: Uint8Array;
  readonly proofOfPossessionBytes: Uint8Array;
  readonly name: string;
  readonly description: string;
  readonly imageUrl: string;
  readonly projectUrl: string;
  readonly netAddress: string;
  readonly p2pAddress: string;
  readonly primaryAddress: string;
  readonly workerAddress: string;
  readonly nextEpochProtocolPubkeyBytes: Uint8Array | undefined;
  readonly nextEpochProofOfPossession: Uint8Array | undefined;
  readonly nextEpochNetworkPubkeyBytes: Uint8Array | undefined;
  readonly nextEpochWorkerPubkeyBytes: Uint8Array | undefined;
  readonly nextEpochNetAddress: string | undefined;
  readonly nextEpochP2pAddress: string | undefined;
  readonly nextEpochPrimaryAddress: string | undefined;
  readonly nextEpochWorkerAddress: string | undefined;
  readonly extraFields: Collection;
}

export interface StakingPool {
  readonly id: ObjectId;
  readonly activationEpoch: number | undefined;
  readonly deactivationEpoch: number | undefined;
  readonly suiBalance: bigint;
  readonly rewardsPool: bigint;
  readonly poolTokenBalance: bigint;
  readonly exchangeRates: Collection;
  readonly pendingStake: bigint;
  readonly pendingTotalSuiWithdraw: bigint;
  readonly pendingPoolTokenWithdraw: bigint;
  readonly extraFields: Collection;
}

export interface Validator {
  readonly metadata: ValidatorMetadata;
  readonly votingPower: bigint;
  readonly operationCapId: ObjectId;
  readonly gasPrice: bigint;
  readonly stakingPool: StakingPool;
  readonly commissionRate: bigint;
  readonly nextEpochStake: bigint;
  readonly nextEpochGasPrice: bigint;
  readonly nextEpochCommissionRate: bigint;
  readonly extraFields: Collection;
}

export function readCollection(reader: BcsReader): Collection {
  return { id: reader.address(), size: reader.u64() };
}

export function readValidatorMetadata(reader: BcsReader): ValidatorMetadata {
  const optionalBytes = (): Uint8Array | undefined => reader.option(() => reader.bytes());
  const optionalString = (): string | undefined => reader.option(() => reader.string());
  return {
    suiAddress: reader.address(),
    protocolPubkeyBytes: reader.bytes(),
    networkPubkeyBytes: reader.bytes(),
    workerPubkeyBytes: reader.bytes(),
    proofOfPossessionBytes: reader.bytes(),
    name: reader.string(),
    description: reader.string(),
    imageUrl: reader.string(),
    projectUrl: reader.string(),
    netAddress: reader.string(),
    p2pAddress: reader.string(),
    primaryAddress: reader.string(),
    workerAddress: reader.string(),
    nextEpochProtocolPubkeyBytes: optionalBytes(),
    nextEpochProofOfPossession: optionalBytes(),
    nextEpochNetworkPubkeyBytes: optionalBytes(),
    nextEpochWorkerPubkeyBytes: optionalBytes(),
    nextEpochNetAddress: optionalString(),
    nextEpochP2pAddress: optionalString(),
    nextEpochPrimaryAddress: optionalString(),
    nextEpochWorkerAddress: optionalString(),
    extraFields: readCollection(reader),
  };
}

function readStakingPool(reader: BcsReader): StakingPool {
  const optionalEpoch = (): number | undefined => reader.option(() => Number(reader.u64()));
  return {
    id: reader.address(),
    activationEpoch: optionalEpoch(),
    deactivationEpoch: optionalEpoch(),
    suiBalance: reader.u64(),
    rewardsPool: reader.u64(),
    poolTokenBalance: reader.u64(),
    exchangeRates: readCollection(reader),
    pendingStake: reader.u64(),
    pendingTotalSuiWithdraw: reader.u64(),
    pendingPoolTokenWithdraw: reader.u64(),
    extraFields: readCollection(reader),
  };
}

export function readValidator(reader: BcsReader): Validator {
  return {
    metadata: readValidatorMetadata(reader),
    votingPower: reader.u64(),
    operationCapId: reader.address(),
    gasPrice: reader.u64(),
    stakingPool: readStakingPool(reader),
    commissionRate: reader.u64(),
    nextEpochStake: reader.u64(),
    nextEpochGasPrice: reader.u64(),
    nextEpochCommissionRate: reader.u64(),
    extraFields: readCollection(reader),
  };
}
