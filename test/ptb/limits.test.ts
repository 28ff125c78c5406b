import { expect, test } from 'vitest';
import { runtimeErrorIn, usePrograms } from '../support/programs.js';

// The limits are those of Sui's protocol configuration; the errors follow its `size_limits` tests.

const { failure, run, inspect } = usePrograms();

test('a program may hold 2048 new IDs', async () => {
  expect(await failure((tx) => tx.call('bulk::hold_ids', [2048]))).toBeUndefined();
  expect(await failure((tx) => tx.call('bulk::hold_ids', [2049]))).toMatch(
    runtimeErrorIn('tx_context', 'fresh_id'),
  );
});

test.each([
  ['delete', 'object', 'delete_impl'],
  ['transfer', 'transfer', 'transfer_impl'],
])('a program may %s 2048 objects', async (action, module, native) => {
  const pack = async () => (await run((tx) => tx.keep(tx.call('bulk::pack', [1025])))).createdId('::Crate');
  const [first, second] = [await pack(), await pack()];
  const errorFor = async (total: number) => {
    const { effects } = await inspect((tx) => {
      const recipient = action === 'transfer' ? [tx.pure.address('0xa')] : [];
      tx.call(`bulk::${action}_packed`, [tx.object(first), 1025, ...recipient]);
      tx.call(`bulk::${action}_packed`, [tx.object(second), total - 1025, ...recipient]);
    });
    return effects.status.error;
  };
  expect(await errorFor(2048)).toBeUndefined();
  expect(await errorFor(2049)).toMatch(runtimeErrorIn(module, native));
});

test('a program may look up 1000 dynamic fields, found or not', async () => {
  expect(await failure((tx) => tx.call('bulk::look_up_fields', [1000]))).toBeUndefined();
  expect(await failure((tx) => tx.call('bulk::look_up_fields', [1001]))).toMatch(
    runtimeErrorIn('dynamic_field', 'has_child_object_with_ty'),
  );
});

test('a program may emit 1024 events, in one call or several', async () => {
  const ticks = (...counts: number[]) =>
    failure((tx) => counts.map((count) => tx.call('bulk::tick', [count])));
  expect(await ticks(1000, 24)).toBeUndefined();
  expect(await ticks(1025)).toMatch(runtimeErrorIn('event', 'emit'));
  expect(await ticks(1000, 25)).toMatch(/^MovePrimitiveRuntimeError.*Identifier\("bulk"\).* in command 1$/);
});

test('an event may take 256000 bytes with its type', async () => {
  expect(await failure((tx) => tx.call('bulk::emit_payload', [255_000]))).toBeUndefined();
  expect(await failure((tx) => tx.call('bulk::emit_payload', [256_000]))).toMatch(
    runtimeErrorIn('event', 'emit'),
  );
});

test('an object may take 256000 bytes', async () => {
  const idAndLength = 32 + 3;
  const keep = (size: number) => failure((tx) => tx.keep(tx.call('bulk::blob', [size - idAndLength])));
  expect(await keep(256_000)).toBeUndefined();
  expect(await keep(256_001)).toBe('MoveObjectTooBig { object_size: 256001, max_object_size: 256000 }');
});
