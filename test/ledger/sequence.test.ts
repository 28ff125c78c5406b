import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GrowingSequence } from '../../src/ledger/sequence.js';

test('a sequence keeps its numbering whatever is dropped from its front', () => {
  const steps = fc.array(fc.oneof(fc.constantFrom('push', 'push', 'pop'), fc.nat(4)), { size: 'medium' });
  fc.assert(
    fc.property(fc.nat(1000), steps, (start, actions) => {
      const sequence = new GrowingSequence<number>();
      sequence.restartAt(start);
      let [first, length] = [start, start];
      for (const action of actions) {
        if (action === 'push') sequence.push(length++);
        else if (typeof action === 'number') {
          first = Math.min(first + action, length);
          sequence.dropBefore(first);
        } else if (length > first) expect(sequence.pop()).toBe(--length);

        const kept = Array.from({ length: length - first }, (_, index) => first + index);
        expect([sequence.first, sequence.length, sequence.last]).toEqual([first, length, kept.at(-1)]);
        expect(sequence.slice(0)).toEqual(kept);
        expect(sequence.slice(0, first)).toEqual([]);
        expect([sequence.get(first - 1), sequence.get(first)]).toEqual([undefined, kept[0]]);
        expect(sequence.firstWhere(() => true)).toBe(first);
        expect(sequence.firstWhere((item) => item > first)).toBe(Math.min(first + 1, length));
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});
