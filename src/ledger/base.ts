import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import type { SuiObject } from '../types/object.js';
import { BTree } from './btree.js';
import { compare } from './object-index.js';
import type { ObjectState } from './reader.js';

/** Where a chain stood at the last checkpoint that a ledger does not hold. */
export interface BaseEdge {
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
  readonly checkpoint: Checkpoint;
  /** How many events came up to it. */
  readonly events: number;
  /** The latest checkpoint up to it that ended an epoch. */
  readonly epochEnd: Checkpoint | undefined;
  /** 0x5 and the system state under it, as they were when the epoch after `epochEnd` began. */
  readonly opening: readonly SuiObject[];
  /** For a chain with objects kept elsewhere, which a forgotten deletion would bring back. */
  readonly keepsTombstones: boolean;
}

/**
 * What a ledger begins from in place of genesis. A base is never changed, and shares nearly all of its
 * trees with the base that it was made from, so a snapshot can hold one at little cost.
 */
export interface ChainBase extends BaseEdge {
  /** Each object's state at the edge, oldest first: only a system package has several. */
  readonly objects: BTree<ObjectId, readonly ObjectState[]>;
  /** What is still needed of the history before the edge. */
  readonly remnants: BTree<string, string>;
}

export function baseAt(edge: BaseEdge, states: Iterable<ObjectState> = []): ChainBase {
  const objects = new BTree<ObjectId, readonly ObjectState[]>(undefined, compare);
  for (const state of states) objects.set(state.id, [state]);
  return { ...edge, objects, remnants: new BTree<string, string>(undefined, compare) };
}

/** The epoch of the first checkpoint after the edge. */
export function epochAfter({ checkpoint }: Pick<BaseEdge, 'checkpoint'>): number {
  return checkpoint.epoch + (checkpoint.endOfEpoch ? 1 : 0);
}
