import type { Transaction, TransactionObjectArgument } from '@mysten/sui/transactions';
import { deriveDynamicFieldID, fromBase58, fromHex, SUI_TYPE_ARG, toBase58, toHex } from '@mysten/sui/utils';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { grpcClient } from '../grpc/support.js';
import { transactionOf, useNode } from '../support/node.js';
import {
  type Build,
  balanceOf,
  bytesOf,
  chainOf,
  effectsOf,
  expectRejected,
  netGas,
  newAccount,
  newAddress,
  newKey,
  payTo,
  refOf,
  SUI,
  send,
  sendEdited,
  sign,
  submit,
  useWorkbench,
} from './support.js';

const node = useNode();
const bench = useWorkbench(node);

const fieldOf = (owner: string) =>
  deriveDynamicFieldID(
    '0xacc',
    '0x2::accumulator::Key<0x2::balance::Balance<0x2::sui::SUI>>',
    fromHex(owner),
  );

const sendFunds = (tx: Transaction, coin: TransactionObjectArgument, to: string) =>
  tx.moveCall({
    target: '0x2::coin::send_funds',
    typeArguments: [SUI_TYPE_ARG],
    arguments: [coin, tx.pure.address(to)],
  });

const redeem = (tx: Transaction, amount: bigint | number, options = {}) =>
  tx.moveCall({
    target: '0x2::coin::redeem_funds',
    typeArguments: [SUI_TYPE_ARG],
    arguments: [tx.withdrawal({ amount, ...options })],
  });

const deposit = (to: string, amount: bigint) =>
  node.execute((tx) => sendFunds(tx, tx.splitCoins(tx.gas, [amount])[0], to));

async function fundsOf(owner: string) {
  return BigInt((await node.client.getBalance({ owner })).fundsInAddressBalance ?? 0);
}

async function newHolder(amount: bigint, coins: bigint[] = []) {
  const account = await newAccount(node, coins);
  await deposit(account.address, amount);
  return account;
}

async function writesOf({ digest }: { digest: string }) {
  return (await effectsOf(node, digest)).changedObjects.flatMap(([id, { outputState }]) => {
    const write = outputState.AccumulatorWriteV1;
    return write ? [[id, write.operation.$kind, BigInt(write.value.Integer!)]] : [];
  });
}

/** Part of an address balance in the form of a coin's reference. */
async function reservation(owner: string, amount: bigint, epoch?: number) {
  const chain = fromBase58(await chainOf(node));
  const digest = Buffer.alloc(32, 0xac);
  digest.writeBigUInt64LE(amount);
  digest.writeUInt32LE(epoch ?? Number((await node.status()).epoch), 8);
  const id = fromHex(fieldOf(owner)).map((byte, index) => byte ^ chain[index]);
  return { objectId: `0x${toHex(id)}`, version: '0', digest: toBase58(digest) };
}

describe('a withdrawal', () => {
  it('is written to the effects, netted with deposits, and shows at once', async () => {
    const { signer, address } = await newHolder(1000n, [SUI]);
    const recipient = newAddress();
    const result = await node.execute((tx) => {
      const coin = redeem(tx, 600);
      tx.transferObjects([tx.splitCoins(coin, [250])[0]], recipient);
      sendFunds(tx, coin, address);
    }, signer);
    expect(await writesOf(result)).toEqual([[fieldOf(address), 'Split', 250n]]);
    expect([await fundsOf(address), await balanceOf(node, recipient)]).toEqual([750n, 250n]);
  });

  it('is undone by a failure', async () => {
    const { signer, address } = await newHolder(1000n, [SUI]);
    const result = await send(node, signer, (tx) => {
      sendFunds(tx, redeem(tx, 600), newAddress());
      bench.call(tx, 'fail', tx.pure.u64(1));
    });
    expect(await writesOf(result)).toEqual([]);
    expect(await fundsOf(address)).toBe(1000n);
  });

  it('is refused beyond the balance, and in the forms that are not supported', async () => {
    const { signer, address } = await newHolder(1000n, [SUI]);
    const gas = await refOf(node, (await node.client.getCoins({ owner: address })).data[0].coinObjectId);
    const refuses = (reason: string, amounts: number[], options = {}) =>
      expectRejected(
        node,
        () =>
          send(node, signer, (tx) => {
            tx.setGasPayment([gas]);
            for (const amount of amounts) sendFunds(tx, redeem(tx, amount, options), address);
          }),
        reason,
      );
    await refuses(
      `Invalid withdraw reservation: Insufficient address balance of coin type 0x2::sui::SUI for address ${address}: the transaction requires 1001 but only 1000 is available.`,
      [500, 501],
    );
    await refuses('Balance withdraw reservation amount must be non-zero', [0]);
    await refuses('Maximum number of balance withdraw reservations is 10', new Array(11).fill(1));
    await refuses('Explicit sponsor withdrawals are not yet supported', [1], { from: 'sponsor' });
    await refuses('Allowance withdrawals are not enabled', [1], {
      from: 'allowance',
      funder: address,
      allowance: address,
    });
  });

  it("from an object's balance fails without a charge when the balance is too low", async () => {
    const { signer, address } = await newAccount(node);
    const holder = await bench.newItem(address);
    await deposit(holder, 1000n);
    const withdraw = (amount: number | bigint) =>
      send(node, signer, (tx) =>
        tx.transferObjects(
          [bench.call(tx, 'withdraw', tx.object(holder), tx.pure.u64(amount))],
          newAddress(),
        ),
      );

    const before = await refOf(node, holder);
    const overdrawn = await withdraw(1001);
    expect(overdrawn.effects!.status.error).toBe('InsufficientFundsForWithdraw');
    expect([netGas(overdrawn), await balanceOf(node, address)]).toEqual([0n, 100n * SUI]);
    expect(BigInt((await refOf(node, holder)).version)).toBe(BigInt(before.version) + 1n);

    expect((await withdraw(10_000_000_000n * SUI + 1n)).effects!.status.error).toBe('CoinBalanceOverflow');
    expect((await withdraw(1000)).effects!.status.status).toBe('success');
    expect(await fundsOf(holder)).toBe(0n);
  });

  // From protocol 126 the overdraft is free, so the estimate is only the margin of 1,000 units. The least
  // computation uses that up, unless the cost of reading further gas coins was added.
  it.each([
    ['InsufficientGas', [SUI], undefined],
    ['InsufficientFundsForWithdraw', [SUI, SUI], undefined],
    ['InsufficientFundsForWithdraw', [SUI], 50_000_000],
  ])(
    "that overdraws an object is %s to gRPC's gas selection, for coins %s and budget %s",
    async (error, coins, budget) => {
      const { address } = await newAccount(node, coins);
      const holder = await bench.newItem(address);
      const tx = await transactionOf((tx) =>
        sendFunds(tx, bench.call(tx, 'withdraw', tx.object(holder), tx.pure.u64(1)), address),
      );
      tx.setSender(address);
      if (budget) tx.setGasBudget(budget);
      await expect(tx.build({ client: grpcClient(node) })).rejects.toThrow(error);
    },
  );
});

describe('gas from an address balance', () => {
  const count: Build = (tx) => bench.call(tx, 'count_to', tx.pure.u64(1));

  it('is what the SDK picks for a sender without coins', async () => {
    const { signer, address } = await newHolder(SUI);
    const result = await node.execute(count, signer);
    expect(result.transaction!.data.gasData.payment).toEqual([]);
    expect((await effectsOf(node, result.digest)).gasObjectIndex).toBeNull();
    expect(await writesOf(result)).toEqual([[fieldOf(address), 'Split', 1_000_000n]]);
    expect(await fundsOf(address)).toBe(SUI - 1_000_000n);
  });

  it('is charged after an abort, and takes a rebate', async () => {
    const { signer, address } = await newHolder(SUI);
    await send(node, signer, (tx) => bench.call(tx, 'fail', tx.pure.u64(1)));
    expect(await fundsOf(address)).toBe(SUI - 1_000_000n);

    const item = await bench.newItem(address);
    const result = await node.execute((tx) => bench.call(tx, 'destroy', tx.object(item)), signer);
    expect(await writesOf(result)).toEqual([[fieldOf(address), 'Merge', -netGas(result)]]);
  });

  it("can be a sponsor's", async () => {
    const [sender, sponsor] = [newKey(), await newHolder(SUI)];
    const bytes = await bytesOf(node, sender.toSuiAddress(), (tx) => {
      tx.setGasOwner(sponsor.address);
      count(tx);
    });
    await submit(node, bytes, [await sign(sender, bytes), await sign(sponsor.signer, bytes)]);
    expect(await fundsOf(sponsor.address)).toBe(SUI - 1_000_000n);
  });

  it('needs the whole budget, and something that prevents a replay', async () => {
    const { signer, address } = await newHolder(SUI);
    const edited = (build: Build, edit: (data: any) => unknown) => sendEdited(node, signer, build, edit);
    const neverExpire = (data: any) => Object.assign(data, { expiration: { None: true } });
    const replayable =
      'Transactions must either have address-owned inputs, or a ValidDuring expiration with at most two epochs of validity';
    await expectRejected(
      node,
      () => edited(count, ({ gasData }) => Object.assign(gasData, { budget: SUI + 1n })),
      'Insufficient address balance',
    );
    await expectRejected(node, () => edited(count, neverExpire), replayable);
    await expectRejected(
      node,
      () => edited(count, ({ expiration }) => Object.assign(expiration.ValidDuring, { maxEpoch: 99 })),
      replayable,
    );

    const item = await bench.newItem(address);
    const result = await edited((tx) => bench.call(tx, 'mark', tx.object(item)), neverExpire);
    expect(result.effects!.status.status).toBe('success');
  });
});

describe('a coin reservation', () => {
  it('lets the SDK split the gas coin, and sweeps the coins behind it into the balance', async () => {
    const { signer, address, coins } = await newHolder(SUI, [2n * SUI]);
    const recipient = newAddress();
    const result = await node.execute(payTo(recipient, 2n * SUI + 5n), signer);
    expect(result.effects!.deleted!.map(({ objectId }) => objectId)).toEqual(coins);
    expect(await balanceOf(node, recipient)).toBe(2n * SUI + 5n);
    expect(await fundsOf(address)).toBe(SUI - 5n - netGas(result));
  });

  it.each(['success', 'failure'])('behind a gas coin is merged into it on %s', async (expected) => {
    const { signer, address, coins } = await newHolder(SUI, [SUI]);
    const payment = [await refOf(node, coins[0]), await reservation(address, 300n)];
    const result = await send(node, signer, (tx) => {
      tx.setGasPayment(payment);
      bench.call(tx, expected === 'success' ? 'count_to' : 'fail', tx.pure.u64(1));
    });
    expect(result.effects!.status.status).toBe(expected);
    expect(await fundsOf(address)).toBe(SUI - 300n);
    expect(await balanceOf(node, address)).toBe(2n * SUI - netGas(result));
  });

  it('becomes a real coin when the gas coin is transferred', async () => {
    const { signer, address } = await newHolder(SUI);
    const recipient = newAddress();
    const result = await node.execute((tx) => tx.transferObjects([tx.gas], recipient), signer);
    expect(result.effects!.created).toHaveLength(1);
    expect([await balanceOf(node, address), await balanceOf(node, recipient)]).toEqual([
      0n,
      SUI - netGas(result),
    ]);
  });

  it("is not needed to send the gas coin to someone's balance", async () => {
    const { signer, address } = await newAccount(node, [SUI]);
    const recipient = newAddress();
    const result = await node.execute((tx) => sendFunds(tx, tx.gas, recipient), signer);
    expect([await balanceOf(node, address), await fundsOf(recipient)]).toEqual([0n, SUI - netGas(result)]);
  });

  it('works as an input coin, whose rest goes back', async () => {
    const { signer, address } = await newHolder(1000n, [SUI]);
    const ref = await reservation(address, 600n);
    await node.execute(
      (tx) => tx.transferObjects([tx.splitCoins(tx.objectRef(ref), [100])[0]], newAddress()),
      signer,
    );
    expect(await fundsOf(address)).toBe(900n);
  });

  it("must be the sender's, covered, and of this epoch or the last", async () => {
    const [{ signer, address, coins }, other] = [await newHolder(1000n, [SUI]), await newHolder(1000n)];
    const spend = (ref: any) =>
      send(node, signer, async (tx) => {
        tx.setGasPayment([await refOf(node, coins[0])]);
        tx.transferObjects([tx.objectRef(ref)], other.address);
      });
    const [theirs, tooMuch, mine] = [
      await reservation(other.address, 1n),
      await reservation(address, 1001n),
      await reservation(address, 1n),
    ];
    await expectRejected(node, () => spend(theirs), `is owned by ${other.address}, not sender ${address}`);
    await expectRejected(
      node,
      () => send(node, signer, (tx) => tx.setGasPayment([theirs])),
      'Gas object is not an owned object',
    );
    await expectRejected(node, () => spend(tooMuch), 'Insufficient address balance');
    await node.advanceEpoch();
    expect((await spend(mine)).effects!.status.status).toBe('success');
    await node.advanceEpoch();
    await expectRejected(node, () => spend(mine), 'Transaction Expired');
  });
});

describe('any mix of gas coins and reservations', () => {
  const ACTIONS: Record<string, (tx: Transaction, to: string) => unknown> = {
    split: (tx, to) => payTo(to, 1000)(tx),
    transfer: (tx, to) => tx.transferObjects([tx.gas], to),
    deposit: (tx, to) => sendFunds(tx, tx.gas, to),
    withdraw: (tx) => tx.mergeCoins(tx.gas, [redeem(tx, 500)]),
  };

  it('loses exactly the gas that the effects report, and never more than the budget', async () => {
    const scenario = fc.record({
      payment: fc.array(fc.constantFrom('coin', 'reservation'), { minLength: 1, maxLength: 3 }),
      action: fc.constantFrom(...Object.keys(ACTIONS)),
      ending: fc.constantFrom('count_to', 'count_to', 'fail'),
      budget: fc.constantFrom(1_000_000n, 1_005_000n, 1_990_000n, 10_000_000n),
    });
    const property = fc.asyncProperty(scenario, async ({ payment, action, ending, budget }) => {
      const { signer, address, coins } = await newHolder(
        SUI,
        payment.map(() => SUI),
      );
      const refs = await Promise.all(
        payment.map((kind, index) =>
          kind === 'coin' ? refOf(node, coins[index]) : reservation(address, SUI / 10n),
        ),
      );
      const [recipient, before] = [newAddress(), await balanceOf(node, address)];
      const result = await send(node, signer, (tx) => {
        tx.setGasPayment(refs);
        tx.setGasBudget(budget);
        ACTIONS[action](tx, recipient);
        bench.call(tx, ending, tx.pure.u64(1));
      });
      const received = await balanceOf(node, recipient);
      expect(before - (await balanceOf(node, address)) - received).toBe(netGas(result));
      expect(netGas(result)).toBeLessThanOrEqual(budget);
      expect(received > 0n).toBe(result.effects!.status.status === 'success' && action !== 'withdraw');
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
