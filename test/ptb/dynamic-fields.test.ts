import { bcs } from '@mysten/sui/bcs';
import { deriveDynamicFieldID, deriveObjectID } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { abortIn, changesOf, usePrograms } from '../support/programs.js';

// IDs come from the SDK; effects follow Sui's `dynamic_fields` and `children` transactional tests.

const { failure, run, inspect, object, item, type } = usePrograms();
const u64 = (value: number) => bcs.u64().serialize(value).toBytes();
const sorted = (...ids: string[]) => ids.sort();

describe('dynamic fields', () => {
  const parentWithField = async () => {
    const parent = await item();
    const response = await run((tx) => tx.call('items::add_field', [tx.object(parent), 1, 10], 'u64'));
    return { parent, response, field: deriveDynamicFieldID(parent, 'u64', u64(1)) };
  };

  test('are added, changed and removed at the ID that the SDK derives', async () => {
    const { parent, field, response } = await parentWithField();
    expect(changesOf(response)).toEqual({ created: [field], mutated: [parent] });
    expect(await object(field)).toMatchObject({
      owner: { ObjectOwner: parent },
      fields: { name: '1', value: '10' },
    });

    const changed = await run((tx) => tx.call('items::set_field', [tx.object(parent), 1, 11]));
    expect(changesOf(changed)).toEqual({ mutated: sorted(parent, field) });

    const removed = await run((tx) =>
      tx.call('args::expect', [tx.call('items::remove_field', [tx.object(parent), 1], 'u64'), 11]),
    );
    expect(changesOf(removed)).toEqual({ mutated: [parent], deleted: [field] });
  });

  test('one that ends as it began is not written', async () => {
    const { parent } = await parentWithField();
    const response = await run((tx) => {
      tx.call('items::set_field', [tx.object(parent), 1, 99]);
      tx.call('items::remove_field', [tx.object(parent), 1], 'u64');
      tx.call('items::add_field', [tx.object(parent), 1, 10], 'u64');
      tx.call('items::add_field', [tx.object(parent), 2, 20], 'u64');
      tx.call('items::remove_field', [tx.object(parent), 2], 'u64');
    });
    expect(changesOf(response)).toEqual({ mutated: [parent] });
  });

  test('one that is replaced by another type with the same bytes is mutated', async () => {
    const parent = await item();
    await run((tx) => tx.call('items::add_field', [tx.object(parent), 1, tx.pure.u8(1)], 'u8'));
    const response = await run((tx) => {
      tx.call('items::remove_field', [tx.object(parent), 1], 'u8');
      tx.call('items::add_field', [tx.object(parent), 1, tx.pure.bool(true)], 'bool');
    });
    const field = deriveDynamicFieldID(parent, 'u64', u64(1));
    expect(changesOf(response)).toEqual({ mutated: sorted(parent, field) });
    expect((await object(field)).fields.value).toBe(true);
  });

  test('one that was deleted can be created again', async () => {
    const { parent, field } = await parentWithField();
    await run((tx) => tx.call('items::remove_field', [tx.object(parent), 1], 'u64'));
    const response = await run((tx) => tx.call('items::add_field', [tx.object(parent), 1, 12], 'u64'));
    expect(changesOf(response)).toEqual({ created: [field], mutated: [parent] });
  });

  test('exist by name and type, before and after a change in the same program', async () => {
    const { parent } = await parentWithField();
    const { results } = await inspect((tx) => {
      const has = (name: number, as: string) => tx.call('items::has_field', [tx.object(parent), name], as);
      has(1, 'u64');
      has(1, 'u8');
      has(2, 'u64');
      tx.call('items::remove_field', [tx.object(parent), 1], 'u64');
      has(1, 'u64');
    });
    expect(results!.map(({ returnValues }) => returnValues![0][0][0])).toEqual([1, 0, 0, 10, 0]);
  });

  test('abort when added twice, missing or of another type', async () => {
    const { parent } = await parentWithField();
    const attempt = (name: string, args: number[], as: string) =>
      failure((tx) => tx.call(`items::${name}`, [tx.object(parent), ...args], as));
    expect(await attempt('add_field', [1, 0], 'u64')).toMatch(abortIn('dynamic_field', 'add', 0));
    expect(await attempt('get_field', [2], 'u64')).toMatch(
      abortIn('dynamic_field', 'borrow_child_object', 1),
    );
    expect(await attempt('get_field', [1], 'u8')).toMatch(abortIn('dynamic_field', 'borrow_child_object', 2));
    expect(await attempt('remove_field', [2], 'u64')).toMatch(
      abortIn('dynamic_field', 'remove_child_object', 1),
    );
  });

  test('wrap an object that is their value', async () => {
    const [parent, value] = [await item(), await item()];
    const itemType = type('items::Item');
    const field = deriveDynamicFieldID(parent, 'u64', u64(1));
    const added = await run((tx) =>
      tx.call('items::add_field', [tx.object(parent), 1, tx.object(value)], itemType),
    );
    expect(changesOf(added)).toEqual({ created: [field], mutated: [parent], wrapped: [value] });
    const removed = await run((tx) =>
      tx.keep(tx.call('items::remove_field', [tx.object(parent), 1], itemType)),
    );
    expect(changesOf(removed)).toEqual({ mutated: [parent], unwrapped: [value], deleted: [field] });
  });

  test('follow their parent into a wrapper and out again', async () => {
    const { parent } = await parentWithField();
    const box = (await run((tx) => tx.keep(tx.call('items::wrap', [tx.object(parent)])))).createdId('::Box');
    const attempt = failure((tx) => {
      const unwrapped = tx.call('items::unwrap', [tx.object(box)]);
      tx.call('args::expect', [tx.call('items::get_field', [unwrapped, 1], 'u64'), 10]);
      tx.keep(unwrapped);
    });
    expect(await attempt).toBeUndefined();
  });
});

describe('dynamic object fields', () => {
  const fieldOf = (parent: string) =>
    deriveDynamicFieldID(parent, '0x2::dynamic_object_field::Wrapper<u64>', u64(1));
  const parentWithChild = async () => {
    const [parent, child] = [await item(), await item(5)];
    const response = await run((tx) => tx.call('items::add_child', [tx.object(parent), 1, tx.object(child)]));
    return { parent, child, response };
  };

  test('own their object, which changes without its field', async () => {
    const { parent, child, response } = await parentWithChild();
    expect(changesOf(response)).toEqual({ created: [fieldOf(parent)], mutated: sorted(parent, child) });
    expect((await object(child)).owner).toEqual({ ObjectOwner: fieldOf(parent) });
    const changed = await run((tx) => tx.call('items::set_child', [tx.object(parent), 1, 6]));
    expect(changesOf(changed)).toEqual({ mutated: sorted(parent, child) });
  });

  test('an unchanged object that moves to another parent is mutated', async () => {
    const { parent, child } = await parentWithChild();
    const other = await item();
    const response = await run((tx) =>
      tx.call('items::add_child', [
        tx.object(other),
        1,
        tx.call('items::remove_child', [tx.object(parent), 1]),
      ]),
    );
    expect(changesOf(response)).toEqual({
      created: [fieldOf(other)],
      mutated: sorted(parent, other, child),
      deleted: [fieldOf(parent)],
    });
    expect((await object(child)).owner).toEqual({ ObjectOwner: fieldOf(other) });
  });

  test.each([
    ['deleted', 'items::destroy'],
    ['wrapped', 'items::wrap'],
  ])('a removed object can be %s by a later command', async (list, target) => {
    const { parent, child } = await parentWithChild();
    const response = await run((tx) => {
      const box = tx.call(target, [tx.call('items::remove_child', [tx.object(parent), 1])]);
      if (list === 'wrapped') tx.keep(box);
    });
    expect(changesOf(response)[list]).toContain(child);
  });
});

test('a derived object has the ID that the SDK derives, and is claimed once', async () => {
  const parent = await item();
  const claim = () => run((tx) => tx.keep(tx.call('items::claim', [tx.object(parent), 4])));
  expect((await claim()).createdId('::Other')).toBe(deriveObjectID(parent, 'u64', u64(4)));
  await expect(claim()).rejects.toThrow(/derived_object.*claim/);
});
