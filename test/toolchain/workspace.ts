import { realpathSync, rmSync } from 'node:fs';
import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import type { BuiltPackage, PublishOne } from '../../src/toolchain/index.js';
import { shortAddress } from '../../src/types/address.js';
import { readModule } from '../../src/vm/index.js';
import { temporaryFolder, writeFiles } from '../support/move.js';

/** A folder with these files, removed when the test ends. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const dir = realpathSync(temporaryFolder());
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return writeFiles(dir, files);
}

export function manifest(name: string, rest = '') {
  return `[package]\nname = "${name}"\nedition = "2024"\n${rest}\n`;
}

export function setEnvironment(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** The modules that a build declares or calls, as `0x5::name`. */
export function moduleReferences({ modules }: BuiltPackage) {
  const handles = modules.flatMap((module) => readModule(Buffer.from(module, 'base64')).moduleHandles);
  return [...new Set(handles.map(({ address, name }) => `${shortAddress(address)}::${name}`))].sort();
}

export function dependencyIds({ dependencies }: BuiltPackage) {
  return dependencies.map(shortAddress).sort();
}

/** Stands in for a node: gives out the IDs 0xa1, 0xa2… and keeps what it was sent. */
export function recordingPublisher() {
  const published: { name: string; built: BuiltPackage }[] = [];
  const publishOne: PublishOne = async (built, { name }) => {
    published.push({ name, built });
    return `0x${`a${published.length}`.padStart(64, '0')}`;
  };
  return { published, publishOne };
}

export async function runCommand(command: { run(args: string[]): Promise<number> }, ...args: string[]) {
  const output = { stdout: '', stderr: '' };
  const capture = (method: 'log' | 'error', stream: 'stdout' | 'stderr') =>
    vi.spyOn(console, method).mockImplementation((...values) => {
      output[stream] += `${format(...values)}\n`;
    });
  const spies = [capture('log', 'stdout'), capture('error', 'stderr')];
  try {
    const code = await command.run(args);
    return { code, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
