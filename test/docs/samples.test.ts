import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getFaucetHost } from '@mysten/sui/faucet';
import { expect, test } from 'vitest';
import { flagHelp, readStartSettings } from '../../server/commands/start-flags.js';
import { packagePath } from '../../src/types/package-root.js';
import { temporaryFolder } from '../support/move.js';
import { run, spawnNode } from '../support/process.js';

const page = (name: string) => readFileSync(packagePath(name), 'utf8');
const sample = (name: string, language: string) =>
  new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(page(name))![1];

/** A project that has installed this one, with `text` as its only file. */
function projectWith(file: string, text: string) {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/sui-mock-node'));
  for (const path of ['node_modules/@mysten', 'node_modules/vitest', 'fixtures'])
    symlinkSync(packagePath(path), join(cwd, path));
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  writeFileSync(join(cwd, file), text);
  return { cwd };
}

test("the README's first transaction runs", async () => {
  // The sample's ports are the defaults, which may be busy on the machine that runs the tests.
  const { port, faucetPort } = readStartSettings([], {});
  expect(getFaucetHost('localnet')).toBe(`http://127.0.0.1:${faucetPort}`);
  const { ready } = await spawnNode(['--faucet-port', '0']);
  const text = sample('README.md', 'js')
    .replace(`http://127.0.0.1:${port}`, ready.url)
    .replace("getFaucetHost('localnet')", `'${ready.faucetUrl}'`);
  expect(text).not.toMatch(/:9000|getFaucetHost\(/);
  expect(await run(process.execPath, ['first.js'], projectWith('first.js', text))).toMatchObject({
    code: 0,
    stdout: '1000\n',
  });
});

test("the testing guide's Vitest file passes", async () => {
  const project = projectWith('counter.test.ts', sample('docs/testing.md', 'ts'));
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    'counter.test.ts',
    '--reporter=json',
    '--testTimeout=120000',
  ];
  const { stdout } = await run(process.execPath, args, project);
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 4 });
});

test("the testing guide's sample without a socket runs", async () => {
  const project = projectWith('sample.js', sample('docs/testing.md', 'js'));
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: '42\n' });
});

test("the GraphQL page's sample runs", async () => {
  const project = projectWith('sample.js', sample('docs/graphql.md', 'js'));
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: '500\n' });
});

test("the gRPC page's sample runs", async () => {
  const project = projectWith('sample.js', sample('docs/grpc.md', 'js'));
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: '500\n' });
});

test('the configuration page has every flag', () => {
  for (const [flag] of flagHelp().matchAll(/(?<=^ {2})--[a-z-]+/gm))
    expect(page('docs/configuration.md')).toContain(`\`${flag}`);
});
