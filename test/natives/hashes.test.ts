import { expect, test } from 'vitest';
import { toLittleEndian } from '../../src/natives/crypto/numbers.js';
import { costOf, hex, native, utf8 } from './crypto-calls.js';

// From Sui's hash_tests.move and hmac_tests.move.
test.each([
  ['hash::keccak256', [], '57caa176af1ac0433c5df30e8dabcd2ec1af1e92a26eced5f719b88458777cd6'],
  ['hash::blake2b256', [], '4fccfb4d98d069558aa93e9565f997d81c33b080364efd586e77a433ddffc5e2'],
  [
    'hmac::hmac_sha3_256',
    [utf8('my key!')],
    'f6d6ae02f426eb9664e89e3c6d86c60e6103ce22b916819219c26e34e8d236dc',
  ],
])('%s gives the published digest', (name, key, digest) => {
  expect(native(name, ...key, utf8('hello world!'))).toEqual(hex(digest));
});

const field = (value: bigint) => [...toLittleEndian(value, 32)];
const countUpTo = (count: number) => Array.from({ length: count }, (_, index) => field(BigInt(index + 1)));

// From fastcrypto's tests of Poseidon.
test.each([
  [1, 18586133768512220936620570745912940619677854269274689475585506675881198879027n],
  [15, 4203130618016961831408770638653325366880478848856764494148034853759773445968n],
  [16, 9989051620750914585850546081941653841776809718687451684622678807385399211877n],
])('Poseidon of the numbers up to %i', (count, digest) => {
  expect(native('poseidon::poseidon_bn254_internal', countUpTo(count))).toEqual(field(digest));
});

test('Poseidon refuses what is not 1 to 16 field elements', () => {
  for (const inputs of [[], countUpTo(17), [Array(32).fill(255)], [[1]]]) {
    expect(native('poseidon::poseidon_bn254_internal', inputs)).toEqual({ abort: 0 });
  }
});

test("costs are the base of Sui's protocol, 2 a byte and 2 a block", () => {
  const message = Array(130).fill(0);
  expect(costOf('hash::blake2b256', message)).toBe(10 + 260 + 2 * 2);
  expect(costOf('hash::keccak256', message)).toBe(10 + 260 + 2 * 1);
  expect(costOf('hmac::hmac_sha3_256', [0, 0], message)).toBe(52 + 264 + 2 * 2);
  expect(costOf('ed25519::ed25519_verify', [], [], message)).toBe(1802 + 260 + 2 * 2);
  expect(costOf('ecdsa_r1::secp256r1_verify', [], [], message, 1)).toBe(4225 + 260 + 2 * 3);
  expect(costOf('ecdsa_k1::secp256k1_ecrecover', [], message, 2)).toBe(100);
  expect(costOf('poseidon::poseidon_bn254_internal', countUpTo(2))).toBe(260 + 2 * 388);
});
