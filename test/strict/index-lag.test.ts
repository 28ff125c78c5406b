import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { describe, expect, it, onTestFinished } from 'vitest';
import { newAccount, newAddress, payTo, useWorkbench } from '../execution/support.js';
import { graphqlOf } from '../graphql/support.js';
import { grpcClient, mask, transactionFrom } from '../grpc/support.js';
import { startTestNode, transactionOf, useNode } from '../support/node.js';
import { coreOf, deposit, ENDLESS_LAG_MS, signed, TRANSPORTS } from './support.js';

describe('while the indexes lag', () => {
  const node = useNode({ indexLagMs: ENDLESS_LAG_MS });
  const bench = useWorkbench(node);

  it.each(TRANSPORTS)(
    'lists, balances and history of %s leave a write out, until a control is used',
    async (transport) => {
      const core = coreOf(node, transport);
      const { signer } = await newAccount(node);
      const owner = newAddress();
      const result = await core.executeTransaction({
        ...(await signed(node, signer, (tx) => [payTo(owner, 5)(tx), deposit(owner, 7)(tx)])),
        include: { balanceChanges: true },
      });
      const { digest, balanceChanges } = result.Transaction!;
      expect(balanceChanges).toContainEqual(expect.objectContaining({ address: owner, amount: '12' }));

      const shown = async () => [
        (await core.getBalance({ owner })).balance.balance,
        (await core.listBalances({ owner })).balances.length,
        (await core.listOwnedObjects({ owner })).objects.length,
        await core.getTransaction({ digest }).then(
          () => 'found',
          () => 'missing',
        ),
      ];
      expect(await shown()).toEqual(['0', 0, 0, 'missing']);
      await node.createCheckpoint();
      expect(await shown()).toEqual(['12', 1, 1, 'found']);
    },
  );

  it('events, dynamic fields and checkpoints trail too, but not an object that is read by ID', async () => {
    const { signer, address } = await newAccount(node);
    const item = await bench.newItem(address);
    const { checkpoint } = await node.createCheckpoint();
    const made = await node.execute((tx) => {
      bench.call(tx, 'mark', tx.object(item));
      bench.call(tx, 'adopt', tx.object(item), bench.call(tx, 'new'));
    }, signer);

    expect((await node.client.getObject({ id: made.createdId('::Item') })).data).toBeDefined();
    expect((await node.client.queryEvents({ query: { Sender: address } })).data).toEqual([]);
    expect((await node.client.queryTransactionBlocks({ filter: { FromAddress: address } })).data).toEqual([]);
    expect((await node.client.getDynamicFields({ parentId: item })).data).toEqual([]);
    expect(await node.client.getLatestCheckpointSequenceNumber()).toBe(checkpoint);
    expect(await graphqlOf(node).ask('{ checkpoint { sequenceNumber } }')).toEqual({
      checkpoint: { sequenceNumber: Number(checkpoint) },
    });
    expect((await fetch(`${node.graphqlUrl}/health?max_checkpoint_lag_ms=100`)).status).toBe(500);
  });

  it.each(TRANSPORTS)('a second transaction over %s is given a gas coin that is spent', async (transport) => {
    const { signer } = await newAccount(node);
    const core = coreOf(node, transport);
    const pay = async () =>
      core.signAndExecuteTransaction({ signer, transaction: await transactionOf(payTo(newAddress(), 1)) });
    await pay();
    await expect(pay()).rejects.toThrow(/unavailable.for.consumption/);
  });

  it("WaitForLocalExecution, the faucet's gift and runAs show at once", async () => {
    const { signer, address } = await newAccount(node);
    const owner = newAddress();
    const balance = async () => (await node.client.getBalance({ owner })).totalBalance;
    const { transaction, signatures } = await signed(node, signer, payTo(owner, 1));
    await node.call(
      'sui_executeTransactionBlock',
      Buffer.from(transaction).toString('base64'),
      signatures,
      {},
      'WaitForLocalExecution',
    );
    expect(await balance()).toBe('1');
    await node.execute(payTo(owner, 1), signer);
    await node.runAs(address, payTo(owner, 1));
    expect(await balance()).toBe('3');
    await node.execute(payTo(owner, 1), signer);
    await requestSuiFromFaucetV2({ host: node.faucetUrl, recipient: owner });
    expect(await balance()).toBe('1000000000004');
  });

  it("a control of gRPC's forking service ends the lag too", async () => {
    const { signer } = await newAccount(node);
    const { digest } = await node.execute(payTo(newAddress(), 1), signer);
    const client = grpcClient(node);
    const { response } = await client.forkingService.advanceCheckpoint({});
    expect(String(response.checkpointSequenceNumber)).toBe((await node.status()).checkpoint);
    expect((await client.getTransaction({ digest })).Transaction?.digest).toBe(digest);
  });

  it('a revert takes the waiting write with it', async () => {
    const { signer } = await newAccount(node);
    const owner = newAddress();
    const before = await node.snapshot();
    await node.execute(payTo(owner, 1), signer);
    const after = await node.snapshot();
    await node.revert(before);
    expect((await node.client.getBalance({ owner })).totalBalance).toBe('0');
    await node.revert(after);
    expect((await node.client.getBalance({ owner })).totalBalance).toBe('1');
  });
});

describe.each([{}, { checkpointIntervalMs: ENDLESS_LAG_MS }, { keepCheckpoints: 1 }])(
  'a short lag, with %j,',
  (options) => {
    it('ends by itself, and what waitForTransaction finds is in every list', async () => {
      const node = await startTestNode({ indexLagMs: 30, ...options });
      onTestFinished(node.close);
      for (const transport of TRANSPORTS) {
        const core = coreOf(node, transport);
        const owner = newAddress();
        const transaction = await transactionFrom(node.signers[0], payTo(owner, 5)).build({
          client: grpcClient(node),
        });
        const { signature } = await node.signers[0].signTransaction(transaction);
        const result = await core.executeTransaction({ transaction, signatures: [signature] });
        await core.waitForTransaction({ result, pollSchedule: [0, 10] });
        expect((await core.listCoins({ owner })).objects).toMatchObject([{ balance: '5' }]);
      }
    });
  },
);

it('a subscription announces a checkpoint only when reads show it', async () => {
  const node = await startTestNode({ indexLagMs: 30 });
  onTestFinished(node.close);
  const client = grpcClient(node);
  const abort = new AbortController();
  const call = client.subscriptionService.subscribeCheckpoints(mask('transactions.digest'), {
    abort: abort.signal,
  });
  await call.headers;
  const owner = newAddress();
  const { digest } = await node.execute(payTo(owner, 5));
  for await (const { checkpoint } of call.responses)
    if (checkpoint?.transactions.some((each) => each.digest === digest)) break;
  abort.abort();
  expect((await client.getBalance({ owner })).balance.balance).toBe('5');
});
