import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { beforeAll, describe, expect, test } from 'vitest';
import { fieldsOf, pay, publishCounter, SOMEONE } from '../support/counter.js';
import { compileFixture } from '../support/move.js';
import { startTestNode, type TestNode, useNode } from '../support/node.js';

const node = useNode({ frozenClock: true });
let subjects: string;
let pool: string;

beforeAll(async () => {
  const published = await node.publishBuilt(await compileFixture('test/packages/controls'));
  subjects = `${published.packageId}::subjects`;
  pool = published.createdId('::Pool');
});

async function view(name: string, args: (tx: Transaction) => any[]) {
  const transactionBlock = new Transaction();
  transactionBlock.moveCall({ target: `${subjects}::${name}`, arguments: args(transactionBlock) });
  const { results } = await node.client.devInspectTransactionBlock({ sender: SOMEONE, transactionBlock });
  return Uint8Array.from(results![0].returnValues![0][0]);
}

describe('mock_fund', () => {
  test("gives SUI out of the faucet's share of the fixed supply", async () => {
    const { objectId, digest } = await node.call('mock_fund', SOMEONE, '9007199254740993');
    const { data } = await node.client.getCoins({ owner: SOMEONE });
    expect(data).toMatchObject([
      { coinObjectId: objectId, balance: '9007199254740993', previousTransaction: digest },
    ]);
    await expect(node.fund(SOMEONE, 10n ** 19n)).rejects.toThrow("SUI's fixed supply");
  });

  test('takes an amount with underscores, and none with two meanings', async () => {
    const { objectId } = await node.fund('0xa11ce', '1_000');
    const { data } = await node.client.getObject({ id: objectId, options: { showContent: true } });
    expect(data?.content).toMatchObject({ fields: { balance: '1000' } });
    await expect(node.fund('0xa11ce', '1,000')).rejects.toThrow('amount');
  });

  test('adds to the supply in a TreasuryCap, so the coin can be burnt', async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/managed-coin'));
    const coinType = `${published.packageId}::managed::MANAGED`;
    const { objectId } = await node.fund(node.accounts[0].address, 70, coinType);
    await node.fund(SOMEONE, 5, coinType);
    expect(await node.client.getTotalSupply({ coinType })).toEqual({ value: '75' });
    await node.execute((tx) =>
      tx.moveCall({
        target: `${published.packageId}::managed::burn`,
        arguments: [tx.object(published.createdId('TreasuryCap')), tx.object(objectId)],
      }),
    );
    expect(await node.client.getTotalSupply({ coinType })).toEqual({ value: '5' });
    await expect(node.fund(SOMEONE, 2n ** 64n - 5n, coinType)).rejects.toThrow('exceeds a u64');
  });

  test("finds a supply that is wrapped in a package's own object", async () => {
    await node.fund(SOMEONE, 42, `${subjects}::Share`);
    expect(bcs.u64().parse(await view('supply', (tx) => [tx.object(pool)]))).toBe('42');
  });

  test('refuses a type that does not exist', async () => {
    await expect(node.fund(SOMEONE, 1, `${subjects}::Nothing`)).rejects.toThrow('does not exist');
  });
});

describe('mock_setObject', () => {
  const fields = {
    name: 'é',
    note: null,
    points: [{ x: 7, y: `${2n ** 255n}` }],
    mood: { variant: 'Loud', fields: { volume: 3 } },
    funds: '9',
    scores: { size: 0 },
  };
  const record = (changes: object = {}) => ({
    type: `${subjects}::Record`,
    owner: SOMEONE,
    fields: { ...fields, ...changes },
  });

  test('makes an object that Move can use, and takes back the fields that a read gives', async () => {
    const { objectId } = await node.call('mock_setObject', record());
    expect(bcs.u16().parse(await view('first_x', (tx) => [tx.object(objectId)]))).toBe(7);
    const read = await fieldsOf(node, objectId);
    expect(read).toMatchObject({ name: 'é', note: null, funds: '9', mood: { variant: 'Loud' } });

    const owner = node.accounts[1].address;
    await node.setObject({
      type: `${subjects}::Record`,
      owner: { AddressOwner: owner },
      fields: { ...read, note: 'edited' },
    });
    expect(await fieldsOf(node, objectId)).toEqual({ ...read, note: 'edited' });
    await node.execute((tx) => tx.transferObjects([objectId], SOMEONE), node.signers[1]);
  });

  test('keeps a shared object usable at its initial version', async () => {
    const counter = await publishCounter(node);
    const ownerOf = async () =>
      (await node.client.getObject({ id: counter.id, options: { showOwner: true } })).data!.owner!;
    const owner = await ownerOf();
    await node.setObject({
      objectId: counter.id,
      type: `${counter.packageId}::counter::Counter`,
      owner,
      fields: { value: 41n, locked_until_ms: 0 },
    });
    await node.execute(counter.increment);
    expect([await counter.value(), await ownerOf()]).toEqual([42, owner]);
  });

  test('puts a dynamic field where Move looks for it', async () => {
    await node.setObject({
      type: '0x2::dynamic_field::Field<u64, u64>',
      owner: { ObjectOwner: pool },
      fields: { name: 1, value: 99 },
    });
    expect(bcs.u64().parse(await view('field', (tx) => [tx.object(pool), tx.pure.u64(1)]))).toBe('99');
  });

  test('SUI made from nothing can be spent, and epochs go on', async () => {
    const owner = node.accounts[2].address;
    const { objectId } = await node.setObject({
      objectId: '0x1234',
      type: '0x2::coin::Coin<0x2::sui::SUI>',
      owner,
      fields: { balance: 5 },
    });
    await node.execute((tx) => tx.mergeCoins(tx.gas, [objectId]), node.signers[2]);
    await node.advanceEpoch();
    await expect(
      node.setObject({ objectId, type: '0x2::coin::Coin<0x2::sui::SUI>', owner, fields: { balance: 5 } }),
    ).rejects.toThrow('was deleted');
  });

  test.each<[string, () => any]>([
    [
      'fields.points[0].x must be a whole number from 0 to 65535',
      () => record({ points: [{ x: 65536, y: 0 }] }),
    ],
    ['fields.name is missing', () => record({ name: undefined })],
    ['fields has no field "extra"', () => record({ extra: 1 })],
    ['fields.name must be a string', () => record({ name: 5 })],
    ['one of Calm, Loud', () => record({ mood: 'Sad' })],
    ["Sui's limit is 256000", () => record({ name: 'x'.repeat(256_000) })],
    ['lacks the key ability', () => ({ ...record(), type: `${subjects}::Point` })],
    ['cannot change its type', () => ({ ...record(), objectId: pool })],
    ['is a package', () => ({ ...record(), objectId: '0x2' })],
    [
      'kept by the node',
      () => ({ objectId: '0x6', type: '0x2::clock::Clock', owner: 'shared', fields: { timestamp_ms: 0 } }),
    ],
    ['owner', () => ({ ...record(), owner: 'nobody' })],
  ])('changes nothing and says: %s', async (message, request) => {
    const before = await node.status();
    await expect(node.setObject(request())).rejects.toThrow(message);
    expect(await node.status()).toEqual(before);
  });
});

describe('impersonation', () => {
  async function sendAs(target: TestNode, sender: string, signer?: (typeof node.signers)[0]) {
    await target.fund(sender, 10n ** 10n);
    const transaction = new Transaction();
    transaction.setSender(sender);
    pay(SOMEONE, 1)(transaction);
    const transactionBlock = await transaction.build({ client: target.client });
    const signature = signer ? [(await signer.signTransaction(transactionBlock)).signature] : [];
    return (
      await target.client.executeTransactionBlock({
        transactionBlock,
        signature,
        options: { showEffects: true },
      })
    ).effects!.status.status;
  }
  const whale = `0x${'b'.repeat(64)}`;

  test('takes an empty signature list while it lasts, and still checks a signature that is present', async () => {
    await expect(sendAs(node, whale)).rejects.toThrow(/signature/i);
    expect(await node.call('mock_impersonate', whale)).toBe(true);
    expect(await sendAs(node, whale)).toBe('success');
    await expect(sendAs(node, whale, node.signers[0])).rejects.toThrow(/signature/i);
    await expect(sendAs(node, SOMEONE)).rejects.toThrow(/signature/i);
    expect(await node.call('mock_stopImpersonating', whale)).toBe(true);
    await expect(sendAs(node, whale)).rejects.toThrow(/signature/i);
  });

  test('can be on for every sender', async () => {
    const open = await startTestNode({ autoImpersonate: true });
    expect(await sendAs(open, whale)).toBe('success');
    await open.close();
  });
});

describe('faults', () => {
  const method = 'suix_getReferenceGasPrice';

  test('an error is given the asked number of times, to that method alone', async () => {
    await node.call('mock_injectFault', { method, count: 2, error: { code: -32050, message: 'Try later' } });
    expect(await node.client.getChainIdentifier()).toBe(node.chainId);
    await expect(node.call(method)).rejects.toMatchObject({ code: -32050, message: 'Try later' });
    await expect(node.call(method)).rejects.toThrow('Try later');
    expect(await node.call(method)).toBe('1000');
  });

  test('a drop closes the connection and runs nothing', async () => {
    const before = await node.status();
    await node.injectFault({ method: 'sui_executeTransactionBlock', drop: true });
    await expect(node.execute(pay(SOMEONE, 1))).rejects.toThrow('fetch failed');
    expect(await node.status()).toEqual(before);
  });

  test('a delayed call is overtaken, and closing the node ends it', async () => {
    const other = await startTestNode();
    await other.injectFault({ method, delayMs: 600_000 });
    const calls = [other.call(method), other.call(method)];
    expect(await Promise.race(calls)).toBe('1000');
    const settled = Promise.allSettled(calls);
    await other.close();
    expect((await settled).map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  });

  test('can be cleared, and must say what to do', async () => {
    await node.injectFault({ method, count: 5, error: 'no' });
    expect(await node.call('mock_clearFaults')).toBe(true);
    expect(await node.call(method)).toBe('1000');
    await expect(node.injectFault({ method })).rejects.toThrow(/error.*delayMs.*drop/);
  });
});

describe('mock_traceTransaction', () => {
  test('gives the call tree with arguments, results and printed output', async () => {
    const { digest } = await node.execute((tx) =>
      tx.moveCall({ target: `${subjects}::double`, arguments: [tx.pure.u64(21)] }),
    );
    const u64 = (value: string) => ({ type: 'u64', value });
    expect(await node.call('mock_traceTransaction', digest)).toMatchObject({
      status: 'success',
      failure: null,
      output: [expect.stringContaining('21')],
      calls: [
        {
          function: 'double',
          arguments: [u64('21')],
          results: [u64('42')],
          calls: [
            { function: 'print', isNative: true },
            { function: 'add', arguments: [u64('21'), u64('21')] },
          ],
        },
      ],
    });
  });

  test('explains an abort as it happened, whatever came after', async () => {
    const counter = await publishCounter(node);
    await node.execute(counter.lock(1000));
    const { digest } = await node.attempt(counter.increment);
    await node.advanceClock(1000);
    await node.advanceEpoch();
    await node.execute(counter.increment);
    expect(await node.traceTransaction(digest)).toMatchObject({
      status: 'failure',
      calls: [
        { function: 'increment', results: null, arguments: [{ value: { id: counter.id, value: '0' } }, {}] },
      ],
      failure: {
        command: 0,
        constant: { name: 'ELocked', value: 'The counter is locked' },
        location: { package: counter.packageId, module: 'counter', function: 'assert_unlocked' },
        callStack: [{ function: 'assert_unlocked' }, { function: 'increment' }],
      },
    });
  });
});
