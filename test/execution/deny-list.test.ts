import { normalizeSuiAddress } from '@mysten/sui/utils';
import { beforeEach, describe, expect, it } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';
import { balanceOf, effectsOf, expectRejected, newAccount, send, useWorkbench } from './support.js';

const node = useNode();
const bench = useWorkbench(node);

type Account = Awaited<ReturnType<typeof newAccount>>;
let alice: Account;
let bob: Account;
let coinType: string;
let treasuryCap: string;

const name = () => coinType.slice(2);
const status = async (result: Promise<any>) => (await result).effects.status.error ?? 'success';

function mint(recipient: string) {
  return node.attempt((tx) =>
    tx.moveCall({
      target: '0x2::coin::mint_and_transfer',
      typeArguments: [coinType],
      arguments: [tx.object(treasuryCap), tx.pure.u64(100), tx.pure.address(recipient)],
    }),
  );
}

async function coinOf({ address }: Account) {
  return (await node.client.getCoins({ owner: address, coinType })).data[0].coinObjectId;
}

/** Sends a whole coin, so that the sender receives no change. */
const give = (from: Account, to: Account) =>
  send(node, from.signer, async (tx) => tx.transferObjects([await coinOf(from)], to.address));

async function fundBoth() {
  [alice, bob] = [await newAccount(node), await newAccount(node)];
  for (const { address } of [alice, alice, alice, bob, bob, bob]) await mint(address);
}

const expectDenied = (account: Account, attempt: () => Promise<unknown>) =>
  expectRejected(node, attempt, `Address ${account.address} is denied for coin ${name()}`);

describe('the deny list', () => {
  let control: (action: string, account?: Account) => Promise<unknown>;
  const cannotReceive = ({ address }: Account) =>
    `AddressDeniedForCoin { address: ${address}, coin_type: "${name()}" }`;

  beforeEach(async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
    const module = `${published.packageId}::regulated_coin`;
    coinType = `${module}::REGULATED_COIN`;
    treasuryCap = published.createdId('::TreasuryCap<');
    control = (action, account) =>
      node.execute((tx) =>
        tx.moveCall({
          target: `${module}::${action}`,
          arguments: [
            tx.object.denyList(),
            tx.object(published.createdId('::DenyCapV2<')),
            ...(account ? [tx.pure.address(account.address)] : []),
          ],
        }),
      );
    await fundBoth();
  });

  it('stops sending at once and receiving from the next epoch, and lifts them the same way', async () => {
    await control('deny', alice);
    await expectDenied(alice, () => give(alice, bob));
    expect(await status(give(bob, alice))).toBe('success');

    await node.advanceEpoch();
    await expectDenied(alice, () => give(alice, bob));
    expect(await status(give(bob, alice))).toBe(cannotReceive(alice));
    expect(await status(mint(alice.address))).toBe(cannotReceive(alice));
    expect(await balanceOf(node, alice.address, coinType)).toBe(400n);

    await control('allow', alice);
    expect(await status(give(alice, bob))).toBe('success');
    expect(await status(give(bob, alice))).toBe(cannotReceive(alice));

    await node.advanceEpoch();
    expect(await status(give(bob, alice))).toBe('success');
  });

  it('counts the change that a sender keeps as received', async () => {
    await control('deny', alice);
    await node.advanceEpoch();
    await control('allow', alice);
    const part = send(node, alice.signer, async (tx) =>
      tx.transferObjects([tx.splitCoins(await coinOf(alice), [1])[0]], bob.address),
    );
    expect(await status(part)).toBe(cannotReceive(alice));
  });

  it('leaves no trace of an entry that was removed in its own epoch', async () => {
    await control('deny', alice);
    await control('allow', alice);
    await node.advanceEpoch();
    expect([await status(give(alice, bob)), await status(give(bob, alice))]).toEqual(['success', 'success']);
  });

  it('pauses the same way for everyone', async () => {
    const paused = `CoinTypeGlobalPause { coin_type: "${name()}" }`;
    await control('pause');
    await expectRejected(node, () => give(alice, bob), `Coin type is globally paused for use: ${name()}`);
    expect(await status(mint(bob.address))).toBe('success');

    await node.advanceEpoch();
    expect(await status(mint(bob.address))).toBe(paused);

    await control('unpause');
    expect(await status(give(alice, bob))).toBe(paused);

    await node.advanceEpoch();
    expect(await status(give(alice, bob))).toBe('success');
  });

  it("applies to address balances, and leaves a denied address's SUI alone", async () => {
    const deposit = (from: Account, to: Account) =>
      send(node, from.signer, async (tx) =>
        tx.moveCall({
          target: '0x2::coin::send_funds',
          typeArguments: [coinType],
          arguments: [tx.object(await coinOf(from)), tx.pure.address(to.address)],
        }),
      );
    expect(await status(deposit(bob, alice))).toBe('success');
    await control('deny', alice);
    await expectDenied(alice, () =>
      send(node, alice.signer, (tx) => {
        const withdrawal = tx.withdrawal({ amount: 1, type: coinType });
        tx.transferObjects(
          [
            tx.moveCall({
              target: '0x2::coin::redeem_funds',
              typeArguments: [coinType],
              arguments: [withdrawal],
            }),
          ],
          bob.address,
        );
      }),
    );
    await node.advanceEpoch();
    expect(await status(deposit(bob, alice))).toBe(cannotReceive(alice));
    expect(await status(send(node, alice.signer, (tx) => tx.transferObjects([tx.gas], bob.address)))).toBe(
      'success',
    );
  });

  it('applies to a coin that is sent to a party', async () => {
    await control('deny', alice);
    await node.advanceEpoch();
    const toParty = send(node, bob.signer, async (tx) => {
      const party = tx.moveCall({
        target: '0x2::party::single_owner',
        arguments: [tx.pure.address(alice.address)],
      });
      tx.moveCall({
        target: '0x2::transfer::public_party_transfer',
        typeArguments: [`0x2::coin::Coin<${coinType}>`],
        arguments: [tx.object(await coinOf(bob)), party],
      });
    });
    expect(await status(toParty)).toBe(cannotReceive(alice));
  });

  it('refuses a sender whose budget the SDK estimates first', async () => {
    await control('deny', alice);
    await expectDenied(alice, () =>
      node.execute(async (tx) => tx.transferObjects([await coinOf(alice)], bob.address), alice.signer),
    );
  });

  it('shows in the effects of a transfer that it was read', async () => {
    const { unchangedConsensusObjects } = await effectsOf(node, (await give(alice, bob)).digest);
    expect(unchangedConsensusObjects).toMatchObject([
      [normalizeSuiAddress('0x403'), { $kind: 'PerEpochConfig' }],
    ]);
  });
});

describe('the legacy deny list', () => {
  it('stops sending at once, and never receiving', async () => {
    const { published } = bench;
    coinType = `${published.packageId}::legacy::LEGACY`;
    treasuryCap = published.createdId('::TreasuryCap<');
    await fundBoth();
    const control = (action: string) =>
      node.execute((tx) =>
        tx.moveCall({
          target: `0x2::coin::deny_list_${action}`,
          typeArguments: [coinType],
          arguments: [
            tx.object.denyList(),
            tx.object(published.createdId('::DenyCap<')),
            tx.pure.address(alice.address),
          ],
        }),
      );

    await control('add');
    await expectDenied(alice, () => give(alice, bob));
    await node.advanceEpoch();
    expect(await status(give(bob, alice))).toBe('success');
    await control('remove');
    expect(await status(give(alice, bob))).toBe('success');
  });
});
