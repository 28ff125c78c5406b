import { describe, expect, test } from 'vitest';
import { abortIn, argumentError, usePrograms } from '../support/programs.js';
import { addUpgrade, upgradesOn } from '../support/upgrades.js';

// Expected results follow Sui's `upgrade` transactional tests.

const programs = usePrograms();
const { failure, run, inspect, object, node } = programs;
const { publish, upgrade, upgradeError, compile } = upgradesOn(programs);

const INCOMPATIBLE = 'PackageUpgradeError { upgrade_error: IncompatibleUpgrade } in command 1';
const [COMPATIBLE, ADDITIVE, DEPENDENCIES_ONLY] = [0, 128, 192];

const base = (version: number, extra = '') => `
  public struct Old has key, store { id: UID }
  public fun old(ctx: &mut TxContext): Old { Old { id: object::new(ctx) } }
  public fun version(): u8 { ${version} }
  public fun fail() { abort 0 }
  public fun divide(by: u8): u8 { 1 / by }
  ${extra}`;
const NEW_TYPE = `
  public struct New has key, store { id: UID }
  public struct Made has copy, drop {}
  public fun new(ctx: &mut TxContext): New { sui::event::emit(Made {}); New { id: object::new(ctx) } }`;
const INIT = 'public struct Ran has copy, drop {} fun init(_: &mut TxContext) { sui::event::emit(Ran {}) }';

describe('an upgrade that adds a type', () => {
  const versions = async () => {
    const first = await publish('p', { m: base(1) });
    const second = await upgrade(first, { m: base(2, NEW_TYPE) });
    return { first, second, third: await upgrade(second, { m: base(3, NEW_TYPE) }) };
  };

  test('makes a new package and moves the cap on', async () => {
    const { first, third } = await versions();
    expect((await object(third.id)).version).toBe('3');
    expect((await object(first.cap)).fields).toMatchObject({ package: third.id, version: '3' });
    const { results } = await inspect((tx) =>
      tx.call('0x2::package::original_package_id', [tx.object(first.cap)]),
    );
    expect(`0x${Buffer.from(results![0].returnValues![0][0]).toString('hex')}`).toBe(first.id);
  });

  test('names each type by the version that first had it, and each event by the version that ran', async () => {
    const { first, second, third } = await versions();
    const { objectChanges, events } = await run((tx) =>
      tx.keep(tx.call(`${third.id}::m::old`), tx.call(`${third.id}::m::new`)),
    );
    expect(
      objectChanges!.flatMap((change) => (change.type === 'created' ? [change.objectType] : [])).sort(),
    ).toEqual([`${first.id}::m::Old`, `${second.id}::m::New`].sort());
    expect(events).toMatchObject([{ packageId: third.id, type: `${second.id}::m::Made` }]);
  });

  test('lets a type argument name any version that has the type', async () => {
    const { first, third } = await versions();
    const { results } = await inspect((tx) => tx.call('0x1::option::none', [], `${third.id}::m::Old`));
    expect(results![0].returnValues![0][1]).toBe(`0x1::option::Option<${first.id}::m::Old>`);
    expect(await failure((tx) => tx.call('0x1::option::none', [], `${first.id}::m::New`))).toBe(
      'TypeArgumentError { argument_idx: 0, kind: TypeNotFound } in command 0',
    );
  });

  test('leaves old versions callable, one version in a transaction', async () => {
    const { first, second, third } = await versions();
    for (const [index, { id }] of [first, second, third].entries()) {
      const { results } = await inspect((tx) => tx.call(`${id}::m::version`));
      expect(results![0].returnValues).toEqual([[[index + 1], 'u8']]);
    }
    expect(await failure((tx) => [first, second].map(({ id }) => tx.call(`${id}::m::version`)))).toBe(
      'InvalidLinkage in command 1',
    );
    expect(await failure((tx) => tx.call(`${first.id}::m::new`))).toBe('FunctionNotFound in command 0');
  });

  test('reports an abort in the version that ran, and other failures in the first', async () => {
    const { first, second } = await versions();
    expect(await failure((tx) => tx.call(`${second.id}::m::fail`))).toContain(
      `address: ${second.id.slice(2)}`,
    );
    expect(await failure((tx) => tx.call(`${second.id}::m::divide`, [tx.pure.u8(0)]))).toContain(
      `address: ${first.id.slice(2)}`,
    );
  });
});

describe('policies', () => {
  const changes = {
    nothing: { m: base(1) },
    'a new type and function': { m: base(1, NEW_TYPE) },
    'a new module': { m: base(1), n: 'public fun f() {}' },
    'a changed body': { m: base(2) },
    'a changed signature': { m: base(1).replace('version(): u8', 'version(): u16') },
    'a changed struct': { m: base(1).replace('key, store', 'key') },
    'a removed module': { n: 'public fun f() {}' },
  };
  test.each<[keyof typeof changes, number[]]>([
    ['nothing', [COMPATIBLE, ADDITIVE, DEPENDENCIES_ONLY]],
    ['a new type and function', [COMPATIBLE, ADDITIVE]],
    ['a new module', [COMPATIBLE, ADDITIVE]],
    ['a changed body', [COMPATIBLE]],
    ['a changed signature', []],
    ['a changed struct', []],
    ['a removed module', []],
  ])('%s passes under %j', async (change, allowed) => {
    for (const policy of [COMPATIBLE, ADDITIVE, DEPENDENCIES_ONLY]) {
      const error = await upgradeError(await publish('p', { m: base(1) }), changes[change], { policy });
      expect([policy, error]).toEqual([policy, allowed.includes(policy) ? undefined : INCOMPATIBLE]);
    }
  });

  test('a cap that was restricted refuses a looser policy', async () => {
    const first = await publish('p', { m: base(1) });
    await run((tx) => tx.call('0x2::package::only_additive_upgrades', [tx.object(first.cap)]));
    expect(await upgradeError(first, { m: base(1) })).toMatch(abortIn('package', 'authorize_upgrade', 1));
  });

  test('an unknown policy is refused', async () => {
    expect(await upgradeError(await publish('p', { m: base(1) }), { m: base(1) }, { policy: 1 })).toBe(
      'PackageUpgradeError { upgrade_error: UnknownUpgradePolicy { policy: 1 } } in command 1',
    );
  });
});

describe('the ticket', () => {
  test('must name the digest of what is published', async () => {
    const first = await publish('p', { m: base(1) });
    const { built } = await compile(first, { m: base(2) });
    expect(await upgradeError(first, { m: base(2) }, { tamper: () => ({ digest: [1, 2, 3] }) })).toBe(
      `PackageUpgradeError { upgrade_error: DigestDoesNotMatch { digest: [${built.digest.join(', ')}] } } in command 1`,
    );
  });

  test('is for the latest version only', async () => {
    const first = await publish('p', { m: base(1) });
    const second = await upgrade(first, { m: base(2) });
    expect(await upgradeError(first, { m: base(2) })).toBe(
      `PackageUpgradeError { upgrade_error: PackageIDDoesNotMatch { package_id: ${first.id}, ticket_id: ${second.id} } } in command 1`,
    );
  });

  test('cannot be made of bytes', async () => {
    const first = await publish('p', { m: base(1) });
    const { built } = await compile(first, { m: base(1) });
    const attempt = failure((tx) =>
      tx.upgrade({ ...built, package: first.id, ticket: tx.pure(new Uint8Array(66)) as any }),
    );
    expect(await attempt).toBe(argumentError('InvalidUsageOfPureArg', 0, 0));
  });

  test('of an upgrade that a later command undoes can be issued again', async () => {
    const first = await publish('p', { m: base(1) });
    const { built } = await compile(first, { m: base(2, NEW_TYPE) });
    await failure((tx) => [addUpgrade(tx, first, built), tx.call('args::fail', [0])]);
    const second = await upgrade(first, { m: base(2) });
    const modules = await node.client.getNormalizedMoveModulesByPackage({ package: second.id });
    expect(Object.keys(modules.m.structs)).toEqual(['Old']);
  });
});

describe('init', () => {
  test('runs for the modules that an upgrade adds, and for no others', async () => {
    const first = await publish('p', { m: INIT });
    const { id, response } = await upgrade(first, { m: INIT, n: INIT });
    expect(response.events).toMatchObject([{ packageId: id, transactionModule: 'n', type: `${id}::n::Ran` }]);
  });

  test('cannot be added to an existing module', async () => {
    expect(await upgradeError(await publish('p', { m: base(1) }), { m: base(1, INIT) })).toBe(INCOMPATIBLE);
  });
});
