import type { JournalItem } from './records.js';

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
}

export interface StoredChain {
  readonly settings: ChainSettings;
  readonly items: Iterable<JournalItem>;
}

export interface ChainStore {
  readonly hasChain: boolean;
  /** `undefined` for a new store. */
  load(): StoredChain | undefined;
  /** Keeps the first `kept` items and puts `items` after them, all or nothing, before it returns. */
  save(kept: number, items: readonly JournalItem[], settings: ChainSettings): void;
  close(): Promise<void>;
}

/** A data directory cannot be opened. It is left as it was. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
}
