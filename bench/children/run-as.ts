// Prints the mean milliseconds of a new process's first transfers through `runAs`.
import assert from 'node:assert/strict';
import type { TransactionSource } from '../../server/index.js';

const [library = '', sdk = '', form, count] = process.argv.slice(2);
const { createNode }: typeof import('../../server/index.js') = await import(library);
const { Transaction }: typeof import('@mysten/sui/transactions') = await import(sdk);

const RECIPIENT = `0x${'ab'.repeat(32)}`;

function transfer(): TransactionSource {
  if (form === 'json') {
    return {
      commands: [
        { splitCoins: { coin: 'gas', amounts: [1000] } },
        { transferObjects: { objects: [{ result: 0 }], address: RECIPIENT } },
      ],
    };
  }
  const transaction = new Transaction();
  transaction.transferObjects([transaction.splitCoins(transaction.gas, [1000])], RECIPIENT);
  return transaction;
}

const node = await createNode();
const sender = node.accounts[0]?.address ?? assert.fail();
const begun = performance.now();
for (let done = 0; done < Number(count); done++) {
  assert.equal((await node.runAs(sender, transfer())).created.length, 1);
}
console.log((performance.now() - begun) / Number(count));
await node.close();
