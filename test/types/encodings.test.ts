import { fromBase58, toBase58 as sdkBase58 } from '@mysten/bcs';
import { bcs } from '@mysten/sui/bcs';
import { deriveDynamicFieldID, deriveObjectID, normalizeStructTag } from '@mysten/sui/utils';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseAddress, shortAddress } from '../../src/types/address.js';
import { parseBase58, toBase58 } from '../../src/types/base58.js';
import { type BcsReader, decodeBcs } from '../../src/types/bcs-reader.js';
import { encodeBcs } from '../../src/types/bcs-writer.js';
import { compareDigests, DELETED_OBJECT_DIGEST, WRAPPED_OBJECT_DIGEST } from '../../src/types/digest.js';
import { derivedObjectId, dynamicFieldId } from '../../src/types/object-id.js';
import { canonicalType, shortType } from '../../src/types/type-tag.js';
import { writeTypeTag } from '../../src/types/type-tag-bcs.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';

const SEEDED = { seed: 1, numRuns: 300 };
const withLeadingZeros = (length: number) =>
  fc
    .tuple(fc.uint8Array({ minLength: length, maxLength: length }), fc.nat(4))
    .map(([bytes, zeros]) => bytes.fill(0, 0, zeros));

describe('base58', () => {
  test('agrees with the SDK both ways', () => {
    fc.assert(
      fc.property(fc.nat(40).chain(withLeadingZeros), (bytes) => {
        expect(toBase58(bytes)).toBe(sdkBase58(bytes));
        expect([...parseBase58(sdkBase58(bytes))!]).toEqual([...bytes]);
      }),
      SEEDED,
    );
    expect(parseBase58('0OIl')).toBeUndefined();
  });

  test('digests sort as their bytes do', () => {
    fc.assert(
      fc.property(withLeadingZeros(32), withLeadingZeros(32), (left, right) => {
        expect(compareDigests(sdkBase58(left), sdkBase58(right))).toBe(Buffer.compare(left, right));
      }),
      SEEDED,
    );
  });

  test("the markers of deleted and wrapped objects are Sui's", () => {
    expect(DELETED_OBJECT_DIGEST).toBe('7gyGAp71YXQRoxmFBaHxofQXAipvgHyBKPyxmdSJxyvz');
    expect([...fromBase58(WRAPPED_OBJECT_DIGEST)]).toEqual(new Array(32).fill(88));
  });
});

test.each<[string, number[], (reader: BcsReader) => unknown]>([
  ['ULEB128 encoding was not minimal in size', [0x80, 0], (reader) => reader.uleb()],
  ['did not fit in the target size', [0xff, 0xff, 0xff, 0xff, 0x7f], (reader) => reader.uleb()],
  ['expected boolean', [2], (reader) => reader.bool()],
  ['expected option type', [2, 0], (reader) => reader.option(() => reader.u8())],
  ['malformed utf8', [1, 0xff], (reader) => reader.string()],
  ['remaining input', [1, 1], (reader) => reader.u8()],
  ['unexpected end of input', [0xff, 0xff, 0xff, 0x7f], (reader) => reader.vector(() => reader.u8())],
])('BCS that is not canonical is refused: %s', (message, bytes, read) => {
  expect(() => decodeBcs(Uint8Array.from(bytes), read)).toThrow(message);
});

describe('types', () => {
  const nested = '0x2::dynamic_field::Field<vector<u8>, 0xabc::m::Pair<u256, 0x1::string::String>>';

  test('parse, print and encode as in the SDK', () => {
    const type = parseTypeTag(nested);
    expect(shortType(type)).toBe(nested);
    expect(canonicalType(type)).toBe(normalizeStructTag(nested));
    expect([...encodeBcs((writer) => writeTypeTag(writer, type))]).toEqual([
      ...bcs.TypeTag.serialize(nested).toBytes(),
    ]);
  });

  test.each([
    '',
    'u7',
    'vector<u8',
    '0x2::coin',
    '0x2::coin::Coin<>',
    '0x2::1a::B',
    'u8 u8',
    `${'vector<'.repeat(5000)}u8`,
  ])('a malformed one is refused (%#)', (text) => expect(() => parseTypeTag(text)).toThrow('Invalid type'));

  test('dynamic field and derived IDs are those of the SDK', () => {
    const parent = parseAddress('0x5a')!;
    const key = Uint8Array.of(1, 2, 3);
    expect(dynamicFieldId(parent, parseTypeTag(nested), key)).toBe(deriveDynamicFieldID(parent, nested, key));
    expect(derivedObjectId(parent, parseTypeTag(nested), key)).toBe(deriveObjectID(parent, nested, key));
  });

  test('the zero address keeps one digit', () => {
    expect(shortAddress(parseAddress('0x0')!)).toBe('0x0');
  });
});
