import assert from 'node:assert/strict';
import { bls12_381 as noble } from '@noble/curves/bls12-381.js';
import { blsCurve, blsG1, blsG2, FIELD_BYTES } from '../../src/natives/crypto/groups/bls12381.js';
import { decodeEach, fromBigEndian } from '../../src/natives/crypto/numbers.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, millisecondsEach, range } from '../support/rounds.js';

const PER_ROUND = 10;

const left = noble.G1.Point.BASE.multiply(3n).toBytes();
const right = noble.G2.Point.BASE.multiply(5n).toBytes();

// As in the native, a pairing starts from compressed points, and checks that they are in their groups.
function withMcl(): bigint[] {
  const pair = { g1: blsG1.decode(left) ?? assert.fail(), g2: blsG2.decode(right) ?? assert.fail() };
  return blsCurve.numbersOf(blsCurve.pair([pair]));
}

function withNoble(): bigint[] | undefined {
  const target = noble.pairing(noble.G1.Point.fromBytes(left), noble.G2.Point.fromBytes(right));
  return decodeEach(noble.fields.Fp12.toBytes(target), FIELD_BYTES, fromBigEndian);
}

export async function pairing(): Promise<Row[]> {
  assert.deepEqual(withMcl(), withNoble());
  const { ours, theirs } = await interleave(
    { warmUp: 1, rounds: 5 },
    {
      ours: () => millisecondsEach(range(PER_ROUND), async () => withMcl()),
      theirs: () => millisecondsEach(range(PER_ROUND), async () => withNoble()),
    },
  );
  const measure = 'A BLS12-381 pairing';
  return [
    comparisonRow({
      measure,
      unit: 'ms',
      ours,
      yardstick: '`@noble/curves`',
      theirs,
      target: { atMost: 0.2 },
    }),
  ];
}
