import { firstIndexWhere } from '../../../src/ledger/search.js';
import { filtered } from '../../../src/queries/page.js';
import type { ObjectId } from '../../../src/types/address.js';
import { isLive, type Owner, type SuiObject, type Tombstone } from '../../../src/types/object.js';
import { encodeObject } from '../../../src/types/object-bcs.js';
import {
  address,
  countGiven,
  optional,
  optionalRecord,
  uint53,
  type ValuesOf,
  version,
} from '../arguments.js';
import {
  ascending,
  type Connection,
  EMPTY,
  isIndex,
  type Page,
  paged,
  pageOfHistory,
} from '../connection.js';
import { badInput } from '../errors.js';
import {
  NO_FIELDS,
  properties,
  type Resolver,
  type Resolvers,
  type ResolverTable,
  takes,
} from '../resolver.js';
import {
  atRootCheckpoint,
  atRootVersion,
  isVisible,
  latestScope,
  type Scope,
  spendRichQuery,
  unbounded,
} from '../scope.js';
import { asType, latestSource, type ObjectSource, transactionSource, versionedSource } from '../sources.js';
import { addressableFields } from './address.js';
import { parentFields } from './dynamic-fields.js';
import { affecting, pageOfTransactions, transactionFilter } from './history.js';
import { objectNodeId } from './node-id.js';

export const objectKey = {
  address,
  version: optional(version),
  rootVersion: optional(version),
  atCheckpoint: optional(uint53),
};

export const versionFilter = optionalRecord({
  afterVersion: optional(uint53),
  beforeVersion: optional(uint53),
});
export type VersionFilter = ReturnType<typeof versionFilter>;

export type VersionPager = (
  scope: Scope,
  id: ObjectId,
  page: Page<number>,
  filter: VersionFilter,
) => Connection;

export function findObject(scope: Scope, key: ValuesOf<typeof objectKey>): ObjectSource | undefined {
  const { address: id, version: exact, rootVersion, atCheckpoint } = key;
  if (countGiven(exact, rootVersion, atCheckpoint) > 1) {
    throw badInput(
      'At most one of a version, a root version, or a checkpoint bound can be specified when fetching an object',
    );
  }
  if (exact !== undefined) {
    const state = scope.ledger.objectAt(id, exact);
    return isLive(state) && isVisible(scope, state) ? versionedSource(scope, state) : undefined;
  }
  if (rootVersion !== undefined) return latestSource(atRootVersion(scope, rootVersion), id);
  return latestSource(atCheckpoint === undefined ? scope : atRootCheckpoint(scope, atCheckpoint), id);
}

/** A page of `history`, which is sorted by version and can be as long as the chain. */
export function pageOfVersions(
  scope: Scope,
  history: readonly (SuiObject | Tombstone)[],
  page: Page<number>,
  { afterVersion = -1, beforeVersion = Number.POSITIVE_INFINITY }: VersionFilter,
): Connection {
  if (scope.viewedAt === undefined) return EMPTY;
  spendRichQuery(scope);

  function* between(after: number, before: number, descending: boolean): Generator<SuiObject> {
    const start = firstIndexWhere(history, (state) => state.version > Math.max(after, afterVersion));
    const end = firstIndexWhere(history, (state) => state.version >= Math.min(before, beforeVersion));
    for (let step = 0; step < end - start; step++) {
      const state = history[descending ? end - 1 - step : start + step];
      if (isLive(state)) yield state;
    }
  }

  return pageOfHistory<SuiObject, number>(
    page,
    {
      scan: (cursor, descending) =>
        filtered(
          descending
            ? between(-1, cursor ?? beforeVersion, true)
            : between(cursor ?? -1, beforeVersion, false),
          (object) => isVisible(scope, object),
        ),
      cursorOf: (object) => Number(object.version),
      compare: ascending,
    },
    (object) => versionedSource(scope, object),
  );
}

export const pageOfObjectVersions: VersionPager = (scope, id, page, filter) =>
  pageOfVersions(
    scope,
    scope.ledger.fork?.versionsOf(id, BigInt(Math.max(filter.afterVersion ?? -1, page.after ?? -1))) ??
      scope.ledger.historyOf(id),
    page,
    filter,
  );

/** The versions on one side of the source's own. */
export function otherVersions(side: 'after' | 'before', pager: VersionPager): Resolver<ObjectSource> {
  return paged(isIndex, { filter: versionFilter }, ({ scope, id, ref }: ObjectSource, page, { filter }) => {
    if (!ref) return undefined;
    const own = Number(ref.version);
    const bound =
      side === 'after'
        ? { afterVersion: Math.max(own, filter.afterVersion ?? own) }
        : { beforeVersion: Math.min(own, filter.beforeVersion ?? own) };
    return pager(unbounded(scope), id, page, { ...filter, ...bound });
  });
}

function ownerSource(scope: Scope, owner: Owner): object | undefined {
  switch (owner.kind) {
    case 'address':
      return asType('AddressOwner', { address: { scope: unbounded(scope), id: owner.address } });
    // A parent has the same root as its child.
    case 'object':
      return asType('ObjectOwner', { address: { scope, id: owner.address } });
    case 'shared':
      return asType('Shared', owner);
    case 'immutable':
      return asType('Immutable', owner);
    case 'consensusAddress':
      return asType('ConsensusAddressOwner', {
        ...owner,
        address: { scope: unbounded(scope), id: owner.address },
      });
  }
}

/** `IAddressable` and `IObject`. */
export const storedFields: Resolvers<ObjectSource> = {
  ...addressableFields,
  version: ({ ref }) => ref?.version,
  digest: ({ ref }) => ref?.digest,
  objectBcs: ({ object }) => object && encodeObject(object),
  owner: ({ scope, object }) => object && ownerSource(scope, object.owner),
  previousTransaction: ({ scope, object }) =>
    object && transactionSource(unbounded(scope), object.previousTransaction),
  storageRebate: ({ object }) => object?.storageRebate,
  objectVersionsAfter: otherVersions('after', pageOfObjectVersions),
  objectVersionsBefore: otherVersions('before', pageOfObjectVersions),

  objectAt: takes(
    { version: optional(version), rootVersion: optional(version), checkpoint: optional(uint53) },
    ({ scope, id }, { checkpoint, ...versions }) =>
      findObject(latestScope(scope), { address: id, ...versions, atCheckpoint: checkpoint }),
  ),

  receivedTransactions: paged(isIndex, { filter: transactionFilter }, ({ scope, id }, page, { filter }) =>
    pageOfTransactions(scope, page, filter, { condition: affecting(id) }),
  ),
};

const objectFields: Resolvers<ObjectSource> = {
  ...storedFields,
  ...parentFields,
  id: (source) => objectNodeId('Object', source),
  asMoveObject: (source) => (source.object?.kind === 'move' ? source : undefined),
  asMovePackage: (source) => (source.object?.kind === 'package' ? source : undefined),
};

export const objectTypes: ResolverTable = {
  Object: objectFields,
  AddressOwner: properties('address'),
  ObjectOwner: properties('address'),
  Shared: properties('initialSharedVersion'),
  Immutable: NO_FIELDS,
  ConsensusAddressOwner: properties('address', 'startVersion'),
};
