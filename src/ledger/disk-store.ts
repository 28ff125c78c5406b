import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statfsSync,
  statSync,
} from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { open } from 'lmdb';
import { BcsError } from '../types/bcs-reader.js';
import { hasMemory } from '../types/capacity.js';
import { BaseTable, type Database, type StoredBase } from './base-table.js';
import { DataDirectory } from './data-directory.js';
import { diskErrorOf, isDiskTrouble } from './disk-errors.js';
import { decodeJournalItem, encodeJournalItem } from './journal-bcs.js';
import type { JournalItem } from './records.js';
import {
  type ChainChange,
  type ChainSettings,
  type ChainStore,
  DiskError,
  type Journal,
  type StoredChain,
  StoreError,
} from './store.js';

// Journal items are stored under their depth. Those of the start stay when the others around them are pruned.
const SETTINGS_KEY = 'settings';
const TRIAL_KEY = 'trial';

/** What an ordinary transaction may add to the file. */
const TRIAL_BYTES = 64 * 1024;
const READS_PER_MEMORY_CHECK = 32;
/** The ledger's indexes are made later, and take up to this much again of what is read. */
const INDEX_SHARE = 0.5;
const MIN_BYTES_TO_COMPACT = 2 ** 20;

type PageCounts = Record<'pageSize' | 'treeBranchPageCount' | 'treeLeafPageCount' | 'overflowPages', number>;

function usedBytes(database: Database): number {
  const stats = database.getStats() as PageCounts;
  return (stats.treeBranchPageCount + stats.treeLeafPageCount + stats.overflowPages) * stats.pageSize;
}

function damaged(what: string, cause?: unknown): StoreError {
  return new StoreError(`${what}. Put back a copy of the folder, or delete it to start a new chain.`, {
    cause,
  });
}

async function openDatabase(path: string): Promise<Database> {
  let database: Database;
  try {
    // Without overlapping, a commit is on the disk when it returns.
    database = open({ path, encoding: 'binary', overlappingSync: false });
  } catch (cause) {
    if (!String(cause).includes('MDB_')) throw cause;
    throw damaged(`${path} is damaged: ${(cause as Error).message}`, cause);
  }
  // Reading a mapped page past the end of the file would kill the process with no message.
  if (statSync(path).size >= usedBytes(database)) return database;
  await database.close();
  throw damaged(`${path} is damaged: it was cut short`);
}

class DiskStore implements ChainStore {
  readonly #directory: DataDirectory;
  readonly #database: Database;
  readonly #inode: bigint;
  readonly #startTable: BaseTable;
  readonly #prunedTable: BaseTable;
  #wasSaved = false;
  #settings: string | undefined;
  #pruned: StoredBase | undefined;
  #length = 0;
  #reads = 0;
  readonly #heapAtOpening = getHeapStatistics().used_heap_size;
  /** Set from a failed write until one succeeds, with the room that its disk had. */
  #failure: { readonly error: DiskError; readonly room: number } | undefined;

  constructor(directory: DataDirectory, database: Database) {
    this.#directory = directory;
    this.#database = database;
    this.#inode = statSync(directory.chainFile, { bigint: true }).ino;
    this.#startTable = new BaseTable(database, 'start');
    this.#prunedTable = new BaseTable(database, 'pruned');
    const settings = database.get(SETTINGS_KEY);
    this.#settings = settings && Buffer.from(settings).toString('utf8');
  }

  get hasChain(): boolean {
    return this.#settings !== undefined;
  }

  get settings(): ChainSettings | undefined {
    return this.#settings === undefined ? undefined : JSON.parse(this.#settings);
  }

  load(): StoredChain {
    const { startLength } = this.settings as ChainSettings;
    const [last] = this.#database.getKeys({ start: Number.MAX_SAFE_INTEGER, reverse: true, limit: 1 });
    this.#length = Number(last ?? -1) + 1;
    const base = this.#readBase(this.#startTable)?.base;
    this.#pruned = this.#readBase(this.#prunedTable);
    const start: Journal = { base, depth: 0, items: this.#items(0, startLength) };
    const { depth, base: currentBase } = this.#pruned ?? start;
    return { start, current: { base: currentBase, depth, items: this.#items(depth, this.#length) } };
  }

  save({ root, kept, items }: ChainChange, settings: ChainSettings): void {
    const text = JSON.stringify(settings);
    const at = root.base && { base: root.base, depth: root.depth };
    const pruned = root.depth > 0 ? at : undefined;
    const isSame = kept === this.#length && items.length === 0 && pruned?.base === this.#pruned?.base;
    if (isSame && text === this.#settings) {
      this.#wasSaved = true;
      return;
    }
    if (kept === this.#length) this.#requireNewRoom();
    const database = this.#database;
    const length = kept + items.length;
    const removeItems = (from: number, to: number): void => {
      for (let key = Math.max(from, this.#pruned?.depth ?? 0, settings.startLength); key < to; key++)
        database.removeSync(key);
    };
    this.#write(() => {
      removeItems(0, Math.min(root.depth, this.#length));
      removeItems(length, this.#length);
      for (const [index, item] of items.entries()) database.putSync(kept + index, encodeJournalItem(item));
      if (this.#settings === undefined) this.#startTable.write(undefined, at);
      this.#prunedTable.write(this.#pruned, pruned);
      if (text !== this.#settings) database.putSync(SETTINGS_KEY, Buffer.from(text));
    });
    this.#wasSaved = true;
    this.#length = length;
    this.#pruned = pruned;
    this.#settings = text;
  }

  findTrouble(): DiskError | undefined {
    try {
      this.#requireFile();
      this.#requireNewRoom();
      // Only a write tells, since the file may have free pages on a full disk, or a limit on an empty one.
      if (!this.#failure && this.#room() > TRIAL_BYTES) return undefined;
      this.#write(() => this.#database.putSync(TRIAL_KEY, new Uint8Array(TRIAL_BYTES)));
      this.#write(() => this.#database.removeSync(TRIAL_KEY));
      return undefined;
    } catch (error) {
      return this.#asDiskError(error);
    }
  }

  async close(): Promise<void> {
    if (!this.#wasSaved) {
      await this.#database.close();
      return this.#directory.abandon();
    }
    const { chainFile } = this.#directory;
    const copy = `${chainFile}.compact`;
    const isCopied = await this.#copyIfMostlyFree(copy).catch(() => false);
    await this.#database.close();
    try {
      if (isCopied) renameSync(copy, chainFile);
      else rmSync(copy, { force: true });
    } finally {
      await this.#directory.close();
    }
  }

  /** LMDB reuses the pages that pruning or a reset frees, but never gives them back. A failure costs only the room. */
  async #copyIfMostlyFree(copy: string): Promise<boolean> {
    this.#requireFile();
    const used = usedBytes(this.#database);
    if (statSync(this.#directory.chainFile).size < 2 * used + MIN_BYTES_TO_COMPACT) return false;
    rmSync(copy, { force: true });
    await this.#database.backup(copy, true);
    const file = openSync(copy, 'r+');
    try {
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    return true;
  }

  /** Writing to a file that was deleted would succeed, and be lost. */
  #requireFile(): void {
    const { chainFile } = this.#directory;
    if (statSync(chainFile, { bigint: true, throwIfNoEntry: false })?.ino === this.#inode) return;
    throw new DiskError(
      `${chainFile} was deleted or replaced while the node ran, and nothing was changed. Restart the node.`,
    );
  }

  #room(): number {
    if (!existsSync(this.#directory.path)) return Number.POSITIVE_INFINITY;
    const { bavail, bsize } = statfsSync(this.#directory.path);
    return bavail * bsize;
  }

  /** LMDB prints a line for each write that fails, so none is tried on a disk that is as full as it was. */
  #requireNewRoom(): void {
    const failure = this.#failure;
    if (failure && failure.room < TRIAL_BYTES && this.#room() <= failure.room) throw failure.error;
  }

  #write(change: () => unknown): void {
    try {
      this.#requireFile();
      this.#directory.inCurrentFormat(() => this.#database.transactionSync(() => void change()));
      this.#failure = undefined;
    } catch (error) {
      const trouble = this.#asDiskError(error);
      this.#failure = { error: trouble, room: this.#room() };
      throw trouble;
    }
  }

  #asDiskError(error: unknown): DiskError {
    const trouble = diskErrorOf(this.#directory.path, error);
    if (trouble) return trouble;
    throw error;
  }

  #readBase(table: BaseTable): StoredBase | undefined {
    return this.#decoding('its objects', () => table.read(() => this.#requireMemory()));
  }

  *#items(from: number, to: number): Generator<JournalItem> {
    for (let depth = from; depth < to; depth++) {
      this.#requireMemory();
      yield this.#decoding(depth, () => {
        const bytes = this.#database.getBinaryFast(depth);
        if (!bytes) throw new BcsError('it is missing');
        // It is LMDB's one buffer for all reads, with a `length` of its own laid over the real one.
        return decodeJournalItem(bytes.subarray(0, bytes.length));
      });
    }
  }

  #decoding<Value>(place: number | string, decode: () => Value): Value {
    try {
      return decode();
    } catch (cause) {
      if (!(cause instanceof BcsError)) throw cause;
      const where = typeof place === 'number' ? `item ${place}` : place;
      throw damaged(`The chain in ${this.#directory.path} is damaged at ${where}: ${cause.message}`, cause);
    }
  }

  #requireMemory(): void {
    if (++this.#reads % READS_PER_MEMORY_CHECK !== 0) return;
    const read = Math.max(0, getHeapStatistics().used_heap_size - this.#heapAtOpening);
    if (hasMemory('request', INDEX_SHARE * read)) return;
    throw new StoreError(
      `The chain in ${this.#directory.path} is too large for the memory that the node may use. Start Node with a higher --max-old-space-size, or give --keep-checkpoints to prune the chain's history.`,
    );
  }
}

export async function openDiskStore(path: string): Promise<ChainStore> {
  let directory: DataDirectory | undefined;
  let database: Database | undefined;
  try {
    directory = new DataDirectory(path);
    await directory.open();
    database = await openDatabase(directory.chainFile);
    const store = new DiskStore(directory, database);
    if (store.hasChain && directory.format === undefined) throw directory.missingFormat();
    return store;
  } catch (cause) {
    await database?.close();
    await directory?.abandon();
    if (cause instanceof StoreError) throw cause;
    const message = isDiskTrouble(cause)
      ? diskErrorOf(path, cause)?.message
      : `Cannot use ${path} as the data directory: ${(cause as Error).message}`;
    throw new StoreError(message, { cause });
  }
}
