import { bcs } from '@mysten/sui/bcs';
import { coinWithBalance, Transaction } from '@mysten/sui/transactions';
import fc from 'fast-check';
import { Transaction as TransactionV1 } from 'sui-v1/transactions';
import { describe, expect, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';
import { checkReply } from '../support/reply-schemas.js';
import { long, post, SHOP, useShop } from './shop.js';

const node = useNode({ frozenClock: true });
const shop = useShop(node);
const SUI = 1_000_000_000n;

const send = (commands: unknown[], more: object = {}) =>
  post(node.url, 'mock_runTransaction', { sender: '0xb0b', commands, ...more });
async function run(commands: unknown[], more?: object) {
  const { result, error } = await send(commands, more);
  expect(error ?? result.error).toBeUndefined();
  return result;
}
const createdOf = (result: any, name: string): string =>
  result.objectChanges.find((change: any) => change.type === 'created' && change.objectType.includes(name))
    .objectId;
const buyItem = async (recipient = '0xb0b') => createdOf(await run(shop.purchase(recipient)), '::Item');
const count = () => node.client.getTotalTransactionBlocks();
const balanceOf = async (owner: string) =>
  (await node.client.getBalance({ owner: long(owner) })).totalBalance;
const toBytes = (type: string, value: unknown) => ({
  moveCall: { target: '0x1::bcs::to_bytes', typeArguments: [type], arguments: [value] },
});

test('executeTransaction runs commands as a sender who has no key and no SUI', async () => {
  const params = { sender: '0xa11ce', commands: shop.purchase('0x77') };
  const { result } = await post(node.url, 'executeTransaction', params);
  checkReply('mock_runTransaction', result);
  expect(result).toMatchObject({
    status: 'success',
    topUp: { amount: String(1000n * SUI) },
    events: [{ sender: long('0xa11ce'), parsedJson: { note: 'a note', paid: '1000' } }],
  });
  expect(result.balanceChanges).toContainEqual({
    owner: { AddressOwner: long('0x5') },
    coinType: '0x2::sui::SUI',
    amount: '1000',
  });
  expect((await node.latestObject('0x77', 'Item')).objectId).toBe(createdOf(result, '::Item'));
  const again = await post(node.url, 'executeTransaction', [params]);
  expect([again.result.status, again.result.topUp]).toEqual(['success', undefined]);
});

test("bytes and signatures stay as they are, and Sui's own name takes nothing else", async () => {
  const { result } = await post(node.url, 'mock_buildTransaction', {
    sender: node.accounts[0].address,
    commands: shop.purchase('0x77'),
  });
  const unsigned = await post(node.url, 'executeTransaction', {
    txBytes: result.txBytes,
    signatures: [],
    sender: '0x1',
  });
  expect(unsigned.error.code).toBe(-32002);
  const { signature } = await node.signers[0].signTransaction(Buffer.from(result.txBytes, 'base64'));
  const signed = await post(node.url, 'executeTransaction', [
    result.txBytes,
    [signature],
    { showEffects: true },
  ]);
  expect(signed.result.effects.status).toEqual({ status: 'success' });
  const plain = await post(node.url, 'sui_executeTransactionBlock', { sender: '0xb0b', commands: [] });
  expect(plain.error.data).toContain('tx_bytes is missing');
});

test('the bytes are those that the SDK builds', async () => {
  const sender = node.accounts[0].address;
  const tx = new Transaction();
  tx.setSender(sender);
  const coin = tx.splitCoins(tx.gas, [1000]);
  const item = tx.moveCall({
    target: `${shop.packageId}::shop::buy`,
    arguments: [tx.object(shop.id), coin, tx.pure.string('a note')],
  });
  tx.transferObjects([item], long('0x77'));
  const params = { sender, commands: shop.purchase('0x77') };
  const built = async (more: object) =>
    (await post(node.url, 'mock_buildTransaction', { ...params, ...more })).result;
  const kind = await tx.build({ client: node.client, onlyTransactionKind: true });
  expect(await built({ kindOnly: true })).toEqual({ txBytes: Buffer.from(kind).toString('base64') });
  expect(await built({})).toEqual({
    txBytes: Buffer.from(await tx.build({ client: node.client })).toString('base64'),
  });
});

test('a value is encoded as the SDK encodes it', async () => {
  const STRING = '0x1::string::String';
  const option = (type: string) => `0x1::option::Option<${type}>`;
  const bytes = bcs.vector(bcs.u8());
  const cases: [string, unknown, { toBytes(): Uint8Array }][] = [
    ['bool', true, bcs.bool().serialize(true)],
    ['u8', '255', bcs.u8().serialize(255)],
    ['u16', '0xff00', bcs.u16().serialize(0xff00)],
    ['u32', { value: 5, type: 'u32' }, bcs.u32().serialize(5)],
    ['u64', 2 ** 53 - 1, bcs.u64().serialize(2 ** 53 - 1)],
    ['u128', '1_000', bcs.u128().serialize(1000)],
    ['u256', String(2n ** 256n - 1n), bcs.u256().serialize(2n ** 256n - 1n)],
    ['address', '0xB0B', bcs.Address.serialize('0xb0b')],
    ['0x2::object::ID', '0x6', bcs.Address.serialize('0x6')],
    [STRING, 'gas', bcs.string().serialize('gas')],
    [STRING, '0x12 é', bcs.string().serialize('0x12 é')],
    ['0x1::ascii::String', '', bcs.string().serialize('')],
    ['vector<u8>', 'hi', bytes.serialize([104, 105])],
    ['vector<u8>', '0x00ff', bytes.serialize([0, 255])],
    ['vector<u8>', { text: '0x' }, bytes.serialize([48, 120])],
    ['vector<vector<u64>>', [[1, '2'], []], bcs.vector(bcs.vector(bcs.u64())).serialize([[1, 2], []])],
    [option('u64'), null, bcs.option(bcs.u64()).serialize(null)],
    [option('u64'), [], bcs.option(bcs.u64()).serialize(null)],
    [option('u64'), 0, bcs.option(bcs.u64()).serialize(0)],
    [option('u64'), [3], bcs.option(bcs.u64()).serialize(3)],
    [option('vector<u8>'), [3], bcs.option(bytes).serialize([3])],
    [option('vector<u8>'), { some: [] }, bcs.option(bytes).serialize([])],
    [option(option('u8')), { some: null }, bcs.vector(bytes).serialize([[]])],
    [`vector<${option(STRING)}>`, ['a', null], bcs.vector(bcs.option(bcs.string())).serialize(['a', null])],
    ['u16', { pure: 'AQI=' }, bcs.u16().serialize(0x0201)],
  ];
  const { results } = await run(
    cases.map(([type, value]) => toBytes(type, value)),
    { dryRun: true },
  );
  expect(results).toEqual(
    cases.map(([, , encoded]) => [{ type: 'vector<u8>', value: [...encoded.toBytes()] }]),
  );
});

test('coins split, merge and go into a vector, and several results are told apart', async () => {
  await run([
    { splitCoins: { coin: { gas: true }, amounts: [1, 20, 300, 4000] } },
    { mergeCoins: { destination: { result: [0, 0] }, sources: [{ result: [0, 1] }] } },
    { makeMoveVec: { elements: [{ result: [0, 2] }] } },
    {
      moveCall: {
        target: '0x2::pay::join_vec',
        typeArguments: ['0x2::sui::SUI'],
        arguments: [{ result: [0, 0] }, { result: 2 }],
      },
    },
    { transferObjects: { objects: [{ result: [0, 0] }], address: '0xc1' } },
    { transferObjects: { objects: [{ result: [0, 3] }], address: '0xc2' } },
  ]);
  expect([await balanceOf('0xc1'), await balanceOf('0xc2')]).toEqual(['321', '4000']);
});

test('objects go into vectors and options, and commands keep the numbers that the caller gave them', async () => {
  const [first, second, third] = [await buyItem(), await buyItem(), await buyItem()];
  const { result } = await send([shop.call('burn', [], null), shop.call('refuse')]);
  expect(result.error).toMatch(
    /^Command 1 \(0x\w+::shop::refuse\) failed. Aborted with code 7, in 0x\w+::shop::refuse$/m,
  );
  const { events } = await run([
    shop.call('burn', [first, second], third),
    { splitCoins: { coin: 'gas', amounts: [1000] } },
    shop.call('buy', shop.id, { result: 1 }, ''),
    shop.call('burn', [{ result: 2 }], null),
  ]);
  expect(events.map((event: any) => event.parsedJson.count)).toEqual(['3', undefined, '1']);
});

test('the signature decides whether an object is received, read or written', async () => {
  const item = await buyItem(shop.id);
  const inputsOf = (result: any) => result.transaction.data.transaction.inputs;
  expect(inputsOf(await run([shop.call('sold', shop.id)]))).toMatchObject([{ mutable: false }]);
  const taken = await run([
    shop.call('sold', shop.id),
    shop.call('take_back', shop.id, item),
    { transferObjects: { objects: [{ result: 1 }], address: '0xb0b' } },
  ]);
  expect(inputsOf(taken)).toMatchObject([{ mutable: true }, { objectType: 'receiving' }, {}]);
});

test('a value that a function writes to is shared with no other argument', async () => {
  const { results } = await run([shop.call('bump', 5, 5), shop.call('bump', 0, 5)], { dryRun: true });
  expect(results.flat().map(({ value }: any) => value)).toEqual(['5', '5']);
});

test('a package is published and upgraded', async () => {
  const { modules, dependencies, digest } = await compileSources(SHOP);
  const published = await run([
    { publish: { modules, dependencies } },
    { transferObjects: { objects: [{ result: 0 }], address: '0xb0b' } },
  ]);
  const cap = createdOf(published, 'UpgradeCap');
  const packageOf = (result: any) => result.objectChanges.find(({ type }: any) => type === 'published');
  const upgraded = await run([
    { moveCall: { target: '0x2::package::authorize_upgrade', arguments: [cap, 0, digest] } },
    { upgrade: { modules, dependencies, package: packageOf(published).packageId, ticket: { result: 0 } } },
    { moveCall: { target: '0x2::package::commit_upgrade', arguments: [cap, { result: 1 }] } },
  ]);
  const { packageId, version } = packageOf(upgraded);
  expect(version).toBe('2');
  await run([
    { moveCall: { target: `${packageId}::shop::sold`, arguments: [createdOf(published, '::Shop')] } },
  ]);
});

describe('gas', () => {
  const pay = (amount: bigint) => [
    { splitCoins: { coin: 'gas', amounts: [String(amount)] } },
    { transferObjects: { objects: [{ result: 0 }], address: '0x99' } },
  ];

  test('only gas is topped up, and a dry run tells the same as the run', async () => {
    await node.fund('0xd1', SUI);
    for (const [sender, amount, status, isToppedUp] of [
      ['0xd1', 2n * SUI, 'failure', false],
      ['0xd2', 1001n * SUI, 'failure', true],
      ['0xd3', 999n * SUI, 'success', true],
    ] as const) {
      const before = await count();
      const dry = (await send(pay(amount), { sender, dryRun: true })).result;
      expect(await count()).toBe(before);
      const real = (await send(pay(amount), { sender })).result;
      for (const result of [dry, real])
        expect([result.status, 'topUp' in result]).toEqual([status, isToppedUp]);
      expect(dry.error).toBe(real.error);
    }
  });

  test('a sender whose only coin is an input is topped up', async () => {
    const { objectId } = await node.fund('0xd4', 5n * SUI);
    await run([{ transferObjects: { objects: [objectId], address: '0xd5' } }], { sender: '0xd4' });
    expect(await balanceOf('0xd5')).toBe(String(5n * SUI));
  });

  test('an address balance pays, and can be withdrawn from', async () => {
    const call = (name: string, ...args: unknown[]) => ({
      moveCall: { target: `0x2::coin::${name}`, typeArguments: ['0x2::sui::SUI'], arguments: args },
    });
    await run([
      { splitCoins: { coin: 'gas', amounts: [String(SUI)] } },
      call('send_funds', { result: 0 }, '0xd6'),
    ]);
    const withdrawal = [
      call('redeem_funds', { withdrawal: { amount: 7 } }),
      { transferObjects: { objects: [{ result: 0 }], address: '0xd7' } },
    ];
    for (const _ of [1, 2]) expect((await run(withdrawal, { sender: '0xd6' })).topUp).toBeUndefined();
    expect(await balanceOf('0xd7')).toBe('14');
  });

  test('a budget, a price, a sponsor and a payment are kept', async () => {
    const { objectId } = await node.fund('0xd8', SUI);
    const gas = { gasBudget: 5_000_000, gasPrice: 1001, gasOwner: '0xd8', gasPayment: [objectId] };
    const { transaction } = await run([shop.call('sold', shop.id)], { sender: '0xd9', ...gas });
    expect(transaction.data.gasData).toMatchObject({
      budget: '5000000',
      price: '1001',
      owner: long('0xd8'),
      payment: [{ objectId }],
    });
    expect(await balanceOf('0xd9')).toBe('0');
    expect((await send(shop.purchase('0x1'), { gasBudget: 1_000_000 })).result.error).toContain(
      'Insufficient Gas',
    );
    expect((await send(pay(1n), { gasOwner: '0xda' })).error.message).toContain('insufficient SUI balance');
  });

  test('a refused transaction leaves no top-up', async () => {
    const theft = [{ transferObjects: { objects: [await buyItem()], address: '0xe1' } }];
    const before = await count();
    for (const gas of [{}, { gasBudget: 5_000_000 }]) {
      const { error } = await send(theft, { sender: '0xe1', ...gas });
      expect(error).toMatchObject({ code: -32002, message: expect.stringContaining('owned by') });
    }
    expect(await count()).toBe(before);
  });
});

test('a failure has its cause in words', async () => {
  const failure = async (commands: unknown[]) => {
    const { result } = await send(commands);
    expect(result).toMatchObject({
      status: 'failure',
      events: [],
      balanceChanges: [{}],
      objectChanges: expect.any(Array),
    });
    return result.error;
  };
  expect(await failure(shop.purchase('0x1', 999))).toMatch(/^Command 1 .*ETooLittle: "The price is 1000"/);
  expect(await failure(shop.purchase('0x1').slice(0, 2))).toMatch(/^Command 1 .* left its result 0 unused/);
  expect(await failure([shop.call('sold', shop.id), shop.call('sold', { result: 0 })])).toMatch(
    /^Command 1 .*argument at 0.*Expected &0x\w+::shop::Shop, but found u64/,
  );
});

test('a wrong argument is named by command, position and type, and changes nothing', async () => {
  const before = await count();
  const refusal = async (command: unknown) => {
    const { error } = await send([shop.call('sold', shop.id), command], { sender: '0xe2' });
    expect(error.code).toBe(-32602);
    return error;
  };
  expect(await refusal(shop.call('buy', shop.id, 'gas', 5))).toEqual({
    code: -32602,
    message: `Command 1 (${shop.packageId}::shop::buy), argument 2 must be 0x1::string::String: 5 is not a string`,
    data: { command: 1, argument: 2, expected: '0x1::string::String' },
  });
  const cases: [unknown, RegExp][] = [
    [shop.call('sold', '0x6'), /argument 0 must be &0x\w+::shop::Shop: 0x0+6 is a 0x2::clock::Clock/],
    [shop.call('sold', '0x123'), /argument 0 .*Object 0x0+123 does not exist/],
    [shop.call('sold', 'shop'), /argument 0 .*"shop" is not an object ID/],
    [shop.call('sold', { result: 1 }), /command 1 does not come before it/],
    [shop.call('sold'), /it takes \(&0x\w+::shop::Shop\), and was given 0 arguments/],
    [shop.call('solt'), /no function solt; did you mean sold\?/],
    [shop.call('cool', {}), /only a Move call can make one/],
    [shop.call('burn', ['0x6'], null), /argument 0 must be vector<.*Item>: 0x0+6 is a/],
    [{ moveCall: { target: '0x2::coins::zero' } }, /no module coins; did you mean coin\?/],
    [{ moveCall: { target: '0x2::coin::zero' } }, /zero takes 1 type arguments, but has 0/],
    [{ moveCall: { target: '0x2::coin::zero<u8>' } }, /types go in typeArguments/],
    [{ moveCall: { target: '0x9::coin::zero' } }, /Package 0x0+9 does not exist/],
    [
      { moveCall: { target: '0x2::coin::zero', args: [] } },
      /commands.1.moveCall.args is not one of target, /,
    ],
    [{ splitCoin: {} }, /commands.1.splitCoin is not one of moveCall, splitCoins/],
    [{ splitCoins: { coin: '0x6', amounts: [1] } }, /\(splitCoins\), coin must be a coin/],
    [
      { splitCoins: { coin: 'gas', amounts: [1, 1.5] } },
      /amounts\[1\] must be u64: 1.5 is not a whole number/,
    ],
    [{ transferObjects: { objects: ['gas'], address: 'bob' } }, /address must be address: "bob" is not an/],
    [toBytes('u8', 256), /256 is not a whole number from 0 to 255/],
    [toBytes('u8', -1), /-1 is not a whole number/],
    [toBytes('u64', 2 ** 53), /write it as a string/],
    [toBytes('u64', { value: 1, type: 'u8' }), /a u8 is not a u64/],
    [toBytes('bool', 'true'), /is not true or false/],
    [toBytes('vector<u8>', '0xabc'), /whole bytes in hex/],
    [toBytes('0x1::ascii::String', 'é'), /is not ASCII/],
    [toBytes('0x1::option::Option<vector<u8>>', []), /could be none or an empty value/],
  ];
  for (const [command, message] of cases) expect((await refusal(command)).message).toMatch(message);
  expect(await count()).toBe(before);
});

describe("the SDK's JSON", () => {
  function purchase<Tx extends Transaction | TransactionV1>(transaction: Tx) {
    const tx = transaction as Transaction;
    const item = tx.moveCall({
      target: `${shop.packageId}::shop::buy`,
      arguments: [tx.object(shop.id), tx.splitCoins(tx.gas, [1234]), tx.pure.string('json')],
    });
    tx.transferObjects([item], long('0x77'));
    return transaction;
  }

  test('is taken spread, wrapped or as text, from either version', async () => {
    for (const tx of [purchase(new Transaction()), purchase(new TransactionV1())]) {
      const withoutSender = await tx.toJSON();
      tx.setSender(long('0xf1'));
      const text = await tx.toJSON();
      for (const params of [
        JSON.parse(text),
        [JSON.parse(text)],
        [text],
        { transaction: withoutSender, sender: '0xf1' },
      ]) {
        const { result } = await post(node.url, 'executeTransaction', params);
        expect(result.events).toMatchObject([{ sender: long('0xf1'), parsedJson: { paid: '1234' } }]);
      }
      const { error } = await post(node.url, 'executeTransaction', [withoutSender]);
      expect(error.message).toBe('sender is missing');
    }
  });

  test('keeps its digest once it is built, and its expiration', async () => {
    const tx = purchase(new Transaction());
    tx.setSender(node.accounts[0].address);
    tx.setExpiration({ Epoch: 9 });
    const digest = await tx.getDigest({ client: node.client });
    expect((await post(node.url, 'executeTransaction', [await tx.toJSON()])).result.digest).toBe(digest);
  });

  test('is refused, with the way out, if it has an intent or is of the older form', async () => {
    const tx = new Transaction();
    tx.setSender(long('0xb0b'));
    tx.transferObjects([coinWithBalance({ balance: 1 })], long('0x1'));
    const text = await tx.toJSON({ supportedIntents: ['CoinWithBalance'] });
    expect((await post(node.url, 'executeTransaction', [text])).error.message).toContain(
      'toJSON({ client })',
    );
    const old = purchase(new TransactionV1()).serialize();
    expect((await post(node.url, 'executeTransaction', [old])).error.message).toContain('toJSON()');
  });

  test('no damage to it, or to plain commands, causes an internal error', async () => {
    const plain = {
      commands: [...shop.purchase('0x1'), shop.call('burn', [], null), toBytes('vector<u8>', [1])],
    };
    const requests = [plain, JSON.parse(await purchase(new Transaction()).toJSON())];
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom<unknown>('gas', '0x2', '0x6', 'u8', 'signer', 70_000, '9'.repeat(20), {
        result: [0, 9],
      }),
      fc.constantFrom<unknown>(
        { UnresolvedPure: { value: [1] } },
        { Input: 1 },
        { pure: '' },
        { object: '0x2' },
      ),
    );
    const damage = (value: any, [step, ...rest]: number[], replacement: unknown): unknown => {
      const keys =
        typeof value === 'object' && value !== null && step !== undefined ? Object.keys(value) : [];
      if (keys.length === 0) return replacement;
      const key = keys[step % keys.length];
      return Object.assign(structuredClone(value), { [key]: damage(value[key], rest, replacement) });
    };
    const paths = fc.array(fc.nat(99), { minLength: 3, maxLength: 7 });
    const batch = fc
      .sample(fc.tuple(fc.constantFrom(...requests), paths, junk), { seed: 1, numRuns: 100 })
      .map(([request, path, replacement], id) => ({
        jsonrpc: '2.0',
        id,
        method: 'mock_runTransaction',
        params: { ...(damage(request, path, replacement) as object), sender: '0xb0b', dryRun: true },
      }));
    const replies: any = await (
      await fetch(node.url, { method: 'POST', body: JSON.stringify(batch) })
    ).json();
    for (const { id, error, result } of replies) {
      if (error) expect([-32602, -32002], JSON.stringify([batch[id], error])).toContain(error.code);
      else checkReply('mock_runTransaction', result);
    }
  });
});
