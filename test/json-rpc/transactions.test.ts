import { bcs } from '@mysten/sui/bcs';
import type { Transaction } from '@mysten/sui/transactions';
import { describe, expect, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { SHOW_ALL, transactionOf, useNode } from '../support/node.js';
import { long, UNKNOWN_DIGEST, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
const SUI = '0x2::sui::SUI';
const me = () => node.accounts[0].address;

async function built(build: (tx: Transaction) => unknown) {
  const tx = await transactionOf(build);
  tx.setSenderIfNotSet(me());
  tx.setGasBudgetIfNotSet(100_000_000);
  return tx.build({ client: node.client });
}

async function signed(build: (tx: Transaction) => unknown, signer = node.signers[0]) {
  const { bytes, signature } = await signer.signTransaction(await built(build));
  return { transactionBlock: bytes, signature };
}

const inspect = async (build: (tx: Transaction) => unknown) =>
  node.client.devInspectTransactionBlock({ sender: me(), transactionBlock: await transactionOf(build) });
const pay = (tx: Transaction) => tx.transferObjects([tx.splitCoins(tx.gas, [5])], long('0x1'));

describe('an executed transaction', () => {
  test('reads back the same, with a checkpoint and a timestamp', async () => {
    const options = { ...SHOW_ALL, showRawInput: true, showRawEffects: true };
    const request = await signed(pay);
    const { confirmedLocalExecution, ...executed } = await node.client.executeTransactionBlock({
      ...request,
      options,
    });
    const { checkpoint, timestampMs, ...read } = await node.client.getTransactionBlock({
      digest: executed.digest,
      options,
    });
    expect(confirmedLocalExecution).toBe(false);
    expect(read).toEqual(executed);
    expect(await node.client.getCheckpoint({ id: checkpoint! })).toMatchObject({
      timestampMs,
      transactions: [executed.digest],
    });

    const [{ txSignatures, intentMessage }] = bcs.SenderSignedData.fromBase64(read.rawTransaction!);
    expect(txSignatures).toEqual([request.signature]);
    expect(bcs.TransactionData.serialize(intentMessage.value).toBase64()).toBe(request.transactionBlock);
    expect(bcs.TransactionEffects.parse(Uint8Array.from(read.rawEffects!)).V2).toMatchObject({
      transactionDigest: read.digest,
      gasUsed: read.effects!.gasUsed,
    });
  });

  test('has only the parts that were asked for', async () => {
    const { transactionBlock, signature } = await signed(pay);
    expect(
      await node.call('executeTransaction', transactionBlock, [signature], null, 'WaitForLocalExecution'),
    ).toEqual({
      digest: expect.any(String),
      confirmedLocalExecution: true,
    });
  });

  test('shows its inputs by the types of the parameters that take them', async () => {
    const item = await showcase.newItem();
    const { transaction } = await node.execute((tx) => {
      const { pure } = tx;
      showcase.call(
        tx,
        'take_pure',
        pure.string('é'),
        pure.vector('u8', [104, 105]),
        pure.vector('u8', [255]),
        pure.option('u64', 3),
        pure.id('0x9'),
        pure.vector('bool', [true]),
        pure.u16(300),
      );
      tx.moveCall({ target: '0x1::option::some', typeArguments: ['u8'], arguments: [pure.u8(4)] });
      tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
      showcase.call(tx, 'delete_all', tx.makeMoveVec({ elements: [tx.object(item)] }));
    });
    const call = (name: string) => ({ package: showcase.packageId, module: 'showcase', function: name });
    const { inputs, transactions } = transaction!.data.transaction as any;
    expect(inputs).toEqual([
      { type: 'pure', valueType: '0x1::string::String', value: 'é' },
      { type: 'pure', valueType: 'vector<u8>', value: 'hi' },
      { type: 'pure', valueType: 'vector<u8>', value: [255] },
      { type: 'pure', valueType: 'vector<u64>', value: ['3'] },
      { type: 'pure', valueType: '0x2::object::ID', value: long('0x9') },
      { type: 'pure', valueType: 'vector<bool>', value: [true] },
      { type: 'pure', valueType: 'u16', value: 300 },
      { type: 'pure', valueType: null, value: [4] },
      {
        type: 'object',
        objectType: 'sharedObject',
        objectId: long('0x6'),
        initialSharedVersion: '1',
        mutable: false,
      },
      {
        type: 'object',
        objectType: 'immOrOwnedObject',
        objectId: item,
        version: expect.any(String),
        digest: expect.any(String),
      },
    ]);
    expect(transactions.slice(1)).toEqual([
      {
        MoveCall: {
          package: long('0x1'),
          module: 'option',
          function: 'some',
          type_arguments: ['u8'],
          arguments: [{ Input: 7 }],
        },
      },
      {
        MoveCall: {
          package: long('0x2'),
          module: 'clock',
          function: 'timestamp_ms',
          arguments: [{ Input: 8 }],
        },
      },
      { MakeMoveVec: [null, [{ Input: 9 }]] },
      { MoveCall: { ...call('delete_all'), arguments: [{ Result: 3 }] } },
    ]);
  });

  test('lists object changes by kind, and leaves out what was unwrapped', async () => {
    const [toDelete, toWrap, toUnwrap] = [
      await showcase.newItem(),
      await showcase.newItem(),
      await showcase.newItem(),
    ];
    const box = (await showcase.keep((tx) => showcase.call(tx, 'wrap', tx.object(toUnwrap)))).createdId(
      '::Box',
    );
    const { effects, objectChanges, createdId } = await node.execute((tx) => {
      showcase.call(tx, 'delete', tx.object(toDelete));
      tx.transferObjects(
        [showcase.call(tx, 'wrap', tx.object(toWrap)), showcase.call(tx, 'unwrap', tx.object(box))],
        me(),
      );
    });
    const gas = effects!.gasObject.reference;
    expect(objectChanges!.map((change: any) => [change.type, change.objectId])).toEqual([
      ['mutated', gas.objectId],
      ['created', createdId('::Box')],
      ...[toDelete, box].sort().map((id) => ['deleted', id]),
      ['wrapped', toWrap],
    ]);
    expect(objectChanges!.at(-1)).toEqual({
      type: 'wrapped',
      sender: me(),
      objectType: showcase.type('Item'),
      objectId: toWrap,
      version: String(gas.version),
    });
    expect(effects!.unwrapped).toMatchObject([{ reference: { objectId: toUnwrap } }]);
    expect(effects!.modifiedAtVersions!.map(({ objectId }) => objectId)).toEqual(
      [gas.objectId, toDelete, toWrap, box].sort(),
    );
    expect(showcase.published.objectChanges).toContainEqual(
      expect.objectContaining({ type: 'published', version: '1', modules: ['relay', 'showcase'] }),
    );
  });

  test('lists the shared objects it used at the versions it saw', async () => {
    const { effects: created } = await node.execute((tx) => showcase.call(tx, 'share', tx.pure.u64(1)));
    const { reference, owner } = created!.created![0];
    expect(owner).toEqual({ Shared: { initial_shared_version: reference.version } });
    const read = await node.execute((tx) => showcase.call(tx, 'value', tx.object(reference.objectId)));
    const written = await node.execute((tx) =>
      showcase.call(tx, 'add', tx.object(reference.objectId), tx.pure.u64(1)),
    );
    expect([read.effects!.sharedObjects, written.effects!.sharedObjects]).toEqual([[reference], [reference]]);
  });

  test('has balance changes that include gas', async () => {
    const { effects, balanceChanges } = await node.execute(pay);
    const { computationCost, storageCost, storageRebate } = effects!.gasUsed;
    expect(balanceChanges).toEqual([
      { owner: { AddressOwner: long('0x1') }, coinType: SUI, amount: '5' },
      {
        owner: { AddressOwner: me() },
        coinType: SUI,
        amount: String(+storageRebate - +computationCost - +storageCost - 5),
      },
    ]);
  });

  test('has events whose nested structs lose their types, except inside an option', async () => {
    const { events, digest } = await node.execute((tx) =>
      tx.moveCall({ target: showcase.type('tag'), typeArguments: [SUI] }),
    );
    const point = { x: 1, y: '2' };
    expect(events).toEqual([
      {
        id: { txDigest: digest, eventSeq: '0' },
        packageId: showcase.packageId,
        transactionModule: 'showcase',
        sender: me(),
        type: showcase.type(`Tagged<${SUI}>`),
        parsedJson: {
          point,
          some: { type: showcase.type('Point'), fields: point },
          shape: { variant: 'Square', fields: { side: 9 } },
        },
        bcsEncoding: 'base64',
        bcs: Buffer.from('010200000000000000010102000000000000000009000000', 'hex').toString('base64'),
      },
    ]);
    expect(await node.call('sui_getEvents', digest)).toEqual(events);
  });
});

describe('a failure', () => {
  test('is worded as clients expect, and charges only gas', async () => {
    const { effects, balanceChanges } = await node.attempt((tx) => {
      pay(tx);
      showcase.call(tx, 'fail', tx.pure.u64(42));
    });
    const module = `ModuleId \\{ address: ${showcase.packageId.slice(2)}, name: Identifier\\("showcase"\\) \\}`;
    expect(effects!.status.error).toMatch(
      new RegExp(
        `^MoveAbort\\(MoveLocation \\{ module: ${module}, function: \\d+, instruction: 1, function_name: Some\\("fail"\\) \\}, 42\\) in command 2$`,
      ),
    );
    expect(effects!.abortError).toEqual({
      module_id: `${showcase.packageId}::showcase`,
      function: 'fail',
      error_code: 42,
    });
    expect(balanceChanges).toMatchObject([{ owner: { AddressOwner: me() } }]);
  });

  test('with a clever error gives its line and code', async () => {
    const { effects } = await node.attempt((tx) => showcase.call(tx, 'fail_cleverly'));
    expect(effects!.abortError).toMatchObject({
      function: 'fail_cleverly',
      line: expect.any(Number),
      error_code: 7,
    });
  });
});

describe('a refusal', () => {
  test('of a signature or an input has the code -32002', async () => {
    const foreign = await signed(pay, node.signers[1]);
    await expect(node.client.executeTransactionBlock(foreign)).rejects.toMatchObject({
      code: -32002,
      message: expect.stringMatching(/^Invalid user signature: /),
    });
    const stale = await signed(pay);
    await showcase.newItem();
    const message = expect.stringMatching(
      /^Error checking transaction input objects: .*unavailable for consumption/,
    );
    await expect(node.client.executeTransactionBlock(stale)).rejects.toMatchObject({ code: -32002, message });
  });

  test('in a dry run has the code -32602', async () => {
    const transactionBlock = await built((tx) => {
      pay(tx);
      tx.setGasPrice(1);
    });
    await expect(node.client.dryRunTransactionBlock({ transactionBlock })).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining('Gas price 1 under reference gas price'),
    });
  });
});

test('an unknown transaction is an error alone, and a bare digest among several', async () => {
  await expect(node.client.getTransactionBlock({ digest: UNKNOWN_DIGEST })).rejects.toMatchObject({
    code: -32602,
    message: `Could not find the referenced transaction [TransactionDigest(${UNKNOWN_DIGEST})].`,
  });
  const { digest } = showcase.published;
  const [known, unknown] = await node.client.multiGetTransactionBlocks({
    digests: [digest, UNKNOWN_DIGEST],
    options: { showEffects: true },
  });
  expect([known.effects!.transactionDigest, unknown]).toEqual([digest, { digest: UNKNOWN_DIGEST }]);
  await expect(node.call('sui_multiGetTransactionBlocks', [digest, digest])).rejects.toThrow(
    'Input contains duplicates',
  );
});

test('every kind of system transaction renders', async () => {
  await node.advanceEpoch();
  await node.attempt((tx) =>
    tx.moveCall({ target: '0x2::random::new_generator', arguments: [tx.object.random()] }),
  );
  const kinds = new Set<string>();
  for (const order of ['ascending', 'descending'] as const) {
    const { data } = await node.client.queryTransactionBlocks({
      order,
      limit: 8,
      options: { ...SHOW_ALL, showRawInput: true },
    });
    for (const { transaction } of data) kinds.add(transaction!.data.transaction.kind);
  }
  expect([...kinds]).toEqual(
    expect.arrayContaining([
      'Genesis',
      'ConsensusCommitPrologueV4',
      'EndOfEpochTransaction',
      'RandomnessStateUpdate',
    ]),
  );
});

describe('a simulation', () => {
  test('gives what execution then gives, and commits nothing', async () => {
    const request = await signed((tx) => {
      pay(tx);
      showcase.call(tx, 'tick', tx.pure.u64(0), tx.pure.u64(1));
    });
    const dry = await node.client.dryRunTransactionBlock(request);
    await expect(node.client.getTransactionBlock({ digest: dry.effects.transactionDigest })).rejects.toThrow(
      'Could not find',
    );
    const { effects, events, objectChanges, balanceChanges, transaction } =
      await node.client.executeTransactionBlock({ ...request, options: SHOW_ALL });
    expect(dry).toEqual({
      effects,
      events,
      objectChanges,
      balanceChanges,
      input: transaction!.data,
      executionErrorSource: null,
      suggestedGasPrice: null,
    });
  });

  test('renders an event of a package that it publishes itself', async () => {
    const source =
      'module fresh::fresh; public struct Born has copy, drop { __proto__: u8 } fun init(_: &mut TxContext) { sui::event::emit(Born { __proto__: 1 }) }';
    const { modules, dependencies } = await compileSources({
      name: 'fresh',
      sources: { 'fresh.move': source },
    });
    const transactionBlock = await built((tx) =>
      tx.transferObjects([tx.publish({ modules, dependencies })], me()),
    );
    const { events } = await node.client.dryRunTransactionBlock({ transactionBlock });
    expect(JSON.stringify(events[0].parsedJson)).toBe('{"__proto__":1}');
  });

  test('by dev-inspect returns values, of private functions too', async () => {
    const item = await showcase.newItem(1, long('0xf00'));
    const { results, error } = await inspect((tx) => {
      showcase.call(tx, 'secret');
      showcase.call(tx, 'add', tx.object(item), tx.pure.u64(2));
      showcase.call(tx, 'tick', tx.pure.u64(0), tx.pure.u64(0));
    });
    const three = [...bcs.u64().serialize(3).toBytes()];
    const itemType = showcase.type('Item').replace(/^0x0+/, '0x');
    expect(error).toBeUndefined();
    expect(results).toEqual([
      { returnValues: [[[42], 'u8']] },
      {
        mutableReferenceOutputs: [
          [{ Input: 0 }, [...bcs.Address.serialize(item).toBytes(), ...three], itemType],
        ],
        returnValues: [[three, 'u64']],
      },
      {},
    ]);
  });

  test('by dev-inspect has an error in place of results when it aborts', async () => {
    const { results, error, effects } = await inspect((tx) => showcase.call(tx, 'fail', tx.pure.u64(9)));
    expect(results).toBeUndefined();
    expect(effects.status.status).toBe('failure');
    expect(error).toMatch(
      /^ExecutionError: ExecutionError \{ inner: ExecutionErrorInner \{ kind: MoveAbort\(.*, 9\), source: .*, command: Some\(0\) \} \}$/,
    );
  });
});
