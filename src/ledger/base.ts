import { type ObjectId, SYSTEM_STATE_ID } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { isLive, type SuiObject } from '../types/object.js';
import { BTree } from './btree.js';
import { compare } from './object-index.js';
import type { ObjectState } from './reader.js';
import { statesLeftBy, type TransactionRecord } from './records.js';
import { forgetRemnantsBefore, noteRemnants } from './remnants.js';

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
  /** What is still needed of the history before the edge, as `StoredRemnants` reads it. */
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

/** One checkpoint that is being pruned. */
export interface PrunedCheckpoint {
  readonly checkpoint: Checkpoint;
  readonly records: readonly TransactionRecord[];
}

function isSystemState({ id, owner }: SuiObject): boolean {
  return id === SYSTEM_STATE_ID || (owner.kind === 'object' && owner.address === SYSTEM_STATE_ID);
}

/** The base that stands at the last of `pruned`, which follow on `base`, or begin with genesis. */
export function baseAfter(base: ChainBase | undefined, pruned: readonly PrunedCheckpoint[]): ChainBase {
  const first = (pruned[0] as PrunedCheckpoint).checkpoint;
  const from =
    base ??
    baseAt({
      chain: first.digest,
      checkpoint: first,
      events: 0,
      epochEnd: undefined,
      opening: [],
      keepsTombstones: false,
    });
  const { chain, keepsTombstones } = from;
  let { checkpoint, events, epochEnd, opening } = from;
  const objects = from.objects.clone();
  const remnants = from.remnants.clone();
  for (const each of pruned) {
    checkpoint = each.checkpoint;
    for (const record of each.records) {
      events += record.events.length;
      noteRemnants(remnants, record, checkpoint.sequenceNumber);
      for (const state of statesLeftBy(record)) {
        if (state.kind === 'package') objects.set(state.id, [...(objects.get(state.id) ?? []), state]);
        else if (isLive(state) || keepsTombstones) objects.set(state.id, [state]);
        else objects.delete(state.id);
      }
    }
    if (checkpoint.endOfEpoch) {
      epochEnd = checkpoint;
      forgetRemnantsBefore(remnants, epochAfter(each));
    }
    // Epoch 0 gets its start time in the checkpoint after genesis.
    if (checkpoint.endOfEpoch || checkpoint.sequenceNumber <= 1)
      opening = each.records.at(-1)?.written.filter(isSystemState) ?? opening;
  }
  return { chain, checkpoint, events, epochEnd, opening, keepsTombstones, objects, remnants };
}
