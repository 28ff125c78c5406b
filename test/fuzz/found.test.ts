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

// `a` is an address among the arguments, and `n` a number.
test.each([
  ['funds_accumulator::add_impl', ['u64'], 'na', /FeatureNotYetSupported.*An accumulator of u64/],
  // Sui's native reports a broken invariant for an event that is no struct.
  ['event::emit_authenticated_impl', ['u8', 'u64'], 'aan', /VMInvariantViolation.*An event must be/],
  [
    'config::read_setting_impl',
    ['0x2::clock::Clock', 'u8', 'u8', 'u8'],
    'aan',
    /FeatureNotYetSupported.*as a setting/,
  ],
])(
  'a dev-inspect of %s with types that the framework never passes fails',
  async (name, typeArguments, kinds, cause) => {
    const sender = node.accounts[0].address;
    const tx = new Transaction();
    const args = [...kinds].map((kind) => (kind === 'a' ? tx.pure.address(sender) : tx.pure.u64(1)));
    tx.moveCall({ target: `0x2::${name}`, typeArguments, arguments: args });
    expect((await node.client.devInspectTransactionBlock({ sender, transactionBlock: tx })).error).toMatch(
      cause,
    );
  },
);
