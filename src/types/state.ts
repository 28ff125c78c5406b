import type { ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { Effects } from './effects.js';
import type { ObjectRef, SuiObject, Tombstone, Version } from './object.js';
import type { Transaction } from './transaction.js';
import type { StructTag } from './type-tag.js';

/** The little that is kept of pruned history, so that pruning changes no result. */
export interface Remnants {
  /** Known only for a transaction that no used-up object would refuse in `epoch`. */
  hasRun(digest: Digest, epoch: number): boolean;
  /** How a shared or party object stopped being one in `epoch`. */
  endOf(
    id: ObjectId,
    startVersion: Version,
    epoch: number,
  ): Pick<Tombstone, 'version' | 'previousTransaction'> | undefined;
  wasReceived(ref: ObjectRef, epoch: number): boolean;
  isWrapped(id: ObjectId): boolean;
  /** The contents of the latest `display::VersionUpdated` event of this type. */
  displayEvent(type: StructTag): Uint8Array | undefined;
  /** The object of a type such as `CoinMetadata<T>` that was made when `T` was published. */
  publishedObject(type: StructTag): ObjectId | undefined;
  checkpointOfPackage(ref: ObjectRef): number | undefined;
}

/** On a fork a read may cost a request. With these, execution makes fewer; they change no result. */
export interface RemoteReads {
  /** These will probably be read, so they come along with the next request. */
  expect(ids: readonly ObjectId[]): void;
  /** Whether it is known, without asking, that `parent` has no such child. */
  lacksChild(parent: ObjectId, id: ObjectId, isParentNew: boolean): boolean;
  /** `getTombstone`, as far as it is known without asking. */
  knownTombstone(id: ObjectId): Tombstone | undefined;
  /** `historyOf`, reaching back before the fork: to `version`, or it throws. */
  recentHistoryOf(id: ObjectId, version?: Version): readonly (SuiObject | Tombstone)[];
}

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
  /** Set when some history is pruned. It answers for what the two above no longer can. */
  readonly remnants?: Remnants | undefined;
  readonly remote?: RemoteReads | undefined;
}

/** `base` with `objects` laid over it. */
export function overlayState(base: StateReader, objects: Iterable<SuiObject>): StateReader {
  const laid = new Map<ObjectId, SuiObject>();
  for (const object of objects) laid.set(object.id, object);
  const { remote } = base;
  return {
    getObject: (id) => laid.get(id) ?? base.getObject(id),
    getTombstone: (id) => (laid.has(id) ? undefined : base.getTombstone(id)),
    historyOf: (id) => base.historyOf?.(id) ?? [],
    getTransaction: (digest) => base.getTransaction?.(digest),
    remnants: base.remnants,
    remote: remote && {
      ...remote,
      lacksChild: (parent, id, isNew) => !laid.has(id) && remote.lacksChild(parent, id, isNew),
    },
  };
}

export const EMPTY_STATE: StateReader = { getObject: () => undefined, getTombstone: () => undefined };
