import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanFiltered } from '../../src/ledger/filters.js';
import { GrowingSequence } from '../../src/ledger/sequence.js';

const KEYS = ['a', 'b', 'c'];

const { filter } = fc.letrec<{ filter: any }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    fc.record({ index: fc.constant('sender'), key: fc.constantFrom(...KEYS) }),
    fc.record({ all: fc.array(tie('filter'), { maxLength: 3 }) }),
    fc.record({ any: fc.array(tie('filter'), { maxLength: 3 }) }),
    fc.record({ not: tie('filter') }),
    fc.constant({ test: ({ sequence }: any) => sequence % 2 === 0 }),
  ),
}));

function holds(condition: any, item: { keys: string[] }): boolean {
  if (condition.key) return item.keys.includes(condition.key);
  if (condition.all) return condition.all.every((each: any) => holds(each, item));
  if (condition.any) return condition.any.some((each: any) => holds(each, item));
  return condition.not ? !holds(condition.not, item) : condition.test(item);
}

test('a scan by index finds what testing every item finds', () => {
  const range = fc.record(
    { from: fc.integer({ min: -1, max: 20 }), to: fc.nat(40), descending: fc.boolean() },
    { requiredKeys: [] },
  );
  const property = fc.property(
    fc.array(fc.subarray(KEYS), { maxLength: 30, size: 'max' }),
    filter,
    range,
    (keySets, condition, bounds) => {
      const events = keySets.map((keys, sequence) => ({ keys, sequence }));
      const get = (_: string, key: string) =>
        events.filter(({ keys }) => keys.includes(key)).map(({ sequence }) => sequence);
      const expected = events
        .slice(Math.max(0, bounds.from ?? 0), bounds.to)
        .filter((item) => holds(condition, item));
      const items = new GrowingSequence();
      for (const event of events) items.push(event);
      const found = [...scanFiltered(items, { get }, condition, bounds)];
      expect(found).toEqual(bounds.descending ? expected.reverse() : expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
