import { beforeAll, describe, expect, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { type BuildBlock, usePrograms } from '../support/programs.js';
import { upgradesOn, type Version } from '../support/upgrades.js';

// Expected results follow Sui's unified linkage and its `dep_override` and `transitive_linkage` tests.

const programs = usePrograms();
const { failure, inspect } = programs;
const { publish, upgrade, upgradeError } = upgradesOn(programs);

const leaf = (version: number, extra = '') => ({
  m: `public fun version(): u8 { ${version} } public fun generic<T>() {} ${extra}`,
});
const BRANCH = {
  m: 'public fun version(): u8 { leaf::m::version() } entry fun pinned(): u8 { leaf::m::version() }',
};
const TOP = { m: 'public fun versions(): vector<u8> { vector[left::m::version(), right::m::version()] }' };

/** `left` was published against the first `leaf`, and `right` against the second. */
let first: Version;
let second: Version;
let left: Version;
let right: Version;
beforeAll(async () => {
  first = await publish('leaf', leaf(1));
  left = await publish('left', BRANCH, [first]);
  second = await upgrade(first, leaf(2, 'public struct Added has drop {}'));
  right = await publish('right', BRANCH, [second]);
});

const returned = async (build: BuildBlock) =>
  (await inspect(build)).results!.map(({ returnValues }) => returnValues?.[0][0]);

describe('a transaction uses one version of each package', () => {
  test('alone, a call uses the versions that its package was published with', async () => {
    expect(await returned((tx) => tx.call(`${left.id}::m::version`))).toEqual([[1]]);
  });

  test('a later version that any command needs serves the earlier commands too', async () => {
    const withLeft = (other: BuildBlock) => returned((tx) => [tx.call(`${left.id}::m::version`), other(tx)]);
    expect(await withLeft((tx) => tx.call(`${right.id}::m::version`))).toEqual([[2], [2]]);
    expect(await withLeft((tx) => tx.call(`${second.id}::m::version`))).toEqual([[2], [2]]);
    const added = `${second.id}::m::Added`;
    expect((await withLeft((tx) => tx.makeMoveVec({ type: added, elements: [] })))[0]).toEqual([2]);
  });

  test.each<[string, BuildBlock, number]>([
    [
      'the version that a command calls',
      (tx) => [tx.call(`${first.id}::m::version`), tx.call(`${right.id}::m::version`)],
      1,
    ],
    [
      'the dependencies of a non-public function',
      (tx) => [tx.call(`${right.id}::m::version`), tx.call(`${left.id}::m::pinned`)],
      1,
    ],
    [
      'a version older than a type argument',
      (tx) => tx.call(`${first.id}::m::generic`, [], `${second.id}::m::Added`),
      0,
    ],
  ])('nothing replaces %s', async (_, build, command) => {
    expect(await failure(build)).toBe(`InvalidLinkage in command ${command}`);
  });

  test('a package that is published pins its dependencies only if it has an init', async () => {
    const publishBeside = async (body: string) => {
      const built = await compileSources({
        name: 'p',
        sources: { m: `module p::m; ${body}` },
        dependencies: [first],
      });
      return failure((tx) => [tx.call(`${second.id}::m::version`), tx.keep(tx.publish(built))]);
    };
    expect(await publishBeside('public fun f(): u8 { leaf::m::version() }')).toBeUndefined();
    expect(await publishBeside('fun init(_: &TxContext) { leaf::m::version(); }')).toBe(
      'InvalidLinkage in command 1',
    );
  });
});

describe('diamond dependencies', () => {
  const top = (leafVersion: Version) => ({
    name: 'top',
    sources: { m: `module top::m; ${TOP.m}` },
    dependencies: [left, right].map((branch) => ({ ...branch, dependencies: [leafVersion] })),
  });

  test('both sides run against the version that the top package chose', async () => {
    const { id } = await publish('top', TOP, top(second).dependencies);
    expect(await returned((tx) => tx.call(`${id}::m::versions`))).toEqual([[2, 2, 2]]);
  });

  test.each<[string, () => Version[], string]>([
    ['an older version than one side needs', () => [first], 'PublishUpgradeDependencyDowngrade'],
    ['both versions', () => [first, second], 'InvalidLinkage'],
    ['neither', () => [], 'PublishUpgradeMissingDependency'],
  ])('the top package cannot choose %s', async (_, chosen, error) => {
    const { modules } = await compileSources(top(second));
    const dependencies = ['0x1', '0x2', ...[left, right, ...chosen()].map(({ id }) => id)];
    expect(await failure((tx) => tx.keep(tx.publish({ modules, dependencies })))).toBe(
      `${error} in command 0`,
    );
  });
});

test('an upgrade of dependencies only relinks the new version, and not the old', async () => {
  const old = await publish('left', BRANCH, [first]);
  const relinked = await upgrade(old, BRANCH, { policy: 192, dependencies: [second] });
  expect(await returned((tx) => tx.call(`${relinked.id}::m::version`))).toEqual([[2]]);
  expect(await returned((tx) => tx.call(`${old.id}::m::version`))).toEqual([[1]]);
  expect(await upgradeError(relinked, BRANCH, { policy: 192, dependencies: [first] })).toBeUndefined();
});
