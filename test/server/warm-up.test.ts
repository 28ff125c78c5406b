import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openInstance } from '../../server/launch.js';
import { warmUpWhenIdle } from '../../server/warm-up/index.js';
import type { ChainNode } from '../../src/node/node.js';
import { packagePath } from '../../src/types/package-root.js';
import { temporaryFolder } from '../support/move.js';
import { spawnNode } from '../support/process.js';

const ALWAYS_IDLE = () => Number.POSITIVE_INFINITY;

async function newNode(): Promise<ChainNode> {
  const { node } = await openInstance({ frozenClock: true, startTime: 1_700_000_000_000 });
  onTestFinished(() => node.close());
  return node;
}

test('a node that has warmed up goes on as one that has not', async () => {
  const [warmed, cold] = [await newNode(), await newNode()];
  const pay = (node: ChainNode) => [
    node.paySui(node.faucetAddress, [1n]).effects,
    node.ledger.latestCheckpoint,
  ];
  const expected = pay(cold);
  expect(await warmUpWhenIdle(warmed, ALWAYS_IDLE)).toBe(true);
  expect(pay(warmed)).toEqual(expected);
});

test.each<[string, (node: ChainNode) => unknown]>([
  ['runs a transaction', (node) => node.paySui(node.faucetAddress, [1n])],
  ['closes', (node) => node.close()],
])('it gives up when the node %s', async (_, act) => {
  const node = await newNode();
  const warming = warmUpWhenIdle(node, ALWAYS_IDLE);
  await act(node);
  expect(await warming).toBe(false);
});

test('an idle command writes its code cache, which neither damage nor a patch gets past', async () => {
  const root = temporaryFolder();
  for (const name of ['generated', 'openrpc', 'node_modules'])
    symlinkSync(packagePath(name), join(root, name));
  for (const name of ['package.json', 'dist/cli.js', 'dist/command'])
    cpSync(packagePath(name), join(root, name), { recursive: true });
  const cache = join(root, 'dist', 'code-cache');
  const start = () => spawnNode([], { cli: join(root, 'dist', 'cli.js'), env: { NODE_OPTIONS: undefined } });

  const first = await start();
  await expect.poll(() => existsSync(cache), { timeout: 30_000 }).toBe(true);
  // The cache is written in one step, so it is whole by this reply.
  const chainId = await first.client.getChainIdentifier();
  expect(await first.client.getTotalTransactionBlocks()).toBe(
    await (await start()).client.getTotalTransactionBlocks(),
  );

  // Of the same length, which is all that V8 itself compares.
  const chunks = join(root, 'dist', 'command', 'chunks');
  for (const name of readdirSync(chunks)) {
    const path = join(chunks, name);
    writeFileSync(path, readFileSync(path, 'utf8').replace('status:"ok"', 'status:"up"'));
  }
  const entry = join(cache, `main.cjs-${process.version}-${process.arch}`);
  writeFileSync(entry, readFileSync(entry).fill(255, 200));
  const patched = await start();
  expect(await (await fetch(`${patched.ready.url}/health`)).json()).toEqual({ status: 'up', chainId });
});
