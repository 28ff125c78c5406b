import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { grpcClient } from '../grpc/support.js';
import { connect } from '../json-rpc/socket.js';
import { fieldsOf, pay, SOMEONE } from '../support/counter.js';
import { writeFiles } from '../support/move.js';
import { startTestNode, type TestNode } from '../support/node.js';
import { status } from './gateway.js';
import { folderForTest, START, useNetwork } from './support.js';

// Another seed than the forks', as on a real network, where their accounts and their faucet own nothing.
const network = useNetwork({ seed: 'a network' });
const SUI = 1_000_000_000n;
const newAddress = () => new Ed25519Keypair().toSuiAddress();
const balanceOf = async ({ client }: TestNode, owner: string, coinType?: string) =>
  BigInt((await client.getBalance({ owner, coinType })).totalBalance);
const counted = async (node: TestNode, key: number) =>
  ((await node.execute(network.depot.count([key]))).events![0].parsedJson as any).total;
const put = (key: number, value: number) => (tx: any) =>
  network.depot.call(tx, 'put', network.depot.id, key, value);

test("a fork has its network's identifier and time, funded accounts and a faucet, and warns of real keys", async () => {
  const { upstream } = network;
  const { checkpoint } = await upstream.status();
  const fork = await network.fork();
  expect(await fork.status()).toMatchObject({
    chainId: upstream.chainId,
    timestampMs: String(START),
    forkedAtCheckpoint: checkpoint,
  });
  expect((await grpcClient(fork).forkingService.getStatus({}).response).forkedAtCheckpoint).toBe(
    BigInt(checkpoint),
  );
  expect(network.warnings).toEqual([expect.stringMatching(/real key .* can be valid on the real network/)]);
  expect(await balanceOf(fork, fork.accounts[9].address)).toBe(500_000n * SUI);
  const recipient = newAddress();
  await requestSuiFromFaucetV2({ host: fork.faucetUrl, recipient });
  expect(await balanceOf(fork, recipient)).toBe(1000n * SUI);
  await expect(network.fork({ startTime: START - 1 })).rejects.toThrow('the clock cannot go back');
  expect((await (await network.fork({ startTime: START + 5 })).status()).timestampMs).toBe(String(START + 5));
});

test('an owner on the network can be impersonated, and the network never hears of it', async () => {
  const { upstream, depot, gateway } = network;
  const before = await upstream.status();
  const fork = await network.fork();
  const issuer = upstream.accounts[0].address;
  const mint = {
    target: '0x2::coin::mint_and_transfer',
    typeArguments: [depot.gold],
    arguments: [depot.treasury, 40, SOMEONE],
  };
  await fork.runAs(issuer, { commands: [{ moveCall: mint }] });
  await fork.fund(SOMEONE, 2, depot.gold);
  expect(await balanceOf(fork, SOMEONE, depot.gold)).toBe(42n);
  expect(await fork.client.getTotalSupply({ coinType: depot.gold })).toEqual({ value: '42' });
  expect(await upstream.status()).toEqual(before);
  expect(gateway.requests.filter(({ query }) => !query.startsWith('{'))).toEqual([]);
});

test("the network's deny list holds", async () => {
  const { upstream, depot } = network;
  const denied = new Ed25519Keypair();
  const { objectId } = await upstream.fund(denied.toSuiAddress(), 1, depot.gold);
  await upstream.fund(denied.toSuiAddress(), SUI);
  const deny = {
    target: '0x2::coin::deny_list_v2_add',
    typeArguments: [depot.gold],
    arguments: ['0x403', depot.denyCap, denied.toSuiAddress()],
  };
  await upstream.runAs(upstream.accounts[0].address, { commands: [{ moveCall: deny }] });
  const fork = await network.fork();
  await expect(fork.execute((tx) => tx.transferObjects([objectId], SOMEONE), denied)).rejects.toThrow(
    'is denied for coin',
  );
});

test('setObject, snapshots and reset shadow the upstream and uncover it again', async () => {
  const { upstream, depot } = network;
  const [objectId] = await depot.give(upstream, SOMEONE);
  const fork = await network.fork();
  const snapshot = await fork.snapshot();
  await fork.setObject({
    objectId,
    type: depot.itemType,
    owner: fork.accounts[0].address,
    fields: { weight: 77 },
  });
  expect((await fieldsOf(fork, objectId)).weight).toBe('77');
  await fork.execute((tx) => depot.call(tx, 'destroy', objectId));
  await fork.execute(put(1, 5));
  const changed = await fork.snapshot();
  await fork.revert(snapshot);
  expect([(await fieldsOf(fork, objectId)).weight, await counted(fork, 1)]).toEqual(['0', '101']);
  await fork.revert(changed);
  expect([(await fork.client.getObject({ id: objectId })).error?.code, await counted(fork, 1)]).toEqual([
    'deleted',
    '5',
  ]);
  await fork.reset();
  expect((await fork.latestObject(SOMEONE, 'Item')).objectId).toBe(objectId);
});

test('streams begin at the fork, and epochs tick while the timer waits for the upstream', async () => {
  const { upstream, depot, gateway } = network;
  const earlier = await upstream.execute(depot.count([1]));
  await upstream.createCheckpoint();
  await upstream.execute(pay(SOMEONE, 1));
  const fork = await network.fork();
  const socket = await connect(fork.wsUrl);
  const filter = { MoveEventType: `${depot.packageId}::depot::Counted` };
  await counted(fork, 2);
  const events = await socket.subscribe('suix_subscribeEvent', filter, 'earliest');
  await counted(fork, 3);
  await socket.until(() => events.received().length === 2);
  expect(events.received().map(({ parsedJson }) => parsedJson.total)).toEqual(['102', '103']);
  await expect(socket.subscribe('suix_subscribeEvent', filter, earlier.events![0].id)).rejects.toThrow(
    'on a fork',
  );

  const ticking = await network.fork({ epochDurationMs: 50 });
  const watcher = await connect(ticking.wsUrl);
  const requestsBefore = gateway.requests.length;
  const epochs = await watcher.subscribe('mock_subscribeEpoch', 'earliest');
  await watcher.until(() => epochs.received().length >= 3);
  expect(
    epochs
      .received()
      .slice(0, 3)
      .map(({ epoch }) => epoch),
  ).toEqual(['0', '1', '2']);
  expect(gateway.requests.length).toBeGreaterThan(requestsBefore);
});

test('a fork may lag, be strict and prune, and a deletion outlasts the pruning', async () => {
  const { upstream, depot } = network;
  const fork = await network.fork({ strict: true, indexLagMs: 3_600_000, keepCheckpoints: 3 });
  const owner = fork.accounts[0].address;
  const [item] = await depot.give(fork, owner);
  expect((await fork.client.getOwnedObjects({ owner, filter: { StructType: depot.itemType } })).data).toEqual(
    [],
  );
  await fork.runAs(owner, (tx) => depot.call(tx, 'take', depot.id, 6));
  await fork.advanceEpoch();
  await fork.createCheckpoint(10);
  expect((await fork.latestObject(owner, 'Item')).objectId).toBe(item);
  await expect(fork.runAs(owner, depot.count([6]))).rejects.toThrow('FAILED');
  expect(await counted(upstream, 6)).toBe('106');
  await fork.reset();
  expect(await counted(fork, 6)).toBe('106');
});

describe('--data-dir', () => {
  test('keeps the fork and its checkpoint, while the network moves on', async () => {
    const { upstream, gateway } = network;
    const dataDir = folderForTest();
    const first = await network.fork({ dataDir });
    await first.execute(put(7, 1));
    const stored = await first.status();
    await first.close();
    await upstream.execute(put(8, 2));

    const second = await network.fork({ dataDir });
    expect(await second.status()).toEqual(stored);
    expect([await counted(second, 7), await counted(second, 8)]).toEqual(['1', '108']);
    await second.reset();
    expect(await counted(second, 7)).toBe('107');
    await second.close();

    await expect(startTestNode({ dataDir })).rejects.toThrow(
      `at checkpoint ${stored.forkedAtCheckpoint}; name that network with --fork`,
    );
    await expect(network.fork({ dataDir, forkCheckpoint: 1 })).rejects.toThrow(
      'The stored chain was forked from',
    );
    expect(readFileSync(join(dataDir, 'chain.mdb')).includes(new URL(gateway.url).host)).toBe(false);
    const plain = folderForTest();
    await (await startTestNode({ dataDir: plain })).close();
    await expect(network.fork({ dataDir: plain })).rejects.toThrow('The stored chain is no fork');
  });
});

describe('the cache', () => {
  const filesIn = (folder: string) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));

  test('serves a run with no network from a copy, and names what it lacks', async () => {
    const { gateway, depot } = network;
    const [forkCache, copied] = [folderForTest(), folderForTest()];
    const suite = async (fork: TestNode) => [
      await counted(fork, 4),
      (await fork.execute(put(40, 1))).digest,
      await fork.advanceEpoch(),
    ];
    const [online] = await Promise.all([
      suite(await network.fork({ forkCache })),
      suite(await network.fork({ forkCache })),
    ]);
    cpSync(forkCache, copied, { recursive: true });
    const offline = { forkCache: copied, forkOffline: true };
    gateway.behaviour = status(500);
    const requests = await gateway.count(async () => {
      const fork = await network.fork(offline);
      expect(await suite(fork)).toEqual(online);
      await expect(fork.client.getObject({ id: depot.upgradeCap })).rejects.toThrow(
        `its cache lacks the object ${depot.upgradeCap}`,
      );
    });
    expect(requests).toBe(0);
    await expect(network.fork({ ...offline, forkCheckpoint: 1 })).rejects.toThrow(
      'does not hold checkpoint 1',
    );
    await expect(network.fork({ ...offline, fork: 'mainnet' })).rejects.toThrow(
      'does not hold a fork of mainnet',
    );
  });

  test('fetches again what is damaged, and is not needed to run', async () => {
    const { depot } = network;
    const forkCache = folderForTest();
    await counted(await network.fork({ forkCache }), 5);
    for (const file of filesIn(forkCache))
      writeFileSync(file, readFileSync(file, 'utf8').replace('AAAA', 'AAAB'));
    expect(await counted(await network.fork({ forkCache }), 5)).toBe('105');

    const blocked = await network.fork({ forkCache: filesIn(forkCache)[0] });
    expect((await blocked.client.getObject({ id: depot.id })).data!.objectId).toBe(depot.id);
    expect(network.warnings.filter((text) => text.includes('cannot be written'))).toHaveLength(1);
  });

  test('keeps apart two chains of one identifier', async () => {
    const forkCache = folderForTest();
    for (const amount of [1n, 2n]) {
      const twin = await startTestNode({ frozenClock: true, startTime: START });
      onTestFinished(twin.close);
      await twin.fund(SOMEONE, amount);
      expect(await balanceOf(await network.fork({ fork: twin.graphqlUrl, forkCache }), SOMEONE)).toBe(amount);
    }
  });
});

describe('packages', () => {
  function consumer(record: Record<string, string>) {
    const workspace = folderForTest();
    cpSync(packagePath('test/packages/depot'), join(workspace, 'depot'), { recursive: true });
    writeFiles(join(workspace, 'depot'), record);
    return writeFiles(join(workspace, 'shop'), {
      'Move.toml':
        '[package]\nname = "shop"\nedition = "2024"\n[dependencies]\ndepot = { local = "../depot" }',
      'sources/shop.move':
        'module shop::shop; public fun look(depot: &depot::depot::Depot): u64 { depot.count(vector[0]) }',
    });
  }
  const publishedToml = (chainId: string, id: string) => ({
    'Published.toml': `[published.live]\nchain-id = "${chainId}"\npublished-at = "${id}"\noriginal-id = "${id}"\nversion = 1`,
  });
  const lock = (chainId: string, id: string) => ({
    'Move.lock': `[env.live]\nchain-id = "${chainId}"\noriginal-published-id = "${id}"\nlatest-published-id = "${id}"`,
  });

  test.each([publishedToml, lock])(
    'publish links a dependency to its ID on the network (%#)',
    async (record) => {
      const { upstream, depot } = network;
      const fork = await network.fork();
      const { packageId, publishedAt } = await fork.publish(
        consumer(record(upstream.chainId, depot.packageId)),
      );
      expect(publishedAt.depot).toBe(depot.packageId);
      const { events } = await fork.execute((tx) =>
        tx.moveCall({ target: `${packageId}::shop::look`, arguments: [tx.object(depot.id)] }),
      );
      expect(events![0].parsedJson).toEqual({ total: '100' });
    },
  );

  test("another network's record is passed over, and one that the fork lacks is refused", async () => {
    const { upstream, depot } = network;
    const fork = await network.fork();
    const { publishedAt } = await fork.publish(consumer(publishedToml('4c78adac', depot.packageId)));
    expect(publishedAt.depot).not.toBe(depot.packageId);
    await expect(fork.publish(consumer(publishedToml(upstream.chainId, SOMEONE)))).rejects.toThrow(
      'the fork has no such package',
    );
  });

  test("a network's package can be upgraded, and fixtures apply", async () => {
    const { depot } = network;
    const fixture = join(folderForTest(), 'fixture.json');
    const accounts = [{ address: SOMEONE, balances: { [depot.gold]: 3 } }];
    writeFileSync(
      fixture,
      JSON.stringify({ accounts, currencies: [{ symbol: 'PLAY', regulated: true, denied: [SOMEONE] }] }),
    );
    const fork = await network.fork({ fixture });
    expect(await balanceOf(fork, SOMEONE, depot.gold)).toBe(3n);
    const { packageId } = await fork.upgrade(packagePath('test/packages/depot'), {
      packageId: depot.packageId,
    });
    const { versions } = await grpcClient(fork).movePackageService.listPackageVersions({ packageId })
      .response;
    expect(versions).toEqual([
      { packageId: depot.packageId, version: 1n },
      { packageId, version: 2n },
    ]);
  });
});
