import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { readStartSettings } from '../../server/commands/start-flags.js';
import { pay, publishCounter, SOMEONE } from '../support/counter.js';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';
import { CLI, runCli, spawnNode, spawnProcess } from '../support/process.js';

const other = useNode();

test.each(['SIGINT', 'SIGTERM'] as const)(
  'the banner shows URLs and accounts, and %s ends it cleanly',
  async (signal) => {
    const node = spawnProcess(process.execPath, [
      CLI,
      'start',
      '--port',
      '0',
      '--checkpoint-interval-ms',
      '10',
    ]);
    await node.line(/^Ready/);
    const banner = node.output.stdout.join('\n');
    // The built command reads its genesis from a file; `other` computed its own.
    expect(banner).toContain(`chain ${other.chainId}`);
    for (const { address, privateKey } of other.accounts)
      expect(banner).toContain(`${address}  ${privateKey}`);
    const socket = new WebSocket(/ws:\S+/.exec(banner)![0]);
    await once(socket, 'open');
    const [code, [closeCode]] = await Promise.all([node.stop(signal), once(socket, 'close')]);
    expect([code, closeCode, node.output.stderr]).toEqual([0, 1001, []]);
  },
);

test('--json prints one line, and logs one line for each transaction to stderr', async () => {
  const node = await spawnNode(['--publish', 'fixtures/nft', '--accounts', '2']);
  expect(node.ready).toMatchObject({
    wsUrl: node.ready.url.replace('http', 'ws'),
    accounts: [{}, {}],
    packages: { nft: expect.stringMatching(/^0x/) },
  });
  const { digest } = await node.execute(pay(SOMEONE, 1));
  expect(await node.line(new RegExp(digest))).toMatch(/ ok .*SplitCoins, TransferObjects$/);

  const counter = await publishCounter(node);
  await node.execute(counter.lock(3_600_000));
  await node.attempt(counter.increment);
  expect(await node.line(/FAILED/)).toMatch(
    /ELocked: "The counter is locked".*::counter::assert_unlocked@\d+ < .*::counter::increment@\d+$/,
  );

  const { packageId } = await node.publishBuilt(await compileFixture('test/packages/controls'));
  await node.attempt((tx) => tx.moveCall({ target: `${packageId}::subjects::hostile` }));
  expect(await node.line(/EHostile/)).toMatch(/^\P{Cc}*forged\P{Cc}*$/u);
  expect(node.output.stdout).toHaveLength(1);
  expect(node.output.stderr).toHaveLength(6);
});

test.each(['--port', '--faucet-port'])('a busy %s gets a clear message', async (flag) => {
  const { port } = new URL(other.url);
  const { code, stderr } = await runCli(['--port', '0', flag, port]);
  expect([code, stderr]).toEqual([
    1,
    `Port ${port} on 127.0.0.1 is already in use. Stop what is using it, or choose another with ${flag} (0 picks a free one).\n`,
  ]);
});

test.each([
  [['--port', 'http'], '--port must be a whole number from 0 to 65535, not "http"'],
  [['--start-time', '2030-01-01T10:00'], 'with its zone'],
  [['--start-time', '2030-02-30'], 'with its zone'],
  [['--prot', '1'], "Unknown option '--prot'"],
  [['launch'], 'There is no command "launch"'],
  [['--port', '0', '--framework', 'nowhere'], 'nowhere'],
  [['--port', '0', '--publish', 'nowhere'], 'nowhere'],
])('%j is refused without a stack trace', async (args, message) => {
  const { code, stderr } = await runCli(args);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('settings', () => {
  test("the SDKs' ports are opened when named, or when --port is not", () => {
    expect(readStartSettings([], {})).toEqual({ port: 9000, faucetPort: 9123, graphqlPort: 9125 });
    expect(readStartSettings(['--port', '1', '--graphql-port', '2'], {})).toEqual({
      port: 1,
      graphqlPort: 2,
    });
  });

  test('every flag has a variable, which the flag overrides', () => {
    const environment = {
      SUI_MOCK_NODE_PORT: '5',
      SUI_MOCK_NODE_SEED: 'a',
      SUI_MOCK_NODE_FROZEN_CLOCK: 'true',
      SUI_MOCK_NODE_JSON: '0',
      SUI_MOCK_NODE_PUBLISH: 'x,y',
      SUI_MOCK_NODE_DATA_DIR: '',
    };
    expect(readStartSettings(['--seed', 'b'], environment)).toEqual({
      port: 5,
      seed: 'b',
      frozenClock: true,
      json: false,
      publish: ['x', 'y'],
    });
    expect(() => readStartSettings([], { SUI_MOCK_NODE_FROZEN_CLOCK: 'maybe' })).toThrow(
      'SUI_MOCK_NODE_FROZEN_CLOCK must be true or false',
    );
  });
});
