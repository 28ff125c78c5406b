// No Docker engine is needed: the Dockerfile's steps are replayed in a folder for each stage.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { pay, SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { sdkFor } from '../support/node.js';
import { run, spawnProcess } from '../support/process.js';

const linesOf = (file: string) =>
  readFileSync(packagePath(file), 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));
const ignored = linesOf('.dockerignore');
const newStage = () => ({
  root: temporaryFolder(),
  workdir: '/',
  env: {} as Record<string, string>,
  settings: {} as Record<string, string>,
});
let image = newStage();

/** Puts the base image's version of Node first on the path. npm has its binaries for Linux. */
async function useNodeOfImage() {
  if (process.platform !== 'linux') return;
  const major = /^FROM node:(\d+)/.exec(linesOf('Dockerfile')[0])![1];
  const prefix = temporaryFolder();
  const name = `node-linux-${process.arch}`;
  expect(await run('npm', ['install', '--prefix', prefix, `${name}@${major}`])).toMatchObject({ code: 0 });
  vi.stubEnv('PATH', `${join(prefix, 'node_modules', name, 'bin')}:${process.env.PATH}`);
  expect((await run('node', ['--version'])).stdout).toMatch(`v${major}.`);
}

beforeAll(async () => {
  await useNodeOfImage();
  const stages = new Map<string, string>();
  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    const cwd = join(image.root, image.workdir);
    if (instruction === 'FROM') {
      image = newStage();
      stages.set(words[2], image.root);
    } else if (instruction === 'WORKDIR') {
      image.workdir = words[0];
      mkdirSync(join(image.root, words[0]));
    } else if (instruction === 'ENV') {
      Object.assign(image.env, Object.fromEntries(words.map((word) => word.split('='))));
    } else if (instruction === 'COPY') {
      const from = words[0].startsWith('--from=')
        ? stages.get(words.shift()!.slice('--from='.length))!
        : packagePath();
      const target = words.pop()!;
      for (const source of words) {
        const destination = join(cwd, target.endsWith('/') ? join(target, basename(source)) : target);
        const filter = (path: string) => !ignored.includes(relative(packagePath(), path));
        cpSync(join(from, source), destination, { recursive: true, verbatimSymlinks: true, filter });
      }
    } else if (line.startsWith('RUN apt-get')) {
      image.settings.APT = line;
    } else if (instruction === 'RUN') {
      // Absolute paths are the stage's own, and the base image's user does not exist here.
      const command = words
        .join(' ')
        .replaceAll(' /', ` ${image.root}/`)
        .replace('node:node', `${process.getuid!()}`);
      expect(
        await run('sh', ['-c', command], { cwd, env: { NODE_ENV: undefined, ...image.env } }),
      ).toMatchObject({ code: 0 });
    } else {
      expect(['USER', 'EXPOSE', 'HEALTHCHECK', 'ENTRYPOINT']).toContain(instruction);
      image.settings[instruction] = words.join(' ');
    }
  }
});

test('the image has no sources and no development tools', () => {
  const app = join(image.root, image.workdir);
  expect(readdirSync(app).sort()).toEqual([
    'LICENSE',
    'dist',
    'docker',
    'fixture.schema.json',
    'framework',
    'generated',
    'node_modules',
    'openrpc',
    'package.json',
  ]);
  for (const tool of ['vitest', 'esbuild', '@biomejs/biome'])
    expect(existsSync(join(app, 'node_modules', tool))).toBe(false);
  expect(image.settings.APT).toMatch(/install .*\bca-certificates git\b/);
  expect(image.env.SUI_MOCK_NODE_HOST).toBe('0.0.0.0');
});

/** The program that an instruction names, in the replayed stage. */
const programOf = (instruction: string) =>
  join(image.root, JSON.parse(image.settings[instruction].replace(/.* CMD /, ''))[0]);

function inContainer(variables: Record<string, string> = {}) {
  const env = {
    ...image.env,
    PATH: `${join(image.root, 'usr/local/bin')}:${process.env.PATH}`,
    HOME: temporaryFolder(),
    SUI_CONFIG_DIR: undefined,
    SUI_MOCK_NODE_HOST: '127.0.0.1',
    SUI_MOCK_NODE_PORT: '0',
    SUI_MOCK_NODE_CACHE_DIR: temporaryFolder(),
    ...variables,
  };
  return { cwd: join(image.root, image.workdir), env };
}

const health = async (port: string) =>
  (await run(programOf('HEALTHCHECK'), [], inContainer({ SUI_MOCK_NODE_PORT: port }))).code;

test('its entry point serves, compiles, passes the health check and exits on SIGTERM', async () => {
  const flags = ['--json', '--data-dir', join(image.root, 'data'), '--publish', packagePath('fixtures/nft')];
  const container = spawnProcess(programOf('ENTRYPOINT'), flags, inContainer());
  const { url, accounts } = JSON.parse(await container.line(/^\{/));
  expect((await sdkFor(url, accounts).execute(pay(SOMEONE, 1))).effects?.status.status).toBe('success');

  expect(await health(new URL(url).port)).toBe(0);
  // Nothing listens on port 0, which stands for a node that does not answer yet.
  if (process.platform === 'linux') expect(await health('0')).toBe(1);
  expect(await container.stop('SIGTERM')).toBe(0);
});

test('it stands in for mysten/sui-tools: as `IMAGE sui start`, and with `sui` on the path', async () => {
  const options = inContainer({ SUI_MOCK_NODE_JSON: 'true' });
  const container = spawnProcess(programOf('ENTRYPOINT'), ['sui', 'start', '--force-regenesis'], options);
  const { url } = JSON.parse(await container.line(/^\{/));
  expect(await health('0')).toBe(0);

  const script = `sui client --yes new-env --alias here --rpc ${url} && sui move new one && sui move build -p one`;
  const executed = await run(programOf('ENTRYPOINT'), ['bash', '-c', script], {
    ...options,
    cwd: temporaryFolder(),
  });
  expect(executed).toMatchObject({ code: 0, stderr: expect.stringContaining('BUILDING one') });
  expect(await container.stop('SIGTERM')).toBe(0);
});

test("`test` after the image's name is our command, not the system's", async () => {
  const { stdout } = await run(programOf('ENTRYPOINT'), ['test', '--help'], inContainer());
  expect(stdout).toContain('Usage: sui-mock-node test');
});

test.runIf(process.platform === 'linux' && process.getuid!() === 0)(
  'our own commands run as node, unless --user says otherwise',
  () => {
    expect(image.settings.USER).toBe('root:node');
    const bin = mkdtempSync(join(tmpdir(), 'bin-'));
    onTestFinished(() => rmSync(bin, { recursive: true }));
    chmodSync(bin, 0o755);
    writeFileSync(join(bin, 'node'), '#!/bin/sh\nid -u\n', { mode: 0o755 });
    const userIn = (gid: number) =>
      execFileSync(programOf('ENTRYPOINT'), {
        gid,
        env: { PATH: `${bin}:${process.env.PATH}` },
        encoding: 'utf8',
      });
    expect([userIn(1000), userIn(0)]).toEqual(['1000\n', '0\n']);
  },
);
