import { fromBase58, toHex } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { allPages, UNKNOWN_DIGEST } from './showcase.js';

const node = useNode({ frozenClock: true });

describe('checkpoints', () => {
  test('are chained by digest, and come in pages in both orders', async () => {
    await node.advanceEpoch();
    await node.createCheckpoint(3);
    const pages = (descendingOrder: boolean) =>
      allPages((cursor) => node.client.getCheckpoints({ cursor, limit: 2, descendingOrder }));
    const all = await pages(false);
    expect(all.at(-1)!.sequenceNumber).toBe(await node.client.getLatestCheckpointSequenceNumber());
    expect(all.map(({ previousDigest }) => previousDigest)).toEqual([
      undefined,
      ...all.slice(0, -1).map(({ digest }) => digest),
    ]);
    expect(await pages(true)).toEqual(all.toReversed());
    expect(await node.client.getCheckpoint({ id: all[2].digest })).toEqual(all[2]);
    expect(await node.client.getChainIdentifier()).toBe(toHex(fromBase58(all[0].digest).slice(0, 4)));

    const { validators } = await node.client.getCommitteeInfo({ epoch: '1' });
    expect(all.find(({ endOfEpochData }) => endOfEpochData)).toMatchObject({
      epoch: '0',
      endOfEpochData: { nextEpochCommittee: validators },
    });
    expect(validators.reduce((sum, [, power]) => sum + Number(power), 0)).toBe(10_000);
  });

  test('repeat the latest for a cursor at the end, as on Sui', async () => {
    const latest = await node.client.getLatestCheckpointSequenceNumber();
    expect(await node.client.getCheckpoints({ cursor: latest, descendingOrder: false })).toMatchObject({
      data: [{ sequenceNumber: latest }],
      nextCursor: null,
    });
  });

  test.each([
    ['sui_getCheckpoint', ['999'], 'Verified checkpoint not found for sequence number: 999'],
    ['sui_getCheckpoint', [UNKNOWN_DIGEST], `Verified checkpoint not found for digest: ${UNKNOWN_DIGEST}`],
    ['sui_getCheckpoints', [null, 101, false], 'Page size limit 101 exceeds max limit 100'],
    ['suix_getCommitteeInfo', ['999'], 'Missing committee information for epoch 999'],
    ['sui_getProtocolConfig', ['999'], 'Unsupported protocol version requested'],
  ])('%s %j is refused', async (method, params, message) => {
    await expect(node.call(method, ...params)).rejects.toThrow(message);
  });
});

test('the system state and the protocol configuration agree', async () => {
  const [system, config] = [
    await node.client.getLatestSuiSystemState(),
    await node.client.getProtocolConfig(),
  ];
  expect(system).toMatchObject({
    protocolVersion: config.protocolVersion,
    referenceGasPrice: '1000',
    safeMode: false,
  });
  expect(config.attributes).toMatchObject({
    max_tx_size_bytes: { u64: '131072' },
    max_gas_payment_objects: { u32: '256' },
  });
});

test('a stake is pending, then active with a reward, then unstaked', async () => {
  const owner = node.accounts[0].address;
  const {
    epoch,
    activeValidators: [validator],
  } = await node.client.getLatestSuiSystemState();
  const system = (name: string) => `0x3::sui_system::${name}`;
  const { createdId } = await node.execute((tx) =>
    tx.moveCall({
      target: system('request_add_stake'),
      arguments: [
        tx.object.system(),
        tx.splitCoins(tx.gas, [100_000_000_000]),
        tx.pure.address(validator.suiAddress),
      ],
    }),
  );
  const stakedSuiId = createdId('::StakedSui');
  const stake = {
    stakedSuiId,
    principal: '100000000000',
    stakeRequestEpoch: epoch,
    stakeActiveEpoch: String(Number(epoch) + 1),
  };
  const inPool = (status: object) => [
    {
      validatorAddress: validator.suiAddress,
      stakingPool: validator.stakingPoolId,
      stakes: [{ ...stake, ...status }],
    },
  ];
  expect(await node.client.getStakes({ owner })).toEqual(inPool({ status: 'Pending' }));

  await node.advanceEpoch();
  await node.advanceClock(86_400_000);
  await node.advanceEpoch();
  expect(await node.client.getStakes({ owner })).toEqual(
    inPool({ status: 'Active', estimatedReward: expect.stringMatching(/^[1-9]/) }),
  );

  await node.execute((tx) =>
    tx.moveCall({
      target: system('request_withdraw_stake'),
      arguments: [tx.object.system(), tx.object(stakedSuiId)],
    }),
  );
  expect(await node.client.getStakes({ owner })).toEqual([]);
  expect(await node.client.getStakesByIds({ stakedSuiIds: [stakedSuiId] })).toEqual(
    inPool({ status: 'Unstaked' }),
  );
  await expect(node.client.getStakesByIds({ stakedSuiIds: ['0xdead'] })).rejects.toThrow(
    'Could not find the referenced object',
  );
});

describe('without a name service', () => {
  test.each(['example.sui', '@example', 'sub.inner@example', 'a-1*sui'])(
    '%s resolves to nothing',
    async (name) => {
      expect(await node.call('suix_resolveNameServiceAddress', name)).toBeNull();
    },
  );

  test.each([
    ['sui', 'Domain must contain at least one label'],
    ['a@b@c', 'Domain must include only one separator'],
    ['-a.sui', 'Hyphens are not allowed as the first or last character'],
    ['A.sui', 'Only lowercase letters, numbers, and hyphens are allowed'],
    ['.sui', 'String length: 0 outside of valid range: [1, 63]'],
  ])('%s is malformed', async (name, reason) => {
    await expect(node.call('suix_resolveNameServiceAddress', name)).rejects.toThrow(
      `Name Service: ${reason}`,
    );
  });
});

test('the protocol config shows as on what both mainnet and this node have', async () => {
  expect((await node.client.getProtocolConfig()).featureFlags).toMatchObject({
    enable_authenticated_event_streams: true,
    zklogin_auth: true,
    accept_zklogin_in_multisig: true,
    enable_allowances: false,
  });
});
