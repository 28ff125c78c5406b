import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, type WriteFileOptions, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export function contentHash(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/** A reader in another process sees the old content or the new, never a part. */
export function writeFileAtomically(
  path: string,
  content: string | Uint8Array,
  options?: WriteFileOptions,
): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content, options);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
