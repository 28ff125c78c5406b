import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { packagePath } from '../../src/types/package-root.js';
import { HttpClient } from './client.js';

const START_TIMEOUT_MS = 180_000;
const IDLE_MS = 1000;

const scratch = mkdtempSync(join(tmpdir(), 'sui-mock-node-bench-'));
const running = new Set<Server>();
process.on('exit', () => {
  for (const { child } of running) child.kill('SIGKILL');
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});

export function scratchDirectory(): string {
  return mkdtempSync(join(scratch, 'run-'));
}

export class Server extends HttpClient {
  constructor(
    readonly child: ChildProcess,
    port: number,
    /** When the process was spawned, by `performance.now()`. */
    readonly spawnedAt: number,
  ) {
    super(port);
  }

  get residentBytes(): number {
    const status = `/proc/${this.child.pid}/status`;
    const kibibytes = existsSync(status)
      ? /VmRSS:\s*(\d+)/.exec(readFileSync(status, 'utf8'))?.[1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(this.child.pid)], { encoding: 'utf8' });
    return Number(kibibytes) * 1024;
  }

  /** Heap and buffers after a full collection. Only for a node from `startProbedNode`. */
  async retainedBytes(): Promise<number> {
    this.child.send('measure');
    return (await once(this.child, 'message'))[0];
  }

  /** Of all its threads so far. Only for a node from `startProbedNode`. */
  async processorSeconds(): Promise<number> {
    this.child.send('seconds');
    return (await once(this.child, 'message'))[0];
  }

  async stop(): Promise<void> {
    this.close();
    if (this.child.kill('SIGKILL')) await once(this.child, 'exit');
    running.delete(this);
  }
}

export async function stopServers(): Promise<void> {
  await Promise.all(Array.from(running, (server) => server.stop()));
}

/** Every server logs to a file, and picks its own port and prints it. */
async function launch(command: string, args: readonly string[], hasChannel = false): Promise<Server> {
  const logPath = join(scratchDirectory(), 'log');
  const log = openSync(logPath, 'w');
  const spawnedAt = performance.now();
  // Variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would slow every Node process and flatter our ratios.
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH },
    stdio: ['ignore', log, log, hasChannel ? 'ipc' : 'ignore'],
  });
  closeSync(log);
  for (;;) {
    const output = readFileSync(logPath, 'utf8');
    const port = /127\.0\.0\.1:(\d+)\D/.exec(output)?.[1];
    if (port) {
      const server = new Server(child, Number(port), spawnedAt);
      running.add(server);
      return server;
    }
    if (child.exitCode !== null || performance.now() - spawnedAt > START_TIMEOUT_MS) {
      child.kill('SIGKILL');
      throw new Error(`${command} ${args.join(' ')} did not start:\n${output}`);
    }
    await sleep(1);
  }
}

/** Compiled beforehand, so that no TypeScript loader runs in a process that is measured. */
export function childScript(name: string): string {
  const outfile = join(scratch, `${name}.mjs`);
  if (!existsSync(outfile))
    buildSync({ entryPoints: [packagePath('bench', 'children', `${name}.ts`)], outfile });
  return outfile;
}

const NODE_COMMAND = [packagePath('dist', 'cli.js'), '--port', '0'];

export function startNode(...flags: string[]): Promise<Server> {
  return launch(process.execPath, [...NODE_COMMAND, ...flags]);
}

export function startProbedNode(...flags: string[]): Promise<Server> {
  const probe = ['--expose-gc', '--import', pathToFileURL(childScript('memory-probe')).href];
  return launch(process.execPath, [...probe, ...NODE_COMMAND, ...flags], true);
}

/** As a test meets a server that was started before the test runner. */
export async function afterIdleSecond(starting: Promise<Server>): Promise<Server> {
  const server = await starting;
  await sleep(IDLE_MS);
  return server;
}

/** Every figure but one is of an install that has run before. */
export async function fillCodeCache(): Promise<void> {
  const node = await startNode();
  const entry = packagePath('dist', 'code-cache', `main.cjs-${process.version}-${process.arch}`);
  while (!existsSync(entry) && performance.now() - node.spawnedAt < START_TIMEOUT_MS) await sleep(100);
  await sleep(IDLE_MS);
  await node.stop();
}

/** Gives the function that starts a copy of the command that has no code cache, as in a new CI job. */
export function freshInstall(): () => Promise<Server> {
  const root = scratchDirectory();
  for (const name of ['package.json', 'generated', 'openrpc', 'node_modules'])
    symlinkSync(packagePath(name), join(root, name));
  cpSync(packagePath('dist'), join(root, 'dist'), { recursive: true });
  return () => {
    rmSync(join(root, 'dist', 'code-cache'), { recursive: true, force: true });
    return launch(process.execPath, [join(root, 'dist', 'cli.js'), '--port', '0']);
  };
}

/** Answers every call with `result`. */
export function startBare(result: unknown): Promise<Server> {
  return launch(process.execPath, [childScript('bare-server'), JSON.stringify(result)]);
}

function anvilPath(): string {
  const name = `anvil-${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`;
  const path = packagePath('bench', 'node_modules', '@foundry-rs', name, 'bin', 'anvil');
  if (!existsSync(path)) throw new Error(`${path} is missing: run npm run bench, on Linux or macOS`);
  return path;
}

export function startAnvil(): Promise<Server> {
  return launch(anvilPath(), ['--host', '127.0.0.1', '--port', '0', '--cache-path', scratchDirectory()]);
}

/** The built library, with the types of its source. */
export function loadLibrary(): Promise<typeof import('../../server/index.js')> {
  return import(pathToFileURL(packagePath('dist', 'index.js')).href);
}
