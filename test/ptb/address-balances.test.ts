import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { coinWithBalance } from '@mysten/sui/transactions';
import { describe, expect, test } from 'vitest';
import { createCoinReservationRef } from '../../node_modules/@mysten/sui/dist/utils/coin-reservation.mjs';
import type { Executed } from '../support/node.js';
import { type Block, type BuildBlock, changesOf, SUI, usePrograms } from '../support/programs.js';

// The inputs are those that the SDK sends; the results follow Sui's `address_balances` transactional tests.

const { run, failure, object, item, node } = usePrograms();
const START = 1_000_000_000n;
const BUDGET = 50_000_000n;
let accountsMade = 0;

const send = (tx: Block, coin: any, recipient: string) =>
  tx.call('0x2::coin::send_funds', [coin, tx.pure.address(recipient)], SUI);
const balanceOf = async (owner: string) =>
  BigInt((await node.client.getBalance({ owner })).fundsInAddressBalance ?? 0);
const feeOf = ({ effects }: Executed) =>
  BigInt(effects!.gasUsed.computationCost) +
  BigInt(effects!.gasUsed.storageCost) -
  BigInt(effects!.gasUsed.storageRebate);

/** An account with `START` in its address balance, and as much in one coin. */
async function account() {
  const signer = Ed25519Keypair.fromSecretKey(new Uint8Array(32).fill(++accountsMade));
  const address = signer.toSuiAddress();
  const funded = await run((tx) => {
    const [deposit, coin] = tx.splitCoins(tx.gas, [START, START]);
    send(tx, deposit, address);
    tx.transferObjects([coin], address);
  });
  const coin = await object(funded.createdId('::Coin'));
  const chain = (await node.client.getCheckpoint({ id: '0' })).digest;
  const paying = (source: 'coin' | 'balance', build: BuildBlock) =>
    run((tx) => {
      tx.setGasBudget(BUDGET);
      tx.setGasPayment(source === 'coin' ? [coin] : []);
      const window = {
        minEpoch: '0',
        maxEpoch: '1',
        minTimestamp: null,
        maxTimestamp: null,
        chain,
        nonce: 1,
      };
      if (source === 'balance') tx.setExpiration({ ValidDuring: window });
      return build(tx);
    }, signer);
  const reserve = (tx: Block, amount: bigint) =>
    tx.objectRef(createCoinReservationRef(amount, address, chain, '0'));
  return { signer, address, coin: coin.objectId, paying, reserve };
}

describe('withdrawals', () => {
  test('take what is redeemed, not what is reserved', async () => {
    const { address, paying } = await account();
    const response = await paying('coin', (tx) => {
      const balanceType = `0x2::balance::Balance<${SUI}>`;
      const whole = tx.withdrawal({ amount: 1000 });
      const part = tx.call(
        '0x2::funds_accumulator::withdrawal_split',
        [whole, tx.pure.u256(300)],
        balanceType,
      );
      tx.keep(tx.call('0x2::coin::redeem_funds', [part], SUI));
    });
    expect((await object(response.createdId('::Coin'))).fields.balance).toBe('300');
    expect(await balanceOf(address)).toBe(START - 300n);
  });

  test('serve the SDK when it needs more than the coins hold', async () => {
    const { address, signer } = await account();
    const response = await run(
      (tx) => tx.keep(tx.add(coinWithBalance({ balance: (3n * START) / 2n }))),
      signer,
    );
    expect(BigInt((await node.client.getBalance({ owner: address })).totalBalance)).toBe(
      START / 2n - feeOf(response),
    );
  });

  test('from an object need the funds to be there', async () => {
    const holder = await item();
    await run((tx) => send(tx, tx.splitCoins(tx.gas, [10]), holder));
    const withdraw = (amount: number) =>
      failure((tx) => tx.keep(tx.call('items::withdraw', [tx.object(holder), amount], SUI)));
    expect(await withdraw(11)).toBe('InsufficientFundsForWithdraw');
    expect(await withdraw(10)).toBeUndefined();
    expect(await balanceOf(holder)).toBe(0n);
  });

  test('of one address may not add up to more than a u64', async () => {
    const holder = await item();
    const attempt = failure((tx) => {
      const withdraw = () => tx.call('items::withdraw', [tx.object(holder), tx.pure.u64(2n ** 63n)], SUI);
      tx.keep(withdraw(), withdraw());
    });
    expect(await attempt).toMatch(
      /^MovePrimitiveRuntimeError.*withdraw_from_accumulator_address.* in command 1$/,
    );
  });
});

describe('a coin reservation', () => {
  test('is used as a coin, and what is left of it goes back', async () => {
    const { address, paying, reserve } = await account();
    const response = await paying('coin', (tx) => tx.keep(tx.splitCoins(reserve(tx, 1000n), [400])));
    expect(changesOf(response).created).toHaveLength(1);
    expect(await balanceOf(address)).toBe(START - 400n);
  });

  test('becomes a real coin when it is transferred', async () => {
    const { address, paying, reserve } = await account();
    const response = await paying('coin', (tx) => tx.keep(reserve(tx, 1000n)));
    expect((await object(response.createdId('::Coin'))).fields.balance).toBe('1000');
    expect(await balanceOf(address)).toBe(START - 1000n);
  });
});

describe('the gas coin', () => {
  test('sent to an address balance is deleted, and the gas is taken from that balance', async () => {
    const [{ coin, paying }, recipient] = [await account(), await account()];
    const response = await paying('coin', (tx) => send(tx, tx.gas, recipient.address));
    expect(response.effects!.deleted).toMatchObject([{ objectId: coin }]);
    expect(await balanceOf(recipient.address)).toBe(2n * START - feeOf(response));
  });

  test('of an address balance leaves no object, and gives back what is merged into it', async () => {
    const { address, coin, paying } = await account();
    const response = await paying('balance', (tx) => tx.mergeCoins(tx.gas, [coin]));
    expect(changesOf(response)).toEqual({ deleted: [coin] });
    expect(await balanceOf(address)).toBe(2n * START - feeOf(response));
  });

  test('of an address balance holds only the budget, which it takes along when it is transferred', async () => {
    const { address, paying } = await account();
    const response = await paying('balance', (tx) => tx.keep(tx.gas));
    expect((await object(response.createdId('::Coin'))).fields.balance).toBe(`${BUDGET - feeOf(response)}`);
    expect(await balanceOf(address)).toBe(START - BUDGET);
  });
});
