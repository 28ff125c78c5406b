import { getFaucetHost } from '@mysten/sui/faucet';
import { expect, test } from 'vitest';
import { flagHelp, readStartSettings } from '../../server/commands/start-flags.js';
import { run, spawnNode } from '../support/process.js';
import { page, projectWith, samples } from './project.js';

const sample = (name: string, language: string) => samples(name, language)[0];

test("the README's first transaction runs", async () => {
  // The sample's ports are the defaults, which may be busy on the machine that runs the tests.
  const { port, faucetPort } = readStartSettings([], {});
  expect(getFaucetHost('localnet')).toBe(`http://127.0.0.1:${faucetPort}`);
  const { ready } = await spawnNode(['--faucet-port', '0']);
  const text = sample('README.md', 'js')
    .replace(`http://127.0.0.1:${port}`, ready.url)
    .replace("getFaucetHost('localnet')", `'${ready.faucetUrl}'`);
  expect(text).not.toMatch(/:9000|getFaucetHost\(/);
  expect(await run(process.execPath, ['first.js'], projectWith({ 'first.js': text }))).toMatchObject({
    code: 0,
    stdout: '1000\n',
  });
});

test("the testing guide's Vitest file passes", async () => {
  const project = projectWith({ 'counter.test.ts': sample('docs/testing.md', 'ts') });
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
  const project = projectWith({ 'sample.js': sample('docs/testing.md', 'js') });
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: '42\n' });
});

test.each(['graphql', 'grpc', 'strict'])('the sample of docs/%s.md runs', async (name) => {
  const project = projectWith({ 'sample.js': sample(`docs/${name}.md`, 'js') });
  expect(await run(process.execPath, ['sample.js'], project)).toMatchObject({ code: 0, stdout: '500\n' });
});

test('the configuration page has every flag', () => {
  for (const [flag] of flagHelp().matchAll(/(?<=^ {2})--[a-z-]+/gm))
    expect(page('docs/configuration.md')).toContain(`\`${flag}`);
});
