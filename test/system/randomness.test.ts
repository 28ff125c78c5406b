import { expect, onTestFinished, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { startTestNode } from '../support/node.js';

const dice = await compileSources({
  name: 'dice',
  sources: {
    'dice.move': `module dice::dice;
      public struct Rolled has copy, drop { value: u128 }
      entry fun roll(random: &sui::random::Random, ctx: &mut TxContext) {
        sui::event::emit(Rolled { value: random.new_generator(ctx).generate_u128() })
      }`,
  },
});

/** Rolls twice in epoch 0 and once in epoch 1. */
async function play(seed: string) {
  const node = await startTestNode({ seed, startTime: 1000, frozenClock: true });
  onTestFinished(node.close);
  const { packageId } = await node.publishBuilt(dice);
  const roll = async () => {
    const { events } = await node.execute((tx) =>
      tx.moveCall({ target: `${packageId}::dice::roll`, arguments: [tx.object.random()] }),
    );
    return (events![0].parsedJson as { value: string }).value;
  };
  const rolls = [await roll(), await roll()];
  await node.advanceEpoch();
  rolls.push(await roll());
  const { data } = await node.client.queryTransactionBlocks({
    order: 'ascending',
    options: { showInput: true },
  });
  const updates = data
    .map(({ transaction }) => transaction!.data.transaction)
    .filter((kind) => kind.kind === 'RandomnessStateUpdate');
  return { rolls, updates };
}

test('each roll has its own round, and rounds start again with the epoch', async () => {
  const { rolls, updates } = await play('one');
  expect(new Set(rolls).size).toBe(3);
  expect(updates.map(({ epoch, randomness_round }) => [epoch, randomness_round])).toEqual([
    ['0', '0'],
    ['0', '1'],
    ['1', '0'],
  ]);
  expect(new Set(updates.map(({ random_bytes }) => String(random_bytes))).size).toBe(3);
});

test('the seed decides the randomness', async () => {
  const [first, again, other] = [await play('one'), await play('one'), await play('two')];
  expect(again).toEqual(first);
  expect(other.updates[0].random_bytes).not.toEqual(first.updates[0].random_bytes);
});
