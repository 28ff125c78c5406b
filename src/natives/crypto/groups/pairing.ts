import { decodeEach, fromBigEndian, fromLittleEndian, toBigEndian, toLittleEndian } from '../numbers.js';
import type { CurvePoint, Encoding } from './group.js';
import { FIELD_STRUCT, Mcl } from './mcl.js';

type GroupName = 'G1' | 'G2';

const SCALAR_STRUCT = 32;
const TARGET_PARTS = 12;
const TARGET_STRUCT = TARGET_PARTS * FIELD_STRUCT;

/** An element of the field that a pairing maps to, as the library holds it. */
export type Target = Uint8Array;
export type G1Point = Point<'G1'>;
export type G2Point = Point<'G2'>;

export class Point<Name extends GroupName> implements CurvePoint<Point<Name>> {
  constructor(
    readonly group: Points<Name>,
    readonly struct: Uint8Array,
  ) {}

  add(other: Point<Name>): Point<Name> {
    return this.group.make('add', this.struct, other.struct);
  }

  negate(): Point<Name> {
    return this.group.make('neg', this.struct);
  }

  multiplyUnsafe(scalar: bigint): Point<Name> {
    return this.group.make('mul', this.struct, this.group.curve.scalar(scalar));
  }

  is0(): boolean {
    return this.group.curve.mcl.ask(`${this.group.name}_isZero`, this.struct) === 1;
  }

  /** The parts of x, then those of y, the less significant first. Not for the identity. */
  affine(): bigint[] {
    const { struct } = this.group.make('normalize', this.struct);
    return this.group.curve.numbersOf(struct.subarray(0, 2 * this.group.parts * FIELD_STRUCT));
  }
}

/** The subgroup of prime order on one of the two curves of a pairing. */
export class Points<Name extends GroupName> {
  /** Of a coordinate. */
  readonly parts: number;
  readonly zero: Point<Name>;
  readonly #size: number;

  constructor(
    readonly curve: PairingCurve,
    readonly name: Name,
  ) {
    this.parts = name === 'G1' ? 1 : 2;
    this.#size = 3 * this.parts * FIELD_STRUCT;
    this.zero = new Point(this, new Uint8Array(this.#size));
  }

  make(operation: string, ...args: (number | Uint8Array)[]): Point<Name> {
    return new Point(this, this.curve.mcl.make(`${this.name}_${operation}`, this.#size, ...args));
  }

  /** From the parts of x, y and z, if that is a member. */
  fromJacobian(parts: readonly bigint[]): Point<Name> | undefined {
    const struct = parts.length === 3 * this.parts ? this.curve.structOf(parts) : undefined;
    return struct && this.curve.mcl.ask(`${this.name}_isValid`, struct) === 1
      ? new Point(this, struct)
      : undefined;
  }

  fromAffine(parts: readonly bigint[]): Point<Name> | undefined {
    return this.fromJacobian([...parts, ...[1n, 0n].slice(0, this.parts)]);
  }

  /** From the library's own compressed form, if that is a member. */
  deserialize(bytes: Uint8Array): Point<Name> | undefined {
    const { status, result } = this.curve.mcl.attempt(
      `${this.name}_deserialize`,
      this.#size,
      bytes,
      bytes.length,
    );
    return status === bytes.length && status > 0 ? new Point(this, result) : undefined;
  }
}

export interface CurveParameters {
  /** As the library numbers its curves. */
  readonly id: number;
  readonly fieldOrder: bigint;
  /** Calls that choose among the library's conventions, each with its one argument. */
  readonly modes: Readonly<Record<string, number>>;
}

export class PairingCurve {
  readonly g1 = new Points(this, 'G1');
  readonly g2 = new Points(this, 'G2');
  #mcl: Mcl | undefined;

  constructor(readonly parameters: CurveParameters) {}

  /** Loaded on first use. */
  get mcl(): Mcl {
    if (!this.#mcl) {
      this.#mcl = new Mcl(this.parameters.id);
      for (const [name, mode] of Object.entries(this.parameters.modes)) this.#mcl.ask(name, mode);
    }
    return this.#mcl;
  }

  scalar(value: bigint): Uint8Array {
    return this.mcl.make(
      'Fr_setLittleEndianMod',
      SCALAR_STRUCT,
      toLittleEndian(value, SCALAR_STRUCT),
      SCALAR_STRUCT,
    );
  }

  /** `undefined` if a number is not in the field. */
  structOf(numbers: readonly bigint[]): Uint8Array | undefined {
    if (numbers.some((number) => number >= this.parameters.fieldOrder)) return undefined;
    return Buffer.concat(
      numbers.map((number) =>
        this.mcl.make(
          'Fp_setLittleEndianMod',
          FIELD_STRUCT,
          toLittleEndian(number, FIELD_STRUCT),
          FIELD_STRUCT,
        ),
      ),
    );
  }

  numbersOf(struct: Uint8Array): bigint[] {
    const read = (element: Uint8Array): bigint =>
      fromLittleEndian(this.mcl.make('Fp_getLittleEndian', FIELD_STRUCT, FIELD_STRUCT, element));
    return decodeEach(struct, FIELD_STRUCT, read) ?? [];
  }

  inTarget(operation: 'mul' | 'inv' | 'pow', ...args: Uint8Array[]): Target {
    return this.mcl.make(`GT_${operation}`, TARGET_STRUCT, ...args);
  }

  /** The product of the pairings. A pair with the identity in it contributes nothing. */
  pair(pairs: readonly { g1: G1Point; g2: G2Point }[]): Target {
    const factors = pairs.filter(({ g1, g2 }) => !g1.is0() && !g2.is0());
    if (factors.length === 0) return this.mcl.make('GT_setInt32', TARGET_STRUCT, 1);
    const all = (side: 'g1' | 'g2'): Uint8Array =>
      Buffer.concat(factors.map((factor) => factor[side].struct));
    const loop = this.mcl.make('_millerLoopVec', TARGET_STRUCT, all('g1'), all('g2'), factors.length);
    return this.mcl.make('_finalExp', TARGET_STRUCT, loop);
  }

  pairsToOne(pairs: readonly { g1: G1Point; g2: G2Point }[]): boolean {
    return this.mcl.ask('GT_isOne', this.pair(pairs)) === 1;
  }
}

/** For each place in an encoding, which of the twelve coefficients of the tower of fields goes there. */
const LAYOUTS = {
  arkworks: { order: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], read: fromLittleEndian, write: toLittleEndian },
  blst: { order: [0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11], read: fromBigEndian, write: toBigEndian },
};

/** Does not check that an element is in the pairing's target group. */
export function targetEncoding(
  curve: PairingCurve,
  coefficientSize: number,
  layout: keyof typeof LAYOUTS,
): Encoding<Target> {
  const { order, read, write } = LAYOUTS[layout];
  return {
    size: TARGET_PARTS * coefficientSize,
    decode(bytes) {
      const stored = decodeEach(bytes, coefficientSize, read);
      if (stored?.length !== TARGET_PARTS) return undefined;
      return curve.structOf(stored.map((_, index) => stored[order.indexOf(index)] as bigint));
    },
    encode(element) {
      const coefficients = curve.numbersOf(element);
      return Buffer.concat(order.map((index) => write(coefficients[index] as bigint, coefficientSize)));
    },
  };
}

/** Of y and its negation, whether y is the larger. Compressed points say which one they have. */
export function isLarger(y: readonly bigint[], fieldOrder: bigint): boolean {
  return 2n * (y.findLast((part) => part !== 0n) ?? 0n) > fieldOrder;
}
