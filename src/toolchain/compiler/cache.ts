import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathVariable } from '../../types/user-path.js';
import { contentHash, writeFileAtomically } from '../support/files.js';
import { compilerVersion } from './compiler-binary.js';

/** Raise it when an entry's meaning changes without its input changing. */
const CACHE_FORMAT = 3;

export function cacheDir(): string {
  const chosen = pathVariable('SUI_MOCK_NODE_CACHE_DIR');
  if (chosen) return resolve(chosen);
  const platformDefault = process.platform === 'darwin' ? join('Library', 'Caches') : '.cache';
  return join(
    pathVariable('XDG_CACHE_HOME') ?? pathVariable('LOCALAPPDATA') ?? join(homedir(), platformDefault),
    'sui-mock-node',
  );
}

/** The cache only saves time: an entry that cannot be read is computed, and one that cannot be written is not kept. */
export async function cachedCompilerResult<Result>(
  input: unknown,
  compute: () => Promise<Result>,
): Promise<Result> {
  const path = join(cacheDir(), 'builds', `${contentHash([CACHE_FORMAT, compilerVersion(), input])}.json`);
  try {
    const { result, hash } = JSON.parse(readFileSync(path, 'utf8')) as { result: Result; hash: string };
    if (hash === contentHash(result)) return result;
  } catch {}
  const result = await compute();
  try {
    writeFileAtomically(path, JSON.stringify({ result, hash: contentHash(result) }));
  } catch {}
  return result;
}
