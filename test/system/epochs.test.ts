import { Transaction } from '@mysten/sui/transactions';
import { beforeEach, expect, test } from 'vitest';
import { ChainNode } from '../../src/node/node.js';
import { changeEpoch } from '../../src/node/system/index.js';
import { SUI_SYSTEM } from '../../src/types/address.js';
import { NO_GAS } from '../../src/types/effects.js';
import { useNode } from '../support/node.js';
import { addStake, callSystem, DAY_MS, firstValidator, latestEvent, passDay, SUI } from './support.js';

const START = 1_700_000_000_000;
const SYSTEM_EVENT = '0x3::sui_system_state_inner::SystemEpochInfoEvent';
const VALIDATOR_EVENT = '0x3::validator_set::ValidatorEpochInfoEventV2';

const node = useNode({ startTime: START, frozenClock: true });
beforeEach(async () => void (await node.reset()));

async function spendGas() {
  const { effects } = await node.execute((tx) =>
    tx.transferObjects([tx.splitCoins(tx.gas, [1])], node.accounts[1].address),
  );
  return effects!.gasUsed;
}

async function runAsValidator(build: (tx: Transaction) => unknown) {
  const { suiAddress } = await firstValidator(node);
  await node.fund(suiAddress, 10n * SUI);
  const tx = new Transaction();
  build(tx);
  await node.runAs(suiAddress, tx);
}

test("an epoch ends with Sui's transaction and events, which account for its fees", async () => {
  const before = await node.client.getLatestSuiSystemState();
  const gas = await spendGas();
  await passDay(node);

  const { data } = await node.client.queryTransactionBlocks({
    order: 'descending',
    limit: 1,
    options: { showInput: true, showEvents: true },
  });
  expect(data[0].transaction!.data.transaction).toMatchObject({
    kind: 'EndOfEpochTransaction',
    transactions: [
      {
        ChangeEpoch: {
          epoch: '1',
          storage_charge: gas.storageCost,
          computation_charge: gas.computationCost,
          storage_rebate: gas.storageRebate,
          epoch_start_timestamp_ms: String(START + DAY_MS),
        },
      },
    ],
  });

  const rewards = 1_000_000n * SUI + BigInt(gas.computationCost);
  const totalStake = String(BigInt(before.totalStake) + rewards);
  expect(data[0].events).toMatchObject([
    {
      type: '0x3::validator::StakingRequestEvent',
      parsedJson: { epoch: '0', amount: String(rewards / 50n) },
    },
    {
      type: VALIDATOR_EVENT,
      parsedJson: {
        epoch: '1',
        stake: totalStake,
        voting_power: '10000',
        pool_staking_reward: String(rewards),
        storage_fund_staking_reward: '0',
        tallying_rule_global_score: '1',
      },
    },
    {
      type: SYSTEM_EVENT,
      parsedJson: {
        epoch: '1',
        reference_gas_price: '1000',
        total_stake: totalStake,
        storage_charge: gas.storageCost,
        storage_fund_balance: gas.storageCost,
        stake_subsidy_amount: String(1_000_000n * SUI),
        total_gas_fees: gas.computationCost,
        total_stake_rewards_distributed: String(rewards),
        leftover_storage_fund_inflow: '0',
      },
    },
  ]);
  expect(await node.client.getLatestSuiSystemState()).toMatchObject({
    epoch: '1',
    epochStartTimestampMs: String(START + DAY_MS),
    totalStake,
    storageFundTotalObjectStorageRebates: gas.storageCost,
  });
});

test('an epoch that is cut short earns no subsidy', async () => {
  await node.advanceClock(DAY_MS - 1);
  await node.advanceEpoch();
  expect((await latestEvent(node, SYSTEM_EVENT)).stake_subsidy_amount).toBe('0');
});

test('the subsidy falls by a tenth after ten payments', async () => {
  for (let day = 0; day < 11; day++) await passDay(node);
  expect((await latestEvent(node, SYSTEM_EVENT)).stake_subsidy_amount).toBe(String(900_000n * SUI));
});

test("the validator's quote is the next epoch's reference gas price", async () => {
  const { operationCapId } = await firstValidator(node);
  await runAsValidator((tx) =>
    callSystem(tx, 'request_set_gas_price', tx.object(operationCapId), tx.pure.u64(750)),
  );
  expect(await node.client.getReferenceGasPrice()).toBe(1000n);
  await node.advanceEpoch();
  expect(await node.client.getReferenceGasPrice()).toBe(750n);
  expect((await spendGas()).computationCost).toBe('750000');
});

test('when the last validator leaves, epochs go on in safe mode and fees pile up', async () => {
  await runAsValidator((tx) => callSystem(tx, 'request_remove_validator'));
  await node.advanceEpoch();
  const first = await node.client.getLatestSuiSystemState();
  expect(first).toMatchObject({ epoch: '1', safeMode: true, activeValidators: [{ votingPower: '10000' }] });

  const gas = (await node.execute(addStake(first.activeValidators[0].suiAddress, SUI))).effects!.gasUsed;
  await passDay(node);
  const plus = (sum: string, fee: string) => String(BigInt(sum) + BigInt(fee));
  expect(await node.client.getLatestSuiSystemState()).toMatchObject({
    epoch: '2',
    safeMode: true,
    epochStartTimestampMs: String(START + DAY_MS),
    safeModeComputationRewards: plus(first.safeModeComputationRewards, gas.computationCost),
    safeModeStorageRewards: plus(first.safeModeStorageRewards, gas.storageCost),
    safeModeStorageRebates: plus(first.safeModeStorageRebates, gas.storageRebate),
    safeModeNonRefundableStorageFee: plus(first.safeModeNonRefundableStorageFee, gas.nonRefundableStorageFee),
  });
});

test('a failure outside Move code is thrown, not hidden by safe mode', () => {
  const { ledger, epoch } = new ChainNode();
  const withoutSystemPackage = {
    getObject: (id: string) => (id === SUI_SYSTEM ? undefined : ledger.getObject(id)),
    getTombstone: () => undefined,
  };
  expect(() => changeEpoch(withoutSystemPackage, epoch, { gas: NO_GAS, timestampMs: 0 })).toThrow(/0x0*3/);
});
