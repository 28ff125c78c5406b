import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { beforeAll, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';

const node = useNode();
let notepad: string;

beforeAll(async () => {
  notepad = `${(await node.publishBuilt(await compileFixture('test/packages/notepad'))).packageId}::notepad`;
});

/** A function, a page and perhaps a value. */
type Step = [name: string, page?: number, value?: number | string];

async function run(...steps: Step[]) {
  const tx = new Transaction();
  for (const [name, page, value] of steps) {
    const args = page === undefined ? [] : [tx.pure.u8(page)];
    if (value !== undefined)
      args.push(typeof value === 'string' ? tx.pure.string(value) : tx.pure.u64(value));
    tx.moveCall({ target: `${notepad}::${name}`, arguments: args });
  }
  const { results, effects } = await node.client.devInspectTransactionBlock({
    transactionBlock: tx,
    sender: node.accounts[0].address,
  });
  return { error: effects.status.error, last: Uint8Array.from(results?.at(-1)?.returnValues?.[0][0] ?? []) };
}

const optional = bcs.option(bcs.u64());

test('an entry lasts across commands, and no longer than its transaction', async () => {
  expect(optional.parse((await run(['write', 1, 7], ['increment', 1], ['read', 1])).last)).toBe('8');
  expect(optional.parse((await run(['increment', 1], ['read', 1])).last)).toBe(null);
});

test('entries are replaced, lent and removed', async () => {
  expect(optional.parse((await run(['write', 1, 7], ['overwrite', 1, 'text'])).last)).toBe('7');
  expect(bcs.string().parse((await run(['overwrite', 1, 'text'], ['read_as_text', 1])).last)).toBe('text');
  expect(bcs.u64().parse((await run(['write', 1, 7], ['doubled', 1])).last)).toBe('14');
  expect(bcs.vector(bcs.u64()).parse((await run(['write', 1, 7], ['describe', 1])).last)).toEqual([
    '1',
    '7',
    '7',
    '7',
  ]);
  expect(bcs.vector(bcs.u64()).parse((await run(['write', 1, 7], ['describe', 2])).last)).toEqual(['0']);
});

test.each<[string, Step, number]>([
  ['adding twice', ['write', 1, 8], 0],
  ['a missing entry', ['erase', 3], 1],
  ['the wrong type', ['read_as_text', 1], 2],
  ['the marker of another loan', ['mix_up_loans'], 3],
])('%s aborts with its documented code', async (_, step, code) => {
  const { error } = await run(['write', 1, 7], ['write', 2, 7], step);
  expect(error).toMatch(new RegExp(`"scratch".* }, ${code}\\) in command 2`));
});
