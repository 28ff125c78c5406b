import fc from 'fast-check';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';
import { long, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
let sample: string;
let snapshot: string;

beforeAll(async () => {
  sample = await showcase.newSample();
  snapshot = await node.snapshot();
});
afterEach(() => node.revert(snapshot));

const displayOf = async (id = sample) =>
  (await node.client.getObject({ id, options: { showDisplay: true } })).data!.display!;

async function setLegacy(fields: Record<string, string>) {
  const typeArguments = [showcase.type('Sample')];
  const result = await showcase.keep((tx) => {
    const display = tx.moveCall({
      target: '0x2::display::new_with_fields',
      typeArguments,
      arguments: [
        tx.object(showcase.publisher),
        tx.pure.vector('string', Object.keys(fields)),
        tx.pure.vector('string', Object.values(fields)),
      ],
    });
    tx.moveCall({ target: '0x2::display::update_version', typeArguments, arguments: [display] });
    return display;
  });
  return result.createdId('::display::Display');
}

function setRegistry(fields: Record<string, string>) {
  const typeArguments = [showcase.type('Sample')];
  return showcase.keep((tx) => {
    const call = (name: string, ...args: any[]) =>
      tx.moveCall({ target: `0x2::display_registry::${name}`, typeArguments, arguments: args });
    const [display, cap] = call('new_with_publisher', tx.object('0xd'), tx.object(showcase.publisher));
    for (const [name, format] of Object.entries(fields))
      call('set', display, cap, tx.pure.string(name), tx.pure.string(format));
    call('share', display);
    return cap;
  });
}

/** Sets each template under a name of its own, and expects the value beside it. */
async function expectRendered(
  set: (fields: Record<string, string>) => Promise<unknown>,
  cases: [string, unknown][],
) {
  await set(Object.fromEntries(cases.map(([template], index) => [`f${index}`, template])));
  const { data, error } = await displayOf();
  expect(error).toBeNull();
  expect(cases.map(([template], index) => [template, data![`f${index}`]])).toEqual(cases);
}

test("the NFT's DisplayCreated is found by type, and its Display renders", async () => {
  const { packageId, createdId } = await node.publishBuilt(await compileFixture('fixtures/nft'));
  const type = `0x2::display::DisplayCreated<${packageId}::nft::Nft>`;
  const { data } = await node.client.queryEvents({ query: { MoveEventType: type } });
  expect(data).toMatchObject([{ type, parsedJson: { id: createdId('::display::Display') } }]);

  const minted = await node.execute((tx) =>
    tx.moveCall({
      target: `${packageId}::nft::mint`,
      arguments: [
        ...['Heron', 'A <b>bird</b>', 'https://example.com/h.png'].map((text) => tx.pure.string(text)),
        tx.pure.address(long('0x1')),
      ],
    }),
  );
  const id = minted.createdId('::Nft');
  expect(await displayOf(id)).toEqual({
    data: {
      name: 'Heron',
      description: 'A <b>bird</b>',
      image_url: 'https://example.com/h.png',
      link: `https://example.com/nft/${id}`,
    },
    error: null,
  });
});

describe('a legacy Display', () => {
  test('follows paths and escapes', () =>
    expectRendered(setLegacy, [
      ['{name}', 'Tea & {cake} ☕'],
      ['{point.x}/{ point . y }', '1/2'],
      ['\\{name\\} \\\\ \\', '{name} \\ \\'],
      ['{id} {target} {creator}', `${sample} ${long('0x7')} ${long('0xcafe')}`],
      ['{link} {code} {flag} {funds} {large}', `https://example.com/a ABC true 0 ${1n << 200n}`],
      ['[{none}] [{nickname}]', '[] [Earl]'],
      ['{shape.side} {pair.pos0}', '9 3'],
      ['{point}', `\n  type: 0x${showcase.type('Point').replace(/^0x0*/, '')}\n  x: 1\n  y: 2`],
    ]));

  test('renders good fields beside an error for the others', async () => {
    await setLegacy({ name: '{name}', b: '{points}', a: '{point.z}' });
    expect(await displayOf()).toEqual({
      data: { name: 'Tea & {cake} ☕' },
      error: {
        code: 'displayError',
        error: "'point.z' not found in object; 'points' is a vector, and is not supported in Display",
      },
    });
  });

  test.each(['{name', 'name}', '{}', '{a b}', '{a{b}}', '{1a}'])('fails as a whole on %s', async (bad) => {
    await setLegacy({ good: 'text', bad });
    expect(await displayOf()).toEqual({
      data: null,
      error: { code: 'displayError', error: 'Failed to parse format for display field "bad"' },
    });
  });

  test('shows an edit only after update_version', async () => {
    const display = await setLegacy({ name: 'old' });
    const call = (name: string, ...texts: string[]) =>
      node.execute((tx) =>
        tx.moveCall({
          target: `0x2::display::${name}`,
          typeArguments: [showcase.type('Sample')],
          arguments: [tx.object(display), ...texts.map((text) => tx.pure.string(text))],
        }),
      );
    await call('edit', 'name', 'new');
    expect((await displayOf()).data).toEqual({ name: 'old' });
    await call('update_version');
    expect((await displayOf()).data).toEqual({ name: 'new' });
  });
});

describe('a Display in the registry', () => {
  test('wins over a legacy one, even a newer one', async () => {
    await setRegistry({ name: 'registry' });
    await setLegacy({ name: 'legacy', extra: 'legacy' });
    expect((await displayOf()).data).toEqual({ name: 'registry' });
  });

  test('follows paths through structs, enums, options, vectors and maps', () =>
    expectRendered(setRegistry, [
      ['{{{name}}}', '{Tea & {cake} ☕}'],
      ['{id} {kind} {link}', `${sample} ${long('0x2').slice(2)}::sui::SUI https://example.com/a`],
      ['{some.y} {pair.0} {shape.side} {$self.small}', '2 3 9 4000000000'],
      ['{points[1u64].x} {points[point.x].y} {bytes[2u8]} {code.bytes[0u64]}', '5 6 65 65'],
      ["{scores['ann']}", '10'],
      ["{scores['bob'] | none | missing | nickname}", 'Earl'],
      ["{none | 'it\\'s'} {@0x5} {false} {0xf_fu16}", `it's ${long('0x5')} false 255`],
      ['{0x2::m::T { x: points[0u64].x }.x} {0x2::m::S(7u8).0} {vector[3u8, 4u8][1u8]}', '1 7 4'],
      ['text {missing}', null],
      ['{points[2u64].x}', null],
    ]));

  test('loads dynamic fields and derived objects', () =>
    expectRendered(setRegistry, [
      ["{id->['level']}", '12'],
      [`{$self->[${showcase.type('Point')} { x: 1u8, y: 2u64 }]}`, { '@variant': 'Dot' }],
      ['{id=>[1u8].value}', '77'],
      ['{id~>[2u8].value}', '88'],
      ['{id->[1u8]}', null],
    ]));

  test('applies transforms', () =>
    expectRendered(setRegistry, [
      ['{created_at:ts} {1u64:ts}', '2023-04-12T17:00:00Z 1970-01-01T00:00:00.001Z'],
      ['{bytes:hex} {0x4243u32:hex} {flag:hex} {code:hex}', '00ff41 00004243 01 414243'],
      ['{name:url}', 'Tea%20%26%20%7Bcake%7D%20%E2%98%95'],
      ["{x'fbff':base64} {x'fbff':base64(url, nopad)} {1u16:base64}", '+/8= -_8 AQA='],
      ['{code:bcs} {0x2::m::Empty():bcs} {0x2::m::E::B#1(2u8):bcs}', 'A0FCQw== AA== AQI='],
      ['{small:json}', 4_000_000_000],
      ['{bytes:json}', 'AP9B'],
      [
        '{points}',
        [
          { x: 1, y: '2' },
          { x: 5, y: '6' },
        ],
      ],
      ['{shape:json}', { '@variant': 'Square', side: 9 }],
    ]));

  test('renders good fields beside an error for the others, and evaluates names', async () => {
    await setRegistry({
      'size{point.x}': '{small}',
      a: 'at {point}',
      b: '{bytes}',
      c: '{256u8}',
      d: '{name',
    });
    const { data, error } = await displayOf();
    expect(data).toEqual({ size1: '4000000000' });
    expect((error as any).error.split('; ')).toEqual(
      ['unexpected struct', 'expected utf8 bytes', 'number too large', 'Unexpected end-of-string'].map(
        (part) => expect.stringContaining(part),
      ),
    );
  });

  test.each([
    [{ a1: 'x', 'a{point.x}': 'y' }, 'Duplicate name "a1"'],
    [{ '{missing}': 'x' }, 'Name pattern "{missing}" produced no output'],
    [{ a: '{id->[1u8]}'.repeat(9) }, 'Display tries to load too many objects'],
    [
      Object.fromEntries([1, 2, 3].map((name) => [name, '{$self:bcs}'.repeat(1400)])),
      'Display produces too much output',
    ],
  ])('fails as a whole (%#)', async (fields, error) => {
    await setRegistry(fields);
    expect(await displayOf()).toEqual({ data: null, error: { code: 'displayError', error } });
  });

  // Sui counts each run of text, expression, chain, accessor, literal and type, in names too.
  test.each([
    ['plain {{text}}', 1],
    ['at {point.x}!', 6],
    ['{bytes[0u64]}', 6],
    ["{@0x7 | false | 'a' | x'ff'}", 9],
    ['{vector<u8>[1u8]:bcs}', 6],
    ['{0x1::option::Option<vector<u8>>(2u8):bcs}', 8],
    ['{0x2::m::E::A#0 { n: 3u8 }:bcs}', 6],
  ])('may have 32,768 elements, of which %s takes %i', async (template, elements) => {
    // With its name, a field of n paths has 2n + 2 elements.
    const filler = (size: number) =>
      `{${Array((size >> 1) - 1)
        .fill('z')
        .join('|')}}${'.'.repeat(size % 2)}`;
    const displayWith = async (total: number) => {
      await node.revert(snapshot);
      const rest = total - 24_000 - 1 - elements;
      await setRegistry({ a: template, b: filler(12_000), c: filler(12_000), d: filler(rest) });
      return displayOf();
    };
    expect(await displayWith(32_768)).toMatchObject({ data: { a: expect.any(String) }, error: null });
    expect(await displayWith(32_769)).toEqual({
      data: null,
      error: { code: 'displayError', error: 'Display contains too many elements' },
    });
  });
});

test('no template of either version causes an internal error', async () => {
  const atoms = [
    '$self',
    'id',
    'point',
    'some',
    'scores',
    'bytes',
    'shape',
    '1u8',
    '0x_u8',
    "'a'",
    "x'f'",
    '@1',
    'vector<u8>',
    'vector[id]',
    '0x1::option::Option<u8>(1u8)',
    '0x1::string::String()',
    '0x2::object::UID(id)',
    '0x2::vec_map::VecMap{contents:vector[1u8]}',
  ];
  const steps = [
    '.x',
    '.0',
    '.vec',
    '[0u8]',
    '[id]',
    '|none',
    ':json',
    ':bcs',
    ':ts',
    ':hex',
    ':url',
    '[',
    '{',
    '}',
    '\\',
    "'",
    '☕',
    '::',
    '<',
  ];
  const template = fc
    .tuple(fc.constantFrom(...atoms), fc.array(fc.constantFrom(...steps), { maxLength: 2 }))
    .map(([atom, rest]) => `{${atom}${rest.join('')}}`);
  const fields = Object.fromEntries(
    fc.sample(template, { seed: 2, numRuns: 250 }).map((text, index) => [`f${index}`, text]),
  );
  await setLegacy(fields);
  expect((await displayOf()).error).toMatchObject({ code: 'displayError' });
  await setRegistry(fields);
  const { data, error } = await displayOf();
  expect(Object.keys(data!).length).toBeGreaterThan(50);
  expect(error).toMatchObject({ code: 'displayError' });
});
