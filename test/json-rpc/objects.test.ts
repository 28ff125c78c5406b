import { bcs } from '@mysten/sui/bcs';
import { deriveDynamicFieldID, toBase58, toBase64 } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { WHOLE_OBJECT } from './every-method.js';
import { allPages, long, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
const DELETED = toBase58(new Uint8Array(32).fill(99));
const WRAPPED = toBase58(new Uint8Array(32).fill(88));
const versionOf = async (id: string) => Number((await node.client.getObject({ id })).data!.version);

describe('an object', () => {
  test('shows Move values as Sui does', async () => {
    const id = await showcase.newSample();
    const point = (x: number, y: string) => ({ type: showcase.type('Point'), fields: { x, y } });
    const { data } = await node.client.getObject({ id, options: { showContent: true } });
    expect(data!.content).toEqual({
      dataType: 'moveObject',
      type: showcase.type('Sample'),
      hasPublicTransfer: true,
      fields: {
        id: { id },
        small: 4_000_000_000,
        large: String(1n << 200n),
        flag: true,
        creator: long('0xcafe'),
        name: 'Tea & {cake} ☕',
        code: 'ABC',
        bytes: [0, 255, 65],
        link: 'https://example.com/a',
        target: long('0x7'),
        kind: { type: '0x1::type_name::TypeName', fields: { name: `${long('0x2').slice(2)}::sui::SUI` } },
        funds: '0',
        some: point(1, '2'),
        none: null,
        nickname: 'Earl',
        point: point(1, '2'),
        pair: { type: showcase.type('Pair'), fields: { pos0: 3, pos1: false } },
        points: [point(1, '2'), point(5, '6')],
        shape: { type: showcase.type('Shape'), variant: 'Square', fields: { side: 9 } },
        scores: {
          type: '0x2::vec_map::VecMap<0x1::string::String, u64>',
          fields: {
            contents: [
              { type: '0x2::vec_map::Entry<0x1::string::String, u64>', fields: { key: 'ann', value: '10' } },
            ],
          },
        },
        created_at: '1681318800000',
      },
    });
  });

  test('has only the parts that were asked for', async () => {
    const id = await showcase.newItem(5);
    const members = async (options: object) =>
      Object.keys((await node.client.getObject({ id, options })).data!);
    expect(await members({})).toEqual(['objectId', 'version', 'digest']);
    for (const option of Object.keys(WHOLE_OBJECT)) {
      expect(await members({ [option]: true })).toEqual([
        'objectId',
        'version',
        'digest',
        option[4].toLowerCase() + option.slice(5),
      ]);
    }
    const { data } = await node.client.getObject({ id, options: WHOLE_OBJECT });
    expect(data).toMatchObject({
      owner: { AddressOwner: node.accounts[0].address },
      display: { data: null, error: null },
      bcs: {
        version: Number(data!.version),
        bcsBytes: bcs.tuple([bcs.Address, bcs.u64()]).serialize([id, 5]).toBase64(),
      },
    });
  });

  test('that is a package has bytecode, linkage and a listing', async () => {
    const { packageId } = showcase;
    const { data } = await node.client.getObject({ id: packageId, options: WHOLE_OBJECT });
    expect(data).toMatchObject({
      type: 'package',
      version: '1',
      owner: 'Immutable',
      bcs: {
        dataType: 'package',
        id: packageId,
        moduleMap: { relay: expect.stringMatching(/^oRzrC/), showcase: expect.any(String) },
        typeOriginTable: expect.arrayContaining([
          { module_name: 'showcase', datatype_name: 'Shape', package: packageId },
        ]),
        linkageTable: { [long('0x2')]: { upgraded_id: long('0x2') } },
      },
    });
    const { relay, showcase: listing } = (data!.content as any).disassembled;
    expect(relay).toContain(
      'public tick(Arg0: u64) {\nB0:\n\t0: MoveLoc[0](Arg0: u64)\n\t1: LdU64(1)\n\t2: Call showcase::tick(u64, u64)\n\t3: Ret\n}',
    );
    expect(listing).toContain('enum Shape has copy, drop, store {\n\tSquare { side: u32 },\n\tDot {  }\n}');
    expect(listing).toContain('struct Tagged<phantom Ty0> has copy, drop {\n\tpoint: Point,');
  });

  test('of the framework lists every instruction with its table index', async () => {
    const packages = await node.client.multiGetObjects({
      ids: ['0x1', '0x2', '0x3'],
      options: { showContent: true },
    });
    const text = packages.flatMap(({ data }) => Object.values((data!.content as any).disassembled)).join('');
    expect(text).toMatch(/VariantSwitch\(VariantJumpTableIndex\(0\)\)/);
    expect(text).not.toMatch(/[[(]-1\b|undefined|\[object/);
  });

  test('that never existed, was deleted or was wrapped gives an error as its result', async () => {
    const [deleted, wrapped] = [await showcase.newItem(), await showcase.newItem()];
    const { effects } = await showcase.keep((tx) => {
      showcase.call(tx, 'delete', tx.object(deleted));
      return showcase.call(tx, 'wrap', tx.object(wrapped));
    });
    const { version } = effects!.gasObject.reference;
    expect(await node.client.multiGetObjects({ ids: ['0xdead', deleted, wrapped] })).toEqual([
      { error: { code: 'notExists', object_id: long('0xdead') } },
      { error: { code: 'deleted', object_id: deleted, version, digest: DELETED } },
      { error: { code: 'deleted', object_id: wrapped, version, digest: WRAPPED } },
    ]);
  });

  test('is one of at most 50 in a call', async () => {
    await expect(node.call('sui_multiGetObjects', Array(51).fill('0x2'))).rejects.toMatchObject({
      code: -32602,
      message: 'Input exceeds limit of 50',
    });
  });
});

test('a past version has each of the five statuses', async () => {
  const id = await showcase.newItem(1);
  const first = await versionOf(id);
  await node.execute((tx) => showcase.call(tx, 'add', tx.object(id), tx.pure.u64(1)));
  const { effects } = await node.execute((tx) => showcase.call(tx, 'delete', tx.object(id)));
  const last = Number(effects!.deleted![0].version);
  const at = (version: number, objectId = id) =>
    node.client.tryGetPastObject({ id: objectId, version, options: { showContent: true } });

  expect(await at(first)).toMatchObject({
    status: 'VersionFound',
    details: { content: { fields: { value: '1' } } },
  });
  expect(await at(first - 1)).toEqual({ status: 'VersionNotFound', details: [id, first - 1] });
  expect(await at(last)).toEqual({
    status: 'ObjectDeleted',
    details: { objectId: id, version: last, digest: DELETED },
  });
  expect(await at(last + 1)).toEqual({
    status: 'VersionTooHigh',
    details: { object_id: id, asked_version: last + 1, latest_version: last },
  });
  expect(await at(1, '0xdead')).toEqual({ status: 'ObjectNotExists', details: long('0xdead') });
});

describe('owned objects', () => {
  const owned = async (owner: string, filter: any, limit = 2) =>
    (await allPages((cursor) => node.client.getOwnedObjects({ owner, filter, cursor, limit }))).map(
      ({ data }) => data!.objectId,
    );

  test('come by ID under every filter', async () => {
    const owner = long('0xa11ce');
    const items = [
      await showcase.newItem(1, owner),
      await showcase.newItem(2, owner),
      await showcase.newItem(3, owner),
    ].sort();
    const coins = [(await node.fund(owner, 1)).objectId, (await node.fund(owner, 2)).objectId].sort();
    const all = [...items, ...coins].sort();
    const item = { StructType: showcase.type('Item') };
    const cases: [unknown, string[]][] = [
      [null, all],
      [item, items],
      [{ StructType: '0x2::coin::Coin' }, coins],
      [{ StructType: '0x2::coin::Coin<0x2::sui::SUI>' }, coins],
      [{ StructType: '0x2::coin::Coin<u8>' }, []],
      [{ StructType: showcase.type('Ite') }, []],
      [{ Package: '0x2' }, coins],
      [{ MoveModule: { package: showcase.packageId, module: 'showcase' } }, items],
      [{ MoveModule: { package: showcase.packageId, module: 'show' } }, []],
      [{ AddressOwner: owner }, all],
      [{ ObjectOwner: owner }, []],
      [{ ObjectId: items[1] }, [items[1]]],
      [{ ObjectIds: coins }, coins],
      [{ MatchAll: [item, { Version: String(await versionOf(items[0])) }] }, [items[0]]],
      [{ MatchAny: [item, { Package: '0x2' }] }, all],
      [{ MatchNone: [item] }, coins],
    ];
    for (const [filter, expected] of cases)
      expect(await owned(owner, filter), JSON.stringify(filter)).toEqual(expected);
  });

  test('of one type are all found among more than a thousand', async () => {
    const owner = long('0xb0b');
    await showcase.newItem(1, owner);
    const coins: string[] = [];
    for (let round = 0; round < 3; round++) {
      const amounts = Array(400).fill(1);
      const { effects } = await node.attempt((tx) => {
        const parts = tx.splitCoins(tx.gas, amounts.fill(tx.pure.u64(1)));
        tx.transferObjects(
          amounts.map((_, index) => parts[index]),
          owner,
        );
      });
      coins.push(...effects!.created!.map(({ reference }) => reference.objectId));
    }
    expect(await owned(owner, { StructType: '0x2::coin::Coin' }, 50)).toEqual(coins.sort());
  });

  test.each([
    [0, 'Page size limit cannot be smaller than 1'],
    [51, 'Page size limit 51 exceeds max limit 50'],
  ])('refuse the limit %i', async (limit, message) => {
    await expect(node.client.getOwnedObjects({ owner: long('0x1'), limit })).rejects.toThrow(message);
  });
});

describe('dynamic fields', () => {
  test('are listed, and each listed name finds its field', async () => {
    const parentId = await showcase.newSample();
    const { data } = await node.client.getDynamicFields({ parentId });
    const level = bcs.string().serialize('level').toBytes();
    expect(data).toHaveLength(4);
    expect(data).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          name: { type: '0x1::string::String', value: 'level' },
          bcsName: toBase64(level),
          type: 'DynamicField',
          objectType: 'u64',
          objectId: deriveDynamicFieldID(parentId, '0x1::string::String', level),
        }),
        expect.objectContaining({
          name: { type: showcase.type('Point'), value: { x: 1, y: '2' } },
          objectType: showcase.type('Shape'),
        }),
        expect.objectContaining({
          name: { type: 'u8', value: 1 },
          type: 'DynamicObject',
          objectType: showcase.type('Item'),
        }),
      ]),
    );
    for (const { name, objectId, digest, type } of data) {
      const found = await node.client.getDynamicFieldObject({ parentId, name });
      expect(found.data).toMatchObject({
        objectId,
        digest,
        content: { type: expect.stringContaining(type === 'DynamicField' ? '::Field<' : '::Item') },
      });
    }
  });

  test('come in pages of at most 50', async () => {
    const parentId = await showcase.newItem();
    await node.execute((tx) => showcase.call(tx, 'add_fields', tx.object(parentId), tx.pure.u64(60)));
    expect((await node.client.getDynamicFields({ parentId, limit: 1000 })).data).toHaveLength(50);
    const ids = Array.from({ length: 60 }, (_, index) =>
      deriveDynamicFieldID(parentId, 'u64', bcs.u64().serialize(index).toBytes()),
    );
    const listed = await allPages((cursor) => node.client.getDynamicFields({ parentId, cursor, limit: 7 }));
    expect(listed.map(({ objectId }) => objectId)).toEqual(ids.sort());
  });

  test('tell a missing field from a malformed name', async () => {
    const find = (type: string, value: unknown) =>
      node.client.getDynamicFieldObject({ parentId: '0x77', name: { type, value } });
    expect(await find('u64', '1')).toEqual({
      error: { code: 'dynamicFieldNotFound', parent_object_id: long('0x77') },
    });
    await expect(find('u64', 1)).rejects.toThrow(
      'Unexpected arg 1 for expected type u64, which takes a string',
    );
    await expect(find('u8', 256)).rejects.toThrow('Unexpected arg 256');
    await expect(find(showcase.type('Point'), { x: 1 })).rejects.toThrow('Missing field y');
    await expect(find(showcase.type('Nothing'), 1)).rejects.toMatchObject({ code: -32602 });
  });
});
