import type { Digest } from '../../../src/types/digest.js';
import { PROTOCOL_VERSION } from '../../../src/types/protocol.js';
import {
  address,
  countGiven,
  digest,
  domainName,
  list,
  moveType,
  optional,
  type Reader,
  record,
  text,
  uint53,
} from '../arguments.js';
import { isIndex, paged, pageOfRange } from '../connection.js';
import { badInput, malformed } from '../errors.js';
import { type Resolver, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import { type Scope, type Scoped, visibleTransaction } from '../scope.js';
import { checkpointSource, type TransactionSource, transactionSource } from '../sources.js';
import { addressKey, findAddress } from './address.js';
import { readBalances } from './balance.js';
import { findCoinMetadata } from './coin-metadata.js';
import { currentEpoch, findEpoch } from './epoch.js';
import { simulateTransaction } from './execution.js';
import {
  checkpointFilter,
  eventFilter,
  pageOfCheckpoints,
  pageOfEvents,
  pageOfTransactions,
  transactionFilter,
} from './history.js';
import { checkObjectFilter, isLiveCursor, objectFilter, pageOfLiveObjects } from './live-objects.js';
import { findType } from './move-type.js';
import { findNode } from './node-id.js';
import { findObject, objectKey, pageOfObjectVersions, versionFilter } from './object.js';
import {
  findPackage,
  isPackageCursor,
  packageFilter,
  packageKey,
  pageOfPackages,
  pageOfPackageVersions,
} from './package.js';
import { verificationFields } from './signature.js';

function multiGet<Key>(key: Reader<Key>, find: (scope: Scope, key: Key) => unknown): Resolver<Scoped> {
  return takes({ keys: list(key) }, ({ scope }: Scoped, { keys }) => keys.map((each) => find(scope, each)));
}

function findTransaction(scope: Scope, key: Digest): TransactionSource | undefined {
  const found = visibleTransaction(scope, key);
  return found && transactionSource(scope, key, found);
}

const query: Resolvers<Scoped> = {
  ...verificationFields,
  simulateTransaction,
  chainIdentifier: ({ scope }) => scope.node.epoch.chain,
  serviceConfig: (source) => source,
  node: takes({ id: text }, ({ scope }, { id }) => findNode(scope, id)),
  protocolConfigs: takes({ version: optional(uint53) }, ({ scope }, { version = PROTOCOL_VERSION }) => ({
    scope,
    protocolVersion: version,
  })),

  address: takes(addressKey, ({ scope }, key) => findAddress(scope, key)),
  multiGetAddresses: multiGet(record(addressKey), findAddress),
  multiGetBalances: takes({ keys: list(record({ address, coinType: moveType })) }, ({ scope }, { keys }) =>
    readBalances(scope, keys),
  ),
  // No name service is published here.
  nameRecord: takes({ name: domainName }, () => undefined),
  coinMetadata: takes({ coinType: moveType }, ({ scope }, { coinType }) => findCoinMetadata(scope, coinType)),

  object: takes(objectKey, ({ scope }, key) => findObject(scope, key)),
  multiGetObjects: multiGet(record(objectKey), findObject),
  objectVersions: paged(isIndex, { address, filter: versionFilter }, ({ scope }, page, args) =>
    pageOfObjectVersions(scope, args.address, page, args.filter),
  ),
  objects: paged(isLiveCursor, { filter: objectFilter }, ({ scope }, page, { filter }) => {
    checkObjectFilter(filter);
    if (!filter.owner && !filter.type) throw malformed('ObjectFilter', 'No `ObjectFilter` specified');
    return pageOfLiveObjects(scope, page, filter);
  }),

  package: takes(packageKey, ({ scope }, key) => findPackage(scope, key)),
  multiGetPackages: multiGet(record(packageKey), findPackage),
  packages: paged(isPackageCursor, { filter: packageFilter }, ({ scope }, page, { filter }) =>
    pageOfPackages(scope, page, filter),
  ),
  packageVersions: paged(isIndex, { address, filter: versionFilter }, ({ scope }, page, args) =>
    pageOfPackageVersions(scope, args.address, page, args.filter),
  ),
  type: takes({ type: moveType }, ({ scope }, { type }) => findType(scope, type)),
  multiGetTypes: multiGet(moveType, findType),

  transaction: takes({ digest }, ({ scope }, args) => findTransaction(scope, args.digest)),
  transactionEffects: takes({ digest }, ({ scope }, args) => findTransaction(scope, args.digest)),
  multiGetTransactions: multiGet(digest, findTransaction),
  multiGetTransactionEffects: multiGet(digest, findTransaction),
  transactions: paged(isIndex, { filter: transactionFilter }, ({ scope }, page, { filter }) =>
    pageOfTransactions(scope, page, filter),
  ),
  events: paged(isIndex, { filter: eventFilter }, ({ scope }, page, { filter }) =>
    pageOfEvents(scope, page, filter),
  ),

  checkpoint: takes({ sequenceNumber: optional(uint53), digest: optional(digest) }, ({ scope }, args) => {
    if (countGiven(args.sequenceNumber, args.digest) > 1) {
      throw badInput(
        'At most one of `sequenceNumber` and `digest` can be specified when fetching a checkpoint',
      );
    }
    if (args.digest === undefined) return checkpointSource(scope, args.sequenceNumber);
    const checkpoint = scope.ledger.getCheckpointByDigest(args.digest);
    return checkpoint && checkpointSource(scope, checkpoint.sequenceNumber);
  }),
  multiGetCheckpoints: multiGet(uint53, checkpointSource),
  checkpoints: paged(isIndex, { filter: checkpointFilter }, ({ scope }, page, { filter }) =>
    pageOfCheckpoints(scope, page, filter),
  ),

  epoch: takes({ epochId: optional(uint53) }, ({ scope }, { epochId }) => findEpoch(scope, epochId)),
  multiGetEpochs: multiGet(uint53, findEpoch),
  epochs: paged(isIndex, {}, ({ scope }, page) =>
    pageOfRange(
      page,
      (currentEpoch(scope) ?? -1) + 1,
      (epoch) => ({ scope, epoch }),
      scope.ledger.firstEpoch,
    ),
  ),
};

export const queryTypes: ResolverTable = { Query: query };
