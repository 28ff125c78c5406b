import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentHash, writeFileAtomically } from '../../toolchain/support/files.js';

const CHECK_LENGTH = 16;

/**
 * A folder with a small file for each answer. An answer never changes and each file is put in place whole,
 * so processes share the folder with no lock, and two branches that add to it merge.
 */
export class CacheFolder {
  constructor(
    readonly path: string,
    /** A cache that cannot be written only costs time, but whoever means to commit it has to know. */
    readonly onWriteFailure: (error: Error) => void,
  ) {}

  inner(name: string): CacheFolder {
    return new CacheFolder(join(this.path, name), this.onWriteFailure);
  }

  names(): string[] {
    try {
      return readdirSync(this.path).sort();
    } catch {
      return [];
    }
  }

  /** A damaged file counts as missing. */
  read<Entry>(name: string): Entry | undefined {
    try {
      const { entry, check } = JSON.parse(readFileSync(join(this.path, `${name}.json`), 'utf8'));
      return check === checkOf(name, entry) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, entry: object): void {
    try {
      const text = JSON.stringify({ entry, check: checkOf(name, entry) });
      writeFileAtomically(join(this.path, `${name}.json`), `${text}\n`);
    } catch (error) {
      this.onWriteFailure(error as Error);
    }
  }
}

function checkOf(name: string, entry: unknown): string {
  return contentHash([name, entry]).slice(0, CHECK_LENGTH);
}
