import { EVERYTHING, type Range } from '../../../src/ledger/filters.js';
import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { TransactionRecord } from '../../../src/ledger/records.js';
import { findModule } from '../../../src/queries/abi.js';
import { pastCursor, requireTransaction } from '../../../src/queries/history.js';
import { takePage } from '../../../src/queries/page.js';
import type { ObjectId } from '../../../src/types/address.js';
import { invalidRequest } from '../errors.js';
import {
  moveFunctionError,
  type TransactionFilterInput,
  transactionFilter,
  unsupportedQuery,
} from '../filters.js';
import { addressOf, cappedLimit, digestOf, withinPageSize } from '../params.js';
import { renderPage } from '../render/basics.js';
import { renderTransaction, type TransactionOptions } from '../render/transaction.js';
import { requireCheckpoint } from './chain.js';
import type { Methods } from './context.js';

interface QueryParams {
  query: { filter?: TransactionFilterInput | null; options?: TransactionOptions | null };
  cursor?: string;
  limit?: number;
  descending_order?: boolean;
}

/** The filters that a Sui full node has an index for. */
const QUERYABLE = ['MoveFunction', 'InputObject', 'ChangedObject', 'FromAddress', 'ToAddress'];

/** Sui's index is sorted by module and function first, and a partial filter walks it in that order. */
function* callsByName(
  ledger: LedgerReader,
  id: ObjectId,
  onlyModule: string | undefined,
  range: Range,
): Generator<TransactionRecord> {
  const object = ledger.getObject(id);
  const keys = (object?.kind === 'package' ? [...object.modules.keys()] : [])
    .filter((module) => onlyModule === undefined || module === onlyModule)
    .flatMap((module) =>
      [...(findModule(ledger, id, module)?.functionsByName.keys() ?? [])]
        .sort()
        .map((name) => `${id}::${module}::${name}`),
    );
  const seen = new Set<number>();
  for (const key of range.descending ? keys.reverse() : keys) {
    for (const record of ledger.scanTransactions({ index: 'call', key }, range)) {
      if (!seen.has(record.sequence)) yield record;
      seen.add(record.sequence);
    }
  }
}

function matching(
  ledger: LedgerReader,
  { query: { filter }, cursor, descending_order: descending }: QueryParams,
): Iterable<TransactionRecord> {
  const after = cursor === undefined ? undefined : requireTransaction(ledger, digestOf(cursor)).sequence;
  const range = pastCursor({ descending }, after);
  if (!filter) return ledger.scanTransactions(EVERYTHING, range);
  if ('Checkpoint' in filter) {
    const { firstTransaction: from, networkTotalTransactions: to } = requireCheckpoint(
      ledger,
      filter.Checkpoint,
    );
    if (after !== undefined && (after < from || after >= to)) return [];
    return ledger.scanTransactions(EVERYTHING, pastCursor({ from, to, descending }, after));
  }
  const [name = ''] = Object.keys(filter);
  if (!QUERYABLE.includes(name))
    throw unsupportedQuery(`'${name}' queries are not supported by the fullnode.`);
  const indexed = transactionFilter(ledger, filter);
  if ('MoveFunction' in filter && typeof filter.MoveFunction.function !== 'string') {
    if (cursor) throw moveFunctionError('Cannot supply cursor without supplying module and function');
    return callsByName(
      ledger,
      addressOf(filter.MoveFunction.package),
      filter.MoveFunction.module ?? undefined,
      range,
    );
  }
  return ledger.scanTransactions(indexed, range);
}

export const transactionMethods: Methods = {
  sui_getTransactionBlock(
    { digest, options }: { digest: string; options?: TransactionOptions },
    { ledger },
  ): object {
    return renderTransaction(ledger, requireTransaction(ledger, digestOf(digest)), options);
  },

  sui_multiGetTransactionBlocks(
    { digests, options }: { digests: string[]; options?: TransactionOptions },
    { ledger },
  ): object[] {
    if (new Set(withinPageSize(digests)).size < digests.length)
      throw invalidRequest('Input contains duplicates');
    return digests.map((digest) => {
      const record = ledger.getTransaction(digestOf(digest));
      if (record) return renderTransaction(ledger, record, options);
      const derived = options?.showBalanceChanges
        ? 'balance'
        : options?.showObjectChanges
          ? 'object'
          : undefined;
      if (derived) throw invalidRequest(`unable to derive ${derived} changes because effect is empty`);
      return { digest, events: options?.showEvents ? [] : undefined };
    });
  },

  suix_queryTransactionBlocks(params: QueryParams, { ledger }): object {
    const { items, hasMore } = takePage(matching(ledger, params), cappedLimit(params.limit));
    const options = params.query.options ?? {};
    // With no part asked for, Sui answers from its index and leaves the checkpoint out too.
    const wantsParts = Object.values(options).includes(true);
    const data = items.map((record) =>
      wantsParts ? renderTransaction(ledger, record, options) : { digest: record.transaction.digest },
    );
    return renderPage(data, items.at(-1)?.transaction.digest ?? params.cursor, hasMore);
  },

  sui_getTotalTransactionBlocks: (_, { ledger }): string => String(ledger.transactions.length),
};
