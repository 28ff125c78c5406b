import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LOCK_FILE, lockDirectory } from './directory-lock.js';
import { StoreError } from './store.js';

/**
 * Raise it with any change to what is stored, and keep reading the older ones. Format 2 only adds to
 * format 1, so that its number is all there is to migrate.
 */
export const FORMAT_VERSION = 2;

const FORMAT_FILE = 'format.json';
const CHAIN_FILE = 'chain.mdb';
/** LMDB makes these as sparse files and maps them, so on a full disk a first touch would be SIGBUS. */
const MAPPED_FILES = [`${CHAIN_FILE}-lock`, `${LOCK_FILE}-lock`];
const OWN_FILES = [FORMAT_FILE, CHAIN_FILE, ...MAPPED_FILES, LOCK_FILE];
/** More than those files and two empty databases take, with the largest pages that any system has. */
const ROOM_TO_OPEN = 512 * 1024;

/** All or nothing. */
function replaceFile(path: string, contents: string): void {
  try {
    writeFileSync(`${path}.new`, contents, { flush: true });
    renameSync(`${path}.new`, path);
  } finally {
    rmSync(`${path}.new`, { force: true });
  }
}

/** The files of a data directory, its format and its lock. It knows nothing of what the chain file holds. */
export class DataDirectory {
  readonly path: string;
  readonly chainFile: string;
  /** `undefined` until a chain is stored. */
  format: number | undefined;

  readonly #formatFile: string;
  readonly #firstMadeFolder: string | undefined;
  readonly #madeFolder: string;
  readonly #foundFiles: readonly string[];
  #unlock: (() => Promise<void>) | undefined;

  constructor(path: string) {
    this.#madeFolder = resolve(path);
    this.#firstMadeFolder = mkdirSync(this.#madeFolder, { recursive: true });
    this.path = realpathSync(path);
    this.chainFile = join(this.path, CHAIN_FILE);
    this.#formatFile = join(this.path, FORMAT_FILE);
    this.#foundFiles = readdirSync(this.path);
  }

  async open(): Promise<void> {
    accessSync(this.path, constants.W_OK);
    this.#requireRoom();
    this.#unlock = await lockDirectory(this.path);
    this.format = this.#readFormat();
    const size = statSync(this.chainFile, { throwIfNoEntry: false })?.size;
    if (this.format !== undefined && !size) {
      throw new StoreError(
        `${this.chainFile} is ${size === undefined ? 'missing' : 'empty'}, though ${FORMAT_FILE} says that a chain was stored. Put the file back, or delete the folder to start a new chain.`,
      );
    }
  }

  missingFormat(): StoreError {
    return new StoreError(
      `${this.#formatFile} is missing, so the format of the chain beside it is unknown. Put the file back, or delete the folder to start a new chain.`,
    );
  }

  /** Runs `write` with the folder marked as this release's, so that an older one never meets what it cannot read. */
  inCurrentFormat(write: () => void): void {
    const before = this.format;
    if (before !== FORMAT_VERSION) this.#setFormat(FORMAT_VERSION);
    try {
      write();
    } catch (error) {
      if (before !== FORMAT_VERSION) this.#setFormat(before);
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.#unlock?.();
    this.#unlock = undefined;
  }

  /** Takes away what `open` made. Files are only touched under the lock, since they may be another node's. */
  async abandon(): Promise<void> {
    const isOurs = this.#unlock !== undefined;
    const made = isOurs ? OWN_FILES.filter((name) => !this.#foundFiles.includes(name)) : [];
    await this.close();
    for (const name of made) rmSync(join(this.path, name), { force: true });
    if (this.#firstMadeFolder === undefined) return;
    for (let folder = this.#madeFolder; readdirSync(folder).length === 0; folder = dirname(folder)) {
      rmdirSync(folder);
      if (folder.length <= this.#firstMadeFolder.length) return;
    }
  }

  #requireRoom(): void {
    const hasBlocks = (name: string): boolean =>
      Boolean(statSync(join(this.path, name), { throwIfNoEntry: false })?.blocks);
    if ([...MAPPED_FILES, LOCK_FILE].every(hasBlocks)) return;
    const trial = join(this.path, `room-${process.pid}.tmp`);
    try {
      writeFileSync(trial, Buffer.alloc(ROOM_TO_OPEN, 1));
    } finally {
      rmSync(trial, { force: true });
    }
  }

  #readFormat(): number | undefined {
    if (!existsSync(this.#formatFile)) return undefined;
    const version = Number(/"formatVersion"\s*:\s*(\d+)/.exec(readFileSync(this.#formatFile, 'utf8'))?.[1]);
    if (!(version >= 1)) throw new StoreError(`${this.#formatFile} does not give a formatVersion`);
    if (version <= FORMAT_VERSION) return version;
    throw new StoreError(
      `${this.path} has data format ${version}, from a newer sui-mock-node; this one reads up to format ${FORMAT_VERSION}. Upgrade, or use another folder.`,
    );
  }

  #setFormat(formatVersion: number | undefined): void {
    if (formatVersion === undefined) rmSync(this.#formatFile);
    else replaceFile(this.#formatFile, `${JSON.stringify({ formatVersion })}\n`);
    this.format = formatVersion;
  }
}
