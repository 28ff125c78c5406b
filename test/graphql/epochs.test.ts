import { describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import { graphqlOf } from './support.js';

const START = Date.parse('2025-01-02T03:04:05Z');
const node = useNode({ startTime: START, frozenClock: true });
const { ask, refusal } = graphqlOf(node);

describe('an epoch', () => {
  it('has closing figures only once it has ended', async () => {
    const figures =
      'epochId startTimestamp endTimestamp totalGasFees fundInflow fundOutflow netInflow totalCheckpoints totalTransactions';
    const { effects } = await node.execute((tx) => tx.transferObjects([tx.splitCoins(tx.gas, [1])], '0x1'));
    const { computationCost, storageCost, storageRebate } = effects!.gasUsed;
    expect((await ask(`{ epoch { ${figures} } }`)).epoch).toMatchObject({
      epochId: 0,
      startTimestamp: '2025-01-02T03:04:05Z',
      endTimestamp: null,
      totalGasFees: null,
    });
    await node.advanceClock(1500);
    const { checkpoint } = await node.advanceEpoch();
    const last = await node.client.getCheckpoint({ id: String(checkpoint) });
    const { multiGetEpochs, epoch } = await ask(
      `{ multiGetEpochs(keys: [0, 2]) { ${figures} } epoch { ${figures} } }`,
    );
    expect(multiGetEpochs).toEqual([
      {
        epochId: 0,
        startTimestamp: '2025-01-02T03:04:05Z',
        endTimestamp: '2025-01-02T03:04:06.500Z',
        totalGasFees: computationCost,
        fundInflow: storageCost,
        fundOutflow: storageRebate,
        netInflow: String(BigInt(storageCost) - BigInt(storageRebate)),
        totalCheckpoints: Number(checkpoint) + 1,
        totalTransactions: Number(last.networkTotalTransactions),
      },
      null,
    ]);
    expect(epoch).toMatchObject({
      epochId: 1,
      startTimestamp: '2025-01-02T03:04:06.500Z',
      totalCheckpoints: 0,
      totalTransactions: 0,
    });
  });

  it('is the current one as of the checkpoint in view', async () => {
    await node.advanceEpoch();
    const { checkpoint } = await ask(
      '{ checkpoint(sequenceNumber: 1) { query { epoch { epochId endTimestamp } epochs { nodes { epochId } } } } }',
    );
    expect(checkpoint.query).toEqual({
      epoch: { epochId: 0, endTimestamp: null },
      epochs: { nodes: [{ epochId: 0 }] },
    });
  });

  it('has the validators of the system state', async () => {
    const { activeValidators, epoch: current } = await node.client.getLatestSuiSystemState();
    const { epoch } = await ask(
      '{ epoch { systemState { json } validatorSet { activeValidators { nodes { atRisk contents { json } } } } } }',
    );
    expect(epoch.systemState.json.epoch).toBe(current);
    expect(epoch.validatorSet.activeValidators.nodes).toMatchObject(
      activeValidators.map(({ suiAddress }) => ({
        atRisk: 0,
        contents: { json: { metadata: { sui_address: suiAddress } } },
      })),
    );
  });
});

describe('a checkpoint', () => {
  it('is found by number or digest, and agrees with JSON-RPC', async () => {
    const expected = await node.client.getCheckpoint({ id: '1' });
    const { checkpoint } = await ask(
      `{ checkpoint(digest: "${expected.digest}") { sequenceNumber previousCheckpointDigest transactions { nodes { digest } } } }`,
    );
    expect(checkpoint).toEqual({
      sequenceNumber: 1,
      previousCheckpointDigest: expected.previousDigest,
      transactions: { nodes: expected.transactions.map((digest) => ({ digest })) },
    });
    expect(await ask('{ checkpoint(sequenceNumber: 99999) { digest } }')).toEqual({ checkpoint: null });
    expect(
      (await refusal(`{ checkpoint(sequenceNumber: 1, digest: "${expected.digest}") { digest } }`))[0],
    ).toBe('BAD_USER_INPUT');
  });
});

describe('the protocol config', () => {
  it('gives the settings that it has, and an error for others', async () => {
    expect(await ask('{ protocolConfigs { config(key: "max_tx_size_bytes") { value } } }')).toEqual({
      protocolConfigs: { config: { value: '131072' } },
    });
    for (const query of [
      '{ protocolConfigs { config(key: "consensus_gc_depth") { value } } }',
      '{ protocolConfigs(version: 1) { configs { key } } }',
    ]) {
      expect((await refusal(query))[0]).toBe('FEATURE_UNAVAILABLE');
    }
  });
});
