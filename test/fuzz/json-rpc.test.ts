import { Transaction } from '@mysten/sui/transactions';
import { beforeAll, expect, test } from 'vitest';
import { openRpcDocument } from '../../server/json-rpc/document.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { callEveryMethod, WHOLE_OBJECT } from '../json-rpc/every-method.js';
import { connect } from '../json-rpc/socket.js';
import { SHOW_ALL } from '../support/node.js';
import { useArena } from './arena.js';
import type { Dice } from './dice.js';
import { JsonMutator } from './json.js';
import { liveObjects, typeText } from './move-values.js';

const SUI = '0x2::sui::SUI';
const arena = useArena();
const mutator = new JsonMutator((dice) => typeText(dice, arena.chain));
type Call = [method: string, ...params: unknown[]];
const reads: Call[] = [];
const streams: Call[] = [];
let controls: Call[];

beforeAll(async () => {
  const { node } = arena;
  const me = node.accounts[0].address;
  const calls: Call[] = [];
  const exchanges = await callEveryMethod(node);
  await node.execute(deposit);
  for (const { method, params, result } of exchanges) {
    calls.push([method, ...params]);
    const cursor = (result as any)?.nextCursor;
    const position = params.indexOf(null);
    if (cursor && position >= 0) calls.push([method, ...params.with(position, cursor)]);
    if (!method.includes('Normalized')) mutator.learn([params, result]);
  }
  const { id, packageId, type } = exchanges.find(({ method }) => method === 'sui_getEvents').result[0];
  const module = { package: packageId, module: 'showcase' };
  const eventFilters = [
    { All: [] },
    { Transaction: id.txDigest },
    { MoveModule: module },
    { MoveEventModule: module },
    { TimeRange: { startTime: '0', endTime: '1800000000000' } },
  ];
  const transactionFilters = [
    { Checkpoint: '3' },
    { MoveFunction: { ...module, function: 'tick' } },
    { InputObject: '0x5' },
    { ChangedObject: '0x5' },
    { ToAddress: me },
    { FromAndToAddress: { from: me, to: me } },
    { FromOrToAddress: { addr: me } },
    { TransactionKind: 'ProgrammableTransaction' },
  ];
  const objectFilters = [
    { StructType: '0x2::coin::Coin' },
    { MatchNone: [{ MoveModule: module }, { Version: '3' }] },
    { MatchAny: [{ ObjectIds: ['0x5'] }, { AddressOwner: me }] },
  ];
  const field = { MoveEventField: { path: '/number', value: '1' } };
  const commands = [
    { splitCoins: { coin: 'gas', amounts: [5, '6'] } },
    { mergeCoins: { destination: { result: [0, 0] }, sources: [{ result: [0, 1] }] } },
    { makeMoveVec: { type: 'vector<u8>', elements: ['0x00', [1]] } },
    { moveCall: { target: '0x2::clock::timestamp_ms', typeArguments: [], arguments: ['0x6'] } },
    { transferObjects: { objects: [{ result: [0, 0] }], address: me } },
  ];
  calls.push(
    ['mock_buildTransaction', me, commands],
    ...eventFilters.map((filter): Call => ['suix_queryEvents', filter, id, 5, true]),
    ...transactionFilters.map(
      (filter): Call => ['suix_queryTransactionBlocks', { filter }, id.txDigest, 5, true],
    ),
    ...objectFilters.map((filter): Call => ['suix_getOwnedObjects', me, { filter }, '0x1', 5]),
    ['suix_getCurrency', SUI],
    ['suix_subscribeEvent', { Or: [field, { And: [{ MoveEventType: type }, { Package: packageId }] }] }, id],
    ['suix_subscribeTransaction', { ToAddress: me }, id.txDigest],
    ['mock_subscribeCheckpoint', '1'],
    ['mock_subscribeEpoch', '0'],
    ['mock_subscribeEpoch', [{ count: 0, hash: '' }], true],
    ['suix_subscribeEvent', { All: [] }, 'earliest', true],
    ...[
      'suix_unsubscribeEvent',
      'suix_unsubscribeTransaction',
      'mock_unsubscribeCheckpoint',
      'mock_unsubscribeEpoch',
      'mock_getPosition',
    ].map((name): Call => [name, 1]),
  );
  for (const call of calls)
    if (call.length > 1) (/subscribe|Position/.test(call[0]) ? streams : reads).push(call);
  controls = [
    ['mock_advanceEpoch', 1],
    ['mock_createCheckpoint', 1],
    ['mock_advanceClock', '1000'],
    ['mock_setClock', '1800000000000'],
    ['mock_setClock', '8640000000000000'],
    ['mock_revert', await node.snapshot()],
    ['mock_fund', me, '1000', SUI],
    ['mock_fund', me, '1000', type],
    ['mock_deleteSnapshot', await node.snapshot()],
    ['mock_finalizeCurrency', SUI],
    ['mock_runTransaction', '0xb0b', commands, '50000000', false],
    ['mock_addJwk', 'https://example.com', { keys: [{ kid: '1', n: 'AQ', kty: 'RSA' }] }],
    ['mock_impersonate', me],
    ['mock_stopImpersonating', me],
    ['mock_traceTransaction', id.txDigest],
    ['mock_getSource', '0x2', 'coin'],
    [
      'mock_injectFault',
      { method: 'sui_getEvents', count: 2, error: { message: 'Busy', code: 5 }, delayMs: 1 },
    ],
    ['mock_clearFaults', { method: 'sui_getEvents' }],
    ['mock_setObject', { type: `0x2::coin::Coin<${SUI}>`, owner: me, fields: { balance: '5' } }],
  ];
  mutator.learn([calls, controls]);
});

function deposit(tx: Transaction) {
  const recipient = tx.pure.address(arena.node.accounts[0].address);
  tx.moveCall({
    target: '0x2::coin::send_funds',
    typeArguments: [SUI],
    arguments: [tx.splitCoins(tx.gas, [5]), recipient],
  });
}

function mutated(dice: Dice, [method, ...params]: Call): Call {
  let changed = params;
  for (let count = 1 + dice.below(2); count > 0; count--) changed = [mutator.mutate(dice, changed)].flat();
  return [method, ...changed];
}

/** The work that the node does for itself, and the reads that depend on it, after `cause` was accepted. */
async function expectAbleToGoOn(cause: unknown) {
  const { node, chain } = arena;
  chain.faults.clear();
  const [me, signer] = [node.accounts[0].address, node.signers[2]];
  const sender = signer.toSuiAddress();
  const gas = await arena.mustAnswer(cause, 'mock_fund', sender, '1000000000');
  if (!gas) return;
  const tx = new Transaction();
  deposit(tx);
  tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
  const shared = (id: string) =>
    tx.sharedObjectRef({ objectId: id, initialSharedVersion: 1, mutable: false });
  tx.moveCall({ target: '0x2::random::new_generator', arguments: [shared('0x8')] });
  const { id, version, digest } = chain.ledger.getObject(gas.objectId);
  tx.setGasPayment([{ objectId: id, version: String(version), digest }]);
  tx.setGasBudget(500_000_000);
  tx.setGasPrice(1000);
  tx.setSender(sender);
  const { bytes, signature } = await tx.sign({ signer });
  const result = await arena.mustAnswer(cause, 'sui_executeTransactionBlock', bytes, [signature], SHOW_ALL);
  if (result?.effects.status.error)
    arena.report(`A plain transaction failed: ${result.effects.status.error}`, cause);
  await arena.mustAnswer(cause, 'mock_advanceEpoch');
  if ((await arena.mustAnswer(cause, 'suix_getLatestSuiSystemState'))?.safeMode)
    arena.report('Safe mode', cause);
  for (const method of ['suix_getAllBalances', 'suix_getAllCoins']) await arena.mustAnswer(cause, method, me);
  for (const call of [
    ['suix_getValidatorsApy'],
    ['suix_getStakes', me],
    ['suix_getCoinMetadata', SUI],
    ['suix_getCurrency', SUI],
  ])
    await arena.call(...(call as Call));
}

test('every method that takes parameters has a request to start from', () => {
  const covered = [...reads, ...streams, ...controls].map(([method]) => method);
  const all = openRpcDocument().methods.filter((method) => method.params.length > 0 && !method['x-alias-of']);
  expect(all.map(({ name }) => name).filter((name) => !covered.includes(name))).toEqual([
    'sui_getProtocolConfig',
  ]);
});

arena.fuzz('parameters, types and cursors', { rounds: 600, leastAccepted: 0.25 }, async (dice) => {
  return !(await arena.call(...mutated(dice, dice.pick(reads)))).error;
});

arena.fuzz('subscriptions', { rounds: 40, leastAccepted: 0.15 }, async (dice) => {
  const [method, ...params] = mutated(dice, dice.pick(streams));
  const client = await connect(arena.node.wsUrl);
  const isAccepted = await arena.observe([method, ...params], async () => {
    const reply = await client.call(method, ...params).then(
      () => true,
      (error) => (error.code ? false : Promise.reject(error)),
    );
    await client.call('mock_status');
    return reply;
  });
  client.socket.terminate();
  return isAccepted;
});

arena.fuzz('controls', { rounds: 40, leastAccepted: 0.25 }, async (dice) => {
  const call = dice.oneIn(5) ? dice.pick(controls) : mutated(dice, dice.pick(controls));
  // Hundreds of epochs are allowed, but would take the time of hundreds of rounds.
  if (call[0] === 'mock_advanceEpoch' && Number(call[1]) > 9 && Number(call[1]) <= 1000) return false;
  const { error } = await arena.call(...call);
  if (!error) await expectAbleToGoOn(call);
  return !error;
});

arena.fuzz('setting any object to anything', { rounds: 50, leastAccepted: 0.2 }, async (dice) => {
  const { chain } = arena;
  const before = chain.controls.snapshot();
  const objects = liveObjects(chain).filter((object) => object.kind === 'move');
  const type = canonicalType(
    dice.pick([...new Map(objects.map((each) => [canonicalType(each.type), each.type])).values()]),
  );
  const { id } = dice.pick(objects.filter((each) => canonicalType(each.type) === type));
  const { content, owner } = (await arena.mustAnswer(id, 'sui_getObject', id, WHOLE_OBJECT)).data;
  const { id: _, ...fields } = content.fields;
  const request = {
    objectId: dice.choose(
      () => id,
      () => id,
      () => null,
      () => `0x${dice.pick(['0', '4', '9', 'a', 'f'.repeat(64)])}`,
    ),
    type,
    owner: dice.oneIn(4)
      ? dice.pick([
          'shared',
          'immutable',
          { ObjectOwner: dice.pick(objects).id },
          chain.faucetAddress,
          arena.node.accounts[0].address,
        ])
      : owner,
    fields: dice.oneIn(5) ? fields : mutator.mutate(dice, fields),
  };
  const { result } = await arena.call('mock_setObject', request);
  if (result) {
    await arena.mustAnswer(request, 'sui_getObject', result.objectId, WHOLE_OBJECT);
    await arena.mustAnswer(request, 'sui_getTransactionBlock', result.digest, SHOW_ALL);
    if (request.owner.ObjectOwner)
      await arena.mustAnswer(request, 'suix_getDynamicFields', request.owner.ObjectOwner);
    await expectAbleToGoOn(request);
  }
  chain.controls.revert(before);
  return result;
});
