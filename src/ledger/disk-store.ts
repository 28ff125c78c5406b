import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { open, type RootDatabase } from 'lmdb';
import { BcsError } from '../types/bcs-reader.js';
import { lockDirectory } from './directory-lock.js';
import { decodeJournalItem, encodeJournalItem } from './journal-bcs.js';
import type { JournalItem } from './records.js';
import { type ChainSettings, type ChainStore, type StoredChain, StoreError } from './store.js';

/** Raise it with any change to `journal-bcs.ts` or `ChainSettings`, and keep reading the older ones. */
export const FORMAT_VERSION = 1;

const FORMAT_FILE = 'format.json';
const CHAIN_FILE = 'chain.mdb';
/** Journal items are stored under their place, from 0. */
const SETTINGS_KEY = 'settings';

function checkFormat(directory: string): void {
  const path = join(directory, FORMAT_FILE);
  if (!existsSync(path)) {
    if (existsSync(join(directory, CHAIN_FILE)))
      throw new StoreError(`${path} is missing, so the format of the chain beside it is unknown`);
    writeFileSync(`${path}.new`, `${JSON.stringify({ formatVersion: FORMAT_VERSION })}\n`, { flush: true });
    renameSync(`${path}.new`, path);
    return;
  }
  const version = Number(/"formatVersion"\s*:\s*(\d+)/.exec(readFileSync(path, 'utf8'))?.[1]);
  if (!(version >= 1)) throw new StoreError(`${path} does not give a formatVersion`);
  if (version > FORMAT_VERSION) {
    throw new StoreError(
      `${directory} has data format ${version}, from a newer sui-mock-node; this one reads up to format ${FORMAT_VERSION}. Upgrade, or use another folder.`,
    );
  }
}

type Database = RootDatabase<Uint8Array, number | string>;
type PageCounts = Record<'pageSize' | 'treeBranchPageCount' | 'treeLeafPageCount' | 'overflowPages', number>;

async function openDatabase(path: string): Promise<Database> {
  let database: Database;
  try {
    // Without overlapping, a commit is on the disk when it returns.
    database = open({ path, encoding: 'binary', overlappingSync: false });
  } catch (cause) {
    if (!String(cause).includes('MDB_')) throw cause;
    throw new StoreError(`${path} is damaged: ${(cause as Error).message}`, { cause });
  }
  // Reading a mapped page past the end of the file would kill the process with no message.
  const stats = database.getStats() as PageCounts;
  const pages = stats.treeBranchPageCount + stats.treeLeafPageCount + stats.overflowPages;
  if (statSync(path).size >= pages * stats.pageSize) return database;
  await database.close();
  throw new StoreError(`${path} is damaged: it was cut short`);
}

class DiskStore implements ChainStore {
  readonly #database: Database;
  #settings: string | undefined;
  #length = 0;

  constructor(
    readonly directory: string,
    database: Database,
    readonly unlock: () => Promise<void>,
  ) {
    this.#database = database;
    const settings = this.#database.get(SETTINGS_KEY);
    this.#settings = settings && Buffer.from(settings).toString('utf8');
  }

  get hasChain(): boolean {
    return this.#settings !== undefined;
  }

  load(): StoredChain | undefined {
    return this.#settings === undefined
      ? undefined
      : { settings: JSON.parse(this.#settings), items: this.#items() };
  }

  *#items(): Generator<JournalItem> {
    for (const { key, value } of this.#database.getRange({ start: 0, end: Number.MAX_SAFE_INTEGER })) {
      try {
        if (key !== this.#length) throw new BcsError('it is missing');
        yield decodeJournalItem(value);
      } catch (cause) {
        if (!(cause instanceof BcsError)) throw cause;
        throw new StoreError(
          `The chain in ${this.directory} is damaged at item ${this.#length}: ${cause.message}`,
          { cause },
        );
      }
      this.#length++;
    }
  }

  save(kept: number, items: readonly JournalItem[], settings: ChainSettings): void {
    const text = JSON.stringify(settings);
    if (kept === this.#length && items.length === 0 && text === this.#settings) return;
    const database = this.#database;
    const length = kept + items.length;
    database.transactionSync(() => {
      for (const [index, item] of items.entries()) database.putSync(kept + index, encodeJournalItem(item));
      for (let key = length; key < this.#length; key++) database.removeSync(key);
      if (text !== this.#settings) database.putSync(SETTINGS_KEY, Buffer.from(text));
    });
    this.#length = length;
    this.#settings = text;
  }

  async close(): Promise<void> {
    await this.#database.close();
    await this.unlock();
  }
}

export async function openDiskStore(path: string): Promise<ChainStore> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    mkdirSync(path, { recursive: true });
    const directory = realpathSync(path);
    unlock = await lockDirectory(directory);
    checkFormat(directory);
    return new DiskStore(directory, await openDatabase(join(directory, CHAIN_FILE)), unlock);
  } catch (cause) {
    await unlock?.();
    if (cause instanceof StoreError) throw cause;
    throw new StoreError(`Cannot use ${path} as the data directory: ${(cause as Error).message}`, { cause });
  }
}
