import { Agent, request as httpRequest } from 'node:http';
import { json } from 'node:stream/consumers';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { expect, test } from 'vitest';
import { connect } from '../json-rpc/socket.js';
import { publishCounter } from '../support/counter.js';
import { cappedNode, request } from './capped-node.js';

const EXECUTE = 'sui_executeTransactionBlock';
const OPTIONS = { showEffects: true, showEvents: true };

type Node = Awaited<ReturnType<typeof cappedNode>>;
type Signed = { bytes: string; signature: string };

async function coinFor(node: Node, owner: string) {
  const { objectId } = await node.call('mock_fund', owner, '1000000000');
  return (await node.client.getObject({ id: objectId })).data;
}

/** With a gas coin of its own, so that only what `build` names is contended. */
async function sign(
  node: Node,
  signer: Ed25519Keypair,
  build: (tx: Transaction) => unknown,
): Promise<Signed> {
  const tx = new Transaction();
  tx.setSender(signer.toSuiAddress());
  tx.setGasPayment([await coinFor(node, signer.toSuiAddress())]);
  tx.setGasPrice(1000);
  tx.setGasBudget(100_000_000);
  build(tx);
  return tx.sign({ signer, client: node.client });
}

/** Each on a connection of its own, half by HTTP and half by WebSocket. All are ready before any is let go. */
async function race(node: Node, transactions: Signed[]): Promise<{ result?: any; error?: any }[]> {
  const racers = await Promise.all(
    transactions.map(async ({ bytes, signature }, index) => {
      if (index % 2 === 0) {
        const client = await connect(node.wsUrl);
        return () =>
          client
            .call(EXECUTE, bytes, [signature], OPTIONS)
            .then(
              (result) => ({ result }),
              (error) => ({ error }),
            )
            .finally(() => client.socket.close());
      }
      const body = JSON.stringify(request(EXECUTE, bytes, [signature], OPTIONS));
      const upload = httpRequest(node.url, { method: 'POST', agent: new Agent() });
      const reply = new Promise<any>((resolve, reject) =>
        upload.on('response', (response) => resolve(json(response))).on('error', reject),
      );
      await new Promise((written) => upload.write(body.slice(0, -1), written));
      return () => upload.end(body.slice(-1)) && reply;
    }),
  );
  return Promise.all(racers.map((go) => go()));
}

test('of two clients that race for one owned object, exactly one wins', async () => {
  const node = await cappedNode();
  const recipients = [1, 2].map((index) => node.ready.accounts[index].address);
  for (let round = 0; round < 10; round++) {
    const prize = await coinFor(node, node.me);
    const rivals: Signed[] = [];
    for (const recipient of recipients)
      rivals.push(
        await sign(node, node.signers[0], (tx) => tx.transferObjects([tx.objectRef(prize)], recipient)),
      );
    const before = Number(await node.call('sui_getTotalTransactionBlocks'));

    const replies = await race(node, rivals);
    const winner = replies.findIndex(({ result }) => result);
    expect(replies[winner].result.effects.status.status).toBe('success');
    expect(replies[1 - winner].error).toMatchObject({
      code: -32002,
      message: expect.stringMatching(/available for consumption/),
    });
    const { data } = await node.client.getObject({ id: prize.objectId, options: { showOwner: true } });
    expect(data.owner).toEqual({ AddressOwner: recipients[winner] });
    expect(Number(await node.call('sui_getTotalTransactionBlocks'))).toBe(before + 1);
  }
});

test.each([
  ['a checkpoint for each', []],
  ['ticking checkpoints and epochs', ['--checkpoint-interval-ms', '20', '--epoch-duration-ms', '200']],
])('two hundred clients that race on a shared counter lose no update, with %s', async (_, flags) => {
  const node = await cappedNode(256, flags);
  // The dry run by which the SDK finds a budget expires after two epochs, and these are short.
  const counter = await publishCounter(node, 1_000_000_000);
  const transactions = await Promise.all(
    Array.from({ length: 200 }, (_, index) =>
      sign(node, Ed25519Keypair.fromSecretKey(new Uint8Array(32).fill(index)), counter.increment),
    ),
  );

  // Twenty are sent twice, as a client that retries would, and must count once.
  const replies = await race(node, [...transactions, ...transactions.slice(0, 20)]);
  const values = replies.map(({ result }) => Number(result.events[0].parsedJson.value));
  expect(values.slice(0, 200).sort((left, right) => left - right)).toEqual(
    Array.from({ length: 200 }, (_, index) => index + 1),
  );
  expect(values.slice(200)).toEqual(values.slice(0, 20));
  expect(await counter.value()).toBe(200);
  await node.expectWell();
});
