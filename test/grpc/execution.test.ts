import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import type { Transaction } from '@mysten/sui/transactions';
import { describe, expect, it } from 'vitest';
import { long, useShowcase } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';
import { base64Of, bytesOf, failureOf, mask, SUI, transactionFrom, useGrpc } from './support.js';

const node = useNode();
const grpc = useGrpc(node);
const showcase = useShowcase(node);
const execution = () => grpc().transactionExecutionService;

const asBcs = (signature: string) => ({
  bcs: { value: bytesOf(signature) },
  signature: { oneofKind: undefined },
});
const pay = (tx: Transaction) => tx.transferObjects([tx.splitCoins(tx.gas, [1])], long('0xb0b'));

async function signed(build: (tx: Transaction) => unknown, signer = node.signers[0]) {
  const tx = transactionFrom(signer, build);
  // The gRPC client refuses to build a transaction that fails.
  tx.setGasBudgetIfNotSet(1_000_000_000);
  const { bytes, signature } = await tx.sign({ client: node.client, signer });
  return { transaction: { bcs: { value: bytesOf(bytes) } }, signatures: [asBcs(signature)] };
}

async function errorOf(build: (tx: Transaction) => unknown) {
  const { response } = await execution().executeTransaction(await signed(build));
  return GrpcTypes.ExecutionError.toJson(response.transaction!.effects!.status!.error!) as any;
}

describe('ExecuteTransaction', () => {
  it('gives the effects by default, no checkpoint, and the same answer when sent again', async () => {
    const request = await signed(pay);
    const { transaction } = (await execution().executeTransaction(request)).response;
    expect(transaction).toEqual({ effects: transaction!.effects, signatures: [], balanceChanges: [] });
    expect(transaction!.effects!.status).toEqual({ success: true });
    const again = (await execution().executeTransaction({ ...request, ...mask('*') })).response.transaction!;
    expect(again.effects).toEqual(transaction!.effects);
    expect([again.checkpoint, again.timestamp]).toEqual([undefined, undefined]);
  });

  it('takes a transaction and a signature as fields, for every kind of command and input', async () => {
    const [parent, wrapped] = [await showcase.newItem(), await showcase.newItem()];
    const sent = await showcase.newItem(1, parent);
    const request = await signed((tx) => {
      tx.setExpiration({ Epoch: 9 });
      const [first, second] = tx.splitCoins(tx.gas, [1, 2]);
      tx.mergeCoins(first, [second]);
      tx.transferObjects([first], long('0xb0b'));
      showcase.call(tx, 'absorb', tx.object(parent), tx.object(sent));
      showcase.call(
        tx,
        'delete_all',
        tx.makeMoveVec({ type: showcase.type('Item'), elements: [tx.object(wrapped)] }),
      );
      tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
      tx.moveCall({ target: showcase.type('tag'), typeArguments: ['0x2::vec_map::VecMap<u8,bool>'] });
    });
    const simulated = await execution().simulateTransaction({ transaction: request.transaction });
    const { bcs: _, digest, ...transaction } = simulated.response.transaction!.transaction!;
    const bytes = request.signatures[0].bcs.value;
    const simple = { scheme: 0, signature: bytes.subarray(1, 65), publicKey: bytes.subarray(65) };
    const { response } = await execution().executeTransaction({
      transaction,
      signatures: [{ scheme: 0, signature: { oneofKind: 'simple', simple } }],
      ...mask('digest', 'effects.status', 'signatures.simple'),
    });
    expect(response.transaction).toMatchObject({ digest, effects: { status: { success: true } } });
    expect(response.transaction!.signatures).toEqual([{ signature: { oneofKind: 'simple', simple } }]);
  });

  it('shows a multisig in fields from which it can be sent again', async () => {
    const other = new Secp256k1Keypair();
    const publicKeys = [node.signers[1], other].map((key, index) => ({
      publicKey: key.getPublicKey(),
      weight: index + 1,
    }));
    const signer = MultiSigPublicKey.fromPublicKeys({ threshold: 2, publicKeys }).getSigner(other);
    await node.fund(signer.toSuiAddress(), 2_000_000_000);
    const request = { ...(await signed(pay, signer as any)), ...mask('signatures') };
    const [{ bcs: bytes, ...fields }] = (await execution().executeTransaction(request)).response.transaction!
      .signatures;
    expect(base64Of(bytes!.value)).toBe(base64Of(request.signatures[0].bcs.value));
    expect(fields).toMatchObject({
      scheme: GrpcTypes.SignatureScheme.MULTISIG,
      signature: {
        multisig: {
          bitmap: 0b10,
          signatures: [{ scheme: GrpcTypes.SignatureScheme.SECP256K1 }],
          committee: { threshold: 2, members: [{ weight: 1 }, { weight: 2 }] },
        },
      },
    });
    const { response } = await execution().executeTransaction({ ...request, signatures: [fields] });
    expect(response.transaction!.signatures[0].bcs).toEqual(bytes);
  });

  it('takes a signature behind its BCS length', async () => {
    const request = await signed(pay);
    const value = bcs.byteVector().serialize(request.signatures[0].bcs.value).toBytes();
    const { response } = await execution().executeTransaction({
      ...request,
      signatures: [asBcs(base64Of(value))],
    });
    expect(response.transaction!.effects!.status!.success).toBe(true);
  });

  it('reports a deposit to an address balance', async () => {
    const request = await signed((tx) =>
      tx.moveCall({
        target: '0x2::coin::send_funds',
        typeArguments: [SUI],
        arguments: [tx.splitCoins(tx.gas, [8]), tx.pure.address('0xb0b')],
      }),
    );
    const { changedObjects } = (await execution().executeTransaction(request)).response.transaction!.effects!;
    const write = changedObjects.find((change) => change.accumulatorWrite)!;
    expect(GrpcTypes.ChangedObject.toJson(write)).toEqual({
      objectId: expect.any(String),
      inputState: 'INPUT_OBJECT_STATE_DOES_NOT_EXIST',
      outputState: 'OUTPUT_OBJECT_STATE_ACCUMULATOR_WRITE',
      idOperation: 'NONE',
      accumulatorWrite: {
        address: long('0xb0b'),
        accumulatorType: `${long('0x2')}::balance::Balance<${SUI}>`,
        operation: 'MERGE',
        valueKind: 'INTEGER',
        integerValue: '8',
      },
    });
  });
});

describe('a failure in execution', () => {
  it('gives the place and the code of an abort', async () => {
    const error = await errorOf((tx) => showcase.call(tx, 'fail', tx.pure.u64(42)));
    expect(error).toMatchObject({ kind: 'MOVE_ABORT', command: '0' });
    expect(error.description).toMatch(/^MoveAbort\(MoveLocation \{ .* \}, 42\) in command 0$/);
    expect(error.abort).toEqual({
      abortCode: '42',
      location: expect.objectContaining({
        package: showcase.packageId,
        module: 'showcase',
        functionName: 'fail',
      }),
    });
  });

  it('names an error constant', async () => {
    expect((await errorOf((tx) => showcase.call(tx, 'fail_cleverly'))).abort.cleverError).toEqual({
      errorCode: '7',
      lineNumber: expect.stringMatching(/^\d+$/),
      constantName: 'ERefused',
      rendered: 'Refused',
    });
  });

  it('has details for a bad argument, a bad type and an unused value', async () => {
    expect(await errorOf((tx) => showcase.call(tx, 'fail', tx.pure.u8(1)))).toMatchObject({
      kind: 'COMMAND_ARGUMENT_ERROR',
      commandArgumentError: { argument: 0, kind: 'INVALID_BCS_BYTES' },
    });
    expect(
      await errorOf((tx) =>
        tx.moveCall({ target: showcase.type('tag'), typeArguments: ['0x2::coin::Nothing'] }),
      ),
    ).toMatchObject({
      kind: 'TYPE_ARGUMENT_ERROR',
      typeArgumentError: { typeArgument: 0, kind: 'TYPE_NOT_FOUND' },
    });
    expect(await errorOf((tx) => showcase.call(tx, 'item', tx.pure.u64(1)))).toEqual({
      description: 'UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 0 }',
      kind: 'UNUSED_VALUE_WITHOUT_DROP',
      indexError: { index: 0, subresult: 0 },
    });
  });
});

describe('a transaction that is refused', () => {
  it('gets INVALID_ARGUMENT with the cause, and is not executed', async () => {
    const request = await signed(pay);
    const [stranger] = (await signed(pay, node.signers[1])).signatures;
    const { checkpoint } = await node.status();
    const cases: [object, RegExp][] = [
      [{ transaction: undefined }, /^missing transaction$/],
      [{ transaction: { bcs: { value: Uint8Array.of(9) } } }, /^invalid transaction: .*field: bcs/],
      [{ transaction: { version: 2 } }, /^invalid transaction: .*unknown Transaction version Some\(2\)/],
      [{ signatures: [asBcs('AAAA')] }, /^invalid signature: /],
      [{ signatures: [stranger] }, /^Invalid user signature: /],
      [{ signatures: [] }, /^Invalid user signature: /],
      [{ signatures: Array(3).fill(stranger) }, /^3 provided signatures exceeds the maximum allowed of 2$/],
      [mask('effect'), /^invalid read_mask path: effect$/],
    ];
    for (const [change, message] of cases) {
      expect(await failureOf(execution().executeTransaction({ ...request, ...change }))).toEqual({
        code: 'INVALID_ARGUMENT',
        message: expect.stringMatching(message),
      });
    }
    expect((await node.status()).checkpoint).toBe(checkpoint);
  });

  it('names the object that was spent already', async () => {
    const stale = await signed(pay);
    await node.execute(pay);
    const { code, message } = await failureOf(execution().executeTransaction(stale));
    expect(code).toBe('INVALID_ARGUMENT');
    expect(message).toMatch(/unavailable for consumption/);
  });

  it('runs without a signature for an impersonated sender', async () => {
    const request = await signed(pay, node.signers[2]);
    await node.impersonate(node.accounts[2].address);
    const { response } = await execution().executeTransaction({ ...request, signatures: [] });
    expect(response.transaction!.effects!.status!.success).toBe(true);
  });
});
