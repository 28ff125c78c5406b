import type { Transaction } from '@mysten/sui/transactions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { addStake, callSystem, firstValidator, passDay, SUI, withdrawStake } from './support.js';

const ACCOUNTS = 2;
const SUI_TYPE = '0x2::sui::SUI';
const node = useNode({ accounts: ACCOUNTS, frozenClock: true });

const sum = (values: (string | bigint)[]) =>
  values.reduce<bigint>((total, value) => total + BigInt(value), 0n);

/** Every live object, found as an indexer finds them: through the effects of all transactions. */
async function liveObjects() {
  const ids = new Set<string>();
  for (let cursor: string | null | undefined, more = true; more; ) {
    const page = await node.client.queryTransactionBlocks({ cursor, options: { showEffects: true } });
    for (const { effects } of page.data)
      for (const each of effects!.created ?? []) ids.add(each.reference.objectId);
    [cursor, more] = [page.nextCursor, page.hasNextPage];
  }
  const options = { showType: true, showContent: true, showStorageRebate: true };
  const wanted = [...ids].filter((id) => BigInt(id) > 3n);
  const objects = [];
  while (wanted.length > 0)
    objects.push(...(await node.client.multiGetObjects({ ids: wanted.splice(0, 50), options })));
  return objects.flatMap(({ data }) => (data ? [data] : []));
}

function suiHeldBy({ type, content }: { type?: string | null; content?: any }): string {
  if (type === `0x2::coin::Coin<${SUI_TYPE}>`) return content.fields.balance;
  if (type === '0x3::staking_pool::StakedSui') return content.fields.principal;
  if (type?.includes('::FungibleStakedSuiData>')) return content.fields.value.fields.principal;
  if (type?.includes('::accumulator::U128>')) return content.fields.value.fields.value;
  return '0';
}

async function expectConservation() {
  const objects = await liveObjects();
  const system = await node.client.getLatestSuiSystemState();
  const checkpoint = await node.client.getCheckpoint({
    id: await node.client.getLatestCheckpointSequenceNumber(),
  });
  // The fees of the running epoch are in no object until it ends.
  const fee = (name: keyof typeof checkpoint.epochRollingGasCostSummary) =>
    checkpoint.epoch === system.epoch ? BigInt(checkpoint.epochRollingGasCostSummary[name]) : 0n;
  const storage =
    BigInt(system.storageFundTotalObjectStorageRebates) + fee('storageCost') - fee('storageRebate');

  expect(system.safeMode).toBe(false);
  expect(
    sum([
      ...objects.map(suiHeldBy),
      system.stakeSubsidyBalance,
      system.activeValidators[0].rewardsPool,
      system.storageFundNonRefundableBalance,
      storage,
      fee('computationCost'),
    ]),
  ).toBe(10_000_000_000n * SUI);
  expect(sum(objects.map(({ storageRebate }) => storageRebate!))).toBe(
    storage - fee('nonRefundableStorageFee'),
  );
}

interface Step {
  action: keyof typeof ACTIONS;
  actor: number;
  other: number;
  amount: bigint;
}

const addressOf = (account: number) => node.accounts[account].address;
const send = ({ actor }: Step, build: (tx: Transaction) => unknown) =>
  node.execute(build, node.signers[actor]);
const call = (tx: Transaction, target: string, ...args: any[]) =>
  tx.moveCall({ target, typeArguments: [SUI_TYPE], arguments: args });

async function withOwned(step: Step, StructType: string, build: (tx: Transaction, id: string) => unknown) {
  const { data } = await node.client.getOwnedObjects({
    owner: addressOf(step.actor),
    filter: { StructType },
  });
  if (data.length === 0) return;
  // Some fail, as a pending stake does on becoming fungible. They must conserve SUI too.
  await node.attempt((tx) => build(tx, data[0].data!.objectId), node.signers[step.actor]);
}

const ACTIONS = {
  transfer: (step: Step) =>
    send(step, (tx) => tx.transferObjects([tx.splitCoins(tx.gas, [step.amount])], addressOf(step.other))),
  store: (step: Step) =>
    send(step, (tx) => tx.transferObjects([tx.moveCall({ target: '0x2::bag::new' })], addressOf(step.actor))),
  release: (step: Step) =>
    withOwned(step, '0x2::bag::Bag', (tx, id) =>
      tx.moveCall({ target: '0x2::bag::destroy_empty', arguments: [tx.object(id)] }),
    ),
  stake: async (step: Step) => send(step, addStake((await firstValidator(node)).suiAddress, step.amount)),
  unstake: (step: Step) => withOwned(step, '0x3::staking_pool::StakedSui', (tx, id) => withdrawStake(id)(tx)),
  convert: (step: Step) =>
    withOwned(step, '0x3::staking_pool::StakedSui', (tx, id) =>
      tx.transferObjects(
        [callSystem(tx, 'convert_to_fungible_staked_sui', tx.object(id))],
        addressOf(step.actor),
      ),
    ),
  redeem: (step: Step) =>
    withOwned(step, '0x3::staking_pool::FungibleStakedSui', (tx, id) => {
      const payout = callSystem(tx, 'redeem_fungible_staked_sui', tx.object(id));
      call(tx, '0x2::balance::send_funds', payout, tx.pure.address(addressOf(step.other)));
    }),
  deposit: (step: Step) =>
    send(step, (tx) =>
      call(
        tx,
        '0x2::coin::send_funds',
        tx.splitCoins(tx.gas, [step.amount]),
        tx.pure.address(addressOf(step.other)),
      ),
    ),
  async withdraw(step: Step) {
    const { fundsInAddressBalance = '0' } = await node.client.getBalance({ owner: addressOf(step.actor) });
    const funds = BigInt(fundsInAddressBalance);
    if (funds === 0n) return;
    await send(step, (tx) => {
      const withdrawal = tx.withdrawal({ amount: funds < step.amount ? funds : step.amount });
      tx.transferObjects([call(tx, '0x2::coin::redeem_funds', withdrawal)], addressOf(step.other));
    });
  },
  fund: (step: Step) => node.fund(addressOf(step.other), step.amount),
  shortEpoch: () => node.advanceEpoch(),
  fullEpoch: () => passDay(node),
};

const account = fc.nat(ACCOUNTS - 1);
const anyStep = fc.record({
  action: fc.constantFrom(...(Object.keys(ACTIONS) as Step['action'][])),
  actor: account,
  other: account,
  amount: fc.bigInt(SUI, 9n * SUI),
});

test('ten billion SUI exist at genesis', expectConservation);

test('SUI is conserved, and the storage fund equals the rebates of all objects', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyStep, { minLength: 40, maxLength: 40 }), async (steps) => {
      await node.reset();
      for (const step of steps) await ACTIONS[step.action](step);
      await expectConservation();
      await passDay(node);
      await expectConservation();
    }),
    { seed: 2024, numRuns: 5, endOnFailure: true },
  );
});
