import { SimulationError } from '@mysten/sui/client';
import {
  JsonRpcHTTPTransport,
  SuiJsonRpcClient,
  type SuiTransactionBlockResponse,
} from '@mysten/sui/jsonRpc';
import { Transaction } from '@mysten/sui/transactions';
import { withoutPartyCoins } from '../../src/ledger/balances.js';
import { ensureGas } from '../../src/node/own-transactions.js';
import type { Address } from '../../src/types/address.js';
import { MIST_PER_SUI, SUI_TYPE } from '../../src/types/framework-types.js';
import { decodeTransaction } from '../../src/types/transaction-bcs.js';
import type { Instance } from '../launch.js';
import { describeTransaction } from '../transaction-log.js';
import { callMethod } from './controls.js';
import { type CreatedObjects, createdObjects } from './objects.js';
import { TransactionFailedError } from './transaction-failed-error.js';

export type TransactionSource = Transaction | ((transaction: Transaction) => unknown);
export type RunResult = SuiTransactionBlockResponse & CreatedObjects;

const SHOW_ALL = {
  showInput: true,
  showEffects: true,
  showEvents: true,
  showObjectChanges: true,
  showBalanceChanges: true,
};
const FALLBACK_BUDGET = 5n * MIST_PER_SUI;

export async function runAs(
  { node, rpc }: Instance,
  fetch: typeof globalThis.fetch,
  sender: Address,
  source: TransactionSource,
): Promise<RunResult> {
  const transaction = typeof source === 'function' ? new Transaction() : source;
  if (typeof source === 'function') await source(transaction);
  transaction.setSender(sender);
  const { gasData } = transaction.getData();
  if ((gasData.owner ?? sender) === sender) ensureGas(node, sender);
  const client = new SuiJsonRpcClient({
    network: 'localnet',
    transport: new JsonRpcHTTPTransport({ url: 'http://localhost/', fetch }),
  });
  const bytes = await transaction.build({ client }).catch((error: unknown) => {
    if (!(error instanceof SimulationError)) throw error;
    // The SDK gives up when its dry run for a budget fails, which would leave no digest to trace.
    const { coinBalance, addressBalance } = withoutPartyCoins(
      node.ledger.objects.holding(gasData.owner ?? sender, SUI_TYPE),
    );
    const balance = coinBalance + addressBalance;
    transaction.setGasBudget(balance < FALLBACK_BUDGET ? balance : FALLBACK_BUDGET);
    return transaction.build({ client });
  });
  const record = node.executeUnsigned(decodeTransaction(bytes));
  const { digest } = record.transaction;
  if (record.effects.failure)
    throw new TransactionFailedError(describeTransaction(node.ledger, record).trimEnd(), digest);
  const response = await callMethod<SuiTransactionBlockResponse>(rpc, 'sui_getTransactionBlock', [
    digest,
    SHOW_ALL,
  ]);
  return { ...response, ...createdObjects(record) };
}
