// Lists of live objects. A cursor holds its checkpoint, so that later pages show the same state as the first.
import {
  byType,
  byTypeAndBalance,
  type Holder,
  type ObjectIndex,
  type ObjectKey,
  objectKey,
  type Scan,
} from '../../../src/ledger/object-index.js';
import { typePatterns } from '../../../src/queries/objects.js';
import type { SuiObject } from '../../../src/types/object.js';
import type { StructTag } from '../../../src/types/type-tag.js';
import { address, oneOf, optional, optionalRecord, typeFilter } from '../arguments.js';
import { type Connection, EMPTY, isIndex, isName, isTuple, type Page, pageOfSorted } from '../connection.js';
import { badInput, malformed } from '../errors.js';
import {
  rootCheckpointOf,
  rootVersionOf,
  type Scope,
  spendRichQuery,
  transactionsThrough,
  viewedAt,
} from '../scope.js';
import { type ObjectSource, objectSource } from '../sources.js';

export const objectFilter = optionalRecord({
  ownerKind: optional(oneOf('ADDRESS', 'OBJECT', 'SHARED', 'IMMUTABLE')),
  owner: optional(address),
  type: optional(typeFilter),
});
export type ObjectFilter = ReturnType<typeof objectFilter>;

type LiveCursor = readonly [checkpoint: number, type: string, balance: string, id: string];

const isDecimal = (value: unknown): value is string => typeof value === 'string' && /^\d{1,20}$/.test(value);
export const isLiveCursor = isTuple<LiveCursor>(isIndex, isName, isDecimal, isName);

export function checkObjectFilter({ ownerKind, owner, type }: ObjectFilter): void {
  const refuse = (cause: string): never => {
    throw malformed('ObjectFilter', cause);
  };
  if (ownerKind === 'SHARED' || ownerKind === 'IMMUTABLE') {
    if (owner) refuse(`Unexpected \`owner\` for '${ownerKind}' owner kind`);
    if (!type) refuse(`'${ownerKind}' owner kind requires a \`type\` to be specified`);
  } else if (ownerKind && !owner) {
    refuse(`'${ownerKind}' owner kind requires an \`owner\` to be specified`);
  }
}

export interface LiveView {
  /** For the items of the page, whose own fields see the same checkpoint. */
  readonly scope: Scope;
  readonly checkpoint: number;
  readonly objects: ObjectIndex;
}

/** The state that a page shows: that of its cursors, or else of the scope. */
export function liveView(
  scope: Scope,
  cursors: Partial<Page<readonly [number, ...unknown[]]>> = {},
): LiveView | undefined {
  const own = rootCheckpointOf(scope);
  if (own === undefined) return undefined;
  spendRichQuery(scope);
  const [after, before] = [cursors.after?.[0], cursors.before?.[0]];
  if (after !== undefined && before !== undefined && after !== before) {
    throw badInput(`Cursors are pinned to different checkpoints: ${after} vs ${before}`);
  }
  const checkpoint = after ?? before ?? own;
  const pinned = viewedAt(scope, checkpoint);
  return {
    scope: pinned,
    checkpoint,
    objects: scope.ledger.objectsAfter(transactionsThrough(scope, checkpoint)),
  };
}

/** The address, parent or kind of ownership whose index answers the filter, if not that of all objects. */
function holderOf({ ownerKind, owner }: ObjectFilter): Holder | undefined {
  return owner ?? ownerKind?.toLowerCase();
}

function* scanLive(
  objects: ObjectIndex,
  filter: ObjectFilter,
  scan: Scan<ObjectKey> = {},
): Generator<SuiObject> {
  const { ownerKind = 'ADDRESS', type } = filter;
  const holder = holderOf(filter);
  const patterns = type === undefined ? [''] : typeof type === 'string' ? [`${type}::`] : typePatterns(type);
  // A type is generic or it is not, so at most one pattern finds anything and their order does not matter.
  for (const pattern of patterns) {
    if (holder === undefined) yield* objects.ofType(pattern, scan);
    else if (ownerKind === 'ADDRESS') yield* objects.ownedByType(holder, pattern, scan);
    else yield* objects.heldByType(holder, pattern, scan);
  }
}

function requireCheckpointBound(scope: Scope): void {
  if (rootVersionOf(scope) === undefined) return;
  throw badInput(
    "Cannot paginate owned objects for a parent object's address if its version is bounded. Fetch the parent at a checkpoint in the consistent range to list its owned objects.",
  );
}

export function pageOfLiveObjects(scope: Scope, page: Page<LiveCursor>, filter: ObjectFilter): Connection {
  requireCheckpointBound(scope);
  const view = liveView(scope, page);
  if (!view) return EMPTY;
  const keyOf = ([, type, balance, id]: LiveCursor): ObjectKey => ({ type, balance: BigInt(balance), id });
  return pageOfSorted<SuiObject, LiveCursor>(
    page,
    {
      scan: (cursor, descending) =>
        scanLive(view.objects, filter, { after: cursor && keyOf(cursor), descending }),
      compare: (left, right) =>
        (holderOf(filter) === undefined ? byType : byTypeAndBalance)(keyOf(left), keyOf(right)),
      cursorOf(object) {
        const { type, balance, id } = objectKey(object);
        return [view.checkpoint, type, String(balance), id];
      },
    },
    (object) => objectSource(view.scope, object),
  );
}

/** The object of a type of which there is at most one. */
export function findSingleton(scope: Scope, type: StructTag): ObjectSource | undefined {
  requireCheckpointBound(scope);
  const view = liveView(scope);
  if (!view) return undefined;
  const [object] = scanLive(view.objects, { type, owner: undefined, ownerKind: undefined });
  return object && objectSource(view.scope, object);
}
