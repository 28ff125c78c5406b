import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { NodeOptions } from '../../server/index.js';
import { replayTransaction } from '../../src/fork/replay/index.js';
import { NETWORKS } from '../../src/fork/upstream/source.js';
import { SUI_SYSTEM } from '../../src/types/address.js';
import { packagePath } from '../../src/types/package-root.js';
import { withSelfAddress } from '../../src/vm/index.js';
import { pay, SOMEONE } from '../support/counter.js';
import { compileSources } from '../support/move.js';
import { startTestNode } from '../support/node.js';
import { runCli, spawnNode } from '../support/process.js';
import { type Behaviour, startGateway, status } from './gateway.js';
import { folderForTest, STILL, useNetwork } from './support.js';

// Timed checkpoints, so that several transactions share one.
const network = useNetwork({ checkpointIntervalMs: 3_600_000 });

async function start(options: NodeOptions) {
  const node = await startTestNode(options);
  onTestFinished(node.close);
  return node;
}

test('the names of networks stand for the URLs in Sui’s documentation', () => {
  expect(Object.fromEntries(NETWORKS)).toEqual({
    mainnet: 'https://graphql.mainnet.sui.io/graphql',
    testnet: 'https://graphql.testnet.sui.io/graphql',
    devnet: 'https://graphql.devnet.sui.io/graphql',
  });
});

test.each([
  [
    { fork: 'ftp://key-1234@host' },
    /^The network to read must be mainnet, testnet, devnet, or the http or https URL/,
  ],
  [{ forkHeader: 'key-1234' }, /^--fork-header number 1 must have the form NAME:VALUE, in ASCII$/],
  [{ framework: 'folder' }, /--framework cannot go with --fork/],
  [{ fork: undefined, forkCheckpoint: 1 }, /--fork-checkpoint needs --fork/],
])('a wrong option is refused, and not repeated (%#)', async (options, message) => {
  await expect(network.fork(options)).rejects.toThrow(message);
});

test('credentials reach the upstream, and no log, reply or file', async () => {
  const { gateway, depot } = network;
  const { host } = new URL(gateway.url);
  const folder = folderForTest();
  const flags = ['--fork', `http://user-SECRET:pass-SECRET@${host}/path-SECRET/graphql?key=query-SECRET`];
  flags.push(
    '--fork-header',
    'X-Api-Key: header-SECRET',
    '--fork-cache',
    join(folder, 'cache'),
    '--data-dir',
    join(folder, 'data'),
  );
  const fork = await spawnNode(flags);
  const { url, headers } = gateway.requests.at(-1)!;
  const basic = btoa('user-SECRET:pass-SECRET');
  expect({ url, ...headers }).toMatchObject({
    url: '/path-SECRET/graphql?key=query-SECRET',
    'x-api-key': 'header-SECRET',
    authorization: `Basic ${basic}`,
  });
  await fork.execute(depot.count([1]));
  gateway.behaviour = status(401, {}, `Refused ${url} with header-SECRET and ${basic}`);
  const reply = await fork.client.getObject({ id: SOMEONE }).catch(({ message }) => message);
  expect(reply).toContain('HTTP 401: Refused');
  await fork.stop('SIGTERM');
  const refused = await runCli(['--port', '0', ...flags]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('HTTP 401') });
  expect(fork.output.stderr.join()).toContain('warning: This is a fork of');

  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const kept = files.flatMap(({ parentPath, name }) => [
    parentPath,
    name,
    readFileSync(join(parentPath, name), 'latin1'),
  ]);
  const everything = [
    reply,
    ...fork.output.stdout,
    ...fork.output.stderr,
    refused.stdout,
    refused.stderr,
    ...kept,
  ].join();
  expect([everything.includes('SECRET'), everything.includes(basic)]).toEqual([false, false]);
});

describe('a network with a framework of its own', () => {
  async function upstreamWith(body: string) {
    const { modules } = await compileSources({
      name: 'extra',
      sources: { extra: `module extra::extra; ${body}` },
    });
    const Modules = bcs.vector(bcs.byteVector());
    const framework = folderForTest();
    cpSync(packagePath('generated', 'framework'), framework, { recursive: true });
    const path = join(framework, 'sui-system');
    const extra = withSelfAddress(Buffer.from(modules[0], 'base64'), SUI_SYSTEM);
    writeFileSync(
      path,
      Modules.serialize([...Modules.parse(new Uint8Array(readFileSync(path))), extra]).toBytes(),
    );
    return framework;
  }
  const EXTRA = 'public native fun novelty(); public fun fail() { abort 77 }';
  const errorOf = async ({ client }: { client: any }, name: string) => {
    const transactionBlock = new Transaction();
    transactionBlock.moveCall({ target: `0x3::extra::${name}` });
    const { error, effects } = await client.devInspectTransactionBlock({ sender: SOMEONE, transactionBlock });
    return `${effects.status.error} ${error}`;
  };

  test('--framework starts a new chain on it, from the cache when that is current', async () => {
    const upstream = await start({ framework: await upstreamWith(EXTRA), seed: 'a network' });
    const gateway = await startGateway(upstream);
    onTestFinished(gateway.close);
    const options = { framework: gateway.url, forkCache: folderForTest() };
    const node = await start(options);
    expect(node.chainId).not.toBe(upstream.chainId);
    expect(await node.status()).not.toHaveProperty('forkedAtCheckpoint');
    expect(await errorOf(node, 'fail')).toMatch(/Identifier\("extra"\).*, 77\)/);
    expect(await gateway.count(() => start(options))).toBe(1);
    expect(await gateway.count(() => start({ ...options, forkOffline: true }))).toBe(0);
    await expect(start({ ...options, forkCache: folderForTest(), forkOffline: true })).rejects.toThrow(
      'does not hold the framework',
    );
  });

  test('its upgrade after the fork breaks nothing, and one before it is what the fork runs', async () => {
    const dataDir = folderForTest();
    let upstream = await startTestNode({ ...STILL, dataDir, framework: undefined });
    const gateway = await startGateway({ fetch: (...request) => upstream.fetch(...request) });
    onTestFinished(gateway.close);
    const earlier = await network.fork({ fork: gateway.url });
    await upstream.close();
    upstream = await start({ frozenClock: true, dataDir, framework: await upstreamWith(EXTRA) });
    const later = await network.fork({ fork: gateway.url });

    const versionOn = async ({ client }: typeof later) =>
      (await client.getObject({ id: '0x3' })).data!.version;
    expect([await versionOn(earlier), await versionOn(later)]).toEqual(['1', '2']);
    for (const fork of [earlier, later]) {
      await fork.execute(pay(SOMEONE, 1));
      await fork.advanceEpoch();
      await fork.publish(packagePath('fixtures/counter'));
    }
    expect(await errorOf(later, 'novelty')).toMatch(
      /FeatureNotYetSupported.*native function 0x3::extra::novelty is not supported/,
    );
  });

  test('a newer protocol starts with a warning, and an epoch change keeps it', async () => {
    // In the system state's BCS, the epoch 0, the protocol version and the state's version follow each other.
    const fields = (protocol: number) =>
      Buffer.from(bcs.tuple([bcs.u64(), bcs.u64(), bcs.u64()]).serialize([0, protocol, 2]).toBytes());
    network.gateway.behaviour = async ({ forward }) =>
      JSON.parse(JSON.stringify(await forward()), (key, value) => {
        const bytes = key === 'objectBcs' ? Buffer.from(value, 'base64') : undefined;
        const at = bytes?.indexOf(fields(137)) ?? -1;
        if (at >= 0) fields(999).copy(bytes!, at);
        return bytes?.toString('base64') ?? value;
      });
    const fork = await network.fork();
    expect(network.warnings.join()).toMatch(/is at protocol 999, and this node follows 137/);
    await fork.advanceEpoch();
    expect(await fork.client.getLatestSuiSystemState()).toMatchObject({ epoch: '1', protocolVersion: '999' });
  });
});

describe('replay', () => {
  const replay = (digest: string) =>
    replayTransaction(digest, {
      source: network.gateway.url,
      cacheDir: folderForTest(),
      offline: false,
      warn() {},
    });

  test('runs each transaction of a checkpoint on the state that it saw', async () => {
    const { upstream, depot } = network;
    const { call, id } = depot;
    await upstream.createCheckpoint();
    const [item] = await depot.give(upstream, id);
    const steps: ((tx: any) => unknown)[] = [
      depot.count([1]),
      (tx) => call(tx, 'put', id, 1, 5),
      depot.count([1]),
      (tx) => call(tx, 'take', id, 1),
      depot.count([1]),
      (tx) => call(tx, 'put', id, 1, 6),
      (tx) => call(tx, 'shelve', id, 50, call(tx, 'collect', id, item)),
      (tx) => call(tx, 'stamp', id, tx.object.clock()),
    ];
    const digests = [depot.publication];
    for (const step of steps) digests.push((await upstream.attempt(step)).digest);
    await upstream.advanceEpoch();
    const replays = [];
    for (const digest of digests) replays.push(await replay(digest));
    expect(replays.flatMap(({ differences }) => differences)).toEqual([]);
    expect(new Set(replays.slice(1).map(({ checkpoint }) => checkpoint)).size).toBe(1);
    expect([1, 3, 5].map((index) => replays[index].trace!.calls[0].results?.[0].value)).toEqual([
      '101',
      '5',
      undefined,
    ]);
  });

  test('prints the calls, exits 1 on a difference, and works from the cache', async () => {
    const { upstream, depot, gateway } = network;
    const { digest } = await upstream.execute(depot.count([2]));
    await upstream.createCheckpoint();
    const cache = folderForTest();
    const run = (...flags: string[]) => runCli(['replay', digest, '--fork', gateway.url, ...flags]);
    const same = await run('--fork-cache', cache);
    expect(same.code).toBe(0);
    expect(same.stdout).toMatch(/::depot::count\(.*102.*::table::borrow<u64, u64>.*The effects match/s);

    // The entry holds 103 in place of 102.
    const entry = (value: number) =>
      Buffer.from(bcs.tuple([bcs.u64(), bcs.u64()]).serialize([2, value]).toBytes()).toString('hex');
    const tampering: Behaviour = async ({ forward }) =>
      JSON.parse(JSON.stringify(await forward()), (key, value) =>
        key === 'objectBcs'
          ? Buffer.from(
              Buffer.from(value, 'base64').toString('hex').replace(entry(102), entry(103)),
              'hex',
            ).toString('base64')
          : value,
      );
    gateway.behaviour = tampering;
    const different = await run('--fork-cache', folderForTest());
    expect(different.code).toBe(1);
    expect(different.stdout).toMatch(
      /event 0\n +recorded .*0x6600000000000000\n +replayed .*0x6700000000000000/,
    );

    const offline = await run('--fork-cache', cache, '--fork-offline', '--json');
    expect([offline.code, JSON.parse(offline.stdout).differences]).toEqual([0, []]);
  });

  test('says why it cannot', async () => {
    const { upstream, gateway } = network;
    const [genesis] = (await upstream.client.getCheckpoint({ id: '0' })).transactions;
    await expect(replay(genesis)).rejects.toThrow('is a system transaction (Genesis)');
    const unknown = await runCli([
      'replay',
      '1'.repeat(32),
      '--fork',
      gateway.url,
      '--fork-cache',
      folderForTest(),
    ]);
    expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('has no transaction') });
  });
});
