import { decodeEach, fromBigEndian, toBigEndian } from '../numbers.js';
import { curveGroup, type Encoding, type Group } from './group.js';
import {
  type G1Point,
  type G2Point,
  isLarger,
  PairingCurve,
  type Point,
  type Points,
  type Target,
  targetEncoding,
} from './pairing.js';
import { scalarGroup } from './scalars.js';

export const FIELD_BYTES = 48;
export const BLS_SCALAR_ORDER = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

const FIELD_ORDER =
  0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const GENERATORS = {
  G1: '97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb',
  G2: '93e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8',
};

const COMPRESSED_FLAG = 0x80;
const INFINITY_FLAG = 0x40;
const LARGER_Y_FLAG = 0x20;
const RFC_9380 = 5;

export const blsCurve = new PairingCurve({
  id: 5,
  fieldOrder: FIELD_ORDER,
  modes: { _setETHserialization: 1, _setMapToMode: RFC_9380, _verifyOrderG1: 1, _verifyOrderG2: 1 },
});

/** The Zcash format: each coordinate in big-endian order, with three flags in the first byte. */
function pointEncoding<Name extends 'G1' | 'G2'>(
  points: Points<Name>,
  isCompressed: boolean,
): Encoding<Point<Name>> {
  const { parts } = points;
  const size = (isCompressed ? 1 : 2) * parts * FIELD_BYTES;
  const identity = Buffer.alloc(size);
  identity[0] = isCompressed ? COMPRESSED_FLAG | INFINITY_FLAG : INFINITY_FLAG;
  const reordered = (xy: bigint[]): bigint[] => [
    ...xy.slice(0, parts).reverse(),
    ...xy.slice(parts).reverse(),
  ];

  function encode(point: Point<Name>): Uint8Array {
    if (point.is0()) return identity;
    const xy = point.affine();
    const bytes = Buffer.concat(reordered(xy).map((part) => toBigEndian(part, FIELD_BYTES)));
    if (!isCompressed) return bytes;
    const flags = COMPRESSED_FLAG | (isLarger(xy.slice(parts), FIELD_ORDER) ? LARGER_Y_FLAG : 0);
    return bytes.fill(bytes.readUInt8(0) | flags, 0, 1).subarray(0, size);
  }

  return {
    size,
    encode,
    decode(bytes) {
      if (bytes.length !== size) return undefined;
      if (identity.equals(bytes)) return points.zero;
      const point = isCompressed
        ? points.deserialize(bytes)
        : points.fromAffine(reordered(decodeEach(bytes, FIELD_BYTES, fromBigEndian) ?? []));
      return point && Buffer.compare(encode(point), bytes) === 0 ? point : undefined;
    },
  };
}

export const blsScalars = scalarGroup(BLS_SCALAR_ORDER, 'big');
export const blsG1: Group<G1Point> = curveGroup(blsScalars, pointEncoding(blsCurve.g1, true));
export const blsG2: Group<G2Point> = curveGroup(blsScalars, pointEncoding(blsCurve.g2, true));
export const uncompressedG1 = pointEncoding(blsCurve.g1, false);
export const uncompressedG2 = pointEncoding(blsCurve.g2, false);

/** Move can make these elements only by pairing and arithmetic, so they need no subgroup check. */
export const blsGt: Group<Target> = {
  ...targetEncoding(blsCurve, FIELD_BYTES, 'blst'),
  scalars: blsScalars,
  add: (left, right) => blsCurve.inTarget('mul', left, right),
  negate: (element) => blsCurve.inTarget('inv', element),
  multiply: (element, scalar) => blsCurve.inTarget('pow', element, blsCurve.scalar(scalar)),
};

export function generatorOf<Name extends 'G1' | 'G2'>(points: Points<Name>): Point<Name> {
  return points.deserialize(Buffer.from(GENERATORS[points.name], 'hex')) as Point<Name>;
}

/** With the tag of the basic signature scheme, which Sui uses for all hashing to this curve. */
function hashTo<Name extends 'G1' | 'G2'>(points: Points<Name>, message: Uint8Array): Point<Name> {
  const tag = Buffer.from(`BLS_SIG_BLS12381${points.name}_XMD:SHA-256_SSWU_RO_NUL_`);
  return points.make('hashAndMapToWithDst', message, message.length, tag, tag.length);
}

export function hashToG1(message: Uint8Array): G1Point {
  return hashTo(blsCurve.g1, message);
}

export function hashToG2(message: Uint8Array): G2Point {
  return hashTo(blsCurve.g2, message);
}
