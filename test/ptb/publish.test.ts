import { fromBase64 } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { abortIn, freshId, usePrograms } from '../support/programs.js';

// Expected results follow Sui's `publish` transactional tests and its derivation of fresh IDs.

const programs = usePrograms();
const { failure, object, node } = programs;

const build = (sources: Record<string, string>) => compileSources({ name: 'p', sources });
const errorOf = (built: { modules: any[]; dependencies: string[] }) =>
  failure((tx) => tx.keep(tx.publish(built)));
const withInit = (name: string) => `module p::${name};
  public struct Made has key { id: UID }
  public struct Ran has copy, drop {}
  fun init(ctx: &mut TxContext) {
    sui::event::emit(Ran {});
    transfer::transfer(Made { id: object::new(ctx) }, ctx.sender())
  }`;

describe('publishing', () => {
  test('takes IDs for the package, then for each init in the order of the modules, then for the cap', async () => {
    const built = await build({ a: withInit('a'), b: withInit('b') });
    const isB = (module: string) => Buffer.from(module, 'base64').includes('\x01b');
    const modules = [built.modules.find(isB)!, built.modules.find((module) => !isB(module))!];
    const { packageId, upgradeCap, digest, createdId, events } = await node.publishBuilt({
      ...built,
      modules,
    });

    expect([packageId, createdId('::b::Made'), createdId('::a::Made'), upgradeCap]).toEqual(
      [0, 1, 2, 3].map((index) => freshId(digest, index)),
    );
    expect(events!.map((event) => [event.packageId, event.transactionModule])).toEqual([
      [packageId, 'b'],
      [packageId, 'a'],
    ]);
    expect((await object(upgradeCap)).fields).toMatchObject({ package: packageId, version: '1', policy: 0 });
    expect(await object(packageId)).toMatchObject({ version: '1', owner: 'Immutable' });
  });

  // The sources and costs are those of Sui's `different_versions_across_calls` and `new_types` tests.
  // The second was recorded with version 6 bytecode; version 7 adds a byte, 7600 MIST, to each function.
  test.each([
    ['module p::base { public fun return_0(): u64 { 0 } }', '5183200'],
    [
      `module p::DepM1 {
        public struct DepObj has key, store { id: UID, v: u64 }
        public fun foo(ctx: &mut TxContext) { transfer::share_object(DepObj { id: object::new(ctx), v: 42 }); }
        public fun mod_obj(o: &mut DepObj) { o.v = o.v - 1; }
      }`,
      `${7_166_800 + 2 * 7600}`,
    ],
  ])('costs what it does on Sui (%#)', async (source, storageCost) => {
    const { modules } = await build({ m: source });
    const { effects } = await node.publishBuilt({ modules, dependencies: ['0x1', '0x2'] });
    expect(effects!.gasUsed).toMatchObject({ computationCost: '1000000', storageCost });
  });

  test('gives init its one-time witness', () => {
    expect(programs.published.events![0].parsedJson).toEqual({ witness: true, lookalike: false });
  });

  test('fails whole when an init aborts', async () => {
    const built = await build({ a: withInit('a'), b: 'module p::b; fun init(_: &TxContext) { abort 7 }' });
    expect(await errorOf(built)).toMatch(abortIn('b', 'init', 7));
  });

  test('leaves a cap that must be used', async () => {
    const built = await build({ a: 'module p::a; public fun f() {}' });
    expect(await failure((tx) => tx.publish(built))).toBe(
      'UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 0 }',
    );
    expect(
      await failure((tx) => tx.call('0x2::package::make_immutable', [tx.publish(built)])),
    ).toBeUndefined();
  });
});

describe('a package is refused', () => {
  test('with a module that is malformed or given twice', async () => {
    const built = await build({ a: 'module p::a; public fun f() {}' });
    const [module] = built.modules;
    for (const modules of [[[...fromBase64(module).slice(0, -3)]], [module, module]]) {
      expect(await errorOf({ ...built, modules })).toBe('VMVerificationOrDeserializationError in command 0');
    }
  });

  test('with a module that already has an address', async () => {
    const { data } = await node.client.getObject({ id: programs.packageId, options: { showBcs: true } });
    const modules = [(data!.bcs as any).moduleMap.args];
    expect(await errorOf({ modules, dependencies: ['0x1', '0x2'] })).toBe(
      'PublishErrorNonZeroAddress in command 0',
    );
  });

  test('without a package that it imports, or one that its dependencies import', async () => {
    const { modules } = await build({ a: withInit('a') });
    for (const dependencies of [['0x1'], ['0x2']]) {
      expect(await errorOf({ modules, dependencies })).toBe('PublishUpgradeMissingDependency in command 0');
    }
    expect(await errorOf({ modules, dependencies: ['0x2', '0x1', '0x2'] })).toBeUndefined();
  });

  test('above 102400 bytes', async () => {
    const filler = (name: string) =>
      `module p::${name}; const BYTES: vector<u8> = x"${'00'.repeat(52_000)}"; public fun f(): vector<u8> { BYTES }`;
    expect(await errorOf(await build({ a: filler('a'), b: filler('b') }))).toMatch(
      /^MovePackageTooBig { object_size: 104\d{3}, max_object_size: 102400 } in command 0$/,
    );
  });
});
