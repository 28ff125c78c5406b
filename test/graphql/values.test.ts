import { bcs } from '@mysten/sui/bcs';
import { fromBase64 } from '@mysten/sui/utils';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileFixture } from '../support/move.js';
import { long, SUI, useShowcase } from './support.js';

const { node, showcase, call, ask, refusal, newSample, newItem } = useShowcase();
let sample: string;
beforeAll(async () => {
  sample = await newSample();
});

const inContents = (selection: string) =>
  `{ object(address: "${sample}") { asMoveObject { contents { ${selection} } } } }`;
const contents = async (selection: string) => (await ask(inContents(selection))).object.asMoveObject.contents;

describe('a Move value', () => {
  it('has the JSON that the schema describes', async () => {
    expect((await contents('json')).json).toMatchObject({
      id: sample,
      small: 4_000_000_000,
      large: String(1n << 200n),
      creator: long('0xcafe'),
      bytes: 'AP9B',
      link: 'https://example.com/a',
      funds: '0',
      some: { x: 1, y: '2' },
      none: null,
      shape: { '@variant': 'Square', side: 9 },
    });
  });

  it('is taken apart by paths, formats and pages', async () => {
    expect(
      await contents(`
        format(format: "{code}-{point.y}")
        missing: extract(path: "nothing") { json }
        field: extract(path: "id->['level']") { json type { repr } }
        points: extract(path: "points") { asVector(last: 1) { nodes { json } } }
        target: extract(path: "target") { asAddress { address } asVector { nodes { json } } }`),
    ).toEqual({
      format: 'ABC-2',
      missing: null,
      field: { json: '12', type: { repr: 'u64' } },
      points: { asVector: { nodes: [{ json: { x: 5, y: '6' } }] } },
      target: { asAddress: { address: long('0x7') }, asVector: null },
    });
  });

  it.each([
    ['extract(path: "point.") { json }', 'BAD_USER_INPUT', /^Path error: /],
    [
      'extract(path: "vector[1u8]") { json }',
      'BAD_USER_INPUT',
      /^Extracted value is not a slice of existing on-chain data$/,
    ],
    [
      `format(format: "{${'a['.repeat(40)}a${']'.repeat(40)}}")`,
      'RESOURCE_EXHAUSTED',
      /^Format is nested too deeply$/,
    ],
  ])('refuses %s', async (selection, code, message) => {
    expect(await refusal(inContents(selection))).toEqual([code, expect.stringMatching(message)]);
  });

  it('renders its Display, with null and an error for a field that fails', async () => {
    expect(await contents('display { output }')).toEqual({ display: null });
    await node.execute((tx) => {
      const typeArguments = [`${showcase.id}::showcase::Sample`];
      const display = tx.moveCall({
        target: '0x2::display::new_with_fields',
        typeArguments,
        arguments: [
          tx.object(showcase.publisher),
          tx.pure.vector('string', ['name', 'lost']),
          tx.pure.vector('string', ['#{small}', '{nothing}']),
        ],
      });
      tx.moveCall({ target: '0x2::display::update_version', typeArguments, arguments: [display] });
      tx.transferObjects([display], showcase.owner);
    });
    expect((await contents('display { output errors }')).display).toEqual({
      output: { name: '#4000000000', lost: null },
      errors: { lost: expect.stringContaining('nothing') },
    });
  });

  it('prefers the Display in the registry, which can follow dynamic fields', async () => {
    await node.execute((tx) => {
      const registry = (name: string, ...args: any[]) =>
        tx.moveCall({
          target: `0x2::display_registry::${name}`,
          typeArguments: [`${showcase.id}::showcase::Sample`],
          arguments: args,
        });
      const [display, cap] = registry('new_with_publisher', tx.object('0xd'), tx.object(showcase.publisher));
      registry('set', display, cap, tx.pure.string('level'), tx.pure.string("Level {id->['level']}"));
      registry('share', display);
      tx.transferObjects([cap], showcase.owner);
    });
    expect((await contents('display { output errors }')).display).toEqual({
      output: { level: 'Level 12' },
      errors: null,
    });
  });
});

describe('an object', () => {
  it('has BCS that the SDK decodes', async () => {
    const { object } = await ask(
      `{ object(address: "${sample}") { objectBcs version asMoveObject { moveObjectBcs hasPublicTransfer } } }`,
    );
    const whole = fromBase64(object.objectBcs);
    expect(bcs.Object.parse(whole)).toMatchObject({
      data: { Move: { version: String(object.version) } },
      owner: { AddressOwner: showcase.owner },
    });
    const inner = fromBase64(object.asMoveObject.moveObjectBcs);
    expect(whole.subarray(1, 1 + inner.length)).toEqual(inner);
    expect(object.asMoveObject.hasPublicTransfer).toBe(true);
  });

  it('finds dynamic fields by BCS or by literal, and tells them from object fields', async () => {
    const { address } = await ask(`{ address(address: "${sample}") {
      byBcs: dynamicField(name: { type: "0x1::string::String", bcs: "${bcs.string().serialize('level').toBase64()}" }) { name { json } }
      byLiteral: dynamicField(name: { literal: "${showcase.id}::showcase::Point(1u8, 2u64)" }) { value { ... on MoveValue { json } } }
      plain: dynamicField(name: { literal: "1u8" }) { address }
      dynamicObjectField(name: { literal: "1u8" }) { name { json } value { ... on MoveObject { contents { json } } } }
    } }`);
    expect(address).toMatchObject({
      byBcs: { name: { json: 'level' } },
      byLiteral: { value: { json: { '@variant': 'Dot' } } },
      plain: null,
      dynamicObjectField: { name: { json: 1 }, value: { contents: { json: { value: '77' } } } },
    });
  });

  it.each([
    ['{ type: "u8" }', "Name must specify either both 'type' and 'bcs', or 'literal'"],
    ['{ literal: "point.x" }', 'Name literals cannot contain field accesses'],
    ['{ literal: "@0x5->[2u64]" }', 'Name literals cannot fetch other dynamic fields'],
  ])('refuses the field name %s', async (name, message) => {
    expect(await refusal(`{ address(address: "0x5") { dynamicField(name: ${name}) { address } } }`)).toEqual([
      'BAD_USER_INPUT',
      message,
    ]);
  });

  it('is listed by owner kind and type', async () => {
    const owned = await newItem(5);
    const values = async (filter: string) => {
      const { objects } = await ask(
        `{ objects(filter: { ${filter} }) { nodes { asMoveObject { contents { json } } } } }`,
      );
      return objects.nodes.map(({ asMoveObject }: any) => asMoveObject.contents.json.value).sort();
    };
    const item = `type: "${showcase.id}::showcase::Item"`;
    expect(await values(item)).toEqual(['5', '77', '88']);
    expect(await values(`${item}, ownerKind: SHARED`)).toEqual(['88']);
    expect(await values(`${item}, ownerKind: IMMUTABLE`)).toEqual([]);
    expect(await values(`${item}, owner: "${showcase.owner}"`)).toEqual(['5']);
    // Three fields of its own, and the mark that a derived object leaves on its parent.
    expect(await values(`ownerKind: OBJECT, owner: "${sample}", type: "0x2::dynamic_field"`)).toHaveLength(4);
    expect(await values(`ownerKind: OBJECT, owner: "${sample}", ${item}`)).toEqual([]);
    await node.execute((tx) => call(tx, 'delete', [tx.object(owned)]));
    expect(await values(item)).toEqual(['77', '88']);
  });

  it.each([
    ['', 'No `ObjectFilter` specified'],
    ['ownerKind: ADDRESS', "'ADDRESS' owner kind requires an `owner` to be specified"],
    ['ownerKind: SHARED', "'SHARED' owner kind requires a `type` to be specified"],
    ['ownerKind: IMMUTABLE, owner: "0x1"', "Unexpected `owner` for 'IMMUTABLE' owner kind"],
  ])('refuses the filter { %s }', async (filter, cause) => {
    expect(await refusal(`{ objects(filter: { ${filter} }) { nodes { address } } }`)).toEqual([
      undefined,
      `Failed to parse "ObjectFilter": ${cause}`,
    ]);
  });

  it('is found again by its node ID, as is every other kind of node', async () => {
    const data = await ask(`{
      Object: object(address: "${sample}") { id }
      Address: address(address: "0x1") { id }
      Checkpoint: checkpoint { id }
      Epoch: epoch { id }
      MovePackage: package(address: "0x2") { id }
      Transaction: transaction(digest: "${showcase.digest}") { id }
      sample: object(address: "${sample}") { asMoveObject { id dynamicFields(first: 1) { nodes { id } } } }
    }`);
    const {
      sample: { asMoveObject },
      ...others
    } = data;
    const nodes = { ...others, MoveObject: asMoveObject, DynamicField: asMoveObject.dynamicFields.nodes[0] };
    for (const [__typename, { id }] of Object.entries<any>(nodes)) {
      expect(await ask('query ($id: ID!) { node(id: $id) { __typename id } }', { id })).toEqual({
        node: { __typename, id },
      });
    }
    expect(await refusal('{ node(id: "/w==") { id } }')).toEqual([
      undefined,
      expect.stringMatching(/^Failed to parse "ID": Invalid BCS/),
    ]);
  });
});

describe('a type', () => {
  it('has a signature, a layout and abilities', async () => {
    const point = `${showcase.id}::showcase::Point`;
    expect(
      (await ask(`{ type(type: "vector<${point}>") { repr signature layout abilities } }`)).type,
    ).toEqual({
      repr: `vector<${point}>`,
      signature: {
        vector: { datatype: { package: showcase.id, module: 'showcase', type: 'Point', typeParameters: [] } },
      },
      layout: {
        vector: {
          struct: {
            type: point,
            fields: [
              { name: 'x', layout: 'u8' },
              { name: 'y', layout: 'u64' },
            ],
          },
        },
      },
      abilities: ['COPY', 'DROP', 'STORE'],
    });
  });

  it('is null when it does not exist, and an error when it is malformed', async () => {
    expect(await ask('{ multiGetTypes(keys: ["0x2::coin::Nothing", "0x2::sui::SUI"]) { repr } }')).toEqual({
      multiGetTypes: [null, { repr: SUI }],
    });
    expect(await refusal('{ type(type: "0x2::coin::Coin<u8, u8>") { repr } }')).toEqual([
      'BAD_USER_INPUT',
      expect.stringMatching(/^Error resolving type: /),
    ]);
    expect(await refusal('{ type(type: "coin") { repr } }')).toEqual([
      undefined,
      'Failed to parse "String": Invalid type, expected: package::module::type[<type_params, ...>] or primitive type',
    ]);
  });
});

describe('coin metadata', () => {
  const metadataOf = async (coinType: string) =>
    (
      await ask(
        `{ coinMetadata(coinType: "${coinType}") { symbol decimals supply supplyState regulatedState allowGlobalPause denyCap { address } } }`,
      )
    ).coinMetadata;

  it('of SUI has a fixed supply', async () => {
    expect(await metadataOf(SUI)).toEqual({
      symbol: 'SUI',
      decimals: 9,
      supply: '10000000000000000000',
      supplyState: 'FIXED',
      regulatedState: 'UNREGULATED',
      allowGlobalPause: false,
      denyCap: null,
    });
    expect(await metadataOf('0x9::no::COIN')).toBeNull();
  });

  it('of a legacy coin follows its treasury cap', async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/managed-coin'));
    const [coinType, cap] = [
      `${published.packageId}::managed::MANAGED`,
      published.createdId('::TreasuryCap<'),
    ];
    await node.execute((tx) =>
      tx.moveCall({
        target: `${published.packageId}::managed::mint`,
        arguments: [tx.object(cap), tx.pure.u64(70), tx.pure.address('0x1')],
      }),
    );
    expect(await metadataOf(coinType)).toMatchObject({
      supply: '70',
      supplyState: null,
      regulatedState: 'UNREGULATED',
    });
    await node.execute((tx) => tx.transferObjects([cap], '0x0'));
    expect(await metadataOf(coinType)).toMatchObject({ supply: '70', supplyState: 'FIXED' });
  });

  it('of a regulated currency shows once it is registered', async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
    const coinType = `${published.packageId}::regulated_coin::REGULATED_COIN`;
    expect(await metadataOf(coinType)).toBeNull();
    await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::coin_registry::finalize_registration',
        typeArguments: [coinType],
        arguments: [tx.object('0xc'), tx.object(published.createdId('::Currency<'))],
      }),
    );
    expect(await metadataOf(coinType)).toMatchObject({
      symbol: 'REG',
      decimals: 6,
      regulatedState: 'REGULATED',
      allowGlobalPause: true,
      denyCap: { address: published.createdId('::DenyCapV2<') },
    });
  });
});
