import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { temporaryFolder } from '../support/move.js';
import { type RunOptions, run } from '../support/process.js';

/** Runs a command that must succeed, and gives all that it printed. */
export async function succeed(command: string, args: string[], options?: RunOptions) {
  const { code, stdout, stderr } = await run(command, args, options);
  expect(code, `${command} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout + stderr;
}

export async function pack() {
  const folder = temporaryFolder();
  await succeed('npm', ['pack', '--pack-destination', folder], { cwd: packagePath() });
  return join(folder, readdirSync(folder)[0]);
}

/** A folder with the example Move packages in it. */
export function newProject() {
  const cwd = temporaryFolder();
  cpSync(packagePath('fixtures'), join(cwd, 'fixtures'), { recursive: true });
  return cwd;
}
