import { nobleModular } from '../libraries.js';
import { fromBigEndian, fromLittleEndian, toBigEndian, toLittleEndian } from '../numbers.js';
import type { Group, ScalarField } from './group.js';

const SIZE = 32;

/** The scalars of a curve, which are also a group over themselves. */
export function scalarGroup(order: bigint, byteOrder: 'big' | 'little'): Group<bigint> & ScalarField {
  const [read, write] =
    byteOrder === 'big' ? [fromBigEndian, toBigEndian] : [fromLittleEndian, toLittleEndian];
  return {
    size: SIZE,
    get scalars(): ScalarField {
      return this;
    },
    decode(bytes) {
      const scalar = read(bytes);
      return bytes.length === SIZE && scalar < order ? scalar : undefined;
    },
    encode: (scalar) => write(scalar, SIZE),
    add: (left, right) => (left + right) % order,
    negate: (scalar) => (order - scalar) % order,
    multiply: (left, right) => (left * right) % order,
    invert: (scalar) => nobleModular().invert(scalar, order),
  };
}
