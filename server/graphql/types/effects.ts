import type { TransactionRecord } from '../../../src/ledger/records.js';
import { balanceChangesByAddress } from '../../../src/queries/changes.js';
import { encodeBcs } from '../../../src/types/bcs-writer.js';
import {
  CANCELLATION_VERSIONS,
  type Effects,
  type ObjectChange,
  type UnchangedConsensusObject,
} from '../../../src/types/effects.js';
import { effectsDigest, encodeEffects } from '../../../src/types/effects-bcs.js';
import { type MoveEvent, writeEvent } from '../../../src/types/event.js';
import type { Outcome } from '../../../src/types/outcome.js';
import { pagedList } from '../connection.js';
import { balanceChangesJson, effectsJson } from '../proto.js';
import { properties, type Resolvers, type ResolverTable } from '../resolver.js';
import type { Scope, Scoped } from '../scope.js';
import {
  asType,
  checkpointSource,
  latestSource,
  moduleSource,
  type ObjectSource,
  signerSource,
  sourceByRef,
  type TransactionSource,
  transactionSource,
} from '../sources.js';
import { atEpochStart } from './epoch.js';

interface ChangeSource extends Scoped {
  readonly effects: Effects;
  readonly change: ObjectChange;
}

interface EventSource {
  readonly parent: TransactionSource;
  readonly event: MoveEvent;
  readonly index: number;
}

/** `undefined` for the result of an execution, which Sui returns before any checkpoint holds it. */
function recordOf({ contents }: TransactionSource): TransactionRecord | undefined {
  return contents && 'sequence' in contents ? contents : undefined;
}

function outcomeOf({ scope, contents }: TransactionSource): Outcome | undefined {
  return contents && 'sequence' in contents ? scope.ledger.outcomeOf(contents) : contents;
}

function timestampOf(source: TransactionSource): number | undefined {
  const record = recordOf(source);
  return record && source.scope.ledger.timestampOf(record);
}

function fromEffects(
  read: (effects: Effects, scope: Scope) => unknown,
): (source: TransactionSource) => unknown {
  return ({ scope, contents }) => contents && read(contents.effects, scope);
}

function outputState({ scope, effects, change: { id, output } }: ChangeSource): ObjectSource | undefined {
  if (!output || output.kind === 'AccumulatorWrite') return undefined;
  const version = output.kind === 'PackageWrite' ? output.version : effects.lamportVersion;
  return sourceByRef(scope, { id, version, digest: output.digest });
}

function unchangedSource(
  unchanged: UnchangedConsensusObject,
  { scope, contents }: TransactionSource,
): unknown {
  if (unchanged.kind === 'ReadOnlyRoot')
    return asType('ConsensusObjectRead', { object: sourceByRef(scope, unchanged) });
  if (unchanged.kind === 'Cancelled') {
    const [cancellationReason] = Object.entries(CANCELLATION_VERSIONS).find(
      ([, version]) => version === unchanged.version,
    ) ?? ['UNKNOWN'];
    return asType('ConsensusObjectCancelled', { address: unchanged.id, cancellationReason });
  }
  if (unchanged.kind !== 'PerEpochConfig') {
    return asType(unchanged.kind, { address: unchanged.id, sequenceNumber: unchanged.version });
  }
  const object = contents && latestSource(atEpochStart(scope, contents.effects.epoch), unchanged.id);
  return asType('PerEpochConfig', { object });
}

const transactionEffects: Resolvers<TransactionSource> = {
  digest: ({ digest }) => digest,
  transaction: (source) => source,
  version: fromEffects(({ firstFormat }) => (firstFormat ? 1 : 2)),
  status: fromEffects(({ failure }) => (failure ? 'FAILURE' : 'SUCCESS')),
  executionError: fromEffects(({ failure }, scope) => failure && { scope, ...failure }),
  epoch: fromEffects(({ epoch }, scope) => ({ scope, epoch })),
  lamportVersion: fromEffects(({ lamportVersion }) => lamportVersion),
  effectsBcs: fromEffects(encodeEffects),
  effectsDigest: fromEffects(effectsDigest),
  effectsJson: ({ scope, contents }) => contents && effectsJson(scope, contents),
  timestamp: timestampOf,

  checkpoint(source) {
    const record = recordOf(source);
    return record && checkpointSource(source.scope, source.scope.ledger.checkpointOf(record)?.sequenceNumber);
  },

  gasEffects: fromEffects((effects, scope) => {
    const change = effects.changedObjects[effects.gasObjectIndex ?? -1];
    return { gasObject: change && outputState({ scope, effects, change }), gasSummary: effects.gasUsed };
  }),

  balanceChangesJson(source) {
    const outcome = outcomeOf(source);
    return outcome && balanceChangesJson(outcome);
  },

  balanceChanges: pagedList(
    (source) => {
      const outcome = outcomeOf(source);
      return outcome && balanceChangesByAddress(outcome);
    },
    ({ owner, coinType, amount }, { scope }) => ({
      owner: { scope, id: owner },
      coinType: { scope, type: coinType },
      amount,
    }),
  ),

  objectChanges: pagedList(
    ({ contents }) =>
      contents?.effects.changedObjects.filter(({ output }) => output?.kind !== 'AccumulatorWrite'),
    (change, { scope, contents }) => ({ scope, effects: contents?.effects, change }),
  ),

  events: pagedList(
    ({ contents }) => contents?.events,
    (event, parent, index): EventSource => ({ parent, event, index }),
  ),

  dependencies: pagedList(
    ({ contents }) => contents?.effects.dependencies,
    (digest, { scope }) => transactionSource(scope, digest),
  ),

  unchangedConsensusObjects: pagedList(
    ({ contents }) => contents?.effects.unchangedConsensusObjects,
    unchangedSource,
  ),
};

const objectChange: Resolvers<ChangeSource> = {
  address: ({ change }) => change.id,
  inputState: ({ scope, change: { id, input } }) => input && sourceByRef(scope, { id, ...input }),
  outputState,
  idCreated: ({ change }) => change.idOperation === 'Created',
  idDeleted: ({ change }) => change.idOperation === 'Deleted',
};

const eventFields: Resolvers<EventSource> = {
  sequenceNumber: ({ index }) => index,
  contents: ({ parent, event }) => ({ scope: parent.scope, type: event.type, bytes: event.contents }),
  eventBcs: ({ event }) => encodeBcs((writer) => writeEvent(writer, event)),
  sender: ({ parent, event }) => signerSource(parent.scope, event.sender),
  timestamp: ({ parent }) => timestampOf(parent),
  transaction: ({ parent }) => transactionSource(parent.scope, parent.digest),
  transactionModule: ({ parent, event }) => moduleSource(parent.scope, event.packageId, event.module),
};

export const effectsTypes: ResolverTable = {
  TransactionEffects: transactionEffects,
  ObjectChange: objectChange,
  Event: eventFields,
  BalanceChange: properties('owner', 'coinType', 'amount'),
  GasEffects: properties('gasObject', 'gasSummary'),
  ConsensusObjectRead: properties('object'),
  ConsensusObjectCancelled: properties('address', 'cancellationReason'),
  PerEpochConfig: properties('object'),
  MutateConsensusStreamEnded: properties('address', 'sequenceNumber'),
  ReadConsensusStreamEnded: properties('address', 'sequenceNumber'),
};
