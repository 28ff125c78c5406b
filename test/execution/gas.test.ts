import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { Transaction } from '@mysten/sui/transactions';
import { describe, expect, it } from 'vitest';
import { roundComputationUnits } from '../../src/execution/gas-costs.js';
import { useNode } from '../support/node.js';
import {
  balanceOf,
  netGas,
  newAccount,
  newAddress,
  newKey,
  payTo,
  refOf,
  SUI,
  send,
  useWorkbench,
} from './support.js';

const node = useNode();
const bench = useWorkbench(node);

// A SUI coin is 130 bytes to the gas meter, and a byte costs 100 units at a storage price of 76.
const COIN_STORAGE = 988_000n;
const TRANSFER_COST = 1_000_000n + 2n * COIN_STORAGE - 978_120n;

describe('a transfer', () => {
  it('costs what it costs on Sui, from the faucet on', async () => {
    const signer = newKey();
    const [address, recipient] = [signer.toSuiAddress(), newAddress()];
    await requestSuiFromFaucetV2({ host: node.url, recipient: address });
    const first = await node.execute(payTo(recipient, SUI), signer);
    const second = await node.execute(payTo(recipient, SUI), signer);

    expect(second.effects!.gasUsed).toEqual({
      computationCost: '1000000',
      storageCost: '1976000',
      storageRebate: '978120',
      nonRefundableStorageFee: '9880',
    });
    expect(await balanceOf(node, recipient)).toBe(2n * SUI);
    expect(await balanceOf(node, address)).toBe(998n * SUI - netGas(first) - netGas(second));
  });

  it('pays for computation at its own gas price, and for storage at the fixed one', async () => {
    const result = await node.execute((tx) => {
      tx.setGasPrice(1500);
      payTo(newAddress(), 1)(tx);
    });
    expect(result.effects!.gasUsed).toMatchObject({ computationCost: '1500000', storageCost: '1976000' });
  });

  it('charges the gas coin after it went to someone else', async () => {
    const { signer, address } = await newAccount(node, [SUI]);
    const recipient = newAddress();
    const result = await node.execute((tx) => tx.transferObjects([tx.gas], recipient), signer);
    expect(await balanceOf(node, recipient)).toBe(SUI - 1_000_000n - COIN_STORAGE / 100n);
    expect(await balanceOf(node, address)).toBe(0n);
    expect(result.effects!.gasObject.owner).toEqual({ AddressOwner: recipient });
  });

  it('cannot spend the budget', async () => {
    const { signer } = await newAccount(node, [SUI]);
    const result = await send(node, signer, payTo(newAddress(), SUI - 50_000_000n + 1n));
    expect(result.effects!.status.error).toBe('InsufficientCoinBalance in command 0');
  });
});

describe('several gas coins', () => {
  async function threeUsedCoins() {
    const signer = newKey();
    const { effects } = await node.execute((tx) => {
      const [a, b, c] = tx.splitCoins(tx.gas, [20_000_000, 20_000_000, 20_000_000]);
      tx.transferObjects([a, b, c], signer.toSuiAddress());
    });
    return { signer, refs: effects!.created!.map(({ reference }) => reference).reverse() };
  }

  it.each([
    ['succeeds', (tx: Transaction) => bench.call(tx, 'count_to', tx.pure.u64(1))],
    ['aborts', (tx: Transaction) => bench.call(tx, 'fail', tx.pure.u64(1))],
  ])('merge into the first, and give their rebates, when the transaction %s', async (_, build) => {
    const { signer, refs } = await threeUsedCoins();
    const result = await send(node, signer, (tx) => {
      tx.setGasPayment(refs);
      build(tx);
    });
    const { gasObject, deleted, gasUsed } = result.effects!;
    expect(gasObject.reference.objectId).toBe(refs[0].objectId);
    expect(deleted!.map(({ objectId }) => objectId)).toEqual([refs[2].objectId, refs[1].objectId]);
    expect(gasUsed).toMatchObject({ storageCost: '988000', storageRebate: String(3 * 978_120) });
    expect(await balanceOf(node, signer.toSuiAddress())).toBe(60_000_000n - netGas(result));
  });
});

describe('a failure', () => {
  async function markThen(budget: number, last: (tx: Transaction) => unknown) {
    const { signer, address } = await newAccount(node);
    const item = await bench.newItem(address);
    const before = (await node.client.getObject({ id: item, options: { showContent: true } })).data!;
    const result = await send(node, signer, (tx) => {
      tx.setGasBudget(budget);
      bench.call(tx, 'mark', tx.object(item));
      payTo(newAddress(), SUI)(tx);
      last(tx);
    });
    const after = (await node.client.getObject({ id: item, options: { showContent: true } })).data!;
    expect(after.content).toEqual(before.content);
    expect(BigInt(after.version)).toBeGreaterThan(BigInt(before.version));
    expect(result.events).toEqual([]);
    expect(result.effects!.created).toBeUndefined();
    expect(await balanceOf(node, address)).toBe(100n * SUI - netGas(result));
    return result;
  }

  it('by an abort charges gas and changes nothing else', async () => {
    const result = await markThen(50_000_000, (tx) => bench.call(tx, 'fail', tx.pure.u64(42)));
    expect(result.effects!.status.error).toMatch(
      new RegExp(
        `^MoveAbort\\(MoveLocation \\{ module: ModuleId \\{ address: ${bench.published.packageId.slice(2)}, name: Identifier\\("workbench"\\) \\}, function: \\d+, instruction: 1, function_name: Some\\("fail"\\) \\}, 42\\) in command 3$`,
      ),
    );
    expect(result.effects!.gasUsed.computationCost).toBe('1000000');
  });

  it('by an endless loop takes the whole budget for computation and nothing for storage', async () => {
    const result = await markThen(50_000_000, (tx) => bench.call(tx, 'spin'));
    expect(result.effects!.status.error).toBe('InsufficientGas in command 3');
    expect(result.effects!.gasUsed).toMatchObject({ computationCost: '50000000', storageCost: '0' });
    const { objectId } = result.effects!.gasObject.reference;
    const gas = await node.client.getObject({ id: objectId, options: { showStorageRebate: true } });
    expect(gas.data!.storageRebate).toBe('0');
  });

  it('by an endless loop stops at five million units, however large the budget', async () => {
    const result = await markThen(20_000_000_000, (tx) => bench.call(tx, 'spin'));
    expect(result.effects!.gasUsed.computationCost).toBe('5000000000');
    expect(BigInt(result.effects!.gasUsed.storageCost)).toBeGreaterThan(COIN_STORAGE);
  });

  it('to pay for new objects pays for the inputs alone', async () => {
    const { signer } = await newAccount(node);
    const result = await send(node, signer, (tx) => {
      tx.setGasBudget(TRANSFER_COST - 1n);
      payTo(newAddress(), 1)(tx);
    });
    expect(result.effects!.status.error).toBe('InsufficientGas');
    expect(result.effects!.gasUsed).toMatchObject({ computationCost: '1000000', storageCost: '988000' });
  });

  it('does not happen when the budget is the net cost exactly', async () => {
    const { signer } = await newAccount(node);
    const result = await send(node, signer, (tx) => {
      tx.setGasBudget(TRANSFER_COST);
      payTo(newAddress(), 1)(tx);
    });
    expect(result.effects!.status).toEqual({ status: 'success' });
  });

  it('happens when computation alone equals the budget', async () => {
    const { signer } = await newAccount(node);
    await node.execute(payTo(newAddress(), 1), signer);
    const result = await send(node, signer, (tx) => tx.setGasBudget(1_000_000));
    expect(result.effects!.status.error).toBe('InsufficientGas');
    expect(result.effects!.gasUsed).toMatchObject({ computationCost: '1000000', storageCost: '0' });
  });

  it('by an abort pays at most 100 times the reference price, and any other the full price', async () => {
    const atHighPrice = (build: (tx: Transaction) => unknown) =>
      node.attempt((tx) => {
        tx.setGasPrice(300_000);
        build(tx);
      });
    const aborted = await atHighPrice((tx) => bench.call(tx, 'fail', tx.pure.u64(1)));
    const overdrawn = await atHighPrice(payTo(newAddress(), 2n ** 63n));
    expect(aborted.effects!.gasUsed.computationCost).toBe('100000000');
    expect(overdrawn.effects!.gasUsed.computationCost).toBe('300000000');
  });

  it('names the limit on the bytes that one transaction writes', async () => {
    const result = await send(node, (await newAccount(node)).signer, (tx) => {
      tx.setGasBudget(90n * SUI);
      const data = tx.pure.vector('u8', new Array(16_000).fill(0));
      bench.call(tx, 'multiply', tx.pure.u64(320), data, tx.pure.address(newAddress()));
    });
    expect(result.effects!.status.error).toMatch(
      /^WrittenObjectsTooLarge \{ current_size: \d+, max_size: 5000000 \}$/,
    );
  });
});

describe('storage', () => {
  it('costs 7,600 MIST a byte, and 99% comes back on deletion', async () => {
    const item = await bench.newItem();
    const rebate = async () =>
      BigInt(
        (await node.client.getObject({ id: item, options: { showStorageRebate: true } })).data!
          .storageRebate!,
      );
    // The ID and an empty vector; the type's tag, address, two names and no arguments; 89 bytes of overhead.
    const size = 33n + (1n + 32n + 10n + 5n + 1n) + 89n;
    expect(await rebate()).toBe(size * 7600n);

    await node.execute((tx) =>
      bench.call(tx, 'fill', tx.object(item), tx.pure.vector('u8', new Array(100).fill(1))),
    );
    expect(await rebate()).toBe((size + 100n) * 7600n);

    const { effects } = await node.execute((tx) => bench.call(tx, 'destroy', tx.object(item)));
    const released = (size + 100n) * 7600n + COIN_STORAGE;
    expect(effects!.gasUsed.storageRebate).toBe(String((released * 99n) / 100n));
    expect(effects!.gasUsed.nonRefundableStorageFee).toBe(String(released / 100n));
  });
});

describe('computation', () => {
  it.each([
    [0n, 1000n],
    [999n, 1000n],
    [1000n, 1000n],
    [1001n, 1010n],
    [1999n, 2000n],
    [20_001n, 20_100n],
    [305_501n, 305_600n],
    [1_005_001n, 1_006_000n],
  ])('of %d units is rounded to %d', (units, charged) => {
    expect(roundComputationUnits(units)).toBe(charged);
  });
});

describe('a dry run', () => {
  it('gives the effects that execution then has, and changes nothing', async () => {
    const { signer, address, coins } = await newAccount(node);
    const tx = new Transaction();
    tx.setSender(address);
    payTo(newAddress(), 5)(tx);
    const before = await refOf(node, coins[0]);
    const dryRun = await node.client.dryRunTransactionBlock({
      transactionBlock: await tx.build({ client: node.client }),
    });
    expect(await refOf(node, coins[0])).toEqual(before);
    expect((await node.execute(tx, signer)).effects).toEqual(dryRun.effects);
  });

  it('makes up a gas coin for a sender who has none', async () => {
    const tx = new Transaction();
    tx.setSender(newAddress());
    tx.setGasPayment([]);
    tx.setGasBudget(SUI);
    payTo(newAddress(), 5)(tx);
    const { effects } = await node.client.dryRunTransactionBlock({
      transactionBlock: await tx.build({ client: node.client }),
    });
    expect(effects.gasObject.reference.objectId).toBe(`0x${'f'.repeat(64)}`);
    expect(effects.gasUsed).toMatchObject({ storageCost: '1976000', storageRebate: '0' });
    expect(effects.dependencies ?? []).toEqual([]);
  });

  it('checks ownership, which dev-inspect does not', async () => {
    const item = await bench.newItem();
    const tx = new Transaction();
    bench.call(tx, 'look', tx.object(item));
    const sender = newAddress();
    const inspected = await node.client.devInspectTransactionBlock({ transactionBlock: tx, sender });
    expect(inspected.results![0].returnValues).toEqual([[[0, 0, 0, 0, 0, 0, 0, 0], 'u64']]);
    tx.setSender(sender);
    await expect(tx.build({ client: node.client })).rejects.toThrow(
      `Object ${item} is owned by account address`,
    );
  });
});
