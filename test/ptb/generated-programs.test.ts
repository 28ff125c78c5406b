import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Block, changesOf, SUI_COIN, usePrograms } from '../support/programs.js';

const programs = usePrograms();
const { node, type } = programs;

type Kind = 'item' | 'box' | 'coin';
type Step = [
  name: string,
  takes: Kind[],
  keeps: number,
  gives: Kind | undefined,
  add: (tx: Block, args: any[]) => any,
];

/** The first `keeps` arguments are borrowed, and the others consumed. */
const STEPS: Step[] = [
  ['new', [], 0, 'item', (tx) => tx.call('items::new', [1])],
  ['set', ['item'], 1, undefined, (tx, [a]) => tx.call('items::set', [a, 2])],
  ['destroy', ['item'], 0, undefined, (tx, args) => tx.call('items::destroy', args)],
  ['wrap', ['item'], 0, 'box', (tx, args) => tx.call('items::wrap', args)],
  ['unwrap', ['box'], 0, 'item', (tx, args) => tx.call('items::unwrap', args)],
  ['add child', ['item', 'item'], 1, undefined, (tx, [a, b]) => tx.call('items::add_child', [a, 0, b])],
  ['remove child', ['item'], 1, 'item', (tx, [a]) => tx.call('items::remove_child', [a, 0])],
  [
    'add field',
    ['item', 'coin'],
    1,
    undefined,
    (tx, [a, b]) => tx.call('items::add_field', [a, 1, b], SUI_COIN),
  ],
  ['remove field', ['item'], 1, 'coin', (tx, [a]) => tx.call('items::remove_field', [a, 1], SUI_COIN)],
  ['split', [], 0, 'coin', (tx) => tx.splitCoins(tx.gas, [5])],
  ['merge', ['coin'], 0, undefined, (tx, args) => tx.mergeCoins(tx.gas, args)],
  [
    'vector',
    ['item'],
    0,
    undefined,
    (tx, elements) => tx.call('items::destroy_all', [tx.makeMoveVec({ elements })]),
  ],
  [
    'share',
    ['item'],
    0,
    undefined,
    (tx, args) => tx.call('0x2::transfer::public_share_object', args, type('items::Item')),
  ],
];

const stepArbitrary = fc.record({
  step: fc.nat(STEPS.length - 1),
  pick: fc.nat(7),
  /** Leaves a consumed value available, so that a later step may use it after its move. */
  isCareless: fc.integer({ min: 0, max: 19 }).map((roll) => roll === 0),
});

// The node also checks that each one conserves SUI, and closing it fails the test if one did not.
test('a generated program has the effects of its dry run, with each object in one list', async () => {
  const sender = node.accounts[0].address;
  let successes = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(stepArbitrary, { minLength: 3, maxLength: 12 }), async (steps) => {
      const made = await programs.run((tx) => {
        const parent = tx.call('items::new', [0]);
        tx.call('items::add_child', [parent, 0, tx.call('items::new', [0])]);
        tx.call('items::add_field', [parent, 1, tx.splitCoins(tx.gas, [9])], SUI_COIN);
        tx.keep(parent, tx.call('items::wrap', [tx.call('items::new', [0])]));
      });
      const owned = made.effects!.created!.filter(({ owner }) => (owner as any).AddressOwner === sender);
      const box = made.createdId('::Box');
      const tx = await programs.block((block) => {
        const pool: Record<Kind, any[]> = { item: [], box: [], coin: [] };
        for (const { reference } of owned) {
          pool[reference.objectId === box ? 'box' : 'item'].push(block.objectRef(reference));
        }
        for (const { step, pick, isCareless } of steps) {
          const [, takes, keeps, gives, add] = STEPS[step];
          if (takes.some((kind) => pool[kind].length === 0)) continue;
          const args = takes.map((kind, index) => pool[kind][(pick + index) % pool[kind].length]);
          takes.forEach((kind, index) => {
            if (index >= keeps && !isCareless) pool[kind] = pool[kind].filter((each) => each !== args[index]);
          });
          const result = add(block, args);
          if (gives) pool[gives].push(result);
        }
        block.keep(...Object.values(pool).flat(), block.call('items::new', [0]));
      });
      tx.setSender(sender);
      tx.setGasBudget(1_000_000_000);
      const bytes = await tx.build({ client: node.client });
      const dryRun = await node.client.dryRunTransactionBlock({ transactionBlock: bytes });
      const executed = await node.client.signAndExecuteTransaction({
        transaction: bytes,
        signer: node.signers[0],
        options: { showEffects: true },
      });
      expect(executed.effects).toEqual(dryRun.effects);
      const ids = Object.values(changesOf(executed)).flat();
      expect(new Set(ids).size).toBe(ids.length);
      if (executed.effects!.status.status === 'success') successes++;
    }),
    { seed: 7, numRuns: 40 },
  );
  expect(successes).toBeGreaterThan(10);
});
