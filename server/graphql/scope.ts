import { type LedgerReader, ownPart } from '../../src/ledger/reader.js';
import type { TransactionRecord } from '../../src/ledger/records.js';
import type { ChainNode } from '../../src/node/node.js';
import { transactionsBefore } from '../../src/queries/history.js';
import { stateAfterOutcome } from '../../src/queries/objects.js';
import type { ObjectId } from '../../src/types/address.js';
import type { Digest } from '../../src/types/digest.js';
import { isLive, type SuiObject, type Version } from '../../src/types/object.js';
import type { Outcome } from '../../src/types/outcome.js';
import type { StateReader } from '../../src/types/state.js';
import { BeforeForkError } from '../../src/types/upstream-error.js';
import { badInput, exhausted } from './errors.js';
import { LIMITS } from './limits.js';

/** The point of view that a field inherits from the fields above it. It follows that of Sui's service. */
export interface Scope {
  readonly node: ChainNode;
  readonly ledger: LedgerReader;
  readonly usage: { richQueries: number };
  /** The checkpoint that counts as the latest. The result of an execution is in none, and sees no index. */
  readonly viewedAt: number | undefined;
  /** Bounds the children of an object. A child's version never exceeds its root's, but may its parent's. */
  readonly root?: { readonly version: Version } | { readonly checkpoint: number } | undefined;
  /** Set under `executeTransaction` and `simulateTransaction`. */
  readonly executed?: Outcome | undefined;
  /** The transaction, or that of the effects or the event, which the field is under. */
  readonly transaction?: Digest | undefined;
}

export interface Scoped {
  readonly scope: Scope;
}

export function rootScope(node: ChainNode, usage = { richQueries: 0 }): Scope {
  return { node, ledger: node.ledger, usage, viewedAt: node.ledger.latestCheckpoint.sequenceNumber };
}

/** Leaves every bound behind, as `objectAt` and its like do. */
export function latestScope({ node, usage }: Scope): Scope {
  return rootScope(node, usage);
}

export function executionScope(scope: Scope, executed: Outcome): Scope {
  return { ...scope, viewedAt: undefined, executed };
}

export function unbounded(scope: Scope): Scope {
  return scope.root ? { ...scope, root: undefined } : scope;
}

export function atRootVersion(scope: Scope, version: Version): Scope {
  return { ...scope, root: { version } };
}

export function requireSealed({ ledger }: Scope, checkpoint: number): number {
  if (checkpoint >= ledger.checkpoints.length) throw badInput(`Checkpoint ${checkpoint} in the future`);
  return checkpoint;
}

/** A fork does not know in which checkpoint its upstream wrote an object, which a view from earlier needs. */
export function requireSinceFork({ ledger }: Scope, checkpoint: number): void {
  const forked = ledger.fork?.checkpoint.sequenceNumber ?? 0;
  if (checkpoint < forked)
    throw new BeforeForkError(`A query as of checkpoint ${checkpoint}`, forked, 'Ask the upstream itself');
}

export function atRootCheckpoint(scope: Scope, checkpoint: number): Scope {
  return { ...scope, root: { checkpoint: requireSealed(scope, checkpoint) } };
}

export function viewedAt(scope: Scope, checkpoint: number): Scope {
  requireSinceFork(scope, checkpoint);
  return { ...scope, viewedAt: requireSealed(scope, checkpoint) };
}

export function rootVersionOf({ root }: Scope): Version | undefined {
  return root && 'version' in root ? root.version : undefined;
}

export function rootCheckpointOf({ root, viewedAt }: Scope): number | undefined {
  return root && 'checkpoint' in root ? root.checkpoint : viewedAt;
}

/** Counts a read that Sui cannot batch. */
export function spendRichQuery({ usage }: Scope): void {
  if (++usage.richQueries <= LIMITS.maxRichQueries) return;
  throw exhausted(
    `Exceeded the maximum number (${LIMITS.maxRichQueries}) of queries that require dedicated access to a backing store in a single request.`,
  );
}

/** How many transactions there are up to the end of a checkpoint. */
export function transactionsThrough({ ledger }: Scope, checkpoint: number | undefined): number {
  return checkpoint === undefined ? 0 : transactionsBefore(ledger, checkpoint + 1);
}

export function visibleTransaction(scope: Scope, digest: Digest): TransactionRecord | undefined {
  const record = scope.ledger.getTransaction(digest);
  return record && record.sequence < transactionsThrough(scope, scope.viewedAt) ? record : undefined;
}

/** The place among all transactions of the one that wrote the object. */
export function writerOf({ ledger }: Scope, object: SuiObject): number {
  return ownPart(ledger).getTransaction(object.previousTransaction)?.sequence ?? 0;
}

export function isVisible(scope: Scope, object: SuiObject): boolean {
  return writerOf(scope, object) < transactionsThrough(scope, scope.viewedAt);
}

export function objectAtCheckpoint(scope: Scope, id: ObjectId, checkpoint?: number): SuiObject | undefined {
  if (checkpoint === undefined) return undefined;
  return scope.ledger.stateAfter(transactionsThrough(scope, checkpoint)).getObject(id);
}

/** The newest version of an object within the scope's bounds. */
export function latestObject(scope: Scope, id: ObjectId): SuiObject | undefined {
  const version = rootVersionOf(scope);
  const state =
    version === undefined
      ? objectAtCheckpoint(scope, id, rootCheckpointOf(scope))
      : scope.ledger.objectAtOrBefore(id, version);
  return isLive(state) && isVisible(scope, state) ? state : undefined;
}

/** For types. Packages never change, so no bound applies to them. */
export function packagesOf({ ledger, executed }: Scope): StateReader {
  return executed ? stateAfterOutcome(ledger, executed) : ledger;
}

/** For what reads both types and objects, such as a Display that follows dynamic fields. */
export function stateOf(scope: Scope): StateReader {
  const packages = packagesOf(scope);
  return {
    getObject(id) {
      const object = packages.getObject(id);
      return object?.kind === 'package' ? object : latestObject(scope, id);
    },
    getTombstone: () => undefined,
  };
}
