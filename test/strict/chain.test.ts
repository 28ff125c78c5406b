import type { Transaction } from '@mysten/sui/transactions';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { netGas, newAccount, newAddress, payTo, refOf, SUI, send } from '../execution/support.js';
import { graphqlOf } from '../graphql/support.js';
import { failureOf, grpcClient } from '../grpc/support.js';
import { startTestNode, useNode } from '../support/node.js';
import { coreOf, deposit, ENDLESS_LAG_MS, signed, TRANSPORTS, withdraw } from './support.js';

const node = useNode({ strict: true, indexLagMs: ENDLESS_LAG_MS });

it('lags by 300 ms unless told otherwise', async () => {
  const usual = await startTestNode({ strict: true });
  onTestFinished(usual.close);
  expect(await (await fetch(`${usual.graphqlUrl}/health`)).json()).toEqual({ checkpoint_lag_ms: 300 });
  const owner = newAddress();
  const { digest } = await usual.execute(payTo(owner, 5));
  await grpcClient(usual).waitForTransaction({ digest });
  expect((await usual.client.getBalance({ owner })).totalBalance).toBe('5');
});

describe('two transactions on one version of a gas coin', () => {
  afterEach(() => void vi.useRealTimers());
  const CODES = { jsonRpc: -32002, grpc: 'FAILED_PRECONDITION', graphql: undefined };

  it.each(TRANSPORTS)(
    'over %s: the second meets a lock while the first is in flight, and a stale version after',
    async (transport) => {
      const { signer, coins } = await newAccount(node);
      const coin = await refOf(node, coins[0]);
      const core = coreOf(node, transport);
      const both = [
        await signed(node, signer, payTo(newAddress(), 1)),
        await signed(node, signer, payTo(newAddress(), 2)),
      ];

      // The winner stays in flight until the timers move.
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      const sent = both.map((each) => core.executeTransaction(each));
      const [error, loser] = await Promise.race(
        sent.map((each, index) =>
          each.then(
            () => [],
            (reason) => [reason, index],
          ),
        ),
      );
      await vi.advanceTimersByTimeAsync(100);
      const { digest } = (await sent[1 - loser]).Transaction!;

      expect(error.code).toBe(CODES[transport]);
      expect(decodeURIComponent(error.message)).toMatch(
        /rejected as invalid by more than 1\/3 of validators by stake \(non-retriable\).* \{ k#[0-9a-f]{8}\.\. \} with 10000 stake\]\.$/,
      );
      expect(decodeURIComponent(error.message)).toContain(
        `Object (${coin.objectId}, SequenceNumber(${coin.version}), o#${coin.digest}) already locked by a different transaction: TransactionDigest(${digest})`,
      );
      await expect(core.executeTransaction(both[loser])).rejects.toThrow(/unavailable.for.consumption/);
    },
  );

  it('are no conflict if they are the same', async () => {
    const same = await signed(node, (await newAccount(node)).signer, payTo(newAddress(), 1));
    const [first, second] = await Promise.all(
      [same, same].map((each) => node.client.core.executeTransaction(each)),
    );
    expect(first.Transaction!.digest).toBe(second.Transaction!.digest);
  });
});

it('an old version of an object is gone from the full node once its successor is indexed, and stays in GraphQL', async () => {
  const { signer, coins } = await newAccount(node);
  const { objectId, version } = await refOf(node, coins[0]);
  const stale = await signed(node, signer, payTo(newAddress(), 1));
  const { digest } = await node.execute(payTo(newAddress(), 2), signer);
  const past = async () =>
    (await node.client.tryGetPastObject({ id: objectId, version: Number(version) })).status;
  expect(await past()).toBe('VersionFound');

  await node.createCheckpoint();
  expect(await past()).toBe('VersionNotFound');
  expect(
    await failureOf(grpcClient(node).ledgerService.getObject({ objectId, version: BigInt(version) })),
  ).toMatchObject({ code: 'NOT_FOUND' });
  await expect(node.client.core.simulateTransaction(stale)).rejects.toThrow('unavailable for consumption');
  expect(
    await graphqlOf(node).ask(`{ object(address: "${objectId}", version: ${version}) { version } }`),
  ).toEqual({ object: { version: Number(version) } });
  expect(
    (await node.client.getTransactionBlock({ digest, options: { showBalanceChanges: true } })).balanceChanges,
  ).toHaveLength(2);
});

describe('an address balance', () => {
  it.each([
    ['the lag', { indexLagMs: ENDLESS_LAG_MS }],
    ['a timed checkpoint', { indexLagMs: 0, checkpointIntervalMs: ENDLESS_LAG_MS }],
  ])('neither shows nor pays out a deposit before %s', async (_, options) => {
    const own = await startTestNode({ strict: true, ...options });
    onTestFinished(own.close);
    const { signer, address } = await newAccount(own);
    await own.execute(deposit(address, 1000));
    const funds = async () => (await own.client.core.getBalance({ owner: address })).balance.addressBalance;
    expect(await funds()).toBe('0');
    await expect(send(own, signer, withdraw(address, 1000))).rejects.toThrow(
      'requires 1000 but only 0 is available',
    );
    await own.createCheckpoint();
    expect(await funds()).toBe('1000');
    expect((await send(own, signer, withdraw(address, 1000))).effects!.status.status).toBe('success');
  });

  it('fails a withdrawal that loses a race, free of charge', async () => {
    const { signer, address, coins } = await newAccount(node, [SUI, SUI]);
    await node.runAs(node.accounts[1].address, deposit(address, 1000));
    const paidBy = async (coin: string) => {
      const ref = await refOf(node, coin);
      return send(node, signer, (tx) => [tx.setGasPayment([ref]), withdraw(address, 600)(tx)]);
    };
    expect((await paidBy(coins[0])).effects!.status.status).toBe('success');
    const loser = await paidBy(coins[1]);
    expect([loser.effects!.status.error, netGas(loser)]).toEqual(['InsufficientFundsForWithdraw', 0n]);
    expect((await node.traceTransaction(loser.digest)).calls).toEqual([]);
    await node.createCheckpoint();
    await expect(paidBy(coins[1])).rejects.toThrow('requires 600 but only 400 is available');
  });
});

describe('a native that mainnet has switched off', () => {
  const call = (tx: Transaction, target: string, ...args: any[]) =>
    tx.moveCall({ target: `0x2::${target}`, arguments: args });
  const listOf = (tx: Transaction, element: string, source: string) =>
    tx.makeMoveVec({
      type: `0x2::group_ops::Element<0x2::bls12381::${element}>`,
      elements: [call(tx, source)],
    });

  it.each<[string, RegExp, (tx: Transaction) => unknown]>([
    [
      'ristretto255',
      /"group_ops".*, 0\)/,
      (tx) => call(tx, 'ristretto255::g_neg', call(tx, 'ristretto255::g_generator')),
    ],
    [
      'multi-scalar multiplication',
      /"group_ops".*, 0\)/,
      (tx) =>
        call(
          tx,
          'bls12381::g1_multi_scalar_multiplication',
          listOf(tx, 'Scalar', 'bls12381::scalar_one'),
          listOf(tx, 'G1', 'bls12381::g1_generator'),
        ),
    ],
    ['vdf', /"vdf".*, 1\)/, (tx) => call(tx, 'vdf::hash_to_input', tx.pure.vector('u8', [1]))],
  ])('aborts: %s', async (_, abort, build) => {
    const { effects } = await send(node, (await newAccount(node)).signer, build);
    expect(effects!.status.error).toMatch(abort);
  });

  it('shows as off, and leaves the rest of its module working', async () => {
    expect((await node.client.getProtocolConfig()).featureFlags).toMatchObject({
      enable_ristretto255_group_ops: false,
      enable_group_ops_native_function_msm: false,
      enable_authenticated_event_streams: true,
    });
    const { effects } = await send(node, (await newAccount(node)).signer, (tx) =>
      call(tx, 'bls12381::scalar_neg', call(tx, 'bls12381::scalar_one')),
    );
    expect(effects!.status.status).toBe('success');
  });
});
