import type { Transaction } from '@mysten/sui/transactions';
import type { TransactionRecord } from '../../src/ledger/records.js';
import type { ChainNode } from '../../src/node/node.js';
import { ensureGas, GAS_GIFT } from '../../src/node/own-transactions.js';
import { ReplyBudget } from '../../src/queries/reply-budget.js';
import { locateFailure } from '../../src/sources/failure.js';
import { renderFailure } from '../../src/sources/failure-json.js';
import type { Address } from '../../src/types/address.js';
import { wireError } from '../json-rpc/errors.js';
import { jsonText } from '../json-rpc/json-text.js';
import { namedRequest, refusing } from '../json-rpc/methods/plain-transactions.js';
import { checkedParams } from '../json-rpc/params.js';
import { renderRun } from '../json-rpc/render/run.js';
import { runDraft } from '../resolver/draft.js';
import { draftOf, type TransactionRequest } from '../resolver/request.js';
import { describeTransaction } from '../transaction-log.js';
import { callError, toJson } from './controls.js';
import { createdObjects } from './objects.js';
import type { RunResult, SdkTransaction, TransactionSource } from './run-types.js';
import { buildWith, type Completed } from './sdk-bridge.js';
import { TransactionFailedError } from './transaction-failed-error.js';

/** Synchronous from the choice of gas to the commit, so that runs of one sender may overlap. */
function run(
  node: ChainNode,
  request: TransactionRequest,
  earlierGift?: TransactionRecord,
): Completed<() => RunResult> {
  const draft = draftOf(node, request);
  const { record, topUp = earlierGift && { amount: GAS_GIFT, record: earlierGift } } = refusing(() =>
    runDraft(node, draft),
  );
  const { data, digest } = record.transaction;
  const failure = locateFailure(node.ledger, record);
  if (failure) {
    const message = describeTransaction(node.ledger, record).trimEnd();
    return {
      data,
      result() {
        throw new TransactionFailedError(message, digest, renderFailure(failure));
      },
    };
  }
  const text = new ReplyBudget().run(() => jsonText(renderRun(node.ledger, draft, { record, topUp })));
  return { data, result: () => ({ ...JSON.parse(text), ...createdObjects(record) }) };
}

function requestOf(sender: Address, source: unknown): TransactionRequest {
  const json: unknown =
    typeof source === 'string' ? source : JSON.parse(JSON.stringify(source ?? null, toJson));
  const given = namedRequest([json]);
  if (Array.isArray(given)) {
    throw new TypeError('runAs takes a Transaction, a function that fills one, its JSON, or { commands }');
  }
  const { dry_run: isDryRun, ...request } = checkedParams('mock_runTransaction', {
    ...(given as object),
    sender,
  });
  if (isDryRun) throw new TypeError('runAs always commits; mock_runTransaction takes dryRun');
  return request;
}

function isSdkTransaction(source: unknown): source is SdkTransaction {
  return typeof (source as Partial<SdkTransaction> | undefined)?.addBuildPlugin === 'function';
}

async function filled(fill: (transaction: Transaction) => unknown): Promise<SdkTransaction> {
  const transaction = new (await import('@mysten/sui/transactions')).Transaction();
  await fill(transaction);
  return transaction;
}

export async function runAs(
  node: ChainNode,
  fetch: typeof globalThis.fetch,
  sender: Address,
  source: TransactionSource,
): Promise<RunResult> {
  const transaction = typeof source === 'function' ? await filled(source) : source;
  let gift: TransactionRecord | undefined;

  /** For an intent such as `coinWithBalance`, which may look for the sender's SUI before any gas is chosen. */
  const attempt = async (request: TransactionRequest): Promise<Completed<() => RunResult>> =>
    node.attempt(() => run(node, request, gift), request);

  async function loadClient(): Promise<object> {
    const { JsonRpcHTTPTransport, SuiJsonRpcClient } = await import('@mysten/sui/jsonRpc');
    const { gasData } = (transaction as SdkTransaction).getData() as { gasData: { owner?: string | null } };
    if ((gasData.owner ?? sender) === sender) gift = await node.attempt(() => ensureGas(node, sender));
    const transport = new JsonRpcHTTPTransport({ url: 'http://localhost/', fetch });
    return new SuiJsonRpcClient({ network: 'localnet', transport });
  }

  try {
    if (!isSdkTransaction(transaction)) return (await attempt(requestOf(sender, transaction))).result();
    transaction.setSender(sender);
    return (await buildWith(transaction, loadClient, (json) => attempt({ sender, transaction: json })))();
  } catch (error) {
    const refusal = wireError(error);
    throw refusal ? callError(refusal) : error;
  }
}
