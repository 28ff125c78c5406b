import { BcsError, type BcsReader, decodeBcs } from './bcs-reader.js';
import { type BcsWriter, encodeBcs } from './bcs-writer.js';
import { DIGEST_LENGTH, type Digest, digestOf } from './digest.js';
import type { Effects, GasSummary, ObjectChange, UnchangedConsensusObject } from './effects.js';
import { failureCodec } from './failure-bcs.js';
import { readOwner, writeOwner } from './object-bcs.js';
import { readTypeTag, writeTypeTag } from './type-tag-bcs.js';

const EFFECTS_V2 = 1;
const U64_LENGTH = 8;
const OUTPUT_KINDS = [undefined, 'ObjectWrite', 'PackageWrite', 'AccumulatorWrite'] as const;
const ID_OPERATIONS = ['None', 'Created', 'Deleted'] as const;
const ACCUMULATOR_OPERATIONS = ['Merge', 'Split'] as const;
const ACCUMULATOR_VALUES = ['Integer', 'IntegerTuple', 'EventDigest'] as const;
const UNCHANGED_KINDS = [
  'ReadOnlyRoot',
  'MutateConsensusStreamEnded',
  'ReadConsensusStreamEnded',
  'Cancelled',
  'PerEpochConfig',
] as const;

export function writeGasSummary(writer: BcsWriter, gas: GasSummary): void {
  writer
    .u64(gas.computationCost)
    .u64(gas.storageCost)
    .u64(gas.storageRebate)
    .u64(gas.nonRefundableStorageFee);
}

export function readGasSummary(reader: BcsReader): GasSummary {
  return {
    computationCost: reader.u64(),
    storageCost: reader.u64(),
    storageRebate: reader.u64(),
    nonRefundableStorageFee: reader.u64(),
  };
}

function writeChange(writer: BcsWriter, { id, input, output, idOperation }: ObjectChange): void {
  writer
    .address(id)
    .option(input, (_, before) => writeOwner(writer.u64(before.version).digest(before.digest), before.owner));
  writer.uleb(OUTPUT_KINDS.indexOf(output?.kind));
  if (output?.kind === 'ObjectWrite') writeOwner(writer.digest(output.digest), output.owner);
  if (output?.kind === 'PackageWrite') writer.u64(output.version).digest(output.digest);
  if (output?.kind === 'AccumulatorWrite') {
    writeTypeTag(writer.address(output.address), output.type);
    writer.uleb(ACCUMULATOR_OPERATIONS.indexOf(output.operation));
    writer.uleb(ACCUMULATOR_VALUES.indexOf('amount' in output ? 'Integer' : 'EventDigest'));
    if ('amount' in output) writer.u64(output.amount);
    else writer.vector(output.events, (_, event) => writer.u64(event.index).digest(event.digest));
  }
  writer.uleb(ID_OPERATIONS.indexOf(idOperation));
}

function readOutput(reader: BcsReader): ObjectChange['output'] {
  const kind = reader.variantOf(OUTPUT_KINDS);
  if (kind === undefined) return undefined;
  if (kind === 'ObjectWrite') return { kind, digest: reader.digest(), owner: readOwner(reader) };
  if (kind === 'PackageWrite') return { kind, version: reader.u64(), digest: reader.digest() };
  const target = { address: reader.address(), type: readTypeTag(reader) };
  const operation = reader.variantOf(ACCUMULATOR_OPERATIONS);
  const value = reader.variantOf(ACCUMULATOR_VALUES);
  if (value === 'Integer') return { kind, ...target, operation, amount: reader.u64() };
  if (value !== 'EventDigest' || operation !== 'Merge')
    throw new BcsError(`this node writes no ${operation} of ${value} to an accumulator`);
  const events = reader.vector(() => ({ index: Number(reader.u64()), digest: reader.digest() }));
  return { kind, ...target, operation, events };
}

function readChange(reader: BcsReader): ObjectChange {
  return {
    id: reader.address(),
    input: reader.option(() => ({
      version: reader.u64(),
      digest: reader.digest(),
      owner: readOwner(reader),
    })),
    output: readOutput(reader),
    idOperation: reader.variantOf(ID_OPERATIONS),
  };
}

function writeUnchanged(writer: BcsWriter, object: UnchangedConsensusObject): void {
  writer.address(object.id).uleb(UNCHANGED_KINDS.indexOf(object.kind));
  if ('version' in object) writer.u64(object.version);
  if ('digest' in object) writer.digest(object.digest);
}

function readUnchanged(reader: BcsReader): UnchangedConsensusObject {
  const id = reader.address();
  const kind = reader.variantOf(UNCHANGED_KINDS);
  if (kind === 'PerEpochConfig') return { kind, id };
  const version = reader.u64();
  return kind === 'ReadOnlyRoot' ? { kind, id, version, digest: reader.digest() } : { kind, id, version };
}

function writeDigest(writer: BcsWriter, digest: Digest): void {
  writer.digest(digest);
}

export function encodeEffects(effects: Effects): Uint8Array {
  if (effects.firstFormat) return effects.firstFormat;
  return encodeBcs((writer) => {
    // A status is Success or Failure, which BCS writes as it does an option.
    writer.uleb(EFFECTS_V2).option(effects.failure, failureCodec.write).u64(effects.epoch);
    writeGasSummary(writer, effects.gasUsed);
    writer.digest(effects.transactionDigest).option(effects.gasObjectIndex, (_, index) => writer.u32(index));
    writer.option(effects.eventsDigest, writeDigest).vector(effects.dependencies, writeDigest);
    writer.u64(effects.lamportVersion).vector(effects.changedObjects, writeChange);
    writer.vector(effects.unchangedConsensusObjects, writeUnchanged);
    // No auxiliary data.
    writer.option(undefined, writeDigest);
  });
}

/** Reads Sui's second format, which is the one that this node writes. */
export function readEffects(reader: BcsReader): Effects {
  if (reader.uleb() !== EFFECTS_V2) throw new BcsError('only effects of version 2 are supported');
  const effects: Effects = {
    failure: reader.option(failureCodec.read),
    epoch: Number(reader.u64()),
    gasUsed: readGasSummary(reader),
    transactionDigest: reader.digest(),
    gasObjectIndex: reader.option(() => reader.u32()),
    eventsDigest: reader.option(() => reader.digest()),
    dependencies: reader.vector(() => reader.digest()),
    lamportVersion: reader.u64(),
    changedObjects: reader.vector(readChange),
    unchangedConsensusObjects: reader.vector(readUnchanged),
  };
  reader.option(() => reader.digest());
  return effects;
}

/** The digest and the number of changed objects, for a fraction of the cost of `readEffects`. */
export function skimEffects(reader: BcsReader): { transactionDigest: Digest; changeCount: number } {
  const skipDigest = (): void => {
    reader.offset += 1 + DIGEST_LENGTH;
  };
  reader.uleb();
  reader.option(failureCodec.read);
  // The epoch and the gas.
  reader.offset += 5 * U64_LENGTH;
  const transactionDigest = reader.digest();
  reader.option(() => reader.u32());
  reader.option(skipDigest);
  reader.vector(skipDigest);
  reader.offset += U64_LENGTH;
  return { transactionDigest, changeCount: reader.length() };
}

export function decodeEffects(bytes: Uint8Array): Effects {
  return decodeBcs(bytes, readEffects);
}

export function effectsDigest(effects: Effects): Digest {
  return digestOf('TransactionEffects', encodeEffects(effects));
}
