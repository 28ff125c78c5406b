import { createNode } from 'sui-mock-node';

test('as an ES module too, the node loads the cryptography that Move asks for', async () => {
  const node = await createNode();
  const { effects } = await node.runAs('0xb0b', (tx) =>
    tx.moveCall({ target: '0x2::hash::keccak256', arguments: [tx.pure.vector('u8', [1])] }),
  );
  expect(effects.status).toStrictEqual({ status: 'success' });
  await node.close();
});
