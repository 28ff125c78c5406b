import { join } from 'node:path';
import { cacheDir, readCacheFile, toCacheText } from '../../types/cache.js';
import { contentHash, writeFileAtomically } from '../support/files.js';
import { BINARY_SHA256 } from './binary/hooks.js';

/** Raise it when an entry's meaning changes without its input changing. */
const CACHE_FORMAT = 4;

export function writeCacheFile(path: string, value: unknown): void {
  try {
    writeFileAtomically(path, toCacheText(value));
  } catch {}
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
    return readCacheFile(this.#path);
  }

  write(result: Result): void {
    writeCacheFile(this.#path, result);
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
