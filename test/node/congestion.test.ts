import { normalizeSuiAddress } from '@mysten/sui/utils';
import { afterEach, beforeAll, expect, it } from 'vitest';
import { type Build, effectsOf, netGas, payTo, refOf, send, useWorkbench } from '../execution/support.js';
import { grpcClient } from '../grpc/support.js';
import { useNode } from '../support/node.js';

const node = useNode();
const bench = useWorkbench(node);
let [busy, quiet, owned] = ['', '', ''];
beforeAll(async () => {
  busy = await bench.newItem((tx, item) => bench.call(tx, 'share', item));
  quiet = await bench.newItem((tx, item) => bench.call(tx, 'share', item));
  owned = await bench.newItem();
});
afterEach(() => node.clearFaults());

const marking =
  (...ids: string[]): Build =>
  (tx) =>
    ids.map((id) => bench.call(tx, 'mark', tx.object(id)));
const attempt = (build: Build) => send(node, node.signers[0], build);
const statusOf = async (build: Build) => (await attempt(build)).effects!.status.status;

it("cancels a transaction with Sui's effects", async () => {
  const [busyBefore, ownedBefore] = [await refOf(node, busy), await refOf(node, owned)];
  await node.injectFault({ congestion: [busy] });
  const cancelled = await attempt((tx) => {
    marking(quiet, busy, owned)(tx);
    tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
  });

  const effects = await effectsOf(node, cancelled.digest);
  expect(effects.status.Failure).toMatchObject({
    error: { ExecutionCancelledDueToSharedObjectCongestion: { congested_objects: [busy] } },
    command: null,
  });
  // `SequenceNumber::CANCELLED_READ` is one past the largest version, and `CONGESTED` two.
  expect(
    effects.unchangedConsensusObjects.map(([id, { Cancelled }]) => [id, BigInt(Cancelled!) - 2n ** 63n]),
  ).toEqual([
    [quiet, 0n],
    [busy, 1n],
    [normalizeSuiAddress('0x6'), 0n],
  ]);
  expect([effects.gasUsed.computationCost, cancelled.events]).toEqual(['1000000', []]);
  expect(netGas(cancelled)).toBeGreaterThan(1_000_000n);
  expect(await refOf(node, busy)).toEqual(busyBefore);
  expect(BigInt((await refOf(node, owned)).version)).toBeGreaterThan(BigInt(ownedBefore.version));

  const { FailedTransaction } = await grpcClient(node).getTransaction({ digest: cancelled.digest });
  expect(FailedTransaction!.status.error).toMatchObject({ $kind: 'CongestedObjects' });
  expect((await node.traceTransaction(cancelled.digest)).calls).toEqual([]);
  expect(await statusOf(marking(busy))).toBe('success');
});

it('waits for a transaction that writes to a shared object and is not refused', async () => {
  await node.injectFault({ method: 'sui_executeTransactionBlock', congestion: true, count: 2 });
  expect(await statusOf(payTo(node.accounts[1].address, 1))).toBe('success');
  expect(await statusOf((tx) => bench.call(tx, 'look', tx.object(busy)))).toBe('success');
  await expect(attempt((tx) => [tx.setGasPrice(1), marking(busy)(tx)])).rejects.toThrow(
    'under reference gas price',
  );
  expect([
    await statusOf(marking(busy)),
    await statusOf(marking(quiet)),
    await statusOf(marking(busy)),
  ]).toEqual(['failure', 'failure', 'success']);
});

it.each([
  [{ congestion: [] }, 'at least one object'],
  [{ congestion: ['busy'] }, 'congestion'],
  [{ congestion: true, drop: true }, 'takes no error, delayMs or drop'],
  [{ congestion: true, method: 'sui_getObject' }, 'Only a transaction can meet congestion'],
  [{ drop: true }, 'needs the method'],
])('refuses %j', async (fault, message) => {
  await expect(node.injectFault(fault)).rejects.toThrow(message);
});
