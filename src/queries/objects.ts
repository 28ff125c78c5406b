import type { LedgerReader } from '../ledger/reader.js';
import type { Address, ObjectId } from '../types/address.js';
import { DELETED_OBJECT_DIGEST, WRAPPED_OBJECT_DIGEST } from '../types/digest.js';
import {
  isLive,
  type MoveObject,
  type ObjectRef,
  type SuiObject,
  type Tombstone,
  type Version,
} from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { overlayState, type StateReader } from '../types/state.js';
import { canonicalType, type StructTag } from '../types/type-tag.js';
import { compareText, filtered, takePage } from './page.js';

export type PastObject =
  | { readonly status: 'found'; readonly object: SuiObject }
  | { readonly status: 'removed'; readonly tombstone: Tombstone }
  | { readonly status: 'tooHigh'; readonly latestVersion: Version }
  | { readonly status: 'neverExisted' | 'noSuchVersion' };

/** As on Sui, a tombstone is only seen while it is the object's latest state. */
export function readPastObject(ledger: LedgerReader, id: ObjectId, version: Version): PastObject {
  const latest = ledger.historyOf(id).at(-1);
  if (!latest) return { status: 'neverExisted' };
  if (version > latest.version) return { status: 'tooHigh', latestVersion: latest.version };
  const state = ledger.objectAt(id, version);
  if (isLive(state)) return { status: 'found', object: state };
  return state === latest ? { status: 'removed', tombstone: state } : { status: 'noSuchVersion' };
}

export function tombstoneRef({ kind, id, version }: Omit<Tombstone, 'previousTransaction'>): ObjectRef {
  return { id, version, digest: kind === 'wrapped' ? WRAPPED_OBJECT_DIGEST : DELETED_OBJECT_DIGEST };
}

/** The state in which to look up the types of a simulation, which may have published them itself. */
export function stateAfterOutcome(state: StateReader, { written }: Outcome): StateReader {
  return overlayState(state, written.values());
}

/** The index patterns for a type. Without type arguments, it stands for all its instances too. */
export function typePatterns(type: StructTag): string[] {
  const name = canonicalType(type);
  return type.typeArguments.length > 0 ? [name] : [name, `${name}<`];
}

export function matchesTypePattern(type: StructTag, pattern: string): boolean {
  const name = canonicalType(type);
  return /(^|::|<)$/.test(pattern) ? name.startsWith(pattern) : name === pattern;
}

/** Above this many objects of a type, walking all the owner's objects finds a page sooner than sorting. */
const MAX_SORTED = 1000;

/** An owner's objects by ID, past `after`; with `patterns`, only those whose type matches one. */
export function ownedObjectsById(
  ledger: LedgerReader,
  owner: Address,
  after: ObjectId | undefined,
  patterns?: readonly string[],
): Iterable<MoveObject> {
  const everything = ledger.objects.ownedBy(owner, { after });
  if (!patterns) return everything;
  const pages = patterns.map((pattern) => takePage(ledger.objects.ownedByType(owner, pattern), MAX_SORTED));
  if (pages.some((page) => page.hasMore)) {
    return filtered(everything, ({ type }) => patterns.some((pattern) => matchesTypePattern(type, pattern)));
  }
  return pages
    .flatMap((page) => page.items)
    .filter(({ id }) => after === undefined || id > after)
    .sort((left, right) => compareText(left.id, right.id));
}
