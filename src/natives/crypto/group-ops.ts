import {
  bytesToVector,
  moveAbort,
  type NativeCall,
  type NativeModule,
  vectorToBytes,
} from '../../vm/index.js';
import { COST_PER_BYTE } from './costs.js';
import {
  blsCurve,
  blsG1,
  blsG2,
  blsGt,
  blsScalars,
  hashToG1,
  hashToG2,
  uncompressedG1,
} from './groups/bls12381.js';
import { type Encoding, type Group, linearCombination } from './groups/group.js';
import { ristrettoPoints, ristrettoScalars } from './groups/ristretto255.js';
import { decodeEach } from './numbers.js';

const INVALID_INPUT = 1;
const INPUT_TOO_LONG = 2;

/** The numbers by which Move code names the groups. */
const GroupId = {
  Scalar: 0,
  G1: 1,
  G2: 2,
  Gt: 3,
  UncompressedG1: 4,
  RistrettoScalar: 5,
  Ristretto: 6,
} as const;

type Operation = 'decode' | 'add' | 'sub' | 'mul' | 'div';

/** An operation without a cost is one that Sui does not offer for the group. */
interface PricedGroup extends Partial<Record<Operation, number>> {
  group: Group;
}

const GROUPS: Readonly<Record<number, PricedGroup>> = {
  [GroupId.Scalar]: { group: blsScalars, decode: 7, add: 10, sub: 10, mul: 11, div: 91 },
  [GroupId.G1]: { group: blsG1, decode: 2848, add: 1556, sub: 1550, mul: 4842, div: 5091 },
  [GroupId.G2]: { group: blsG2, decode: 3770, add: 3048, sub: 3019, mul: 9108, div: 9206 },
  [GroupId.Gt]: { group: blsGt, add: 188, sub: 497, mul: 27_490, div: 27_804 },
  [GroupId.RistrettoScalar]: { group: ristrettoScalars, decode: 5, add: 2, sub: 2, mul: 5, div: 557 },
  [GroupId.Ristretto]: { group: ristrettoPoints, decode: 216, add: 8, sub: 8, mul: 1763, div: 2244 },
};

const HASHERS: Readonly<Record<number, { cost: number; hash(message: Uint8Array): Uint8Array }>> = {
  [GroupId.G1]: { cost: 2962, hash: (message) => blsG1.encode(hashToG1(message)) },
  [GroupId.G2]: { cost: 8688, hash: (message) => blsG2.encode(hashToG2(message)) },
};

const MULTI_SCALAR_COSTS: Readonly<Record<number, { base: number; perAddition: number }>> = {
  [GroupId.G1]: { base: 62_648, perAddition: 1333 },
  [GroupId.G2]: { base: 131_192, perAddition: 3216 },
};

const MOST_MULTI_SCALAR_TERMS = 32;
const MOST_SUM_TERMS = 1200;
const COSTS = { pairing: 26_897, uncompress: 2099, compress: 677, sum: 77, sumPerTerm: 26 };

function valid<Value>(value: Value | undefined): Value {
  if (value === undefined) throw moveAbort(INVALID_INPUT);
  return value;
}

function read<Element>(encoding: Encoding<Element>, bytes: number[]): Element {
  return valid(encoding.decode(vectorToBytes(bytes)));
}

function write<Element>(encoding: Encoding<Element>, element: Element): number[] {
  return bytesToVector(encoding.encode(element));
}

function chargedGroup(call: NativeCall, id: number, operation: Operation): Group {
  const priced = valid(GROUPS[id]);
  call.charge(valid(priced[operation]));
  return priced.group;
}

/** Sui's estimate of the additions in Pippenger's algorithm, for up to 32 terms. */
function pippengerAdditions(terms: number): number {
  const windowBits = terms === MOST_MULTI_SCALAR_TERMS ? 3 : Math.min(terms, 2);
  return Math.ceil(255 / windowBits) * (terms + 2 ** windowBits + 1);
}

export const groupOpsNatives: NativeModule = {
  internal_validate(call, id: number, bytes: number[]): boolean {
    if (GROUPS[id]?.decode === undefined) return false;
    return chargedGroup(call, id, 'decode').decode(vectorToBytes(bytes)) !== undefined;
  },

  internal_add(call, id: number, left: number[], right: number[]): number[] {
    const group = chargedGroup(call, id, 'add');
    return write(group, group.add(read(group, left), read(group, right)));
  },

  internal_sub(call, id: number, left: number[], right: number[]): number[] {
    const group = chargedGroup(call, id, 'sub');
    return write(group, group.add(read(group, left), group.negate(read(group, right))));
  },

  internal_mul(call, id: number, factor: number[], element: number[]): number[] {
    const group = chargedGroup(call, id, 'mul');
    return write(group, group.multiply(read(group, element), read(group.scalars, factor)));
  },

  internal_div(call, id: number, divisor: number[], element: number[]): number[] {
    const group = chargedGroup(call, id, 'div');
    const scalar = read(group.scalars, divisor);
    if (scalar === 0n) throw moveAbort(INVALID_INPUT);
    return write(group, group.multiply(read(group, element), group.scalars.invert(scalar)));
  },

  internal_hash_to(call, id: number, message: number[]): number[] {
    if (message.length === 0) throw moveAbort(INVALID_INPUT);
    const { cost, hash } = valid(HASHERS[id]);
    call.charge(cost + COST_PER_BYTE * message.length);
    return bytesToVector(hash(vectorToBytes(message)));
  },

  internal_multi_scalar_mul(call, id: number, factors: number[], elements: number[]): number[] {
    const { base, perAddition } = valid(MULTI_SCALAR_COSTS[id]);
    const { group, decode } = valid(GROUPS[id]);
    const terms = factors.length / blsScalars.size;
    if (terms === 0 || !Number.isInteger(terms) || elements.length !== terms * group.size) {
      throw moveAbort(INVALID_INPUT);
    }
    if (terms > MOST_MULTI_SCALAR_TERMS) throw moveAbort(INPUT_TOO_LONG);
    call.charge(terms * (valid(GROUPS[GroupId.Scalar]?.decode) + valid(decode)));
    const scalars = valid(decodeEach(vectorToBytes(factors), blsScalars.size, blsScalars.decode));
    const points = valid(decodeEach(vectorToBytes(elements), group.size, group.decode));
    call.charge(base + perAddition * pippengerAdditions(terms));
    return write(group, linearCombination(group, points, scalars));
  },

  internal_pairing(call, id: number, left: number[], right: number[]): number[] {
    if (id !== GroupId.G1) throw moveAbort(INVALID_INPUT);
    call.charge(COSTS.pairing);
    return write(blsGt, blsCurve.pair([{ g1: read(blsG1, left), g2: read(blsG2, right) }]));
  },

  internal_convert(call, from: number, to: number, point: number[]): number[] {
    if (from === GroupId.G1 && to === GroupId.UncompressedG1) {
      call.charge(COSTS.uncompress);
      return write(uncompressedG1, read(blsG1, point));
    }
    if (from !== GroupId.UncompressedG1 || to !== GroupId.G1) throw moveAbort(INVALID_INPUT);
    call.charge(COSTS.compress);
    return write(blsG1, read(uncompressedG1, point));
  },

  internal_sum(call, id: number, terms: number[][]): number[] {
    if (id !== GroupId.UncompressedG1) throw moveAbort(INVALID_INPUT);
    if (terms.length > MOST_SUM_TERMS) throw moveAbort(INPUT_TOO_LONG);
    call.charge(COSTS.sum + COSTS.sumPerTerm * terms.length);
    const sum = terms.reduce((total, term) => total.add(read(uncompressedG1, term)), blsCurve.g1.zero);
    return write(uncompressedG1, sum);
  },
};
