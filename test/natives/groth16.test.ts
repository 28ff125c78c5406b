import { describe, expect, test } from 'vitest';
import { flipped, hex, native } from './crypto-calls.js';
import { GROTH16_VECTORS } from './groth16-vectors.js';

describe.each(GROTH16_VECTORS)('$name', ({ name, id, ...vectors }) => {
  const [key, inputs, proof] = [vectors.key, vectors.inputs, vectors.proof].map(hex);
  const pointSize = proof.length / 4;
  const prepare = (bytes: number[]) => native('groth16::prepare_verifying_key_internal', id, bytes);
  const verify = (claimed: number[], points: number[], statement = vectors.statement.map(hex)) =>
    native('groth16::verify_groth16_proof_internal', id, ...statement, claimed, points);

  test('prepares a key to the same bytes as Sui', () => {
    expect(prepare(key)).toEqual(vectors.prepared.map(hex));
  });

  test('refuses a malformed key, and one for more than 8 inputs', () => {
    expect(prepare(key.slice(0, -1))).toEqual({ abort: 0 });
    expect(prepare(key.slice(0, -pointSize))).toEqual({ abort: 0 });
    expect(prepare(Array(key.length).fill(255))).toEqual({ abort: 0 });
    expect(prepare([...key, ...Array(9 * pointSize).fill(0)])).toEqual({ abort: 2 });
  });

  test('accepts a proof only for its own inputs and key', () => {
    expect(verify(inputs, proof)).toBe(true);
    expect(verify(flipped(inputs), proof)).toBe(false);
    expect(verify([], proof)).toBe(false);
    expect(verify(Array(inputs.length).fill(255), proof)).toBe(false);
    expect(verify(inputs, proof, vectors.prepared.map(hex))).toBe(false);
    expect(verify(Array(9 * 32).fill(0), proof)).toEqual({ abort: 2 });
  });

  test('a damaged proof is false', () => {
    for (const index of [1, pointSize + 1, 3 * pointSize + 1])
      expect(verify(inputs, flipped(proof, index))).toBe(false);
    expect(verify(inputs, proof.slice(0, -1))).toBe(false);
  });

  test('only BN254 ignores bytes after a proof, as in fastcrypto', () => {
    expect(verify(inputs, [...proof, 0])).toBe(name === 'BN254');
  });
});

test('an unknown curve aborts', () => {
  expect(native('groth16::prepare_verifying_key_internal', 2, [])).toEqual({ abort: 1 });
});
