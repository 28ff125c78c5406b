import type { ObjectId } from './address.js';
import type { SuiObject, Tombstone } from './object.js';

/** All that execution reads of the chain. */
export interface StateReader {
  /** The live object or package with this ID. */
  getObject(id: ObjectId): SuiObject | undefined;
  /** Set when the object's last change deleted or wrapped it. */
  getTombstone(id: ObjectId): Tombstone | undefined;
}

/** `base` with `objects` laid over it. */
export function overlayState(base: StateReader, objects: Iterable<SuiObject>): StateReader {
  const laid = new Map<ObjectId, SuiObject>();
  for (const object of objects) laid.set(object.id, object);
  return {
    getObject: (id) => laid.get(id) ?? base.getObject(id),
    getTombstone: (id) => (laid.has(id) ? undefined : base.getTombstone(id)),
  };
}

export const EMPTY_STATE: StateReader = { getObject: () => undefined, getTombstone: () => undefined };
