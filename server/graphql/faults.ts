import type { FaultAction, Faults } from '../../src/node/faults.js';
import { type SelectedField, withDescendants } from './selections.js';

/** The JSON-RPC method that a field stands for, so that one fault serves whichever client a test uses. */
const JSON_RPC_METHODS = new Map([
  ['Mutation.executeTransaction', 'sui_executeTransactionBlock'],
  ['Query.simulateTransaction', 'sui_dryRunTransactionBlock'],
  ['Query.object', 'sui_getObject'],
  ['Query.multiGetObjects', 'sui_multiGetObjects'],
  ['Query.transaction', 'sui_getTransactionBlock'],
  ['Query.transactionEffects', 'sui_getTransactionBlock'],
  ['Query.multiGetTransactions', 'sui_multiGetTransactionBlocks'],
  ['Query.transactions', 'suix_queryTransactionBlocks'],
  ['Query.events', 'suix_queryEvents'],
  ['Query.checkpoint', 'sui_getCheckpoint'],
  ['Query.checkpoints', 'sui_getCheckpoints'],
  ['Query.chainIdentifier', 'sui_getChainIdentifier'],
  ['Query.coinMetadata', 'suix_getCoinMetadata'],
  ['Query.protocolConfigs', 'sui_getProtocolConfig'],
  ['Query.verifyZkLoginSignature', 'sui_verifyZkLoginSignature'],
  ['Address.balance', 'suix_getBalance'],
  ['Address.balances', 'suix_getAllBalances'],
  ['Address.objects', 'suix_getOwnedObjects'],
  ['Address.dynamicFields', 'suix_getDynamicFields'],
  ['Address.dynamicField', 'suix_getDynamicFieldObject'],
  ['Address.defaultNameRecord', 'suix_resolveNameServiceNames'],
  ['Epoch.referenceGasPrice', 'suix_getReferenceGasPrice'],
  ['Epoch.systemState', 'suix_getLatestSuiSystemState'],
  ['ProtocolConfigs.configs', 'sui_getProtocolConfig'],
]);

const COIN_FILTER = /^0x0*2::coin::Coin</;

function methodsOf({ coordinate, args, isSkipped }: SelectedField): string[] {
  const method = isSkipped ? undefined : JSON_RPC_METHODS.get(coordinate);
  if (!method) return [];
  const filter = args.filter as { readonly type?: unknown } | null | undefined;
  return coordinate === 'Address.objects' && COIN_FILTER.test(String(filter?.type))
    ? [method, 'suix_getCoins']
    : [method];
}

/** What to do in place of each root field that has a fault, by its key. Waits out any delays. */
export async function takeFaults(
  faults: Faults,
  roots: readonly SelectedField[],
): Promise<Map<string, FaultAction>> {
  const actions = new Map<string, FaultAction>();
  for (const root of roots.filter(({ isSkipped }) => !isSkipped)) {
    const action = await faults.take(root.definition.name, ...withDescendants([root]).flatMap(methodsOf));
    if (action) actions.set(root.key, action);
  }
  return actions;
}
