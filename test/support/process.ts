import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { sdkFor } from './node.js';

/** The built command, which `npm test` builds first. */
export const CLI = packagePath('dist', 'cli.js');

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export function run(command: string, args: string[], { cwd, env }: RunOptions = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    execFile(
      command,
      args,
      { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) => resolve({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

export const runCli = (args: string[], options?: RunOptions) =>
  run(process.execPath, [CLI, ...args], options);

/** A process that is killed when the test ends. `line` waits for its next matching line on either stream. */
export function spawnProcess(command: string, args: string[], { cwd, env }: RunOptions = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  const exited = once(child, 'close').then(([code]) => code as number | null);
  const output = { stdout: [] as string[], stderr: [] as string[] };
  const unread: string[] = [];
  let wake = () => {};
  for (const name of ['stdout', 'stderr'] as const) {
    createInterface(child[name]).on('line', (text) => {
      output[name].push(text);
      unread.push(text);
      wake();
    });
  }
  onTestFinished(() => void child.kill('SIGKILL'));
  return {
    output,
    stop: (signal: NodeJS.Signals) => child.kill(signal) && exited,
    async line(pattern: RegExp) {
      for (let isOver = false; ; ) {
        const index = unread.findIndex((text) => pattern.test(text));
        if (index >= 0) return unread.splice(index, 1)[0];
        if (isOver)
          throw new Error(`The process ended before printing ${pattern}:\n${output.stderr.join('\n')}`);
        isOver = await Promise.race([
          exited.then(() => true),
          new Promise<boolean>((resolve) => (wake = () => resolve(false))),
        ]);
      }
    },
  };
}

/** A node in its own process, on a free port, with an SDK client. */
export async function spawnNode(flags: string[] = [], options: RunOptions & { cli?: string } = {}) {
  const running = spawnProcess(
    process.execPath,
    [options.cli ?? CLI, '--port', '0', '--json', ...flags],
    options,
  );
  const ready = JSON.parse(await running.line(/^\{/));
  return { ...running, ready, ...sdkFor(ready.url, ready.accounts) };
}
