import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { beforeEach, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { addStake, callSystem, firstValidator, passDay, SUI, withdrawStake } from './support.js';

const node = useNode({ frozenClock: true });
beforeEach(async () => void (await node.reset()));

const PRINCIPAL = 100n * SUI;

async function stake() {
  const validator = await firstValidator(node);
  const response = await node.execute(addStake(validator.suiAddress, PRINCIPAL));
  return { validator, response, id: response.createdId('::staking_pool::StakedSui') };
}

async function stakeStatus(id: string) {
  const [{ stakes }] = await node.client.getStakesByIds({ stakedSuiIds: [id] });
  return stakes[0];
}

async function poolRate() {
  const { stakingPoolSuiBalance, poolTokenBalance } = await firstValidator(node);
  return { sui: BigInt(stakingPoolSuiBalance), tokens: BigInt(poolTokenBalance) };
}

/** A stake that was active for two subsidised epochs, and its reward by the formula of Sui's documentation. */
async function matureStake() {
  const staked = await stake();
  await passDay(node);
  const bought = await poolRate();
  await passDay(node);
  await passDay(node);
  const sold = await poolRate();
  const tokens = (PRINCIPAL * bought.tokens) / bought.sui;
  return { ...staked, tokens, reward: (tokens * sold.sui) / sold.tokens - PRINCIPAL };
}

test('a stake is pending until the next epoch', async () => {
  const { validator, response, id } = await stake();
  const owner = node.accounts[0].address;
  expect(response.events).toMatchObject([
    {
      type: '0x3::validator::StakingRequestEvent',
      transactionModule: 'sui_system',
      parsedJson: {
        pool_id: validator.stakingPoolId,
        validator_address: validator.suiAddress,
        staker_address: owner,
        epoch: '0',
        amount: String(PRINCIPAL),
      },
    },
  ]);
  const listed = {
    stakedSuiId: id,
    stakeRequestEpoch: '0',
    stakeActiveEpoch: '1',
    principal: String(PRINCIPAL),
  };
  expect(await node.client.getStakes({ owner })).toEqual([
    {
      validatorAddress: validator.suiAddress,
      stakingPool: validator.stakingPoolId,
      stakes: [{ ...listed, status: 'Pending' }],
    },
  ]);
  expect((await firstValidator(node)).pendingStake).toBe(String(PRINCIPAL));

  await node.advanceEpoch();
  expect(await stakeStatus(id)).toEqual({ ...listed, status: 'Active', estimatedReward: '0' });
  expect((await firstValidator(node)).pendingStake).toBe('0');
});

test('a stake is withdrawn with its rewards', async () => {
  const { id, reward } = await matureStake();
  // Two subsidies of a million SUI, less 2% commission, on five billion SUI.
  expect(Number(reward) / Number(PRINCIPAL)).toBeCloseTo((2 * 0.98e6) / 5e9, 6);
  const { estimatedReward } = (await stakeStatus(id)) as { estimatedReward: string };
  expect(Math.abs(Number(BigInt(estimatedReward) - reward))).toBeLessThanOrEqual(2);

  const withdrawal = await node.execute(withdrawStake(id));
  expect(withdrawal.events![0].parsedJson).toMatchObject({
    stake_activation_epoch: '1',
    unstaking_epoch: '3',
    principal_amount: String(PRINCIPAL),
    reward_amount: String(reward),
  });
  const { data } = await node.client.getObject({
    id: withdrawal.createdId('Coin'),
    options: { showContent: true },
  });
  expect(data!.content).toMatchObject({ fields: { balance: String(PRINCIPAL + reward) } });
  expect((await stakeStatus(id)).status).toBe('Unstaked');
});

test('dev-inspect gives the exact reward', async () => {
  const { id, reward } = await matureStake();
  const tx = new Transaction();
  callSystem(tx, 'calculate_rewards', tx.object(id));
  const { results } = await node.client.devInspectTransactionBlock({
    transactionBlock: tx,
    sender: node.accounts[0].address,
  });
  expect(bcs.u64().parse(Uint8Array.from(results![0].returnValues![0][0]))).toBe(String(reward));
});

test('a stake made fungible redeems for the same amount', async () => {
  const { id, tokens, reward } = await matureStake();
  const { events } = await node.execute((tx) => {
    const fungible = callSystem(tx, 'convert_to_fungible_staked_sui', tx.object(id));
    const coin = tx.moveCall({
      target: '0x2::coin::from_balance',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [callSystem(tx, 'redeem_fungible_staked_sui', fungible)],
    });
    tx.transferObjects([coin], node.accounts[0].address);
  });
  expect(events!.map(({ parsedJson }) => parsedJson)).toMatchObject([
    { staked_sui_principal_amount: String(PRINCIPAL), fungible_staked_sui_amount: String(tokens) },
    { fungible_staked_sui_amount: String(tokens), sui_amount: String(PRINCIPAL + reward) },
  ]);
});

test('the yield is that of a daily subsidy, compounded', async () => {
  await passDay(node);
  await passDay(node);
  const { apys } = await node.client.getValidatorsApy();
  expect(apys[0].apy).toBeCloseTo((1 + 0.98e6 / 5e9) ** 365 - 1, 3);
});

test('less than one SUI, and an address that is no validator, abort in validator_set', async () => {
  const errorOf = async (validator: string, amount: bigint) =>
    (await node.attempt(addStake(validator, amount))).effects!.status.error;
  const { suiAddress } = await firstValidator(node);
  expect(await errorOf(suiAddress, SUI - 1n)).toMatch(
    /Identifier\("validator_set"\).*Some\("request_add_stake"\) }, 10\) in command 1/,
  );
  expect(await errorOf(node.accounts[1].address, SUI)).toMatch(
    /Identifier\("validator_set"\).*, 4\) in command 1/,
  );
});
