// What the framework's Move tests cannot show: they reach neither private functions nor published packages.
import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { deriveDynamicFieldID, deriveObjectID, normalizeSuiAddress } from '@mysten/sui/utils';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';

const SUI = '0x2::sui::SUI';
const SEVEN = bcs.u64().serialize(7).toBytes();

// A macro expands with its caller's visibility, so this also shows that the public ones need nothing private.
const MACRO_USER = `module macro_user::macro_user;
use sui::{dynamic_field as df, dynamic_object_field as dof};

public struct Holder has key, store { id: UID }

public fun run(bytes: vector<u8>, ctx: &mut TxContext) {
    let mut numbers = sui::bcs::new(bytes).peel_vec!(|reader| reader.peel_option!(|inner| inner.peel_u8()))
        .map!(|number| number.destroy_or!(0));
    numbers.merge_sort_by!(|a, b| *a <= *b);
    let mut holder = Holder { id: object::new(ctx) };
    df::borrow_mut_or_add!(&mut holder.id, 7u64, b"").append(numbers.skip_while!(|number| *number == 0));
    dof::borrow_or_add!(&mut holder.id, true, Holder { id: object::new(ctx) });
    sui::party::single_owner(ctx.sender()).public_transfer!(holder)
}`;

const node = useNode();

function inspect(build: (tx: Transaction) => unknown, sender = node.accounts[0].address) {
  const transactionBlock = new Transaction();
  build(transactionBlock);
  return node.client.devInspectTransactionBlock({ sender, transactionBlock });
}

async function returnedAddress(build: (tx: Transaction) => unknown) {
  const { results, error } = await inspect(build);
  expect(error).toBeFalsy();
  return bcs.Address.parse(Uint8Array.from(results![0].returnValues![0][0]));
}

describe('hashed addresses', () => {
  it('derives an object address as the SDK does', async () => {
    const derived = await returnedAddress((tx) =>
      tx.moveCall({
        target: '0x2::derived_object::derive_address',
        typeArguments: ['u64'],
        arguments: [tx.pure.id('0xcafe'), tx.pure.u64(7)],
      }),
    );
    expect(derived).toBe(deriveObjectID('0xcafe', 'u64', SEVEN));
  });

  it('locates an address balance as the SDK does', async () => {
    const balance = `0x2::balance::Balance<${SUI}>`;
    const field = await returnedAddress((tx) =>
      tx.moveCall({
        target: '0x2::accumulator::accumulator_address',
        typeArguments: [balance],
        arguments: [tx.pure.address('0xa')],
      }),
    );
    const owner = bcs.Address.serialize(normalizeSuiAddress('0xa')).toBytes();
    expect(field).toBe(deriveDynamicFieldID('0xacc', `0x2::accumulator::Key<${balance}>`, owner));
  });
});

describe("the node's own functions", () => {
  const abortIn = (module: string, name: string, code: number) =>
    new RegExp(`Identifier\\("${module}"\\).*Some\\("${name}"\\) }, ${code}\\)`);
  const mintRewards = (coinType: string) => (tx: Transaction) =>
    tx.moveCall({
      target: '0x2::balance::create_staking_rewards',
      typeArguments: [coinType],
      arguments: [tx.pure.u64(1)],
    });

  it.each([
    ['clock', 'create'],
    ['object', 'sui_system_state'],
  ])('%s::%s refuses a user', async (module, name) => {
    const { effects } = await inspect((tx) => tx.moveCall({ target: `0x2::${module}::${name}` }));
    expect(effects.status.error).toMatch(abortIn(module, name, 0));
  });

  it('mints staking rewards only for the system, and only in SUI', async () => {
    const asUser = await inspect(mintRewards(SUI));
    expect(asUser.effects.status.error).toMatch(abortIn('balance', 'create_staking_rewards', 3));
    const otherCoin = await inspect(mintRewards('u8'), normalizeSuiAddress('0x0'));
    expect(otherCoin.effects.status.error).toMatch(abortIn('balance', 'create_staking_rewards', 4));
  });
});

describe('a published package', () => {
  let published: Awaited<ReturnType<typeof node.publishBuilt>>;
  beforeAll(async () => {
    const built = await compileSources({ name: 'macro_user', sources: { 'macro_user.move': MACRO_USER } });
    published = await node.publishBuilt(built);
  });

  it("runs the framework's macros", async () => {
    const numbers = bcs.vector(bcs.option(bcs.u8())).serialize([3, null, 1, 2]).toBytes();
    const result = await node.execute((tx) =>
      tx.moveCall({
        target: `${published.packageId}::macro_user::run`,
        arguments: [tx.pure.vector('u8', [...numbers])],
      }),
    );
    const holder = result.effects!.created!.find(({ owner }) => 'ConsensusAddressOwner' in Object(owner))!;
    const id = deriveDynamicFieldID(holder.reference.objectId, 'u64', SEVEN);
    const { data } = await node.client.getObject({ id, options: { showContent: true } });
    expect(data?.content).toMatchObject({ fields: { name: '7', value: [1, 2, 3] } });
  });

  it('finds its original ID from its UpgradeCap', async () => {
    const original = await returnedAddress((tx) =>
      tx.moveCall({
        target: '0x2::package::original_package_id',
        arguments: [tx.object(published.upgradeCap)],
      }),
    );
    expect(original).toBe(published.packageId);
  });
});

describe('package::original_package_id', () => {
  const originalId = (tx: Transaction, cap: string) =>
    tx.moveCall({ target: '0x2::package::original_package_id', arguments: [tx.object(cap)] });

  it('names the first version, before and after an upgrade but not during one', async () => {
    const built = await compileSources({ name: 'macro_user', sources: { macro_user: MACRO_USER } });
    const { packageId, upgradeCap } = await node.publishBuilt(built);
    const upgrade = (meanwhile: (tx: Transaction) => unknown) => (tx: Transaction) => {
      const cap = tx.object(upgradeCap);
      const ticket = tx.moveCall({
        target: '0x2::package::authorize_upgrade',
        arguments: [cap, tx.pure.u8(0), tx.pure.vector('u8', built.digest)],
      });
      meanwhile(tx);
      const receipt = tx.upgrade({ ...built, package: packageId, ticket });
      tx.moveCall({ target: '0x2::package::commit_upgrade', arguments: [cap, receipt] });
    };
    expect(await returnedAddress((tx) => originalId(tx, upgradeCap))).toBe(packageId);
    const { effects } = await node.attempt(upgrade((tx) => originalId(tx, upgradeCap)));
    expect(effects?.status.error).toMatch(/Some\("original_package_id"\) }, 5\) in command 1/);
    await node.execute(upgrade(() => {}));
    expect(await returnedAddress((tx) => originalId(tx, upgradeCap))).toBe(packageId);
  });
});
