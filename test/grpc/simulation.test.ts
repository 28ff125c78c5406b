import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { Transaction } from '@mysten/sui/transactions';
import { fromBase58 } from '@mysten/sui/utils';
import { describe, expect, it } from 'vitest';
import { long, useShowcase } from '../json-rpc/showcase.js';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';
import { failureOf, SUI, signerWith, transactionFrom, useGrpc } from './support.js';

const node = useNode();
const grpc = useGrpc(node);
const showcase = useShowcase(node);

const input = (index: number) => ({ kind: 'INPUT', input: index });
const moveCall = (target: string, ...inputs: number[]) => {
  const [id, module, name] = target.split('::');
  return { moveCall: { package: id, module, function: name, arguments: inputs.map(input) } };
};
const call = (name: string, ...inputs: number[]) => moveCall(showcase.type(name), ...inputs);

/** Takes and gives protobuf's JSON. */
async function simulate(
  inputs: object[],
  commands: object[],
  transaction: object = {},
  options: object = {},
) {
  const request = GrpcTypes.SimulateTransactionRequest.fromJson({
    transaction: {
      sender: node.accounts[0].address,
      kind: { programmableTransaction: { inputs, commands } },
      ...transaction,
    },
    ...options,
  } as any);
  const { response } = await grpc().transactionExecutionService.simulateTransaction(request);
  return GrpcTypes.SimulateTransactionResponse.toJson(response) as any;
}

const inputsOf = (reply: any) => reply.transaction.transaction.kind.programmableTransaction.inputs;
const share = async () =>
  (await node.execute((tx) => showcase.call(tx, 'share', tx.pure.u64(1)))).createdId('::Item');

describe('resolving inputs', () => {
  it('finds out from an ID whether an object is owned, received, read or written', async () => {
    const [parent, read, written] = [await showcase.newItem(), await share(), await share()];
    const sent = await showcase.newItem(1, parent);
    const reply = await simulate(
      [
        { objectId: parent },
        { objectId: sent },
        { objectId: read, mutable: true },
        { objectId: written },
        { literal: 2 },
      ],
      [call('absorb', 0, 1), call('value', 2), call('value', 3), call('add', 3, 4)],
    );
    const { version, digest } = (await node.client.getObject({ id: parent })).data!;
    expect(inputsOf(reply)).toMatchObject([
      { kind: 'IMMUTABLE_OR_OWNED', objectId: parent, version, digest },
      { kind: 'RECEIVING', objectId: sent },
      { kind: 'SHARED', objectId: read, mutable: false, mutability: 'IMMUTABLE' },
      { kind: 'SHARED', objectId: written, mutable: true, mutability: 'MUTABLE' },
      { kind: 'PURE' },
    ]);
    expect(reply.transaction.effects.status).toEqual({ success: true });
  });

  it('encodes literals for the parameters they are passed to', async () => {
    const source = `module literals::m;
      public fun take(_: bool, _: u8, _: u256, _: address, _: std::string::String, _: Option<u16>,
        _: Option<u16>, _: vector<vector<u64>>) {}`;
    const { packageId } = await node.publishBuilt(
      await compileSources({ name: 'literals', sources: { 'm.move': source } }),
    );
    const cases: [unknown, { toBase64(): string }][] = [
      ['true', bcs.bool().serialize(true)],
      [255, bcs.u8().serialize(255)],
      [String(2n ** 255n), bcs.u256().serialize(2n ** 255n)],
      ['0xb0b', bcs.Address.serialize(long('0xb0b'))],
      ['thé', bcs.string().serialize('thé')],
      [null, bcs.option(bcs.u16()).serialize(null)],
      [7, bcs.option(bcs.u16()).serialize(7)],
      [[[1, '2'], []], bcs.vector(bcs.vector(bcs.u64())).serialize([[1, 2], []])],
    ];
    const request = GrpcTypes.SimulateTransactionRequest.fromJson({
      transaction: {
        sender: node.accounts[0].address,
        kind: {
          programmableTransaction: {
            inputs: cases.map(([literal]) => ({ literal })),
            commands: [moveCall(`${packageId}::m::take`, ...cases.keys())],
          },
        },
      },
    } as any);
    const program = (request.transaction!.kind!.data as any).programmableTransaction;
    program.inputs[5].literal = { kind: { oneofKind: 'nullValue', nullValue: 0 } };
    const { response } = await grpc().transactionExecutionService.simulateTransaction(request);
    expect(inputsOf(GrpcTypes.SimulateTransactionResponse.toJson(response))).toEqual(
      cases.map(([, bytes]) => ({ kind: 'PURE', pure: bytes.toBase64() })),
    );
  });

  it('says why an input cannot be resolved', async () => {
    const item = await showcase.newItem();
    const { version } = (await node.client.getObject({ id: item })).data!;
    const [field] = (await node.client.getDynamicFields({ parentId: await showcase.newSample() })).data;
    const invalid = (message: string) => ({ code: 'INVALID_ARGUMENT', message });
    const cases: [object, object[], object][] = [
      [{ objectId: '0x99' }, [], { code: 'NOT_FOUND', message: `Object ${long('0x99')} not found` }],
      [
        { objectId: item, version: '1' },
        [],
        invalid(`provided version doesn't match for object ${item}, provided: 1 actual: ${version}`),
      ],
      [{ objectId: item, kind: 'SHARED' }, [], invalid(`object ${item} is not a shared or consensus object`)],
      [
        { objectId: field.objectId },
        [],
        invalid(`object ${field.objectId} is object owned and cannot be used as an input`),
      ],
      [{ objectId: item, pure: 'AA==' }, [], invalid('invalid unresolved input argument')],
      [
        { objectId: item },
        [call('absent', 0)],
        invalid(`unable to find function ${showcase.type('absent')}`),
      ],
      [{ objectId: item }, [moveCall(`${item}::a::b`)], invalid(`object ${item} is not a package`)],
      [{ literal: 1 }, [], invalid('unable to determine type of literal')],
      [{ literal: true }, [call('fail', 0)], invalid('literal cannot be resolved into type u64')],
      [
        { literal: String(2n ** 64n) },
        [call('fail', 0)],
        invalid('literal cannot be resolved as u64: number too large to fit in target type'),
      ],
      [
        { literal: 1 },
        [call('fail', 0), call('take_pure', 0)],
        invalid('unable to resolve literal as it is used as multiple different types across commands'),
      ],
    ];
    for (const [unresolved, commands, expected] of cases)
      expect(await failureOf(simulate([unresolved], commands))).toEqual(expected);
  });
});

describe('results', () => {
  it('gives what each command returned and changed, and writes nothing', async () => {
    const item = await showcase.newItem(40);
    const { checkpoint } = await node.status();
    const reply = await simulate([{ objectId: item }, { literal: 2 }], [call('add', 0, 1)]);
    expect(reply.commandOutputs).toEqual([
      {
        returnValues: [{ value: { name: 'u64', value: bcs.u64().serialize(42).toBase64() }, json: '42' }],
        mutatedByRef: [
          {
            argument: input(0),
            value: { name: showcase.type('Item'), value: expect.any(String) },
            json: { id: item, value: '42' },
          },
        ],
      },
    ]);
    expect((await node.status()).checkpoint).toBe(checkpoint);
  });

  it('pays with a made-up coin unless gas is selected, and keeps it out of the transaction', async () => {
    const { transaction } = await simulate([{ literal: 1 }], [call('share', 0)], { sender: long('0xb0b') });
    expect(transaction.effects.gasObject.objectId).toBe(`0x${'f'.repeat(64)}`);
    expect(transaction.transaction.gasPayment).toEqual({
      owner: long('0xb0b'),
      price: String(await node.client.getReferenceGasPrice()),
      budget: '50000000000000',
    });
  });

  it("without checks, calls a private function and uses a stranger's object", async () => {
    const item = await showcase.newItem(3, long('0xb0b'));
    const program: [object[], object[]] = [[{ objectId: item }], [call('secret'), call('value', 0)]];
    expect(await failureOf(simulate(...program))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(/^Error checking transaction input objects: /),
    });
    const { commandOutputs } = await simulate(...program, {}, { checks: 'DISABLED' });
    expect(commandOutputs.map(({ returnValues }: any) => returnValues[0].json)).toEqual([42, '3']);
  });

  it('knows the types of a package that the simulation itself publishes', async () => {
    const source = `module fresh::m; public struct Born has copy, drop { n: u8 }
      fun init(_: &mut TxContext) { sui::event::emit(Born { n: 1 }) }`;
    const built = await compileSources({ name: 'fresh', sources: { 'm.move': source } });
    const transaction = transactionFrom(node.signers[0], (tx) =>
      tx.transferObjects([tx.publish(built)], node.accounts[0].address),
    );
    const result = await grpc().simulateTransaction({ transaction, include: { events: true } });
    expect(result.Transaction!.events[0].json).toEqual({ n: 1 });
  });

  it('makes the SDK refuse to build a transaction that aborts', async () => {
    const tx = transactionFrom(node.signers[0], (each) => showcase.call(each, 'fail_cleverly'));
    await expect(tx.build({ client: grpc() })).rejects.toThrow(/ERefused/);
  });
});

describe('gas selection', () => {
  const tick = (tx: Transaction) => showcase.call(tx, 'tick', tx.pure.u64(0), tx.pure.u64(1));
  const built = async (tx: Transaction) => Transaction.from(await tx.build({ client: grpc() })).getData();

  it('takes every coin that is not an input, the largest first', async () => {
    const signer = await signerWith(node, [1e9, 3e9, 2e9, 4e9]);
    const { objects: coins } = await grpc().listCoins({ owner: signer.toSuiAddress() });
    const { gasData, expiration } = await built(
      transactionFrom(signer, (tx) => tx.transferObjects([coins[1].objectId], long('0xb0b'))),
    );
    expect(gasData.payment!.map(({ objectId }) => objectId)).toEqual(
      [0, 2, 3].map((at) => coins[at].objectId),
    );
    expect(expiration!.$kind).toBe('None');
  });

  it("estimates as Sui does: the cost, 1000 units to spare, and 600 for each further coin's bytes", async () => {
    const price = Number(await node.client.getReferenceGasPrice());
    const budgetWith = async (coins: number[]) =>
      Number((await built(transactionFrom(await signerWith(node, coins), tick))).gasData.budget);
    expect(await budgetWith([1e9])).toBe(2000 * price);
    // 3 × 40 bytes × 15 = 1800, rounded up to 2000.
    expect(await budgetWith([1e9, 1e9, 1e9, 1e9])).toBe(4000 * price);
  });

  it('pays from the address balance when the gas coin is not used, with a new nonce each time', async () => {
    const signer = await signerWith(node, [1e9], 1e9);
    const [first, second] = [transactionFrom(signer, tick), transactionFrom(signer, tick)];
    const { chainIdentifier } = await grpc().core.getChainIdentifier();
    expect(await built(first)).toMatchObject({
      gasData: { payment: [] },
      expiration: { ValidDuring: { minEpoch: '0', maxEpoch: '1', chain: chainIdentifier } },
    });
    expect(await second.getDigest({ client: grpc() })).not.toBe(await first.getDigest());
    for (const transaction of [first, second])
      expect((await grpc().signAndExecuteTransaction({ transaction, signer })).$kind).toBe('Transaction');
    expect((await grpc().getBalance({ owner: signer.toSuiAddress() })).balance.coinBalance).toBe(
      '1000000000',
    );
  });

  it('puts the address balance into the gas coin when that is used', async () => {
    const signer = await signerWith(node, [1e9], 5e9);
    const transaction = transactionFrom(signer, (tx) =>
      tx.transferObjects([tx.splitCoins(tx.gas, [4e9])], long('0xa11ce')),
    );
    const [reservation, ...coins] = (await built(transaction)).gasData.payment!;
    expect([bcs.u64().parse(fromBase58(reservation.digest).slice(0, 8)), coins.length]).toEqual([
      '5000000000',
      1,
    ]);
    expect((await grpc().signAndExecuteTransaction({ transaction, signer })).$kind).toBe('Transaction');
  });

  it('falls back to coins when the inputs withdraw the whole address balance', async () => {
    const signer = await signerWith(node, [1e9], 1e9);
    const { gasData } = await built(
      transactionFrom(signer, (tx) => {
        const withdrawal = tx.withdrawal({ amount: 1e9, type: SUI });
        const coin = tx.moveCall({
          target: '0x2::coin::redeem_funds',
          typeArguments: [SUI],
          arguments: [withdrawal],
        });
        tx.transferObjects([coin], long('0xb0b'));
      }),
    );
    expect(gasData.payment).toHaveLength(1);
  });

  it('says when the sender, or the coins it named, cannot pay', async () => {
    const signer = await signerWith(node, [10]);
    const budget = 2000n * (await node.client.getReferenceGasPrice());
    expect(await failureOf(built(transactionFrom(signer, tick)))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: `Unable to perform gas selection due to insufficient SUI balance (in address balance or coins) for account ${signer.toSuiAddress()} to satisfy required budget ${budget}.`,
    });
    const tx = transactionFrom(signer, tick);
    tx.setGasPayment((await grpc().listCoins({ owner: signer.toSuiAddress() })).objects);
    expect((await failureOf(built(tx))).message).toBe(
      `Insufficient gas balance to cover estimated transaction cost. Available gas balance: 10 MIST. Estimated gas budget required: ${budget} MIST`,
    );
  });
});
