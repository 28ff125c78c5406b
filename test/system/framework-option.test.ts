import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bcs } from '@mysten/sui/bcs';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { NodeOptions } from '../../server/index.js';
import { SUI_SYSTEM } from '../../src/types/address.js';
import { packagePath } from '../../src/types/package-root.js';
import { readModule, withSelfAddress } from '../../src/vm/index.js';
import { compileSources, temporaryFolder } from '../support/move.js';
import { startTestNode } from '../support/node.js';
import { addStake, firstValidator, passDay, SUI, withdrawStake } from './support.js';

const OURS = packagePath('generated', 'framework');
const Modules = bcs.vector(bcs.byteVector());

/** A copy of our framework in which `edit` has changed one package's modules. */
function variant(file: string, edit: (modules: Uint8Array[]) => Uint8Array[]) {
  const dir = temporaryFolder();
  cpSync(OURS, dir, { recursive: true });
  const modules = Modules.parse(new Uint8Array(readFileSync(join(dir, file))));
  writeFileSync(join(dir, file), Modules.serialize(edit(modules)).toBytes());
  return dir;
}

const without = (name: string) => (modules: Uint8Array[]) =>
  modules.filter((bytes) => readModule(bytes).self.name !== name);

const renaming = (name: string, sameLength: string) => (modules: Uint8Array[]) =>
  modules.map((bytes) =>
    Buffer.from(Buffer.from(bytes).toString('latin1').replace(name, sameLength), 'latin1'),
  );

async function start(options: NodeOptions) {
  const node = await startTestNode(options);
  onTestFinished(node.close);
  return node;
}

/** Our framework with one more module in 0x3. */
async function withModule(body: string) {
  const { modules } = await compileSources({
    name: 'extra',
    sources: { extra: `module extra::extra; ${body}` },
  });
  const extra = withSelfAddress(Buffer.from(modules[0], 'base64'), SUI_SYSTEM);
  return variant('sui-system', (ours) => [...ours, extra]);
}

test("the folder's modules are the ones that run", async () => {
  const node = await start({ framework: await withModule('public fun fail() { abort 77 }') });
  const { effects } = await node.attempt((tx) => tx.moveCall({ target: '0x3::extra::fail' }));
  expect(effects!.status.error).toMatch(/Identifier\("extra"\).*, 77\)/);
});

test('an older framework gets only the system objects that it defines', async () => {
  const node = await start({ framework: variant('sui-framework', without('address_alias')) });
  expect((await node.client.getObject({ id: '0xa' })).error?.code).toBe('notExists');
  expect((await node.client.getObject({ id: '0xc' })).data?.version).toBe('1');
});

describe('a stored chain', () => {
  test('takes a newer framework at an epoch change, and keeps its stakes', async () => {
    const dataDir = temporaryFolder();
    const old = await start({ dataDir, framework: variant('sui-framework', without('address_alias')) });
    const staked = await old.execute(addStake((await firstValidator(old)).suiAddress, SUI));
    await old.close();

    const node = await start({ dataDir, framework: OURS });
    const versions = await node.client.multiGetObjects({ ids: ['0x1', '0x2', '0x3'] });
    expect(versions.map(({ data }) => data!.version)).toEqual(['1', '2', '1']);
    expect((await node.status()).epoch).toBe('1');
    const { data } = await node.client.getObject({ id: '0xa', options: { showType: true } });
    expect(data!.type).toBe('0x2::address_alias::AddressAliasState');

    await passDay(node);
    const { events } = await node.execute(withdrawStake(staked.createdId('StakedSui')));
    expect(Number((events![0].parsedJson as any).reward_amount)).toBeGreaterThan(0);
  });

  test('takes new abilities and other private functions, but no `key` and no other layout', async () => {
    const dataDir = temporaryFolder();
    const open = async (body: string) => start({ dataDir, framework: await withModule(body) });
    await (await open('public struct Note { id: UID } public(package) fun helper(_: u8) {}')).close();

    for (const refused of ['public struct Note has key { id: UID }', 'public struct Note { id: ID }']) {
      await expect(open(refused)).rejects.toThrow(/this chain's 0x3: In module extra, type Note is changed/);
    }
    const node = await open('public struct Note has store { id: UID } public(package) fun helper() {}');
    expect((await node.client.getObject({ id: '0x3' })).data!.version).toBe('2');
    await node.close();
    await expect(open('public struct Note { id: UID }')).rejects.toThrow(/type Note is changed/);
  });

  test('refuses a framework that takes something away', async () => {
    const dataDir = temporaryFolder();
    await (await start({ dataDir, framework: OURS })).close();
    const framework = variant('sui-framework', without('address_alias'));
    await expect(start({ dataDir, framework })).rejects.toThrow(
      /cannot replace this chain's 0x2: .*address_alias/,
    );
    expect((await (await start({ dataDir, framework: OURS })).status()).epoch).toBe('0');
  });
});

describe('a bad folder is refused with its cause', () => {
  const damaged = (damage: (dir: string) => void) => () => {
    const dir = variant('sui-system', (modules) => modules);
    damage(dir);
    return dir;
  };

  test.each([
    [
      damaged((dir) => rmSync(join(dir, 'sui-system'))),
      /Cannot read .*sui-system \(ENOENT\).*packages_compiled/,
    ],
    [damaged((dir) => writeFileSync(join(dir, 'move-stdlib'), 'text')), /move-stdlib is not a BCS list/],
    [
      damaged((dir) => cpSync(join(dir, 'move-stdlib'), join(dir, 'sui-system'))),
      /sui-system must hold modules of 0x3, but has 0x1::/,
    ],
    [() => variant('sui-system', () => []), /sui-system holds no modules/],
    [() => variant('sui-system', ([first]) => [first.slice(0, 40)]), /Module 0 of .*sui-system is malformed/],
    [() => variant('sui-system', ([first]) => [first, first]), /holds the module \w+ twice/],
    [
      () => variant('sui-framework', renaming('native_sender', 'stored_sender')),
      /sui-framework is too old: .* 78 or later/,
    ],
    [() => variant('sui-system', without('genesis')), /cannot make a genesis: .*genesis/],
    [() => variant('sui-framework', without('table')), /sui-framework fails verification: .*table/],
  ])('%#: $1', async (makeFolder, message) => {
    await expect(start({ framework: makeFolder() })).rejects.toThrow(message);
  });
});
