import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathVariable } from '../../types/user-path.js';
import { contentHash, writeFileAtomically } from '../support/files.js';
import { BINARY_SHA256 } from './binary/hooks.js';

/** Raise it when an entry's meaning changes without its input changing. */
const CACHE_FORMAT = 4;

/** An entry is a line with the SHA-256 of the rest, which is JSON. */
const CHECKSUM_LENGTH = 65;

function checksum(body: string | Uint8Array): string {
  return `${createHash('sha256').update(body).digest('hex')}\n`;
}

export function cacheDir(): string {
  const chosen = pathVariable('SUI_MOCK_NODE_CACHE_DIR');
  if (chosen) return resolve(chosen);
  const platformDefault = process.platform === 'darwin' ? join('Library', 'Caches') : '.cache';
  return join(
    pathVariable('XDG_CACHE_HOME') ?? pathVariable('LOCALAPPDATA') ?? join(homedir(), platformDefault),
    'sui-mock-node',
  );
}

/** Changes with the compiler, and with what we read out of it. */
export function compilerKey(input: unknown): string {
  return contentHash([CACHE_FORMAT, BINARY_SHA256, input]);
}

/** The cache only saves time: an entry that cannot be read is computed, and one that cannot be written is not kept. */
export class CacheEntry<Result> {
  readonly key: string;
  readonly #path: string;

  constructor(input: unknown) {
    this.key = compilerKey(input);
    this.#path = join(cacheDir(), 'builds', `${this.key}.json`);
  }

  read(): Result | undefined {
    try {
      const content = readFileSync(this.#path);
      const body = content.subarray(CHECKSUM_LENGTH);
      if (content.toString('latin1', 0, CHECKSUM_LENGTH) === checksum(body))
        return JSON.parse(body.toString());
    } catch {}
    return undefined;
  }

  write(result: Result): void {
    const body = JSON.stringify(result);
    try {
      writeFileAtomically(this.#path, checksum(body) + body);
    } catch {}
  }
}

export async function cachedCompilerResult<Result>(
  input: unknown,
  compute: () => Promise<Result>,
): Promise<Result> {
  const entry = new CacheEntry<Result>(input);
  const cached = entry.read();
  if (cached !== undefined) return cached;
  const result = await compute();
  entry.write(result);
  return result;
}
