// Lists of transactions, events and checkpoints. Their cursors are sequence numbers.

import type {
  EventFilter as EventScanFilter,
  Range,
  TransactionFilter as TransactionScanFilter,
} from '../../../src/ledger/filters.js';
import type { TransactionRecord } from '../../../src/ledger/records.js';
import { eventRangeOf, pastCursor } from '../../../src/queries/history.js';
import type { Address } from '../../../src/types/address.js';
import { holderAfter } from '../../../src/types/effects.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import {
  address,
  countGiven,
  functionFilter,
  moduleFilter,
  oneOf,
  optional,
  optionalRecord,
  typeFilter,
  uint53,
  type ValuesOf,
} from '../arguments.js';
import { ascending, type Connection, EMPTY, type Page, pageOfHistory } from '../connection.js';
import { codedError, malformed } from '../errors.js';
import { type Scope, spendRichQuery, transactionsThrough } from '../scope.js';
import { transactionSource } from '../sources.js';

const checkpointBounds = {
  afterCheckpoint: optional(uint53),
  atCheckpoint: optional(uint53),
  beforeCheckpoint: optional(uint53),
};

export const transactionFilter = optionalRecord({
  ...checkpointBounds,
  function: optional(functionFilter),
  kind: optional(oneOf('SYSTEM_TX', 'PROGRAMMABLE_TX')),
  affectedAddress: optional(address),
  affectedObject: optional(address),
  sentAddress: optional(address),
});

export const eventFilter = optionalRecord({
  ...checkpointBounds,
  sender: optional(address),
  module: optional(moduleFilter),
  type: optional(typeFilter),
});

export const checkpointFilter = optionalRecord({ ...checkpointBounds, atEpoch: optional(uint53) });

/** Checkpoints, with both ends included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export function epochSpan({ ledger: { epochEnds, firstEpoch } }: Scope, epoch: number): Span {
  if (epoch < firstEpoch) return { first: 0, last: -1 };
  const previousEnd =
    epoch === 0 ? -1 : (epochEnds.get(epoch - 1)?.sequenceNumber ?? Number.POSITIVE_INFINITY);
  return { first: previousEnd + 1, last: epochEnds.get(epoch)?.sequenceNumber ?? Number.POSITIVE_INFINITY };
}

/** What is kept, and the filter, the scope and the parent's spans all allow; `undefined` if that is nothing. */
function spanOf(
  scope: Scope,
  { afterCheckpoint = -1, atCheckpoint, beforeCheckpoint }: ValuesOf<typeof checkpointBounds>,
  parents: readonly (Span | undefined)[],
): Span | undefined {
  const spans = parents.filter((span) => span !== undefined);
  if (atCheckpoint !== undefined) spans.push({ first: atCheckpoint, last: atCheckpoint });
  if (beforeCheckpoint !== undefined) spans.push({ first: 0, last: beforeCheckpoint - 1 });
  const first = Math.max(
    afterCheckpoint + 1,
    scope.ledger.checkpoints.first,
    ...spans.map((span) => span.first),
  );
  const last = Math.min(scope.viewedAt ?? -1, ...spans.map((span) => span.last));
  return first <= last ? { first, last } : undefined;
}

function transactionRange(scope: Scope, { first, last }: Span): Range {
  return { from: transactionsThrough(scope, first - 1), to: transactionsThrough(scope, last) };
}

/** Narrower than the index, which also counts those who lose an object. */
export function affecting(key: Address): TransactionScanFilter {
  const test = ({ transaction: { data }, effects }: TransactionRecord): boolean =>
    data.sender === key ||
    data.gas.owner === key ||
    effects.changedObjects.some((change) => holderAfter(change) === key);
  return { all: [{ index: 'affectedAddress', key }, { test }] };
}

function conditionsOf(filter: ReturnType<typeof transactionFilter>): TransactionScanFilter[] {
  const { function: call, kind, affectedAddress, affectedObject, sentAddress } = filter;
  if (countGiven(call, kind, affectedAddress, affectedObject) > 1) {
    throw malformed(
      'TransactionFilter',
      'At most one of [affectedAddress, affectedObject, function, kind] can be specified',
    );
  }
  const conditions: TransactionScanFilter[] = [];
  if (call) conditions.push({ index: 'call', key: call });
  if (kind)
    conditions.push({ index: 'kind', key: kind === 'SYSTEM_TX' ? 'System' : 'ProgrammableTransaction' });
  if (affectedAddress) conditions.push(affecting(affectedAddress));
  if (affectedObject) conditions.push({ index: 'affectedObject', key: affectedObject });
  if (sentAddress) conditions.push({ index: 'sender', key: sentAddress });
  // A system transaction has no sender, not even the zero address.
  if (sentAddress && kind === 'SYSTEM_TX') conditions.push({ any: [] });
  return conditions;
}

export function pageOfTransactions(
  scope: Scope,
  page: Page<number>,
  filter: ReturnType<typeof transactionFilter>,
  parent: { readonly span?: Span; readonly condition?: TransactionScanFilter } = {},
): Connection {
  const all = conditionsOf(filter);
  if (parent.condition) all.push(parent.condition);
  const span = spanOf(scope, filter, [parent.span]);
  if (!span) return EMPTY;
  spendRichQuery(scope);
  const range = transactionRange(scope, span);
  return pageOfHistory(
    page,
    {
      scan: (cursor, descending) =>
        scope.ledger.scanTransactions({ all }, pastCursor({ ...range, descending }, cursor)),
      cursorOf: ({ sequence }) => sequence,
      compare: ascending,
    },
    (record) => transactionSource(scope, record.transaction.digest, record),
  );
}

export function pageOfEvents(
  scope: Scope,
  page: Page<number>,
  filter: ReturnType<typeof eventFilter>,
): Connection {
  spendRichQuery(scope);
  const { sender, module, type } = filter;
  if (module && type) {
    throw codedError(
      'FEATURE_UNAVAILABLE',
      'Filtering by both emitting module and event type is not supported',
    );
  }
  const all: EventScanFilter[] = [];
  if (sender) all.push({ index: 'sender', key: sender });
  if (module) all.push({ index: 'emitter', key: module });
  if (typeof type === 'string') all.push({ index: 'typePrefix', key: type });
  else if (type)
    all.push({ index: type.typeArguments.length > 0 ? 'type' : 'typePrefix', key: canonicalType(type) });
  const span = spanOf(scope, filter, []);
  if (!span) return EMPTY;
  const range = eventRangeOf(scope.ledger, transactionRange(scope, span));
  return pageOfHistory(
    page,
    {
      scan: (cursor, descending) =>
        scope.ledger.scanEvents({ all }, pastCursor({ ...range, descending }, cursor)),
      cursorOf: ({ sequence }) => sequence,
      compare: ascending,
    },
    ({ record, event, index }) => ({
      parent: transactionSource(scope, record.transaction.digest, record),
      event,
      index,
    }),
  );
}

export function pageOfCheckpoints(
  scope: Scope,
  page: Page<number>,
  filter: ReturnType<typeof checkpointFilter>,
  parentEpoch?: number,
): Connection {
  const epochs = [filter.atEpoch, parentEpoch].filter((epoch) => epoch !== undefined);
  const span = spanOf(
    scope,
    filter,
    epochs.map((epoch) => epochSpan(scope, epoch)),
  );
  if (!span) return EMPTY;
  if (epochs.length > 0) spendRichQuery(scope);
  const range = { from: span.first, to: span.last + 1 };
  return pageOfHistory(
    page,
    {
      scan: (cursor, descending) =>
        scope.ledger.scanCheckpoints(pastCursor({ ...range, descending }, cursor)),
      cursorOf: ({ sequenceNumber }) => sequenceNumber,
      compare: ascending,
    },
    (checkpoint) => ({ scope, checkpoint }),
  );
}
