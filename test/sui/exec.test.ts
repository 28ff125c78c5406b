import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { clientFor } from '../support/node.js';
import { CLI, runCli, spawnProcess } from '../support/process.js';
import { newHome } from './home.js';

const { env, cwd, config } = newHome();
const exec = (...args: string[]) => runCli(['exec', ...args], { env, cwd });

it('gives one program a `sui`, its arguments as they are, and passes on its exit code', async () => {
  const { code, stdout } = await exec(
    '--',
    'sh',
    '-c',
    'command -v sui; sui -V; echo "$1"; exit 7',
    'sh',
    "--help 'a b'",
  );
  const [shim, version, argument] = stdout.split('\n');
  expect([code, version, argument]).toEqual([7, expect.stringMatching(/^sui 1\./), "--help 'a b'"]);
  expect(existsSync(shim)).toBe(false);
  expect(Object.keys(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).bin)).not.toContain('sui');
});

it("has a shell's exit codes for a program that is missing or killed", async () => {
  expect(await exec('no-such-program')).toMatchObject({
    code: 127,
    stderr: expect.stringContaining('no-such-program'),
  });
  expect(await exec('sh', '-c', 'kill -9 $$', '--')).toMatchObject({ code: 137 });
  expect(await exec('--port', '1', '--', 'true')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--port needs --start'),
  });
});

it('--start runs a node with a funded configuration of its own, until a signal has ended the program', async () => {
  const script = `
    const address = require('child_process').execSync('sui client active-address').toString().trim();
    process.on('SIGTERM', () => process.exit(9));
    console.log(JSON.stringify({ address, url: process.env.SUI_MOCK_NODE_URL, folder: process.env.SUI_CONFIG_DIR }));
    process.stdin.resume();`;
  const running = spawnProcess(
    process.execPath,
    [CLI, 'exec', '--start', '--port', '0', '--', process.execPath, '-e', script],
    { env, cwd },
  );
  const { address, url, folder } = JSON.parse(await running.line(/^\{/));
  expect((await clientFor(url).getBalance({ owner: address })).coinObjectCount).toBe(5);
  expect(readFileSync(`${folder}/client.yaml`, 'utf8')).toContain(`rpc: "${url}"`);

  expect(await running.stop('SIGTERM')).toBe(9);
  expect(running.output.stdout).toHaveLength(1);
  expect([existsSync(folder), existsSync(config)]).toEqual([false, false]);
  await expect(fetch(url)).rejects.toThrow();
});
