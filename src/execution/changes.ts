import { ADDRESS_LENGTH, type ObjectId } from '../types/address.js';
import type { AccumulatorWrite } from '../types/effects.js';
import type { EmittedEvent } from '../types/event.js';
import type { SuiObject } from '../types/object.js';
import type { WrittenMoveObject, WrittenObject } from './ptb/index.js';

/** What a transaction has done so far, before versions, rebates and digests are known. */
export interface Changes {
  readonly written: Map<ObjectId, WrittenObject>;
  /** The earlier state of each object that is written, wrapped or deleted. */
  readonly modified: Map<ObjectId, SuiObject>;
  readonly createdIds: Set<ObjectId>;
  readonly deletedIds: Set<ObjectId>;
  readonly events: EmittedEvent[];
  readonly accumulatorWrites: AccumulatorWrite[];
}

export function noChanges(): Changes {
  return {
    written: new Map(),
    modified: new Map(),
    createdIds: new Set(),
    deletedIds: new Set(),
    events: [],
    accumulatorWrites: [],
  };
}

/** Rewrites those of `objects` that are not yet changed, so that their versions rise too. */
export function touch(changes: Changes, objects: Iterable<SuiObject>): Changes {
  for (const object of objects) {
    if (changes.modified.has(object.id)) continue;
    changes.modified.set(object.id, object);
    changes.written.set(object.id, object);
  }
  return changes;
}

export function withCoinValue<Coin extends WrittenMoveObject>(coin: Coin, value: bigint): Coin {
  const contents = Buffer.from(coin.contents);
  contents.writeBigUInt64LE(value, ADDRESS_LENGTH);
  return { ...coin, contents };
}
