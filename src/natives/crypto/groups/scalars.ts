import type { IField } from '@noble/curves/abstract/modular.js';
import { fromBigEndian, fromLittleEndian, toBigEndian, toLittleEndian } from '../numbers.js';
import type { Group, ScalarField } from './group.js';

const SIZE = 32;

/** The scalars of a curve, which are also a group over themselves. */
export function scalarGroup(
  field: () => IField<bigint>,
  byteOrder: 'big' | 'little',
): Group<bigint> & ScalarField {
  const [read, write] =
    byteOrder === 'big' ? [fromBigEndian, toBigEndian] : [fromLittleEndian, toLittleEndian];
  return {
    size: SIZE,
    get scalars(): ScalarField {
      return this;
    },
    decode(bytes) {
      const scalar = read(bytes);
      return bytes.length === SIZE && scalar < field().ORDER ? scalar : undefined;
    },
    encode: (scalar) => write(scalar, SIZE),
    add: (left, right) => field().add(left, right),
    negate: (scalar) => field().neg(scalar),
    multiply: (left, right) => field().mul(left, right),
    invert: (scalar) => field().inv(scalar),
  };
}
