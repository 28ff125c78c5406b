import { CapacityError } from '../types/capacity.js';
import type { Digest } from '../types/digest.js';
import type { ChainBase } from './base.js';
import type { JournalItem, Position } from './records.js';

/** Where a chain was forked. The upstream's URL is not kept, since it may hold a key. */
export interface ForkPoint {
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
  readonly checkpoint: number;
  readonly digest: Digest;
}

/** What a chain needs, beside its journal, to go on after a restart. */
export interface ChainSettings {
  readonly seed: string;
  readonly accounts: number;
  /** How many journal items make up genesis and the fixtures: where a reset goes. */
  readonly startLength: number;
  readonly startClockOffsetMs: number;
  readonly clockOffsetMs: number;
  /** What the fixtures published, by name. */
  readonly packages: Readonly<Record<string, string>>;
  readonly fork?: ForkPoint | undefined;
}

/** Items that follow on a base, or begin with genesis. */
export interface Journal {
  readonly base: ChainBase | undefined;
  /** Of the first item. */
  readonly depth: number;
  readonly items: Iterable<JournalItem>;
}

export interface StoredChain {
  /** Where a reset goes. It is never pruned. */
  readonly start: Journal;
  readonly current: Journal;
}

export interface ChainChange {
  /** The oldest position to keep. */
  readonly root: Position;
  /** The depth of the first of `items`. Whatever was stored from there on goes. */
  readonly kept: number;
  readonly items: readonly JournalItem[];
}

export interface ChainStore {
  readonly hasChain: boolean;
  /** `undefined` for a new store. */
  readonly settings: ChainSettings | undefined;
  load(): StoredChain;
  /** All or nothing, and on the disk when it returns. Throws `DiskError`. */
  save(change: ChainChange, settings: ChainSettings): void;
  /** Why a save would fail now, if it would. */
  findTrouble(): DiskError | undefined;
  /** Before any save, as after a start that failed, it also takes away the files that opening it made. */
  close(): Promise<void>;
}

/** A data directory cannot be opened. It is left as it was. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
}

/** The disk did not take a change. The chain is as it was, and the next change is tried afresh. */
export class DiskError extends CapacityError {}
