import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { openInstance, serve } from '../../server/launch.js';
import { createMockNode } from '../../server/library/mock-node.js';
import { logNode } from '../../server/node-log.js';
import { readOptions } from '../../server/options.js';
import { packagePath } from '../../src/types/package-root.js';
import { long, post } from '../resolver/shop.js';
import { connect } from './socket.js';

const settings = readOptions({ publish: [packagePath('fixtures/counter')], frozenClock: true });
const instance = await openInstance(settings);
const { endpoints, close } = await serve(instance, settings);
const node = createMockNode(instance, close);
const { counter } = node.packages;
const owner = node.accounts[0].address;
let hints: string[] = [];
let nft: string;

logNode(instance.node, (line) => line.startsWith('hint: ') && hints.push(line));
beforeAll(async () => {
  nft = (await node.publish(packagePath('fixtures/nft'))).packageId;
});
beforeEach(() => {
  hints = [];
});
afterAll(close);

const call = (method: string, params: unknown = []) => post(endpoints.url, method, params);
const errorOf = async (method: string, params?: unknown) => (await call(method, params)).error;
const short = (address: string) => address.replace(/^0x0+/, '0x');

test('a control refuses an unknown name when one of its own is left out', async () => {
  const before = await node.status();
  for (const [method, params, advice] of [
    ['mock_fund', { address: '0xb0b', amount: 1, type: '0x2::sui::SUI' }, 'did you mean coinType?'],
    ['mock_advanceEpoch', { epochs: 5 }, 'epochs is not one of count'],
    ['mock_createCheckpoint', { cout: 5 }, 'did you mean count?'],
    ['mock_advanceClock', { ms: 5 }, 'ms is not one of milliseconds'],
    ['mock_subscribeEpoch', { from: 0 }, 'from is not one of cursor'],
    ['mock_clearFaults', { name: 'faucet' }, 'method'],
    ['mock_injectFault', { method: 'faucet', drop: true, times: 2 }, 'times is not one of'],
    [
      'mock_setObject',
      { id: '0x99', type: '0x2::bag::Bag', owner, fields: { size: 0 } },
      'id is not one of objectId',
    ],
    ['executeTransaction', { sender: '0xb0b', commands: [], dryrun: true }, 'did you mean dryRun?'],
  ] as const) {
    expect(await errorOf(method, params)).toMatchObject({
      code: -32602,
      message: expect.stringContaining(advice),
    });
  }
  expect(await node.status()).toEqual(before);
  expect((await call('mock_advanceEpoch', { count: 2, note: 'all are given' })).result.epoch).toBe('2');
});

test("Sui's methods ignore what Sui ignores, and the log says so once", async () => {
  const query = { All: [] };
  const oldestFirst = (await call('suix_queryEvents', { query })).result;
  for (const _ of [1, 2])
    expect((await call('queryEvents', { query, order: 'descending' })).result).toEqual(oldestFirst);
  await call('getObject', ['0x6', { showContents: true }]);
  await call('suix_getOwnedObjects', [owner, { options: { show_type: true } }]);
  await call('suix_getAllBalances', [owner, '0x2::sui::SUI']);
  await call('getObject', ['0x6', { showContent: true }, null]);
  expect(hints).toEqual([
    'hint: suix_queryEvents ignores a parameter: order is unknown; did you mean descending_order?\n',
    expect.stringContaining('options.showContents is unknown; did you mean showContent?'),
    expect.stringContaining('query.options.show_type is unknown; did you mean showType?'),
    expect.stringContaining('suix_getAllBalances ignores all but 1'),
  ]);
  expect((await errorOf('getObject', { id: '0x6' })).data).toBe(
    'object_id is missing; id is not one of object_id, options',
  );
});

test.each([
  ['sui_getCurrency', 'suix_getCurrency'],
  ['getBalance', 'suix_getBalance'],
  ['advanceEpoch', 'mock_advanceEpoch'],
  ['suix_getOwnedObject', 'suix_getOwnedObjects'],
  ['sui_executeTransaction', 'executeTransaction'],
  ['sui_dryRunTransaction', 'sui_dryRunTransactionBlock'],
  ['evm_snapshot', 'mock_snapshot'],
])('%s is not found, and the error names %s', async (method, nearest) => {
  expect(await errorOf(method)).toEqual({
    code: -32601,
    message: 'Method not found',
    data: `Did you mean ${nearest}?`,
  });
});

test('a name that is like none gets the list', async () => {
  expect((await errorOf('eth_blockNumber')).data).toBe('rpc.discover lists the methods');
});

test("a type without its address is refused with the package's ID", async () => {
  const events = (type: string) => errorOf('queryEvents', [{ MoveEventType: type }]);
  expect((await events('counter::counter::Incremented')).data).toContain(
    `needs its package's address, as in 0x2::sui::SUI. The package counter is ${short(counter)}`,
  );
  for (const type of ['nft::nft::Minted', 'nft::Minted', '0x2::display::DisplayCreated<Minted>'])
    expect((await events(type)).data).toContain(`The chain has ${short(nft)}::nft::Minted`);
  expect((await events('capy::capy::Plain')).data).toMatch(
    /needs its package's address, as in 0x2::sui::SUI$/,
  );
  expect(await errorOf('getCurrency', ['sui::sui::SUI'])).toMatchObject({
    message: expect.stringMatching(/^Invalid struct type: sui::sui::SUI/),
    data: 'The package sui is 0x2',
  });
  const commands = [{ moveCall: { target: 'nft::nft::mint' } }];
  expect((await errorOf('executeTransaction', { sender: owner, commands })).message).toContain(
    `${short(nft)}::nft::mint`,
  );
  await expect(node.fund('0xb0b', 1, 'SUI')).rejects.toThrow(
    /address, as in 0x2::sui::SUI: The chain has 0x2::sui::SUI$/,
  );
});

test('a query that can match nothing gets an empty page, and a line in the log', async () => {
  const cases: [string, unknown[], string][] = [
    ['queryEvents', [{ MoveEventType: '0x2::display::DisplayCreated' }], '0x2::display::DisplayCreated<T>'],
    ['queryEvents', [{ MoveEventType: `${counter}::counter::Increment` }], 'did you mean Incremented?'],
    [
      'queryEvents',
      [{ MoveEventType: '0x2::display::DisplayCreated<0x9::a::B>' }],
      '0x9::a::B does not exist',
    ],
    ['queryEvents', [{ MoveEventModule: { package: counter, module: 'count' } }], 'did you mean counter?'],
    ['queryEvents', [{ MoveModule: { package: '0x2', module: 'display' } }], 'only the other matches here'],
    [
      'suix_queryTransactionBlocks',
      [{ filter: { MoveFunction: { package: nft, module: 'nft', function: 'mnt' } } }],
      'mint?',
    ],
    [
      'suix_getOwnedObjects',
      [owner, { filter: { StructType: '0x7::coin::Coin' } }],
      'there is no package 0x7',
    ],
    ['suix_getCoins', [owner, '0x2::coin::Coin<0x2::sui::SUI>'], 'is 0x2::sui::SUI, without Coin<…>'],
  ];
  for (const [method, params, advice] of cases) {
    expect((await call(method, params)).result.data).toEqual([]);
    expect(hints.splice(0)).toEqual([expect.stringContaining(advice)]);
  }
  await call('queryEvents', [{ MoveEventType: `${counter}::counter::Incremented` }]);
  await call('suix_getOwnedObjects', [long('0xb0b'), { filter: { StructType: '0x2::coin::Coin' } }]);
  await call('suix_getBalance', [long('0xb0b'), '0x2::sui::SUI']);
  expect(hints).toEqual([]);

  const client = await connect(endpoints.wsUrl);
  onTestFinished(() => client.socket.close());
  await client.call('suix_subscribeEvent', { Any: [{ MoveEventType: '0x2::display::VersionUpdated' }] });
  expect(hints).toEqual([expect.stringContaining('suix_subscribeEvent finds nothing: the type is')]);
});

test('a short address is refused with its long form', async () => {
  const longForm = `the long form of 0xb0b is ${long('0xb0b')}`;
  for (const [method, params] of [
    ['suix_getBalance', ['0xb0b']],
    ['queryEvents', [{ Sender: '0xb0b' }]],
    ['suix_queryTransactionBlocks', [{ filter: { FromAddress: '0xb0b' } }]],
  ] as const) {
    expect(await errorOf(method, params)).toEqual({
      code: -32602,
      message: 'Invalid params',
      data: expect.stringContaining(longForm),
    });
  }
  const body = JSON.stringify({ FixedAmountRequest: { recipient: '0xb0b' } });
  expect(await (await fetch(`${endpoints.faucetUrl}/v2/gas`, { method: 'POST', body })).text()).toContain(
    longForm,
  );
});

test('a coin that was just published has no currency until it is finalized', async () => {
  const { packageId } = await node.publish(packagePath('fixtures/regulated-coin'));
  const type = `${packageId}::regulated_coin::REGULATED_COIN`;
  expect(hints.splice(0)).toEqual([expect.stringMatching(/REGULATED_COIN is not .*finalize_registration/)]);
  expect((await call('getCurrency', [type])).result).toBeNull();
  expect(hints).toEqual([
    expect.stringMatching(/^hint: suix_getCurrency finds nothing: .*finalize_registration/),
  ]);

  const finalized = await node.finalizeCurrency(type);
  expect((await call('getCurrency', [type])).result).toMatchObject({ id: finalized.objectId, symbol: 'REG' });
  expect(await node.finalizeCurrency(type)).toEqual(finalized);
  await expect(node.finalizeCurrency(`${nft}::nft::NFT`)).rejects.toThrow('no package has made a currency');
  const legacy = await node.publish(packagePath('fixtures/managed-coin'));
  await expect(node.finalizeCurrency(`${legacy.packageId}::managed::MANAGED`)).rejects.toThrow(
    'migrate_legacy_metadata',
  );
});

test("a client's text cannot forge a line of the log", async () => {
  await call('getObject', { object_id: '0x6', 'x\ntx forged\u001b[2J': 1 });
  expect(hints).toEqual([expect.stringMatching(/^[^\n\p{Cc}]*\n$/u)]);
});
