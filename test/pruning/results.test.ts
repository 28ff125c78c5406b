// A node that keeps one checkpoint, and restarts from its disk, must give what one that keeps all gives.
import { Transaction } from '@mysten/sui/transactions';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { graphqlOf } from '../graphql/support.js';
import { pay, SOMEONE } from '../support/counter.js';
import { compileFixture, temporaryFolder } from '../support/move.js';
import { SHOW_ALL, startTestNode, type TestNode, useNode } from '../support/node.js';
import { addUpgrade } from '../support/upgrades.js';

const CHAIN = { frozenClock: true, startTime: Date.UTC(2030, 0, 1), accounts: 3 };
const PRUNING = { ...CHAIN, keepCheckpoints: 1, dataDir: temporaryFolder() };
const whole = useNode(CHAIN);
let pruned: TestNode;
let published: Awaited<ReturnType<typeof run>>;
let packageId: string;
let me: string;

type Build = (tx: Transaction) => unknown;

const onBoth = <Result>(act: (node: TestNode) => Promise<Result>) => Promise.all([whole, pruned].map(act));

async function same<Result>(ask: (node: TestNode) => Promise<Result>) {
  const [expected, answer] = await onBoth(ask);
  expect(answer).toEqual(expected);
  return expected;
}

async function sign(build: Build, account = 0) {
  const tx = new Transaction();
  tx.setGasBudget(1_000_000_000);
  build(tx);
  tx.setSender(whole.accounts[account].address);
  return tx.sign({ client: whole.client, signer: whole.signers[account] });
}

const sendTo = (node: TestNode, { bytes, signature }: { bytes: string; signature: string }) =>
  node.client.executeTransactionBlock({ transactionBlock: bytes, signature, options: SHOW_ALL });

async function run(build: Build) {
  const signed = await sign(build);
  const { effects, objectChanges, digest } = await same((node) => sendTo(node, signed));
  expect(effects!.status).toEqual({ status: 'success' });
  const idOf = (part: string) => {
    const change: any = objectChanges!.find((each) =>
      (each.type === 'created' ? each.objectType : each.type).endsWith(part),
    );
    return (change.objectId ?? change.packageId) as string;
  };
  return { digest, idOf };
}

const call = (tx: Transaction, name: string, ...ids: any[]) =>
  tx.moveCall({
    target: `${packageId}::keepsakes::${name}`,
    arguments: ids.map((id) => (typeof id === 'string' ? tx.object(id) : id)),
  });

const newThing = async (owner = me) =>
  (await run((tx) => tx.transferObjects([call(tx, 'thing')], owner))).idOf('::Thing');

/** Prunes all that happened so far, and reads the rest back from the disk. */
async function forget() {
  await onBoth((node) => node.createCheckpoint());
  await pruned.close();
  pruned = await startTestNode(PRUNING);
  expect((await pruned.client.queryTransactionBlocks({})).data).toEqual([]);
}

beforeAll(async () => {
  pruned = await startTestNode(PRUNING);
  me = whole.accounts[0].address;
  const built = await compileFixture('test/packages/keepsakes');
  published = await run((tx) => tx.transferObjects([tx.publish(built)], me));
  packageId = published.idOf('published');
});
afterAll(() => pruned.close());

test('a deleted shared object fails a transaction until its epoch ends, and refuses it afterwards', async () => {
  const id = (await run((tx) => call(tx, 'share'))).idOf('::Thing');
  const [early, late] = [
    await sign((tx) => call(tx, 'touch', id), 1),
    await sign((tx) => call(tx, 'touch', id), 2),
  ];
  await run((tx) => call(tx, 'destroy', id));
  await forget();
  expect((await same((node) => sendTo(node, early))).effects!.status.error).toBe('InputObjectDeleted');
  await onBoth((node) => node.advanceEpoch());
  await forget();
  expect(await same((node) => sendTo(node, late).catch(String))).toContain(
    'Could not find the referenced object',
  );
});

test('an object that was received fails the transaction that lost the race for it', async () => {
  const parent = (await run((tx) => call(tx, 'share'))).idOf('::Thing');
  const sent = await newThing(parent);
  const take: Build = (tx) => call(tx, 'destroy', call(tx, 'receive', parent, sent));
  const loser = await sign(take, 1);
  await run(take);
  await forget();
  expect((await same((node) => sendTo(node, loser))).effects!.status.error).toContain('receive_impl');
});

test('a transaction that pays from an address balance never runs twice', async () => {
  await run((tx) =>
    tx.moveCall({
      target: '0x2::coin::send_funds',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [tx.splitCoins(tx.gas, [5e9]), tx.pure.address(me)],
    }),
  );
  const epoch = Number((await whole.status()).epoch);
  const chain = (await whole.client.getCheckpoint({ id: '0' })).digest;
  const signed = await sign((tx) => {
    tx.setGasPayment([]);
    tx.setExpiration({
      ValidDuring: {
        minEpoch: epoch,
        maxEpoch: epoch + 1,
        minTimestamp: null,
        maxTimestamp: null,
        chain,
        nonce: 1,
      },
    });
    call(tx, 'share');
  });
  const { digest } = await same((node) => sendTo(node, signed));
  for (const refusal of [
    `${digest} was already executed`,
    `${digest} was already executed`,
    'Transaction Expired',
  ]) {
    await forget();
    await expect(sendTo(pruned, signed)).rejects.toThrow(refusal);
    await onBoth((node) => node.advanceEpoch());
  }
  await same((node) => node.client.getBalance({ owner: me }));
});

test('a pruned transaction with an owned input is refused by its version', async () => {
  const signed = await sign(pay(SOMEONE, 1), 1);
  await same((node) => sendTo(node, signed));
  await forget();
  await expect(sendTo(pruned, signed)).rejects.toThrow('for consumption');
});

test('the Clock and randomness go on with the same digests', async () => {
  const useBoth: Build = (tx) => {
    tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
    tx.moveCall({ target: '0x2::random::new_generator', arguments: [tx.object.random()] });
  };
  for (let round = 0; round < 2; round++) {
    await same((node) => node.advanceClock(5));
    await run(useBoth);
    await same((node) =>
      node.client.getCheckpoints({ descendingOrder: true, limit: 1 }).then(({ data }) => data),
    );
    await forget();
  }
  await same((node) => node.status());
});

test('a legacy Display, coin metadata and the list of dynamic fields stay', async () => {
  await run((tx) => tx.transferObjects([call(tx, 'describe', published.idOf('::Publisher'))], me));
  const [id, child] = [await newThing(), await newThing()];
  await run((tx) => call(tx, 'adopt', id, child));
  await run((tx) => call(tx, 'touch_child', id));
  await forget();
  const { data } = await same((node) => node.client.getObject({ id, options: { showDisplay: true } }));
  expect(data!.display!.data).toEqual({ name: 'Thing 0' });
  const coinType = `${packageId}::keepsakes::KEEPSAKES`;
  expect(await same((node) => node.client.getCoinMetadata({ coinType }))).toMatchObject({ symbol: 'KEEP' });
  expect(await same((node) => node.client.getTotalSupply({ coinType }))).toEqual({ value: '0' });
  expect((await pruned.client.getDynamicFields({ parentId: id })).data).toMatchObject([
    { objectId: child, objectType: `${packageId}::keepsakes::Thing` },
  ]);
});

test('every version of a package stays, with the checkpoint that published it', async () => {
  const before = Number((await whole.status()).checkpoint);
  const built = await compileFixture('test/packages/keepsakes');
  const upgrade = await run((tx) => {
    const block = Object.assign(tx, {
      call: (target: string, args: any[]) => tx.moveCall({ target, arguments: args }),
    });
    addUpgrade(block as any, { id: packageId, cap: published.idOf('::UpgradeCap') }, built);
  });
  await forget();
  const answer = await same((node) =>
    graphqlOf(node).ask(`{
      packageVersions(address: "${packageId}") { nodes { version } }
      packages(filter: { afterCheckpoint: ${before} }) { nodes { address } }
      package(address: "${packageId}", atCheckpoint: ${before}) { version }
    }`),
  );
  expect(answer).toEqual({
    packageVersions: { nodes: [{ version: 1 }, { version: 2 }] },
    packages: { nodes: [{ address: upgrade.idOf('published') }] },
    package: { version: 1 },
  });
});

test('the ID of a wrapped object stays taken', async () => {
  const objectId = await newThing();
  await run((tx) => tx.transferObjects([call(tx, 'wrap', objectId)], me));
  await forget();
  const request = { objectId, type: `${packageId}::keepsakes::Thing`, owner: me, fields: { count: 1 } };
  expect(await same((node) => node.setObject(request).catch(String))).toContain('was wrapped');
});

test('the current epoch still shows how it began', async () => {
  await onBoth((node) => node.advanceEpoch());
  const signed = await sign(pay(SOMEONE, 1), 1);
  await same((node) => sendTo(node, signed));
  await forget();
  const { epoch } = await same((node) =>
    graphqlOf(node).ask(`{ chainIdentifier epoch {
      epochId startTimestamp referenceGasPrice totalCheckpoints totalTransactions
      systemState { json } systemPackages { nodes { address version } }
    } }`),
  );
  expect(epoch).toMatchObject({ totalCheckpoints: 2, totalTransactions: 1 });
  await same((node) => node.client.getCommitteeInfo());
  await same((node) => node.client.getValidatorsApy());
});
