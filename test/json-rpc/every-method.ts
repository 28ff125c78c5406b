import { Transaction } from '@mysten/sui/transactions';
import { toBase64 } from '@mysten/sui/utils';
import { compileFixture } from '../support/move.js';
import { SHOW_ALL, type TestNode } from '../support/node.js';
import { publishShowcase } from './showcase.js';
import { connect } from './socket.js';

const SUI = '0x2::sui::SUI';
const BUDGET = '100000000';
const WHOLE_TRANSACTION = { ...SHOW_ALL, showRawInput: true, showRawEffects: true };
export const WHOLE_OBJECT = {
  showType: true,
  showOwner: true,
  showPreviousTransaction: true,
  showDisplay: true,
  showContent: true,
  showBcs: true,
  showStorageRebate: true,
};

export interface Exchange {
  method: string;
  params: unknown[];
  /** For a subscription, its first notification, which is what Sui's schema describes. */
  result: unknown;
}

/** Calls each of Sui's methods on a chain that has something for it to return. */
export async function callEveryMethod(node: TestNode): Promise<Exchange[]> {
  const exchanges: Exchange[] = [];
  const call = async (method: string, ...params: unknown[]) => {
    const result = await node.call(method, ...params);
    exchanges.push({ method, params, result });
    return result;
  };
  const [me, other] = node.accounts.map(({ address }) => address);
  const showcase = await publishShowcase(node);
  const { packageId } = showcase;
  const sample = await showcase.newSample();
  const validator = (await call('suix_getLatestSuiSystemState')).activeValidators[0].suiAddress;
  const staked = await node.execute((tx) =>
    tx.moveCall({
      target: '0x3::sui_system::request_add_stake',
      arguments: [tx.object.system(), tx.splitCoins(tx.gas, [2_000_000_000]), tx.pure.address(validator)],
    }),
  );
  const stake = staked.createdId('::StakedSui');
  await node.advanceEpoch();

  const client = await connect(node.wsUrl);
  const filters = { suix_subscribeEvent: { Sender: me }, suix_subscribeTransaction: { FromAddress: me } };
  const streams = await Promise.all(
    Object.entries(filters).map(async ([method, filter]) => ({
      method,
      filter,
      stream: await client.subscribe(method, filter),
    })),
  );

  const tx = new Transaction();
  tx.setSender(me);
  showcase.call(tx, 'tick', tx.pure.u64(0), tx.pure.u64(2));
  tx.transferObjects([showcase.call(tx, 'item', tx.pure.u64(1)), tx.splitCoins(tx.gas, [5])], other);
  const { bytes, signature } = await tx.sign({ client: node.client, signer: node.signers[0] });
  await call('sui_dryRunTransactionBlock', bytes);
  const kind = toBase64(await tx.build({ client: node.client, onlyTransactionKind: true }));
  await call('sui_devInspectTransactionBlock', me, kind, '1000', null, { showRawTxnDataAndEffects: true });
  const { digest } = await call(
    'sui_executeTransactionBlock',
    bytes,
    [signature],
    WHOLE_TRANSACTION,
    'WaitForLocalExecution',
  );
  for (const { method, filter, stream } of streams)
    exchanges.push({ method, params: [filter], result: (await stream.atLeast(1))[0] });
  client.socket.close();

  await call('sui_getTransactionBlock', digest, WHOLE_TRANSACTION);
  await call(
    'sui_multiGetTransactionBlocks',
    [digest, showcase.published.digest, staked.digest],
    WHOLE_TRANSACTION,
  );
  await call(
    'suix_queryTransactionBlocks',
    { filter: { FromAddress: me }, options: SHOW_ALL },
    null,
    10,
    true,
  );
  await call('suix_queryTransactionBlocks', { options: SHOW_ALL }, null, 50, true);
  await call('sui_getTotalTransactionBlocks');
  await call('sui_getEvents', digest);
  await call('suix_queryEvents', { MoveEventType: showcase.type('Tick') }, null, 1, false);

  const { data } = await call('sui_getObject', sample, WHOLE_OBJECT);
  await call('sui_multiGetObjects', [packageId, '0x6', '0xdead'], WHOLE_OBJECT);
  await call('sui_tryGetPastObject', sample, Number(data.version), WHOLE_OBJECT);
  const versions = ['0', data.version, '999999'].map((version) => ({ objectId: sample, version }));
  await call('sui_tryMultiGetPastObjects', versions, WHOLE_OBJECT);
  await call(
    'suix_getOwnedObjects',
    me,
    { filter: { MatchAll: [{ Package: packageId }] }, options: WHOLE_OBJECT },
    null,
    5,
  );
  await call('suix_getDynamicFields', sample, null, 10);
  await call('suix_getDynamicFieldObject', sample, { type: 'u8', value: 1 });

  for (let round = 0; round < 3; round++) await node.fund(me, 5_000_000_000);
  const [coin, second] = (await call('suix_getCoins', me, SUI, null, 2)).data.map(
    (each: any) => each.coinObjectId,
  );
  await call('suix_getAllCoins', me, null, 10);
  await call('suix_getBalance', me, SUI);
  await call('suix_getAllBalances', me);
  await call('suix_getCoinMetadata', SUI);
  await call('suix_getTotalSupply', SUI);

  await call('sui_getNormalizedMoveModulesByPackage', packageId);
  await call('sui_getNormalizedMoveModule', '0x2', 'coin');
  await call('sui_getNormalizedMoveStruct', packageId, 'showcase', 'Sample');
  await call('sui_getNormalizedMoveFunction', '0x2', 'coin', 'split');
  await call('sui_getMoveFunctionArgTypes', '0x2', 'coin', 'split');

  await call('sui_getChainIdentifier');
  await call('sui_getCheckpoint', await call('sui_getLatestCheckpointSequenceNumber'));
  await call('sui_getCheckpoints', null, 20, false);
  await call('sui_getProtocolConfig');
  await call('suix_getReferenceGasPrice');
  await call('suix_getCommitteeInfo', '0');
  await call('suix_getValidatorsApy');
  await call('suix_getStakes', me);
  await call('suix_getStakesByIds', [stake]);

  await call('suix_resolveNameServiceAddress', 'example.sui');
  await call('suix_resolveNameServiceNames', me, null, 1);
  const login = await (await node.zkLogin({ sub: 'alice' })).signPersonalMessage(Uint8Array.of(1));
  await call('sui_verifyZkLoginSignature', login.bytes, login.signature, 'PersonalMessage', me);

  const built = await compileFixture('test/packages/showcase');
  const tickCall = {
    packageObjectId: packageId,
    module: 'showcase',
    function: 'tick',
    arguments: ['0', '1'],
  };
  await call('unsafe_transferObject', me, sample, null, BUDGET, other);
  await call('unsafe_transferSui', me, coin, BUDGET, other, '7');
  await call('unsafe_pay', me, [coin], [other], ['7'], null, BUDGET);
  await call('unsafe_paySui', me, [coin], [other], ['7'], BUDGET);
  await call('unsafe_payAllSui', me, [coin, second], other, BUDGET);
  await call('unsafe_splitCoin', me, coin, ['1', '2'], null, BUDGET);
  await call('unsafe_splitCoinEqual', me, coin, '3', null, BUDGET);
  await call('unsafe_mergeCoins', me, coin, second, null, BUDGET);
  await call('unsafe_moveCall', me, '0x2', 'pay', 'split', [SUI], [coin, '5'], null, BUDGET, 'Commit');
  await call('unsafe_batchTransaction', me, [{ moveCallRequestParams: tickCall }], null, BUDGET);
  await call('unsafe_publish', me, built.modules, built.dependencies, null, BUDGET);
  await call('unsafe_requestAddStake', me, [coin], '2000000000', validator, null, BUDGET);
  await call('unsafe_requestWithdrawStake', me, stake, null, BUDGET);
  return exchanges;
}
