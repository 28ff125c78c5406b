/** Turns elements into bytes and back. Only the canonical encoding of a member decodes. */
export interface Encoding<Element> {
  readonly size: number;
  decode(bytes: Uint8Array): Element | undefined;
  encode(element: Element): Uint8Array;
}

/** A group of prime order, written additively. */
export interface Group<Element = unknown> extends Encoding<Element> {
  readonly scalars: ScalarField;
  add(left: Element, right: Element): Element;
  negate(element: Element): Element;
  multiply(element: Element, scalar: bigint): Element;
}

export interface ScalarField extends Encoding<bigint> {
  invert(scalar: bigint): bigint;
}

/** What the points of every curve in @noble/curves can do. */
export interface CurvePoint<Self> {
  add(other: Self): Self;
  negate(): Self;
  multiplyUnsafe(scalar: bigint): Self;
  is0(): boolean;
}

/** Nothing here is secret, so multiplication need not take constant time. */
export function curveGroup<Point extends CurvePoint<Point>>(
  scalars: ScalarField,
  encoding: Encoding<Point>,
): Group<Point> {
  return {
    ...encoding,
    scalars,
    add: (left, right) => left.add(right),
    negate: (point) => point.negate(),
    multiply: (point, scalar) => point.multiplyUnsafe(scalar),
  };
}

/** The sum of one or more multiples. */
export function linearCombination<Element>(
  group: Group<Element>,
  elements: Element[],
  scalars: bigint[],
): Element {
  return elements
    .map((element, index) => group.multiply(element, scalars[index] as bigint))
    .reduce((sum, term) => group.add(sum, term));
}
