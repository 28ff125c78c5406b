import type { ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { Effects } from './effects.js';
import type { SuiObject, Tombstone } from './object.js';
import type { Transaction } from './transaction.js';

/** All that execution reads of the chain. */
export interface StateReader {
  /** The live object or package with this ID. */
  getObject(id: ObjectId): SuiObject | undefined;
  /** Set when the object's last change deleted or wrapped it. */
  getTombstone(id: ObjectId): Tombstone | undefined;
  /** Oldest first. With the next, it tells what became of an input earlier in the epoch. */
  historyOf?(id: ObjectId): readonly (SuiObject | Tombstone)[];
  getTransaction?(
    digest: Digest,
  ): { readonly transaction: Transaction; readonly effects: Effects } | undefined;
}

/** `base` with `objects` laid over it. */
export function overlayState(base: StateReader, objects: Iterable<SuiObject>): StateReader {
  const laid = new Map<ObjectId, SuiObject>();
  for (const object of objects) laid.set(object.id, object);
  return {
    getObject: (id) => laid.get(id) ?? base.getObject(id),
    getTombstone: (id) => (laid.has(id) ? undefined : base.getTombstone(id)),
    historyOf: (id) => base.historyOf?.(id) ?? [],
    getTransaction: (digest) => base.getTransaction?.(digest),
  };
}

export const EMPTY_STATE: StateReader = { getObject: () => undefined, getTombstone: () => undefined };
