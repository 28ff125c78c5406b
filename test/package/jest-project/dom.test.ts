/** @jest-environment jsdom */
import { createNode } from 'sui-mock-node';

test('a node runs beside a DOM, which has no fetch and its own Uint8Array', async () => {
  const node = await createNode();
  await node.runAs('0xb0b', (tx) => tx.transferObjects([tx.splitCoins(tx.gas, [7])], '0x77'));
  const params = [`0x${'77'.padStart(64, '0')}`];
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'suix_getBalance', params });
  const reply = await node.fetch('http://node/', { method: 'POST', body });
  expect((await reply.json()).result.totalBalance).toBe('7');
  await node.close();
});
