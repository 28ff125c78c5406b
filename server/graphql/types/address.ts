import type { Address } from '../../../src/types/address.js';
import type { Digest } from '../../../src/types/digest.js';
import type { Version } from '../../../src/types/object.js';
import {
  address,
  countGiven,
  digest,
  domainName,
  oneOf,
  optional,
  uint53,
  type ValuesOf,
  version,
} from '../arguments.js';
import { EMPTY, isIndex, paged } from '../connection.js';
import { badInput } from '../errors.js';
import { type Resolvers, type ResolverTable, takes } from '../resolver.js';
import { atRootCheckpoint, atRootVersion, latestScope, type Scope, visibleTransaction } from '../scope.js';
import { type AddressSource, asType, latestSource, sourceByRef } from '../sources.js';
import { balanceFields } from './balance.js';
import { parentFields } from './dynamic-fields.js';
import { affecting, pageOfTransactions, transactionFilter } from './history.js';
import { checkObjectFilter, isLiveCursor, objectFilter, pageOfLiveObjects } from './live-objects.js';
import { nodeId } from './node-id.js';

export const addressKey = {
  address: optional(address),
  name: optional(domainName),
  rootVersion: optional(version),
  atCheckpoint: optional(uint53),
};

function boundedAddress(
  scope: Scope,
  id: Address,
  rootVersion?: Version,
  checkpoint?: number,
): AddressSource {
  if (countGiven(rootVersion, checkpoint) > 1) {
    throw badInput(
      'At most one of a root version, or a checkpoint bound can be specified when fetching an address',
    );
  }
  if (rootVersion !== undefined) return { scope: atRootVersion(scope, rootVersion), id };
  return { scope: checkpoint === undefined ? scope : atRootCheckpoint(scope, checkpoint), id };
}

/** No name service is published here, as on a fresh local Sui network, so no name has an address. */
export function findAddress(scope: Scope, key: ValuesOf<typeof addressKey>): AddressSource | undefined {
  if (countGiven(key.address, key.name) !== 1)
    throw badInput('Exactly one of `address` or `name` must be specified');
  return key.address === undefined
    ? undefined
    : boundedAddress(scope, key.address, key.rootVersion, key.atCheckpoint);
}

function asTransactionObject({ scope, id }: AddressSource, transaction?: Digest): object | undefined {
  if (transaction === undefined) throw badInput('`transactionDigest` is required outside a transaction');
  const isExecuted = scope.executed?.effects.transactionDigest === transaction;
  const effects = (isExecuted ? scope.executed : visibleTransaction(scope, transaction))?.effects;
  const change = effects?.changedObjects.find((each) => each.id === id);
  if (effects && change && change.output?.kind !== 'AccumulatorWrite') {
    return asType('ObjectChange', { scope, effects, change });
  }
  const read = effects?.unchangedConsensusObjects.find((each) => each.id === id);
  return read?.kind === 'ReadOnlyRoot'
    ? asType('ConsensusObjectRead', { object: sourceByRef(scope, read) })
    : undefined;
}

/** `IAddressable`. */
export const addressableFields: Resolvers<AddressSource> = {
  ...balanceFields,
  address: ({ id }) => id,
  defaultNameRecord: () => undefined,

  addressAt: takes(
    { rootVersion: optional(version), checkpoint: optional(uint53) },
    ({ scope, id }, { rootVersion, checkpoint }) =>
      boundedAddress(latestScope(scope), id, rootVersion, checkpoint),
  ),

  asTransactionObject: takes({ transactionDigest: optional(digest) }, (source, { transactionDigest }) =>
    asTransactionObject(source, transactionDigest ?? source.scope.transaction),
  ),

  objects: paged(isLiveCursor, { filter: objectFilter }, ({ scope, id }, page, { filter }) => {
    checkObjectFilter(filter);
    const { ownerKind = 'ADDRESS', owner = id, type } = filter;
    return ownerKind === 'ADDRESS' && owner === id
      ? pageOfLiveObjects(scope, page, { ownerKind, owner, type })
      : EMPTY;
  }),
};

const addressFields: Resolvers<AddressSource> = {
  ...addressableFields,
  ...parentFields,
  id: ({ id }) => nodeId('Address', (writer) => writer.address(id)),
  asObject: ({ scope, id }) => latestSource(scope, id),

  transactions: paged(
    isIndex,
    { relation: optional(oneOf('SENT', 'AFFECTED')), filter: transactionFilter },
    ({ scope, id }, page, { relation, filter }) =>
      pageOfTransactions(scope, page, filter, {
        condition: relation === 'AFFECTED' ? affecting(id) : { index: 'sender', key: id },
      }),
  ),
};

export const addressTypes: ResolverTable = { Address: addressFields };
