import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import { graphqlOf, long, PAGE_INFO, useShowcase } from './support.js';

describe('a read in the past', () => {
  const { node, showcase, call, ask, refusal, newItem, versionOf, latestCheckpoint } = useShowcase();

  it('finds an object by version, root version or checkpoint, and none once it is deleted', async () => {
    const id = await newItem(1);
    const [first, checkpoint] = [await versionOf(id), await latestCheckpoint()];
    await newItem(0);
    await node.execute((tx) => call(tx, 'add', [tx.object(id), tx.pure.u64(1)]));
    const second = await versionOf(id);
    await node.execute((tx) => call(tx, 'delete', [tx.object(id)]));
    const value = async (bound: string) =>
      (await ask(`{ object(address: "${id}" ${bound}) { asMoveObject { contents { json } } } }`)).object
        ?.asMoveObject.contents.json.value;

    expect(await value('')).toBeUndefined();
    expect(await value(`version: ${first}`)).toBe('1');
    expect(await value(`version: ${second - 1}`)).toBeUndefined();
    expect(await value(`rootVersion: ${second - 1}`)).toBe('1');
    expect(await value(`rootVersion: ${second}`)).toBe('2');
    expect(await value(`rootVersion: ${second + 1000}`)).toBeUndefined();
    expect(await value(`atCheckpoint: ${checkpoint - 1}`)).toBeUndefined();
    expect(await value(`atCheckpoint: ${checkpoint}`)).toBe('1');
    const { object } = await ask(
      `{ object(address: "${id}", version: ${first}) { objectVersionsAfter { nodes { version } } } }`,
    );
    expect(object.objectVersionsAfter.nodes).toEqual([{ version: second }]);
  });

  it('bounds dynamic fields by the version of their root', async () => {
    const id = await newItem(1);
    const before = await versionOf(id);
    await node.execute((tx) => call(tx, 'add_fields', [tx.object(id), tx.pure.u64(1)]));
    const field = 'dynamicField(name: { literal: "0u64" }) { value { ... on MoveValue { json } } }';
    expect(
      await ask(`{ old: object(address: "${id}", version: ${before}) { ${field} objectAt { ${field} } } }`),
    ).toEqual({
      old: { dynamicField: null, objectAt: { dynamicField: { value: { json: true } } } },
    });
  });

  it.each([
    [
      'object(address: "0x5", version: 1) { dynamicFields { nodes { address } } }',
      /^Cannot paginate owned objects/,
    ],
    [
      'address(address: "0x5", rootVersion: 1) { balances { nodes { totalBalance } } }',
      /^Cannot query balances/,
    ],
    [
      'object(address: "0x5", version: 1, atCheckpoint: 0) { version }',
      /^At most one of a version, a root version, or/,
    ],
    ['object(address: "0x5", atCheckpoint: 99999) { version }', /^Checkpoint 99999 in the future$/],
  ])('refuses %s', async (selection, message) => {
    expect(await refusal(`{ ${selection} }`)).toEqual(['BAD_USER_INPUT', expect.stringMatching(message)]);
  });

  it('gives at each checkpoint what the latest checkpoint gave then', async () => {
    const [, first, second] = node.signers;
    const owner = first.toSuiAddress();
    const view = `
      address(address: "${owner}") {
        objects(first: 50) { nodes { address version contents { json } } }
        last: objects(last: 2) { nodes { address } }
        balances { nodes { coinBalance addressBalance } }
      }
      objects(filter: { type: "${showcase.id}::showcase::Item" }) { nodes { address version } }
      transactions(last: 1) { nodes { digest } }`;
    const seen: [number, unknown][] = [];
    for (const [step, amount] of fc.sample(fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 9 })), {
      seed: 3,
      numRuns: 14,
    })) {
      if (step === 0) await node.fund(owner, amount);
      else if (step === 1) await newItem(amount, owner);
      else {
        await node.execute((tx) => {
          const [coin] = tx.splitCoins(tx.gas, [amount]);
          if (step === 2)
            tx.moveCall({
              target: '0x2::coin::send_funds',
              typeArguments: ['0x2::sui::SUI'],
              arguments: [coin, tx.pure.address(owner)],
            });
          else tx.transferObjects([coin], step === 3 ? owner : second.toSuiAddress());
        }, first);
      }
      seen.push([await latestCheckpoint(), await ask(`{ ${view} }`)]);
    }
    for (const [checkpoint, then] of seen) {
      expect(
        (await ask(`{ checkpoint(sequenceNumber: ${checkpoint}) { query { ${view} } } }`)).checkpoint.query,
      ).toEqual(then);
    }
  });

  it('keeps later pages at the checkpoint of the first, until a revert removes it', async () => {
    const owner = long('0xc0ffee');
    const snapshot = await node.snapshot();
    for (const amount of [30, 20]) await node.fund(owner, amount);
    const query = `query ($after: String) { address(address: "${owner}") { objects(first: 1, after: $after) { nodes { contents { json } } ${PAGE_INFO} } } }`;
    const after = (await ask(query)).address.objects.pageInfo.endCursor;
    await node.fund(owner, 25);
    expect((await ask(query, { after })).address.objects).toMatchObject({
      nodes: [{ contents: { json: { balance: '20' } } }],
      pageInfo: { hasNextPage: false },
    });
    await node.revert(snapshot);
    expect(await refusal(query, { after })).toEqual([
      'BAD_USER_INPUT',
      expect.stringMatching(/in the future$/),
    ]);
  });

  it('shows the Clock at the node’s time', async () => {
    const { timestampMs } = await node.advanceClock(5000);
    const { object, checkpoint } = await ask(
      '{ checkpoint { timestamp } object(address: "0x6") { asMoveObject { contents { json } } } }',
    );
    const clock = Number(object.asMoveObject.contents.json.timestamp_ms);
    expect(clock).toBeGreaterThanOrEqual(Number(timestampMs));
    expect(Date.parse(checkpoint.timestamp)).toBe(clock);
  });
});

describe('with timed checkpoints', () => {
  const node = useNode({ checkpointIntervalMs: 3_600_000 });
  const { ask } = graphqlOf(node);

  it('a transaction shows at once', async () => {
    const { digest, objectId } = await node.fund('0xabc', 7);
    const query = `{
      transaction(digest: "${digest}") { digest }
      object(address: "${objectId}") { address }
      address(address: "0xabc") { balance(coinType: "0x2::sui::SUI") { totalBalance } objects { nodes { address } } }
    }`;
    expect(await ask(query)).toEqual({
      transaction: { digest },
      object: { address: objectId },
      address: { balance: { totalBalance: '7' }, objects: { nodes: [{ address: objectId }] } },
    });
  });
});
