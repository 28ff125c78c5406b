import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathVariable } from './user-path.js';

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

export function toCacheText(value: unknown): string {
  const body = JSON.stringify(value);
  return checksum(body) + body;
}

/** `undefined` for a file that is missing or damaged. */
export function readCacheFile<Value>(path: string): Value | undefined {
  try {
    const content = readFileSync(path);
    const body = content.subarray(CHECKSUM_LENGTH);
    if (content.toString('latin1', 0, CHECKSUM_LENGTH) === checksum(body)) return JSON.parse(body.toString());
  } catch {}
  return undefined;
}
