import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { describe, expect, it } from 'vitest';
import { long, SUI, useShowcase } from './support.js';

const { node, showcase, call, client, newItem, newSample } = useShowcase();
const EVERYTHING = {
  effects: true,
  events: true,
  balanceChanges: true,
  objectTypes: true,
  transaction: true,
  bcs: true,
} as const;

describe('SuiGraphQLClient', () => {
  it('resolves, signs and executes, then finds the transaction in a checkpoint', async () => {
    const recipient = long('0xa1');
    const transaction = new Transaction();
    transaction.transferObjects([transaction.splitCoins(transaction.gas, [123])], recipient);
    call(transaction, 'tick', [transaction.pure.u64(5), transaction.pure.u64(1)]);
    const executed = (
      await client().signAndExecuteTransaction({ transaction, signer: node.signers[0], include: EVERYTHING })
    ).Transaction!;
    expect(executed).toMatchObject({
      status: { success: true },
      checkpoint: null,
      timestampMs: null,
      epoch: '0',
    });
    expect(executed.balanceChanges).toContainEqual({ address: recipient, coinType: SUI, amount: '123' });
    expect(executed.events).toMatchObject([
      { eventType: `${showcase.id}::showcase::Tick`, json: { number: '5' } },
    ]);
    expect(executed.bcs).toEqual(await transaction.build());
    expect(executed.transaction!.commands).toEqual(Transaction.from(executed.bcs!).getData().commands);

    const stored = (await client().waitForTransaction({ digest: executed.digest, include: EVERYTHING }))
      .Transaction!;
    const { checkpoint, timestampMs } = await node.client.getTransactionBlock({ digest: executed.digest });
    expect(stored).toEqual({ ...executed, checkpoint, timestampMs: Number(timestampMs) });
  });

  it('simulates without changing anything, and returns what commands gave', async () => {
    const id = await newItem(40);
    const transaction = new Transaction();
    transaction.setSender(showcase.owner);
    call(transaction, 'add', [transaction.object(id), transaction.pure.u64(2)]);
    const { commandResults } = await client().simulateTransaction({
      transaction,
      include: { commandResults: true },
    });
    expect(bcs.u64().parse(commandResults[0].returnValues[0].bcs)).toBe('42');
    expect(commandResults[0].mutatedReferences).toHaveLength(1);
    expect((await client().getObject({ objectId: id, include: { json: true } })).object.json).toEqual({
      id,
      value: '40',
    });
  });

  it('calls a private function only with checks off', async () => {
    const transaction = new Transaction();
    transaction.setSender(showcase.owner);
    call(transaction, 'secret');
    expect((await client().simulateTransaction({ transaction })).$kind).toBe('FailedTransaction');
    const unchecked = await client().simulateTransaction({
      transaction,
      checksEnabled: false,
      include: { commandResults: true },
    });
    expect([...unchecked.commandResults[0].returnValues[0].bcs]).toEqual([42]);
  });

  it('names the constant of an abort when it builds a transaction', async () => {
    const transaction = new Transaction();
    transaction.setSender(showcase.owner);
    call(transaction, 'fail_cleverly');
    await expect(transaction.build({ client: client() })).rejects.toMatchObject({
      executionError: {
        command: 0,
        MoveAbort: { abortCode: '7', cleverError: { constantName: 'ERefused', value: 'Refused' } },
      },
    });
  });

  it('reads 40 objects with every option within the limit on payloads', async () => {
    const id = await newItem(1);
    const include = {
      content: true,
      json: true,
      display: true,
      objectBcs: true,
      previousTransaction: true,
    } as const;
    const missing = Array.from({ length: 38 }, (_, index) => long(`0xdead${index}`));
    const { objects } = await client().getObjects({ objectIds: [id, '0x2', ...missing], include });
    expect(objects.slice(0, 2)).toMatchObject([{ objectId: id, display: null }, { type: 'package' }]);
    expect(objects.slice(2).every((object) => object instanceof Error)).toBe(true);
  });

  it('lists dynamic fields with their values', async () => {
    const { dynamicFields } = await client().listDynamicFields({
      parentId: await newSample(),
      include: { value: true },
    });
    const level = dynamicFields.find(({ name }) => name.type.endsWith('::String'))!;
    expect(bcs.u64().parse(level.value.bcs)).toBe('12');
    expect(dynamicFields.filter(({ $kind }) => $kind === 'DynamicObject')).toMatchObject([
      { name: { type: 'u8' }, valueType: `${showcase.id}::showcase::Item` },
    ]);
  });

  it('finds no names', async () => {
    expect(await client().resolveNameServiceAddress({ name: 'example.sui' })).toEqual({ address: null });
    await expect(client().resolveNameServiceAddress({ name: '-.sui' })).rejects.toThrow('Hyphens');
  });
});
