import { bls12_381 } from '@noble/curves/bls12-381.js';
import { expect, test } from 'vitest';
import { toBigEndian, toLittleEndian } from '../../src/natives/crypto/numbers.js';
import { costOf, hex, native } from './crypto-calls.js';

const [SCALAR, G1, G2, GT, UNCOMPRESSED, RISTRETTO_SCALAR, RISTRETTO] = [0, 1, 2, 3, 4, 5, 6];
const op = (name: string, ...args: unknown[]) => native(`group_ops::internal_${name}`, ...args);
const scalar = (value: bigint) => [...toBigEndian(value, 32)];
const littleScalar = (value: bigint) => [...toLittleEndian(value, 32)];

const g1 = [...bls12_381.G1.Point.BASE.toBytes()];
const g2 = [...bls12_381.G2.Point.BASE.toBytes()];
const G1_IDENTITY = hex('c0'.padEnd(96, '0'));
const ristretto = hex('e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76');

test("multiples of the BLS generators are those in Sui's bls12381_tests.move", () => {
  const factor = scalar(54321n);
  expect(op('mul', G1, factor, g1)).toEqual(
    hex('821285b97f9c0420a2d37951edbda3d7c3ebac40c6f194faa0256f6e569eba49829cd69c27f1dd9df2dd83bac1f5aa49'),
  );
  expect(op('mul', G2, factor, g2)).toEqual(
    hex(
      '827f4d489fcad0bf484adcc739dfe0dfbe5c0a999fd8aa022e1b66d199f328a5a2ff6ee1e568f09dc39df4c44f9527bc011cb2a633188bd08146f6a730de30f8e5cdcaa48d69e27dd945315f5a3950bc311be5a5ea9f3d4a4cdd4315ae65040a',
    ),
  );
  const product = op('mul', GT, factor, op('pairing', G1, g1, g2));
  expect(product.slice(0, 64)).toEqual(
    hex(
      '19763b7ba7f964f0266ea4acb45211c2348c42c557e02568cd9e43f23f6dfab7fff3b8ee79ff9c0ff36c8368e82f92ff08f9578afa437e97d2c515232f8acc83',
    ),
  );
  expect(op('pairing', G1, op('mul', G1, factor, g1), g2)).toEqual(product);
});

test('ristretto255 follows appendix A of RFC 9496', () => {
  expect(op('mul', RISTRETTO, littleScalar(5n), ristretto)).toEqual(
    hex('e882b131016b52c1d3337080187cf768423efccbb517bb495ab812c4160ff44e'),
  );
  for (const invalid of [`00${'ff'.repeat(31)}`, `ed${'ff'.repeat(30)}7f`, '01'.padEnd(64, '0'), '00']) {
    expect(op('validate', RISTRETTO, hex(invalid))).toBe(false);
  }
});

test.each([
  ['BLS scalars', SCALAR, scalar, () => scalar(9n)],
  ['G1', G1, scalar, () => g1],
  ['G2', G2, scalar, () => g2],
  ['GT', GT, scalar, () => op('pairing', G1, g1, g2)],
  ['ristretto scalars', RISTRETTO_SCALAR, littleScalar, () => littleScalar(9n)],
  ['ristretto255', RISTRETTO, littleScalar, () => ristretto],
])('%s obey the group laws, at the identity too', (_, group, number, sample) => {
  const element = sample();
  const identity = op('sub', group, element, element);
  expect(op('mul', group, number(0n), element)).toEqual(identity);
  expect(op('mul', group, number(7n), identity)).toEqual(identity);
  expect(op('add', group, identity, element)).toEqual(element);
  expect(op('div', group, number(2n), op('add', group, element, element))).toEqual(element);
  expect(op('div', group, number(0n), element)).toEqual({ abort: 1 });
});

test('only the canonical encoding of a member is valid', () => {
  const { Fr, Fp } = bls12_381.fields;
  expect(op('validate', SCALAR, scalar(Fr.ORDER - 1n))).toBe(true);
  expect(op('validate', SCALAR, scalar(Fr.ORDER))).toBe(false);
  expect(op('validate', G1, G1_IDENTITY)).toBe(true);
  const compressed = (x: bigint) => [...toBigEndian(x | (1n << 383n), 48)];
  const invalid = {
    'signed identity': hex('e0'.padEnd(96, '0')),
    uncompressed: [...bls12_381.G1.Point.BASE.toBytes(false)],
    'outside the subgroup': compressed(4n),
    'x beyond the field': compressed(Fp.ORDER),
  };
  for (const [why, bytes] of Object.entries(invalid)) expect(op('validate', G1, bytes), why).toBe(false);
});

test('sums have limits, and an empty one is the identity', () => {
  const point = op('convert', G1, UNCOMPRESSED, g1);
  expect(op('sum', UNCOMPRESSED, [])).toEqual(hex('40'.padEnd(192, '0')));
  expect(op('convert', UNCOMPRESSED, G1, op('sum', UNCOMPRESSED, []))).toEqual(G1_IDENTITY);
  expect(op('sum', UNCOMPRESSED, Array(1201).fill(point))).toEqual({ abort: 2 });
  expect(op('multi_scalar_mul', G1, Array(33).fill(scalar(1n)).flat(), Array(33).fill(g1).flat())).toEqual({
    abort: 2,
  });
  expect(op('hash_to', G1, [])).toEqual({ abort: 1 });
});

// The counts of additions are those in the test beside Sui's native.
test.each([
  [1, 1020],
  [2, 896],
  [4, 1152],
  [32, 3485],
])('a product of %i terms costs %i additions', (terms, additions) => {
  const args = [scalar(1n), g1].map((bytes) => Array(terms).fill(bytes).flat());
  expect(costOf('group_ops::internal_multi_scalar_mul', G1, ...args)).toBe(
    terms * (7 + 2848) + 62_648 + 1333 * additions,
  );
});
