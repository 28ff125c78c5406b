import {
  type ChangeEpoch,
  EPOCH_STEPS,
  type EpochStep,
  type Prologue,
  TIMED_COMMANDS,
  type TimeObservation,
} from '../../src/types/system-kinds.js';
import { NO_VARIANT, Proto, spacedType, timestampProto } from './messages.js';

export function changeEpochProto(change: ChangeEpoch): Proto.ChangeEpoch {
  return {
    epoch: change.epoch,
    protocolVersion: change.protocolVersion,
    storageCharge: change.storageCharge,
    computationCharge: change.computationCharge,
    storageRebate: change.storageRebate,
    nonRefundableStorageFee: change.nonRefundableStorageFee,
    epochStartTimestamp: timestampProto(change.epochStartTimestampMs),
    systemPackages: change.systemPackages.map(({ version, modules, dependencies }) => ({
      version,
      modules: [...modules],
      dependencies: [...dependencies],
    })),
  };
}

function observationProto({
  command,
  entryPoint,
  durations,
}: TimeObservation): Proto.ExecutionTimeObservation {
  return {
    // Protobuf numbers these kinds as BCS does, after its unknown one.
    kind: TIMED_COMMANDS.indexOf(command) + 1,
    moveEntryPoint: entryPoint && {
      ...entryPoint,
      typeArguments: entryPoint.typeArguments.map((type) => spacedType(type)),
      arguments: [],
    },
    validatorObservations: durations.map(({ validator, ...duration }) => ({ validator, duration })),
  };
}

function stepData(step: EpochStep): Proto.EndOfEpochTransactionKind['data'] {
  switch (step.kind) {
    case 'ChangeEpoch':
      return { oneofKind: 'changeEpoch', changeEpoch: changeEpochProto(step) };
    case 'AuthenticatorStateExpire':
      return {
        oneofKind: 'authenticatorStateExpire',
        authenticatorStateExpire: {
          minEpoch: step.minEpoch,
          authenticatorObjectInitialSharedVersion: step.initialSharedVersion,
        },
      };
    case 'BridgeStateCreate':
      return { oneofKind: 'bridgeChainId', bridgeChainId: step.chain };
    case 'BridgeCommitteeInit':
      return { oneofKind: 'bridgeObjectVersion', bridgeObjectVersion: step.bridgeVersion };
    case 'StoreExecutionTimeObservations':
      return {
        oneofKind: 'executionTimeObservations',
        executionTimeObservations: { version: 1, observations: step.observations.map(observationProto) },
      };
    case 'WriteAccumulatorStorageCost':
      return { oneofKind: 'storageCost', storageCost: step.storageCost };
    default:
      return NO_VARIANT;
  }
}

export function epochStepProto(step: EpochStep): Proto.EndOfEpochTransactionKind {
  return { kind: EPOCH_STEPS.indexOf(step.kind) + 1, data: stepData(step) };
}

const PROLOGUE_NUMBERS = {
  ConsensusCommitPrologue: Proto.TransactionKind_Kind.CONSENSUS_COMMIT_PROLOGUE_V1,
  ConsensusCommitPrologueV2: Proto.TransactionKind_Kind.CONSENSUS_COMMIT_PROLOGUE_V2,
  ConsensusCommitPrologueV3: Proto.TransactionKind_Kind.CONSENSUS_COMMIT_PROLOGUE_V3,
  ConsensusCommitPrologueV4: Proto.TransactionKind_Kind.CONSENSUS_COMMIT_PROLOGUE_V4,
} as const;

export function prologueProto({
  kind,
  commitTimestampMs,
  cancellations,
  ...plain
}: Prologue): Proto.TransactionKind {
  const consensusCommitPrologue = {
    ...plain,
    commitTimestamp: timestampProto(commitTimestampMs),
    consensusDeterminedVersionAssignments: cancellations && {
      version: cancellations.form,
      canceledTransactions: cancellations.transactions.map(({ digest, assignments }) => ({
        digest,
        versionAssignments: assignments.map(({ id, ...versions }) => ({ objectId: id, ...versions })),
      })),
    },
  };
  return {
    kind: PROLOGUE_NUMBERS[kind],
    data: { oneofKind: 'consensusCommitPrologue', consensusCommitPrologue },
  };
}
