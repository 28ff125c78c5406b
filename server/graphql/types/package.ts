import { ownPart } from '../../../src/ledger/reader.js';
import { allPackages, originalIdOf, packageVersions, publishedIn } from '../../../src/queries/packages.js';
import { compareText } from '../../../src/queries/page.js';
import { isSystemPackage } from '../../../src/types/address.js';
import { encodeBcs } from '../../../src/types/bcs-writer.js';
import type { PackageObject, TypeOrigin } from '../../../src/types/object.js';
import { writeModules, writeObjectData } from '../../../src/types/object-bcs.js';
import {
  address,
  countGiven,
  optional,
  optionalRecord,
  text,
  uint53,
  type ValuesOf,
  version,
} from '../arguments.js';
import {
  type Connection,
  isIndex,
  isName,
  isTuple,
  type Page,
  paged,
  pageOfHistory,
  pageOfSorted,
  sortedArray,
} from '../connection.js';
import { badInput } from '../errors.js';
import { properties, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import {
  atRootCheckpoint,
  isVisible,
  latestScope,
  requireSinceFork,
  type Scope,
  spendRichQuery,
} from '../scope.js';
import { latestSource, type ObjectSource, objectSource, versionedSource } from '../sources.js';
import { nodeId } from './node-id.js';
import { otherVersions, pageOfVersions, storedFields, type VersionPager } from './object.js';

export const packageKey = { address, version: optional(version), atCheckpoint: optional(uint53) };

export const packageFilter = optionalRecord({
  afterCheckpoint: optional(uint53),
  beforeCheckpoint: optional(uint53),
});

type PackageCursor = readonly [checkpoint: number, originalId: string, version: number];
export const isPackageCursor = isTuple<PackageCursor>(isIndex, isName, isIndex);

export function packageOf({ object }: ObjectSource): PackageObject | undefined {
  return object?.kind === 'package' ? object : undefined;
}

/** Any version's ID names all versions, and the answer is the newest unless the key asks for another. */
export function findPackage(scope: Scope, key: ValuesOf<typeof packageKey>): ObjectSource | undefined {
  if (countGiven(key.version, key.atCheckpoint) > 1) {
    throw badInput(
      'At most one of a version, or a checkpoint bound can be specified when fetching a package',
    );
  }
  if (key.version !== undefined) {
    const found = packageVersions(scope.ledger, key.address).find((each) => each.version === key.version);
    return found && isVisible(scope, found) ? versionedSource(scope, found) : undefined;
  }
  const checkpoint = key.atCheckpoint ?? scope.viewedAt;
  if (checkpoint === undefined) return undefined;
  const bounded = atRootCheckpoint(scope, checkpoint);
  // A system package keeps its ID, and on a network has dozens of large versions.
  if (isSystemPackage(key.address)) return latestSource(bounded, key.address);
  requireSinceFork(scope, checkpoint);
  const found = packageVersions(scope.ledger, key.address).findLast(
    (each) => publishedIn(ownPart(scope.ledger), each) <= checkpoint,
  );
  return found && isVisible(scope, found) ? objectSource(bounded, found) : undefined;
}

export const pageOfPackageVersions: VersionPager = (scope, id, page, filter) => {
  const named = scope.ledger.historyOf(id)[0];
  const versions =
    named?.kind === 'package' && isVisible(scope, named) ? packageVersions(scope.ledger, id) : [];
  return pageOfVersions(scope, versions, page, filter);
};

export function pageOfPackages(
  scope: Scope,
  page: Page<PackageCursor>,
  { afterCheckpoint = -1, beforeCheckpoint = Number.POSITIVE_INFINITY }: ReturnType<typeof packageFilter>,
): Connection {
  spendRichQuery(scope);
  const { ledger } = scope;
  const compare = (left: PackageCursor, right: PackageCursor): number =>
    left[0] - right[0] || compareText(left[1], right[1]) || left[2] - right[2];
  const published = allPackages(ledger)
    .filter((object) => isVisible(scope, object))
    .map((object) => {
      const checkpoint = publishedIn(ledger, object);
      return { object, cursor: [checkpoint, originalIdOf(object), Number(object.version)] as const };
    })
    .filter(({ cursor: [checkpoint] }) => checkpoint > afterCheckpoint && checkpoint < beforeCheckpoint)
    .sort((left, right) => compare(left.cursor, right.cursor));
  const sorted = sortedArray(published, ({ cursor }): PackageCursor => cursor, compare);
  return pageOfHistory(page, sorted, ({ object }) => objectSource(scope, object));
}

/** A page of things that are known by their names, in the order of those. */
export function pageOfNames(
  page: Page<string>,
  names: Iterable<string>,
  nodeOf: (name: string) => unknown,
): Connection {
  return pageOfSorted(
    page,
    sortedArray([...names].sort(compareText), (name) => name, compareText),
    nodeOf,
  );
}

function fromPackage(read: (object: PackageObject) => unknown): (source: ObjectSource) => unknown {
  return (source) => {
    const object = packageOf(source);
    return object && read(object);
  };
}

const movePackage: Resolvers<ObjectSource> = {
  ...storedFields,
  id: ({ id }) => nodeId('MovePackage', (writer) => writer.address(id)),
  packageBcs: fromPackage((object) => encodeBcs((writer) => writeObjectData(writer, object))),
  moduleBcs: fromPackage(({ modules }) => encodeBcs((writer) => writeModules(writer, modules))),
  typeOrigins: fromPackage(({ typeOrigins }) => typeOrigins),
  linkage: fromPackage(({ linkage }) =>
    Array.from(linkage, ([originalId, linked]) => ({
      originalId,
      upgradedId: linked.id,
      version: linked.version,
    })),
  ),
  packageVersionsAfter: otherVersions('after', pageOfPackageVersions),
  packageVersionsBefore: otherVersions('before', pageOfPackageVersions),

  packageAt: takes({ version: optional(version), checkpoint: optional(uint53) }, ({ scope, id }, args) =>
    findPackage(latestScope(scope), { address: id, version: args.version, atCheckpoint: args.checkpoint }),
  ),

  module: takes({ name: text }, (source, { name }) =>
    packageOf(source)?.modules.has(name) ? { package: source, name } : undefined,
  ),

  modules: paged(isName, {}, (source, page) => {
    const object = packageOf(source);
    return object && pageOfNames(page, object.modules.keys(), (name) => ({ package: source, name }));
  }),
};

const typeOrigin: Resolvers<TypeOrigin> = {
  module: ({ module }) => module,
  struct: ({ name }) => name,
  definingId: (origin) => origin.package,
};

export const packageTypes: ResolverTable = {
  MovePackage: movePackage,
  Linkage: properties('originalId', 'upgradedId', 'version'),
  TypeOrigin: typeOrigin,
};
