import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { changeKindOf, type Effects } from '../types/effects.js';
import type { MoveEvent } from '../types/event.js';
import type { FailureDetail } from '../types/execution-error.js';
import type { SuiObject, Tombstone } from '../types/object.js';
import type { Transaction } from '../types/transaction.js';
import type { ChainBase } from './base.js';

/** A committed transaction. `Ledger.outcomeOf` gives the form that simulations share. */
export interface TransactionRecord {
  /** Its place among all transactions, system ones included, from 0 at genesis. */
  readonly sequence: number;
  readonly transaction: Transaction;
  readonly effects: Effects;
  readonly events: readonly MoveEvent[];
  readonly written: readonly SuiObject[];
  readonly unchangedLoaded: readonly ObjectId[];
  readonly failureDetail: FailureDetail | undefined;
  /** The chain's time when it ran. Sui's timestamp is its checkpoint's: see `Ledger.timestampOf`. */
  readonly executedAtMs: number;
  // A stored record has these two, so that it can be applied without decoding its transaction and effects.
  readonly digest?: Digest;
  /** Every change in its effects is among `written`. */
  readonly onlyWrites?: boolean;
}

export function digestOfRecord(record: TransactionRecord): Digest {
  return record.digest ?? record.transaction.digest;
}

/** The objects that it wrote, and the tombstones of those that it removed. */
export function statesLeftBy(record: TransactionRecord): readonly (SuiObject | Tombstone)[] {
  if (record.onlyWrites) return record.written;
  const { effects, written } = record;
  const states: (SuiObject | Tombstone)[] = [...written];
  for (const change of effects.changedObjects) {
    const kind = changeKindOf(change);
    if (kind !== 'deleted' && kind !== 'unwrappedThenDeleted' && kind !== 'wrapped') continue;
    states.push({
      kind: kind === 'wrapped' ? kind : 'deleted',
      id: change.id,
      version: effects.lamportVersion,
      previousTransaction: effects.transactionDigest,
    });
  }
  return states;
}

export interface EventRecord {
  /** Its place among all events. */
  readonly sequence: number;
  readonly record: TransactionRecord;
  /** Its place among its transaction's events. */
  readonly index: number;
  readonly event: MoveEvent;
}

/** The ledger is the result of applying these in order. */
export type JournalItem = TransactionRecord | Checkpoint;

export function isTransactionRecord(item: JournalItem): item is TransactionRecord {
  return 'transaction' in item;
}

/**
 * A point in a chain's history. Positions link backwards, to genesis or to a base, so holding one
 * keeps its chain alive after the ledger has been moved elsewhere.
 */
export interface Position {
  /** How many items come before `item`. */
  readonly depth: number;
  readonly item: JournalItem;
  /** Pruning cuts this link and sets `base` in its place. */
  parent: Position | undefined;
  /** Without a parent, the chain before `item`, unless that is genesis. */
  base: ChainBase | undefined;
}

/** New positions for `items`, which begin with genesis or follow on `base`. */
export function positionAfter(
  base: ChainBase | undefined,
  items: readonly JournalItem[],
): Position | undefined {
  return items.reduce<Position | undefined>(
    (parent, item, depth) => ({ depth, item, parent, base: parent ? undefined : base }),
    undefined,
  );
}

/**
 * The way from one position to another: the items to undo, newest first, then those to apply.
 * If they have no ancestor in common, that is all of both.
 */
export function pathBetween(
  from: Position | undefined,
  to: Position | undefined,
): { undo: Position[]; apply: Position[] } {
  const undo: Position[] = [];
  const apply: Position[] = [];
  for (let left = from, right = to; left !== right; ) {
    if (left && left.depth >= (right?.depth ?? -1)) {
      undo.push(left);
      left = left.parent;
    } else if (right) {
      apply.push(right);
      right = right.parent;
    }
  }
  return { undo, apply: apply.reverse() };
}
