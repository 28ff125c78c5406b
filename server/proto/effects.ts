import { balanceChangesByAddress } from '../../src/queries/changes.js';
import { spendOnReply } from '../../src/queries/reply-budget.js';
import type { ObjectId } from '../../src/types/address.js';
import type {
  AccumulatorWrite,
  Effects,
  EventStreamWrite,
  ObjectChange,
  UnchangedConsensusObject,
} from '../../src/types/effects.js';
import { effectsDigest, encodeEffects } from '../../src/types/effects-bcs.js';
import type { SuiObject } from '../../src/types/object.js';
import type { Outcome } from '../../src/types/outcome.js';
import type { StateReader } from '../../src/types/state.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { executionErrorProto } from './execution-error.js';
import { bcsProto, gasSummaryProto, Proto } from './messages.js';
import { objectTypeName, ownerProto } from './object.js';
import { ReadMask } from './read-mask.js';

/** What a reply adds to the effects themselves. */
export interface EffectsContext {
  /** Holds the packages, for the names of abort codes. */
  readonly state: StateReader;
  /** The objects whose types are shown. */
  objects(): readonly SuiObject[];
  readonly unchangedLoaded: readonly SuiObject[];
}

const CHANGE_SIZE = 256;

const ID_OPERATIONS = {
  None: Proto.ChangedObject_IdOperation.NONE,
  Created: Proto.ChangedObject_IdOperation.CREATED,
  Deleted: Proto.ChangedObject_IdOperation.DELETED,
} as const;

const UnchangedKind = Proto.UnchangedConsensusObject_UnchangedConsensusObjectKind;
const UNCHANGED_KINDS: Record<UnchangedConsensusObject['kind'], number> = {
  ReadOnlyRoot: UnchangedKind.READ_ONLY_ROOT,
  MutateConsensusStreamEnded: UnchangedKind.MUTATE_CONSENSUS_STREAM_ENDED,
  ReadConsensusStreamEnded: UnchangedKind.READ_CONSENSUS_STREAM_ENDED,
  Cancelled: UnchangedKind.CANCELED,
  PerEpochConfig: UnchangedKind.PER_EPOCH_CONFIG,
};

function accumulatedProto(
  write: AccumulatorWrite | EventStreamWrite,
): Pick<Proto.AccumulatorWrite, 'valueKind' | 'integerValue' | 'eventDigestValue'> {
  const Value = Proto.AccumulatorWrite_AccumulatorValue;
  if ('amount' in write)
    return { valueKind: Value.INTEGER, integerValue: write.amount, eventDigestValue: [] };
  return {
    valueKind: Value.EVENT_DIGEST,
    eventDigestValue: write.events.map(({ index, digest }) => ({ eventIndex: BigInt(index), digest })),
  };
}

function outputProto(output: ObjectChange['output'], lamportVersion: bigint): Proto.ChangedObject {
  const State = Proto.ChangedObject_OutputObjectState;
  const Operation = Proto.AccumulatorWrite_AccumulatorOperation;
  switch (output?.kind) {
    case undefined:
      return { outputState: State.DOES_NOT_EXIST };
    case 'ObjectWrite':
      return {
        outputState: State.OBJECT_WRITE,
        outputVersion: lamportVersion,
        outputDigest: output.digest,
        outputOwner: ownerProto(output.owner),
      };
    case 'PackageWrite':
      return { outputState: State.PACKAGE_WRITE, outputVersion: output.version, outputDigest: output.digest };
    case 'AccumulatorWrite':
      return {
        outputState: State.ACCUMULATOR_WRITE,
        accumulatorWrite: {
          address: output.address,
          accumulatorType: canonicalType(output.type),
          operation: output.operation === 'Merge' ? Operation.MERGE : Operation.SPLIT,
          integerTuple: [],
          ...accumulatedProto(output),
        },
      };
  }
}

function changeProto(change: ObjectChange, lamportVersion: bigint, objectType?: string): Proto.ChangedObject {
  const { id, input, output, idOperation } = change;
  const State = Proto.ChangedObject_InputObjectState;
  spendOnReply(CHANGE_SIZE + (objectType?.length ?? 0));
  return {
    objectId: id,
    inputState: input ? State.EXISTS : State.DOES_NOT_EXIST,
    inputVersion: input?.version,
    inputDigest: input?.digest,
    inputOwner: input && ownerProto(input.owner),
    ...outputProto(output, lamportVersion),
    idOperation: ID_OPERATIONS[idOperation],
    objectType,
  };
}

/** Without a context there are no object types, no names of abort codes and no loaded objects. */
export function effectsProto(
  effects: Effects,
  context?: EffectsContext,
  mask = ReadMask.ALL,
): Proto.TransactionEffects {
  const { failure, changedObjects, lamportVersion } = effects;
  let types: Map<ObjectId, string> | undefined;
  function typeOf(id: ObjectId): string | undefined {
    types ??= new Map(context?.objects().map((object) => [object.id, objectTypeName(object)]));
    return types.get(id);
  }
  return mask.fill<Proto.TransactionEffects>(
    {
      dependencies: [],
      changedObjects: [],
      unchangedConsensusObjects: [],
      unchangedLoadedRuntimeObjects: [],
    },
    {
      bcs: () => bcsProto('TransactionEffects', encodeEffects(effects)),
      digest: () => effectsDigest(effects),
      version: () => (effects.firstFormat ? 1 : 2),
      status: () => ({ success: !failure, error: failure && executionErrorProto(failure, context?.state) }),
      epoch: () => BigInt(effects.epoch),
      gasUsed: () => gasSummaryProto(effects.gasUsed),
      transactionDigest: () => effects.transactionDigest,
      gasObject() {
        const change = changedObjects[effects.gasObjectIndex ?? -1];
        return change && changeProto(change, lamportVersion);
      },
      eventsDigest: () => effects.eventsDigest,
      dependencies: () => [...effects.dependencies],
      lamportVersion: () => lamportVersion,
      changedObjects: () =>
        changedObjects.map((change) => {
          const isObject = change.output?.kind !== 'AccumulatorWrite';
          return changeProto(change, lamportVersion, isObject ? typeOf(change.id) : undefined);
        }),
      unchangedConsensusObjects: () =>
        effects.unchangedConsensusObjects.map((object) => ({
          kind: UNCHANGED_KINDS[object.kind],
          objectId: object.id,
          version: 'version' in object ? object.version : undefined,
          digest: 'digest' in object ? object.digest : undefined,
          objectType: object.kind === 'ReadOnlyRoot' ? typeOf(object.id) : undefined,
        })),
      unchangedLoadedRuntimeObjects: () =>
        context?.unchangedLoaded.map(({ id, version }) => ({ objectId: id, version })) ?? [],
    },
  );
}

export function balanceChangesProto(outcome: Outcome): Proto.BalanceChange[] {
  return balanceChangesByAddress(outcome).map(({ owner, coinType, amount }) => ({
    address: owner,
    coinType: canonicalType(coinType),
    amount: String(amount),
  }));
}
