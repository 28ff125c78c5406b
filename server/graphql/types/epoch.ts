import { systemStateField } from '../../../src/node/system/index.js';
import { asDynamicField } from '../../../src/queries/dynamic-fields.js';
import { type EpochInfo, readEpoch } from '../../../src/queries/epochs.js';
import { decodeContents } from '../../../src/queries/move-values.js';
import { compareText } from '../../../src/queries/page.js';
import { DENY_LIST_ID, SUI_SYSTEM, SYSTEM_PACKAGE_IDS } from '../../../src/types/address.js';
import type { Checkpoint } from '../../../src/types/checkpoint.js';
import { fieldAt } from '../../../src/types/decoded-value.js';
import { isStruct } from '../../../src/types/type-tag.js';
import { isIndex, isName, paged, pageOfHistory, sortedArray } from '../connection.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import { atRootCheckpoint, type Scope, spendRichQuery, transactionsThrough } from '../scope.js';
import { type EpochSource, latestSource, objectSource, type ValueSource } from '../sources.js';
import {
  checkpointFilter,
  epochSpan,
  pageOfCheckpoints,
  pageOfTransactions,
  transactionFilter,
} from './history.js';
import { nodeId } from './node-id.js';

/**
 * The epoch of the checkpoint in view. Sui follows the end of an epoch with a checkpoint at once, and
 * this node only when something happens, so the new epoch shows from the end of the old one until then.
 */
export function currentEpoch({ ledger, viewedAt }: Scope): number | undefined {
  if (viewedAt === undefined) return undefined;
  return viewedAt === ledger.checkpoints.length - 1
    ? ledger.epochEnds.length
    : ledger.checkpoints.get(viewedAt)?.epoch;
}

/** It has begun, and is not pruned. */
function isInView({ scope, epoch }: EpochSource): boolean {
  return epoch >= scope.ledger.firstEpoch && epoch <= (currentEpoch(scope) ?? -1);
}

export function findEpoch(scope: Scope, epoch = currentEpoch(scope)): EpochSource | undefined {
  return epoch !== undefined && isInView({ scope, epoch }) ? { scope, epoch } : undefined;
}

function startOf(source: EpochSource): EpochInfo | undefined {
  return isInView(source) ? readEpoch(source.scope.ledger, Number(source.epoch)) : undefined;
}

function endOf({ scope, epoch }: EpochSource): Checkpoint | undefined {
  const end = scope.ledger.epochEnds.get(Number(epoch));
  return end && end.sequenceNumber <= (scope.viewedAt ?? -1) ? end : undefined;
}

/** Its checkpoints that are in view. `last` is below `first` while there are none. */
function visibleSpan(source: EpochSource): { first: number; last: number } | undefined {
  if (!isInView(source)) return undefined;
  const { first, last } = epochSpan(source.scope, Number(source.epoch));
  return { first, last: Math.min(last, source.scope.viewedAt as number) };
}

export function atEpochStart(scope: Scope, epoch: number): Scope {
  return atRootCheckpoint(
    scope,
    Math.min(epochSpan(scope, epoch).first, scope.ledger.checkpoints.length - 1),
  );
}

/** A figure from the event that ends an epoch. An epoch that ended in safe mode has none. */
function closingFigure(source: EpochSource, name: string): bigint | undefined {
  const { ledger } = source.scope;
  const end = endOf(source);
  const event = (end && ledger.transactionsIn(end))
    ?.findLast(({ transaction }) => transaction.data.kind.kind === 'EndOfEpochTransaction')
    ?.events.find(({ type }) => isStruct(type, SUI_SYSTEM, 'sui_system_state_inner', 'SystemEpochInfoEvent'));
  return event && fieldAt<bigint>(decodeContents(ledger, event), name);
}

function systemStateOf(source: EpochSource): ValueSource | undefined {
  if (!isInView(source)) return undefined;
  const { scope } = source;
  const epoch = Number(source.epoch);
  const field = asDynamicField(scope.ledger, systemStateField(scope.ledger.openingStateOf(epoch)));
  return field && { scope: atEpochStart(scope, epoch), ...field.value };
}

const epochFields: Resolvers<EpochSource> = {
  id: ({ epoch }) => nodeId('Epoch', (writer) => writer.u64(BigInt(epoch))),
  epochId: ({ epoch }) => epoch,
  referenceGasPrice: (source) => startOf(source)?.system.referenceGasPrice,
  startTimestamp: (source) => startOf(source)?.system.epochStartTimestampMs,
  endTimestamp: (source) => endOf(source)?.timestampMs,
  systemState: systemStateOf,
  fundInflow: (source) => closingFigure(source, 'storage_charge'),
  fundOutflow: (source) => closingFigure(source, 'storage_rebate'),
  fundSize: (source) => closingFigure(source, 'storage_fund_balance'),
  totalGasFees: (source) => closingFigure(source, 'total_gas_fees'),
  totalStakeRewards: (source) => closingFigure(source, 'total_stake_rewards_distributed'),
  totalStakeSubsidies: (source) => closingFigure(source, 'stake_subsidy_amount'),

  netInflow(source) {
    const [inflow, outflow] = [
      closingFigure(source, 'storage_charge'),
      closingFigure(source, 'storage_rebate'),
    ];
    return inflow === undefined || outflow === undefined ? undefined : inflow - outflow;
  },

  protocolConfigs(source) {
    const start = startOf(source);
    return start && { scope: source.scope, protocolVersion: start.system.protocolVersion };
  },

  validatorSet(source) {
    const start = startOf(source);
    return start && { system: start.system, systemValue: systemStateOf(source) };
  },

  totalCheckpoints(source) {
    const span = visibleSpan(source);
    return span && span.last - span.first + 1;
  },

  totalTransactions(source) {
    const span = visibleSpan(source);
    return (
      span && transactionsThrough(source.scope, span.last) - transactionsThrough(source.scope, span.first - 1)
    );
  },

  // What was written to the deny list before the epoch began is what holds during it.
  coinDenyList(source) {
    const span = visibleSpan(source);
    return span && latestSource(atRootCheckpoint(source.scope, Math.max(span.first - 1, 0)), DENY_LIST_ID);
  },

  checkpoints: paged(isIndex, { filter: checkpointFilter }, ({ scope, epoch }, page, { filter }) =>
    pageOfCheckpoints(scope, page, filter, Number(epoch)),
  ),

  transactions: paged(isIndex, { filter: transactionFilter }, (source, page, { filter }) => {
    const span = visibleSpan(source);
    return span && pageOfTransactions(source.scope, page, filter, { span });
  }),

  systemPackages: paged(isName, {}, (source, page) => {
    const { scope } = source;
    if (!isInView(source)) return undefined;
    spendRichQuery(scope);
    const opening = scope.ledger.openingStateOf(Number(source.epoch));
    const packages = SYSTEM_PACKAGE_IDS.flatMap((id) => opening.getObject(id) ?? []);
    return pageOfHistory(
      page,
      sortedArray(packages, ({ id }) => id, compareText),
      (object) => objectSource(scope, object),
    );
  }),
};

export const epochTypes: ResolverTable = { Epoch: epochFields };
