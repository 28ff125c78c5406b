import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { SuiClient, SuiHTTPTransport } from 'sui-v1/client';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { packagePath } from '../../src/types/package-root.js';
import { long, post } from '../resolver/shop.js';
import { temporaryFolder, writeFiles } from '../support/move.js';
import { useNode } from '../support/node.js';
import { CLI, run, runCli, spawnProcess } from '../support/process.js';
import { page, projectWith, samples } from './project.js';

const node = useNode();
const at = (url: string, sample: string) => sample.replaceAll('127.0.0.1:9000', new URL(url).host);
const sampleWith = (name: string, language: string, part: string) =>
  samples(name, language).find((text) => text.includes(part))!;

/** Comes last on the path, for a machine that has no curl. */
const CURL = `#!${process.execPath}
const args = process.argv.slice(2);
fetch(args.find((arg) => arg.startsWith('http')), { method: 'POST', body: args[args.indexOf('-d') + 1] })
  .then(async (reply) => process.stdout.write(await reply.text()));`;

function shell(script: string, files: Record<string, string> = {}) {
  const cwd = writeFiles(temporaryFolder(), { ...files, 'bin/curl': CURL });
  chmodSync(join(cwd, 'bin/curl'), 0o755);
  return run('sh', ['-e', '-c', script], {
    cwd,
    env: { PATH: `${process.env.PATH}${delimiter}${cwd}/bin`, no_proxy: '127.0.0.1' },
  });
}

test("the README's first calls run, and its subscription sees them and an epoch tick", async () => {
  const [, flags] = /^npm start -- (.*) \| tee node.log$/m.exec(page('README.md'))!;
  const quicker = flags.replace('--epoch-duration-ms 10000', '--epoch-duration-ms 1000');
  const running = spawnProcess(process.execPath, [CLI, ...quicker.split(' '), '--port', '0'], {
    cwd: packagePath(),
  });
  const url = /http\S+/.exec(await running.line(/JSON-RPC/))![0];
  await running.line(/^Ready/);

  const calls = at(url, sampleWith('README.md', 'sh', 'rpc()'));
  const { stdout } = await shell(calls, { 'node.log': running.output.stdout.join('\n') });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).result),
  ).toMatchObject([
    { status: 'success', events: [{ parsedJson: { value: '1' } }] },
    { data: { content: { fields: { value: '1' } } } },
    { data: [{ sender: long('0xb0b'), parsedJson: { value: '1' } }] },
    { symbol: 'USDC', decimals: 6, supply: { total: '255000000' }, regulated: { state: 'regulated' } },
  ]);

  const subscription = at(url, sampleWith('README.md', 'sh', 'suix_subscribeEvent'));
  const watching = spawnProcess('sh', ['-c', `exec ${subscription}`], { cwd: packagePath() });
  for (const line of [/^subscribed$/, /::counter::Incremented$/, /::SystemEpochInfoEvent$/])
    await watching.line(line);
  expect(watching.output.stderr).toEqual([]);
});

test.each(['docs/regulated-coin.md', 'docs/nft.md'])(
  '%s leads from an empty folder to its result',
  async (name) => {
    const saved = page(name).matchAll(/^Save as `(.+?)`:\n\n```\w+\n(.*?)^```/gms);
    const project = projectWith(Object.fromEntries(Array.from(saved, ([, file, text]) => [file, text])), []);
    expect(await run(process.execPath, ['main.mjs'], project)).toEqual({
      code: 0,
      stdout: samples(name, 'text')[0],
      stderr: '',
    });
  },
);

test("the transactions page's request and its error are real", async () => {
  const { result } = await post(
    node.url,
    'executeTransaction',
    JSON.parse(samples('docs/transactions.md', 'json')[0]),
  );
  expect(result.balanceChanges).toContainEqual(
    expect.objectContaining({ owner: { AddressOwner: long('0x77') }, amount: '1500' }),
  );
  const commands = [{ moveCall: { target: '0x2::clock::timestamp_ms', arguments: ['now'] } }];
  const { error } = await post(node.url, 'executeTransaction', { sender: '0xb0b', commands });
  expect(page('docs/transactions.md')).toContain(error.message);
});

test("the streaming page's sample follows epochs, and is told of a revert", async () => {
  const snapshot = await node.snapshot();
  await node.advanceEpoch();
  const project = projectWith({ 'follow.js': at(node.url, samples('docs/streaming.md', 'js')[0]) }, []);
  const following = spawnProcess(process.execPath, ['follow.js'], project);
  await following.line(/^epoch/);
  await node.revert(snapshot);
  await node.advanceEpoch();
  await following.line(/^epoch/);
  expect(following.output.stdout).toEqual(['epoch 1', '1 withdrawn', 'epoch 1']);
});

test('SDK 1.x subscribes with the WebSocketConstructor that the streaming page gives it', async () => {
  expect(page('docs/streaming.md')).toContain(
    'new SuiHTTPTransport({ url, WebSocketConstructor: WebSocket })',
  );
  const sockets: WebSocket[] = [];
  class Kept extends WebSocket {
    count = sockets.push(this);
  }
  const transport = new SuiHTTPTransport({
    url: node.url,
    WebSocketConstructor: Kept as never,
    websocket: { maxReconnects: 0 },
  });
  onTestFinished(() => sockets[0].close());
  const news = new EventTarget();
  const onMessage = () => news.dispatchEvent(new Event('event'));
  await new SuiClient({ transport }).subscribeEvent({ filter: { All: [] }, onMessage });
  const [received] = await Promise.all([once(news, 'event'), node.advanceEpoch()]);
  expect(received).toHaveLength(1);
});

test("the configuration page's faucet request is paid", async () => {
  const { stdout } = await shell(
    at(node.url, sampleWith('docs/configuration.md', 'sh', 'FixedAmountRequest')),
  );
  expect(JSON.parse(stdout)).toMatchObject({ status: 'Success', coins_sent: { length: 5 } });
});

test('the publish command says that a registration is due', async () => {
  const { stdout, stderr } = await runCli([
    'publish',
    packagePath('fixtures/regulated-coin'),
    '--url',
    node.url,
    '--json',
  ]);
  expect(stderr).toContain(
    `hint: ${JSON.parse(stdout).packageId}::regulated_coin::REGULATED_COIN is not in the coin registry`,
  );
});
