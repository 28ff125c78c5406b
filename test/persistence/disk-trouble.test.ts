// A limit on the size of files stands in for a full disk, since it needs no root.

import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { diskErrorOf } from '../../src/ledger/disk-errors.js';
import { Sequencer } from '../../src/node/sequencer.js';
import { connect } from '../json-rpc/socket.js';
import { OVER_CAPACITY } from '../limits/capped-node.js';
import { SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { sdkFor, startTestNode } from '../support/node.js';
import { CLI, run, runCli, spawnNode, spawnProcess } from '../support/process.js';

const BLOCK_BYTES = 512;

/** The arguments of `sh` that run the node with no file over `bytes`. */
const limitedTo = (bytes: number, ...flags: string[]) => [
  '-c',
  `ulimit -f ${Math.ceil(bytes / BLOCK_BYTES)} && exec "$@"`,
  'sh',
  process.execPath,
  CLI,
  ...['--port', '0', '--json', ...flags],
];

/** LMDB rewrites its lock files at every opening, so only their names count. */
const contentsOf = (folder: string) =>
  readdirSync(folder).map((name) => [
    name,
    name.endsWith('-lock') ? '' : readFileSync(join(folder, name), 'latin1'),
  ]);

async function healthOf(url: string) {
  const response = await fetch(`${url}/health`);
  return { code: response.status, ...((await response.json()) as object) };
}

async function storedChain(checkpoints = 1) {
  const dataDir = temporaryFolder();
  const node = await startTestNode({ dataDir });
  for (let left = checkpoints; left > 0; left -= 10_000) await node.createCheckpoint(Math.min(left, 10_000));
  await node.close();
  return dataDir;
}

test('a write that the disk refuses changes nothing, names the cause, and fails /health until there is room', async () => {
  const dataDir = await storedChain();
  const limit = statSync(join(dataDir, 'chain.mdb')).size + 300_000;
  const running = spawnProcess('sh', limitedTo(limit, '--data-dir', dataDir));
  const { url, accounts } = JSON.parse(await running.line(/^\{/));
  const { call, client } = sdkFor(url, accounts);
  expect(await healthOf(url)).toMatchObject({ code: 200, status: 'ok' });

  let answered = 0;
  let refusal: any;
  while (!refusal)
    await call('mock_fund', SOMEONE, '1').then(
      () => answered++,
      (error) => (refusal = error),
    );
  expect(refusal.code).toBe(OVER_CAPACITY);
  // A write that ends half way does not tell why.
  expect(refusal.message).toMatch(
    /^The data directory .* (has reached the limit|could not be written).*nothing was changed\. \w+/,
  );
  expect(await healthOf(url)).toMatchObject({
    code: 503,
    status: 'failing',
    reason: expect.stringContaining(dataDir),
  });
  expect((await client.getBalance({ owner: SOMEONE })).totalBalance).toBe(`${answered}`);
  expect((await client.getObject({ id: '0x6' })).data).toBeDefined();
  await running.line(/The data directory/);
  expect(running.output.stderr.join('\n')).not.toMatch(/bug of|\n\s+at /);
  await running.stop('SIGKILL');

  const node = await startTestNode({ dataDir });
  onTestFinished(() => node.close());
  expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe(`${answered}`);
});

test('a full disk is named as one, whether Node or LMDB met it', () => {
  for (const code of ['ENOSPC', constants.errno.ENOSPC])
    expect(diskErrorOf('/data', Object.assign(new Error('no space'), { code }))!.message).toMatch(
      /^The data directory \/data is on a full disk.*Free some space/,
    );
  expect(diskErrorOf('/data', new TypeError('a bug'))).toBeUndefined();
});

test('a new folder with no room is refused, and is not left behind', async () => {
  const parent = temporaryFolder();
  const { code, stderr } = await run('sh', limitedTo(4096, '--data-dir', join(parent, 'new', 'chain')));
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^[^\n]*The data directory .*ulimit -f[^\n]*\n$/),
  ]);
  expect(readdirSync(parent)).toEqual([]);
});

test.each<[string, string, (folder: string) => void]>([
  ['chain.mdb is missing', 'Put the file back', (folder) => rmSync(join(folder, 'chain.mdb'))],
  ['chain.mdb is empty', 'Put the file back', (folder) => writeFileSync(join(folder, 'chain.mdb'), '')],
  ['format.json is missing', 'Put the file back', (folder) => rmSync(join(folder, 'format.json'))],
])('a folder whose %s is refused, and left as it is', async (cause, wayOut, damage) => {
  const dataDir = await storedChain();
  damage(dataDir);
  const before = contentsOf(dataDir);
  await expect(startTestNode({ dataDir })).rejects.toThrow(new RegExp(`${cause}.*${wayOut}`));
  expect(contentsOf(dataDir)).toEqual(before);
});

test('a chain file that goes while the node runs stops its writes and its ticks, and they go on when it is back', async () => {
  const dataDir = temporaryFolder();
  const node = await spawnNode(['--data-dir', dataDir, '--checkpoint-interval-ms', '5']);
  const [file, aside] = [join(dataDir, 'chain.mdb'), join(dataDir, 'aside')];
  renameSync(file, aside);
  await node.line(/chain\.mdb was deleted or replaced/);
  await expect(node.call('mock_fund', SOMEONE, '1')).rejects.toThrow('was deleted or replaced');
  expect(await healthOf(node.ready.url)).toMatchObject({ code: 503 });
  const check = await fetch(`${node.ready.url}/grpc.health.v1.Health/Check`, {
    method: 'POST',
    headers: { 'content-type': 'application/grpc-web+proto' },
    body: new Uint8Array(5),
  });
  // A message of two bytes, whose field 1 is NOT_SERVING.
  expect([...new Uint8Array(await check.arrayBuffer(), 0, 7)]).toEqual([0, 0, 0, 0, 2, 8, 2]);

  renameSync(aside, file);
  expect(await healthOf(node.ready.url)).toMatchObject({ code: 200 });
  const socket = await connect(node.ready.wsUrl);
  await (await socket.subscribe('mock_subscribeCheckpoint')).atLeast(1);
  expect(node.output.stderr.filter((line) => line.includes('was deleted'))).toHaveLength(1);
});

test('a chain that is too large for the heap is refused, left as it is, and opens with pruning', async () => {
  const dataDir = await storedChain(100_000);
  const before = contentsOf(dataDir);
  const env = { NODE_OPTIONS: '--max-old-space-size=40' };
  const { code, stderr } = await runCli(['--port', '0', '--data-dir', dataDir], { env });
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/too large for the memory.*--max-old-space-size.*--keep-checkpoints/),
  ]);
  expect(JSON.stringify(contentsOf(dataDir)) === JSON.stringify(before)).toBe(true);
  const node = await spawnNode(['--data-dir', dataDir, '--keep-checkpoints', '10'], { env });
  expect(await node.client.getLatestCheckpointSequenceNumber()).toBe('100001');
});

test('/health fails while the memory is full, and until its ticks go on', async () => {
  const node = await spawnNode(['--checkpoint-interval-ms', '5'], {
    env: { NODE_OPTIONS: '--max-old-space-size=32' },
  });
  let refusal: unknown;
  while (!refusal) await node.call('mock_createCheckpoint', 2000).catch((error) => (refusal = error));
  await node.line(/has filled the memory/);
  expect(await healthOf(node.ready.url)).toMatchObject({
    code: 503,
    reason: expect.stringContaining('has filled the memory'),
  });
  await node.call('mock_reset');
  expect(await healthOf(node.ready.url)).toMatchObject({ code: 200 });
});

test('transactions that a kill left unsealed get their checkpoint at the next start', async () => {
  const dataDir = temporaryFolder();
  const killed = await spawnNode(['--data-dir', dataDir, '--checkpoint-interval-ms', '3600000']);
  const { digest } = await killed.call('mock_fund', SOMEONE, '1');
  expect((await killed.client.getTransactionBlock({ digest })).checkpoint).toBeUndefined();
  await killed.stop('SIGKILL');
  const node = await startTestNode({ dataDir });
  onTestFinished(() => node.close());
  expect((await node.client.getCheckpoint({ id: '2' })).transactions).toEqual([digest]);
});

test('/health fails while a tick does, and no longer', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const node = await startTestNode({ checkpointIntervalMs: 100 });
  const seal = vi.spyOn(Sequencer.prototype, 'seal').mockImplementation(() => {
    throw new Error('no ink');
  });
  vi.advanceTimersByTime(300);
  expect(await healthOf(node.url)).toMatchObject({
    code: 503,
    reason: "The node's ticks have stopped: no ink",
  });
  seal.mockRestore();
  vi.advanceTimersByTime(100);
  expect(await healthOf(node.url)).toMatchObject({ code: 200 });
  await expect(node.close()).rejects.toThrow('no ink');
});
