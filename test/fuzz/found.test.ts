import { Transaction } from '@mysten/sui/transactions';
import { expect, test } from 'vitest';
import { fieldsOf } from '../support/counter.js';
import { useNode } from '../support/node.js';

// Inputs that the long run finds only now and then.

const node = useNode();

test('what the node needs for randomness and epochs cannot be set', async () => {
  const random = await fieldsOf(node, '0x8');
  const [validator] = (await node.client.getLatestSuiSystemState()).activeValidators;
  const field = (parent: string, name: number) => ({
    type: '0x2::dynamic_field::Field<u64, bool>',
    owner: { ObjectOwner: parent },
    fields: { name, value: true },
  });
  for (const request of [
    { objectId: '0x8', type: '0x2::random::Random', owner: 'shared', fields: random },
    field(random.inner.fields.id.id, 2),
    field(validator.exchangeRatesId, 1),
    field('0x5', 3),
  ]) {
    await expect(node.setObject(request)).rejects.toThrow('kept by the node');
  }
  expect(await node.setObject(field('0xcafe', 1))).toHaveProperty('objectId');
});

test('an accumulator of anything but a Balance fails a dev-inspect as unsupported', async () => {
  const sender = node.accounts[0].address;
  const transactionBlock = new Transaction();
  transactionBlock.moveCall({
    target: '0x2::funds_accumulator::add_impl',
    typeArguments: ['u64'],
    arguments: [transactionBlock.pure.u64(1), transactionBlock.pure.address(sender)],
  });
  const { error } = await node.client.devInspectTransactionBlock({ sender, transactionBlock });
  expect(error).toMatch(/FeatureNotYetSupported.*An accumulator of u64/);
});
