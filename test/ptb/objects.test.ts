import type { TransactionArgument } from '@mysten/sui/transactions';
import { describe, expect, test } from 'vitest';
import { abortIn, argumentError, type Block, changesOf, usePrograms } from '../support/programs.js';

// Expected effects follow Sui's `shared`, `receive_object` and `party` transactional tests.

const { failure, run, object, item, type, node } = usePrograms();
const ITEM = () => type('items::Item');
const share = (tx: Block, value: TransactionArgument) =>
  tx.call('0x2::transfer::public_share_object', [value], ITEM());
const freeze = (tx: Block, value: TransactionArgument) =>
  tx.call('0x2::transfer::public_freeze_object', [value], ITEM());
const sendToParty = (account: number) => (tx: Block, value: TransactionArgument) => {
  const party = tx.call('0x2::party::single_owner', [tx.pure.address(node.accounts[account].address)]);
  return tx.call('0x2::transfer::public_party_transfer', [value, party], ITEM());
};

describe('wrapping', () => {
  const wrap = async (id: string) => {
    const response = await run((tx) => tx.keep(tx.call('items::wrap', [tx.object(id)])));
    return { response, box: response.createdId('::Box') };
  };

  test('hides an object until it is unwrapped under the same ID', async () => {
    const id = await item(3);
    const { response, box } = await wrap(id);
    expect(changesOf(response)).toEqual({ created: [box], wrapped: [id] });
    const opened = await run((tx) => tx.keep(tx.call('items::unwrap', [tx.object(box)])));
    expect(changesOf(opened)).toEqual({ unwrapped: [id], deleted: [box] });
    expect((await object(id)).fields.value).toBe('3');
  });

  test('an object can be deleted straight from its wrapper', async () => {
    const id = await item();
    const { box } = await wrap(id);
    const response = await run((tx) =>
      tx.call('items::destroy', [tx.call('items::unwrap', [tx.object(box)])]),
    );
    expect(changesOf(response)).toEqual({ deleted: [box], unwrappedThenDeleted: [id] });
  });

  test('an object wrapped as it is made first appears when it is unwrapped', async () => {
    const made = await run((tx) => tx.keep(tx.call('items::wrap', [tx.call('items::new', [1])])));
    const box = made.createdId('::Box');
    expect(changesOf(made)).toEqual({ created: [box] });
    const id = (await object(box)).fields.item.fields.id.id;
    const opened = await run((tx) => tx.keep(tx.call('items::unwrap', [tx.object(box)])));
    expect(changesOf(opened)).toEqual({ unwrapped: [id], deleted: [box] });
  });

  test("an object with a short ID of the tester's choosing is unwrapped like any other", async () => {
    const owner = node.accounts[0].address;
    const { objectId } = await node.setObject({
      objectId: '0x1234',
      type: ITEM(),
      owner,
      fields: { value: 1 },
    });
    const { box } = await wrap(objectId);
    const opened = await run((tx) => tx.keep(tx.call('items::unwrap', [tx.object(box)])));
    expect(changesOf(opened)).toEqual({ unwrapped: [objectId], deleted: [box] });
  });

  test('an owned input gets a new version even if it is only read', async () => {
    const id = await item();
    expect(changesOf(await run((tx) => tx.call('items::value', [tx.object(id)])))).toEqual({ mutated: [id] });
  });
});

describe('shared objects', () => {
  test('only an object made in the same transaction can be shared', async () => {
    const id = await item();
    expect(await failure((tx) => share(tx, tx.object(id)))).toMatch(
      abortIn('transfer', 'share_object_impl', 0),
    );
  });

  test('anyone can change one, and reading it changes nothing', async () => {
    const id = await item(1, share);
    await run((tx) => tx.call('items::set', [tx.object(id), 2]), node.signers[1]);
    expect(changesOf(await run((tx) => tx.call('items::value', [tx.object(id)])))).toEqual({});
    expect((await object(id)).fields.value).toBe('2');
  });

  test('one that is shared again keeps its initial version', async () => {
    const id = await item(1, share);
    const before = await object(id);
    expect(changesOf(await run((tx) => share(tx, tx.object(id))))).toEqual({ mutated: [id] });
    expect((await object(id)).owner).toEqual({ Shared: { initial_shared_version: Number(before.version) } });
  });

  test('one can be deleted', async () => {
    const id = await item(1, share);
    expect(changesOf(await run((tx) => tx.call('items::destroy', [tx.object(id)])))).toEqual({
      deleted: [id],
    });
  });

  const inNewParent = (add: string) => (tx: Block, shared: TransactionArgument) => {
    const parent = tx.call('items::new', [0]);
    tx.call(add, [parent, 0, shared], ...(add.endsWith('field') ? [ITEM()] : []));
    tx.keep(parent);
  };
  test.each<[string, (tx: Block, shared: TransactionArgument) => unknown]>([
    ['transferred', (tx, shared) => tx.keep(shared)],
    ['frozen', freeze],
    ['sent to a party', sendToParty(0)],
    ['wrapped', (tx, shared) => tx.keep(tx.call('items::wrap', [shared]))],
    ['put in a dynamic field', inNewParent('items::add_field')],
    ['put in a dynamic object field', inNewParent('items::add_child')],
  ])('one cannot be %s', async (_, use) => {
    const id = await item(1, share);
    expect(await failure(async (tx) => void use(tx, await tx.input(id)))).toBe(
      'SharedObjectOperationNotAllowed',
    );
  });
});

describe('party objects', () => {
  test('keep their start version until they change owner', async () => {
    const id = await item(1, sendToParty(0));
    const ownerAt = (account: number, version: string) => ({
      ConsensusAddressOwner: { owner: node.accounts[account].address, start_version: Number(version) },
    });
    const made = await object(id);
    expect(made.owner).toEqual(ownerAt(0, made.version));

    await run((tx) => tx.call('items::set', [tx.object(id), 2]));
    await run((tx) => sendToParty(0)(tx, tx.object(id)));
    expect((await object(id)).owner).toEqual(made.owner);

    await run((tx) => sendToParty(1)(tx, tx.object(id)));
    const given = await object(id);
    expect(given.owner).toEqual(ownerAt(1, given.version));
  });

  test('can be transferred and wrapped, but not shared', async () => {
    const [transferred, wrapped, shared] = [
      await item(1, sendToParty(0)),
      await item(1, sendToParty(0)),
      await item(1, sendToParty(0)),
    ];
    await run(async (tx) => tx.keep(await tx.input(transferred)));
    expect((await object(transferred)).owner).toEqual({ AddressOwner: node.accounts[0].address });
    expect(
      changesOf(await run((tx) => tx.keep(tx.call('items::wrap', [tx.object(wrapped)])))).wrapped,
    ).toEqual([wrapped]);
    expect(await failure((tx) => share(tx, tx.object(shared)))).toMatch(
      abortIn('transfer', 'share_object_impl', 0),
    );
  });
});

describe('receiving', () => {
  const mailbox = async () => {
    const parent = await item();
    return { parent, sent: await item(7, (tx, made) => tx.transferObjects([made as any], parent)) };
  };
  const receive = (tx: Block, parent: string, sent: string, as = ITEM()) =>
    tx.call('items::receive', [tx.object(parent), tx.object(sent)], as);

  test('takes an object from the one it was sent to', async () => {
    const { parent, sent } = await mailbox();
    const response = await run((tx) => tx.keep(receive(tx, parent, sent)));
    expect(changesOf(response)).toEqual({ mutated: [parent, sent].sort() });
    expect((await object(sent)).owner).toEqual({ AddressOwner: node.accounts[0].address });
  });

  test('a received object can be deleted or wrapped', async () => {
    const first = await mailbox();
    const deleted = await run((tx) => tx.call('items::destroy', [receive(tx, first.parent, first.sent)]));
    expect(changesOf(deleted)).toEqual({ mutated: [first.parent], deleted: [first.sent] });
    const second = await mailbox();
    const wrapped = await run((tx) =>
      tx.keep(tx.call('items::wrap', [receive(tx, second.parent, second.sent)])),
    );
    expect(changesOf(wrapped).wrapped).toEqual([second.sent]);
  });

  test('an unused ticket leaves the object as it is', async () => {
    const { sent } = await mailbox();
    const response = await run(async (tx) => {
      tx.call('args::discard', [await tx.input(sent, 'receiving')], `0x2::transfer::Receiving<${ITEM()}>`);
    });
    expect(changesOf(response)).toEqual({});
  });

  test('aborts for another parent or another type', async () => {
    const { parent, sent } = await mailbox();
    const stranger = await item();
    expect(await failure((tx) => tx.keep(receive(tx, stranger, sent)))).toMatch(
      abortIn('transfer', 'receive_impl', 3),
    );
    expect(await failure((tx) => tx.keep(receive(tx, parent, sent, type('items::Other'))))).toMatch(
      abortIn('transfer', 'receive_impl', 2),
    );
  });

  test('a ticket is used once, and only as a ticket', async () => {
    const { parent, sent } = await mailbox();
    expect(await failure((tx) => tx.keep(receive(tx, parent, sent), receive(tx, parent, sent)))).toBe(
      argumentError('ArgumentWithoutValue', 1, 1),
    );
    expect(
      await failure(async (tx) => void tx.call('items::value', [await tx.input(sent, 'receiving')])),
    ).toBe(argumentError('TypeMismatch', 0, 0));
  });
});
