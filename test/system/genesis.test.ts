import { deriveObjectID, normalizeSuiAddress } from '@mysten/sui/utils';
import { expect, onTestFinished, test } from 'vitest';
import { startTestNode, useNode } from '../support/node.js';
import { DAY_MS, SUI } from './support.js';

const START = 1_700_000_000_000;
const node = useNode({ startTime: START, frozenClock: true });

async function genesisTransaction() {
  const { transactions } = await node.client.getCheckpoint({ id: '0' });
  return node.client.getTransactionBlock({
    digest: transactions[0],
    options: { showInput: true, showEffects: true, showEvents: true },
  });
}

test('the first transaction creates everything at version 1, for free', async () => {
  const { transaction, effects, events } = await genesisTransaction();
  expect(transaction!.data).toMatchObject({
    sender: normalizeSuiAddress('0x0'),
    transaction: { kind: 'Genesis' },
  });
  expect(new Set(effects!.created!.map(({ reference }) => Number(reference.version)))).toEqual(new Set([1]));
  expect(effects!.created!.map(({ reference }) => reference.objectId)).toEqual(
    expect.arrayContaining(['0x1', '0x2', '0x3'].map((id) => normalizeSuiAddress(id))),
  );
  expect(Object.values(effects!.gasUsed)).toEqual(['0', '0', '0', '0']);
  expect(events).toEqual([]);
});

test.each([
  ['0x5', '0x3::sui_system::SuiSystemState'],
  ['0x6', '0x2::clock::Clock'],
  ['0x7', '0x2::authenticator_state::AuthenticatorState'],
  ['0x8', '0x2::random::Random'],
  ['0xa', '0x2::address_alias::AddressAliasState'],
  ['0xc', '0x2::coin_registry::CoinRegistry'],
  ['0xd', '0x2::display_registry::DisplayRegistry'],
  ['0x403', '0x2::deny_list::DenyList'],
  ['0xacc', '0x2::accumulator::AccumulatorRoot'],
])('%s is a shared %s', async (id, type) => {
  const { data } = await node.client.getObject({ id, options: { showType: true, showOwner: true } });
  expect(data).toMatchObject({ type, owner: { Shared: { initial_shared_version: 1 } } });
});

test('SUI has its metadata and its place in the registry', async () => {
  const coinType = '0x2::sui::SUI';
  const facts = { decimals: 9, name: 'Sui', symbol: 'SUI', description: '' };
  expect(await node.client.getCoinMetadata({ coinType })).toMatchObject(facts);
  const id = deriveObjectID('0xc', `0x2::coin_registry::CurrencyKey<${coinType}>`, Uint8Array.of(0));
  expect(await node.call('suix_getCurrency', coinType)).toMatchObject({ id, ...facts });
  expect(await node.client.getTotalSupply({ coinType })).toEqual({ value: String(10_000_000_000n * SUI) });
});

test("the system state starts with one validator and the parameters of Sui's local network", async () => {
  const state = await node.client.getLatestSuiSystemState();
  expect(state).toMatchObject({
    epoch: '0',
    systemStateVersion: '2',
    epochStartTimestampMs: String(START),
    epochDurationMs: String(DAY_MS),
    referenceGasPrice: '1000',
    safeMode: false,
    maxValidatorCount: '150',
    minValidatorJoiningStake: String(30_000_000n * SUI),
    validatorLowStakeGracePeriod: '7',
    stakeSubsidyCurrentDistributionAmount: String(1_000_000n * SUI),
    stakeSubsidyPeriodLength: '10',
    stakeSubsidyDecreaseRate: 1000,
    activeValidators: [
      { votingPower: '10000', gasPrice: '1000', commissionRate: '200', stakingPoolActivationEpoch: '0' },
    ],
  });
  expect(await node.client.getCommitteeInfo()).toEqual({
    epoch: '0',
    validators: [[state.activeValidators[0].protocolPubkeyBytes, '10000']],
  });
  const { data } = await node.client.getObject({ id: '0x6', options: { showContent: true } });
  expect(data!.content).toMatchObject({ fields: { timestamp_ms: String(START) } });
});

test('the chain identifier follows from the seed, not from the times', async () => {
  const later = await startTestNode({ startTime: START + 1, epochDurationMs: 3_600_000 });
  const reseeded = await startTestNode({ seed: 'another' });
  onTestFinished(async () => void (await Promise.all([later.close(), reseeded.close()])));
  const identifier = await node.client.getChainIdentifier();
  expect(await later.client.getChainIdentifier()).toBe(identifier);
  expect(await reseeded.client.getChainIdentifier()).not.toBe(identifier);
  expect((await later.client.getLatestSuiSystemState()).epochDurationMs).toBe('3600000');
});
