// No Docker engine is needed: the Dockerfile's steps are replayed in a folder for each stage.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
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

test('the image has no sources and no development tools, and does not run as root', () => {
  const app = join(image.root, image.workdir);
  expect(readdirSync(app).sort()).toEqual([
    'LICENSE',
    'dist',
    'fixture.schema.json',
    'framework',
    'generated',
    'node_modules',
    'openrpc',
    'package.json',
  ]);
  for (const tool of ['vitest', 'esbuild', '@biomejs/biome'])
    expect(existsSync(join(app, 'node_modules', tool))).toBe(false);
  expect(image.settings.USER).toBe('node');
  expect(image.env.SUI_MOCK_NODE_HOST).toBe('0.0.0.0');
});

test('its entry point serves, compiles, passes the health check and exits on SIGTERM', async () => {
  const [command, script] = JSON.parse(image.settings.ENTRYPOINT);
  const flags = ['--json', '--data-dir', join(image.root, 'data'), '--publish', packagePath('fixtures/nft')];
  const env = {
    ...image.env,
    SUI_MOCK_NODE_HOST: '127.0.0.1',
    SUI_MOCK_NODE_PORT: '0',
    SUI_MOCK_NODE_CACHE_DIR: temporaryFolder(),
  };
  const container = spawnProcess(command, [join(image.root, script), ...flags], {
    cwd: join(image.root, image.workdir),
    env,
  });
  const { url, accounts } = JSON.parse(await container.line(/^\{/));
  expect((await sdkFor(url, accounts).execute(pay(SOMEONE, 1))).effects?.status.status).toBe('success');

  const [checker, ...args] = JSON.parse(image.settings.HEALTHCHECK.replace(/.* CMD /, ''));
  const health = async () =>
    (await run(checker, args, { env: { SUI_MOCK_NODE_PORT: new URL(url).port } })).code;
  expect(await health()).toBe(0);
  expect(await container.stop('SIGTERM')).toBe(0);
  expect(await health()).toBe(1);
});
