import type { BcsReader } from './bcs-reader.js';
import type { BcsWriter } from './bcs-writer.js';
import { readPackageCode, writePackageCode } from './program-bcs.js';
import {
  type Cancellations,
  type ChangeEpoch,
  EPOCH_STEPS,
  type EpochStep,
  PROLOGUE_KINDS,
  type Prologue,
  TIMED_COMMANDS,
  type TimeObservation,
} from './system-kinds.js';
import { readTypeTag, writeTypeTag } from './type-tag-bcs.js';

export function writeChangeEpoch(writer: BcsWriter, change: ChangeEpoch): void {
  writer
    .u64(change.epoch)
    .u64(change.protocolVersion)
    .u64(change.storageCharge)
    .u64(change.computationCharge);
  writer.u64(change.storageRebate).u64(change.nonRefundableStorageFee).u64(change.epochStartTimestampMs);
  writer.vector(change.systemPackages, (_, system) => writePackageCode(writer.u64(system.version), system));
}

export function readChangeEpoch(reader: BcsReader): ChangeEpoch {
  return {
    epoch: reader.u64(),
    protocolVersion: reader.u64(),
    storageCharge: reader.u64(),
    computationCharge: reader.u64(),
    storageRebate: reader.u64(),
    nonRefundableStorageFee: reader.u64(),
    epochStartTimestampMs: reader.u64(),
    systemPackages: reader.vector(() => ({ version: reader.u64(), ...readPackageCode(reader) })),
  };
}

function writeObservation(writer: BcsWriter, { command, entryPoint, durations }: TimeObservation): void {
  writer.uleb(TIMED_COMMANDS.indexOf(command));
  if (entryPoint) {
    writer.address(entryPoint.package).string(entryPoint.module).string(entryPoint.function);
    writer.vector(entryPoint.typeArguments, writeTypeTag);
  }
  writer.vector(durations, (_, { validator, seconds, nanos }) =>
    writer.bytes(validator).u64(seconds).u32(nanos),
  );
}

function readObservation(reader: BcsReader): TimeObservation {
  const command = reader.variantOf(TIMED_COMMANDS);
  const entryPoint =
    command === 'MoveEntryPoint'
      ? {
          package: reader.address(),
          module: reader.string(),
          function: reader.string(),
          typeArguments: reader.vector(readTypeTag),
        }
      : undefined;
  const durations = reader.vector(() => ({
    validator: reader.bytes(),
    seconds: reader.u64(),
    nanos: reader.u32(),
  }));
  return { command, entryPoint, durations };
}

export function writeEpochStep(writer: BcsWriter, step: EpochStep): void {
  writer.uleb(EPOCH_STEPS.indexOf(step.kind));
  switch (step.kind) {
    case 'ChangeEpoch':
      writeChangeEpoch(writer, step);
      break;
    case 'AuthenticatorStateExpire':
      writer.u64(step.minEpoch).u64(step.initialSharedVersion);
      break;
    case 'BridgeStateCreate':
      writer.digest(step.chain);
      break;
    case 'BridgeCommitteeInit':
      writer.u64(step.bridgeVersion);
      break;
    case 'StoreExecutionTimeObservations':
      writer.uleb(0).vector(step.observations, writeObservation);
      break;
    case 'WriteAccumulatorStorageCost':
      writer.u64(step.storageCost);
      break;
  }
}

export function readEpochStep(reader: BcsReader): EpochStep {
  const kind = reader.variantOf(EPOCH_STEPS);
  switch (kind) {
    case 'ChangeEpoch':
      return { kind, ...readChangeEpoch(reader) };
    case 'AuthenticatorStateExpire':
      return { kind, minEpoch: reader.u64(), initialSharedVersion: reader.u64() };
    case 'BridgeStateCreate':
      return { kind, chain: reader.digest() };
    case 'BridgeCommitteeInit':
      return { kind, bridgeVersion: reader.u64() };
    case 'StoreExecutionTimeObservations':
      reader.variant(1);
      return { kind, observations: reader.vector(readObservation) };
    case 'WriteAccumulatorStorageCost':
      return { kind, storageCost: reader.u64() };
    default:
      return { kind };
  }
}

function writeCancellations(writer: BcsWriter, { form, transactions }: Cancellations): void {
  writer.uleb(form - 1).vector(transactions, (_, { digest, assignments }) =>
    writer.digest(digest).vector(assignments, (_, { id, startVersion, version }) => {
      writer.address(id);
      if (startVersion !== undefined) writer.u64(startVersion);
      writer.u64(version);
    }),
  );
}

function readCancellations(reader: BcsReader): Cancellations {
  const form = reader.variantOf([1, 2] as const);
  const transactions = reader.vector(() => ({
    digest: reader.digest(),
    assignments: reader.vector(() => ({
      id: reader.address(),
      startVersion: form === 2 ? reader.u64() : undefined,
      version: reader.u64(),
    })),
  }));
  return { form, transactions };
}

export function writePrologue(writer: BcsWriter, prologue: Prologue): void {
  const { consensusCommitDigest, cancellations, additionalStateDigest } = prologue;
  writer.u64(prologue.epoch).u64(prologue.round);
  if (cancellations) writer.option(prologue.subDagIndex, (_, index) => writer.u64(index));
  writer.u64(prologue.commitTimestampMs);
  if (consensusCommitDigest) writer.digest(consensusCommitDigest);
  if (cancellations) writeCancellations(writer, cancellations);
  if (additionalStateDigest) writer.digest(additionalStateDigest);
}

export function readPrologue(reader: BcsReader, kind: Prologue['kind']): Prologue {
  const version = PROLOGUE_KINDS.indexOf(kind) + 1;
  return {
    kind,
    epoch: reader.u64(),
    round: reader.u64(),
    subDagIndex: version >= 3 ? reader.option(() => reader.u64()) : undefined,
    commitTimestampMs: reader.u64(),
    consensusCommitDigest: version >= 2 ? reader.digest() : undefined,
    cancellations: version >= 3 ? readCancellations(reader) : undefined,
    additionalStateDigest: version >= 4 ? reader.digest() : undefined,
  };
}
