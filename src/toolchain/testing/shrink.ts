import type { MoveValue, RuntimeType } from '../../vm/index.js';
import { fromScalar, toScalar } from './random-inputs.js';

type Fails<Value> = (candidate: Value) => boolean;

/** Failures that depend on a remainder or a few bits mislead a bisection, so the smallest numbers are all tried. */
const SMALL_NUMBERS = 16n;
const OVERDUE = Symbol();

/** Exact if all numbers from some bound up fail. Bisects the number of bits first, which is quick for a u256. */
function shrinkNumber(failing: bigint, fails: Fails<bigint>): bigint {
  for (let small = 0n; small < SMALL_NUMBERS && small < failing; small++) if (fails(small)) return small;
  let [passing, smallest] = [SMALL_NUMBERS - 1n, failing];
  while (smallest - passing > 1n) {
    const bitsApart = smallest.toString(2).length - passing.toString(2).length;
    const middle = bitsApart > 1 ? smallest >> BigInt(bitsApart >> 1) : (passing + smallest) / 2n;
    if (fails(middle)) smallest = middle;
    else passing = middle;
  }
  return smallest;
}

function withoutSpareElements(failing: MoveValue[], fails: Fails<MoveValue[]>): MoveValue[] {
  let elements = failing;
  for (let size = elements.length; size > 0; size >>= 1) {
    for (let start = 0; start < elements.length; ) {
      const candidate = elements.toSpliced(start, size);
      if (fails(candidate)) elements = candidate;
      else start += size;
    }
  }
  return elements;
}

function shrinkEach(
  failing: MoveValue[],
  typeAt: (index: number) => RuntimeType,
  fails: Fails<MoveValue[]>,
): MoveValue[] {
  let values = failing;
  for (const [index, value] of failing.entries()) {
    values = values.with(
      index,
      shrinkValue(typeAt(index), value, (candidate) => fails(values.with(index, candidate))),
    );
  }
  return values;
}

function shrinkValue(type: RuntimeType, failing: MoveValue, fails: Fails<MoveValue>): MoveValue {
  if (type.kind === 'vector')
    return shrinkEach(withoutSpareElements(failing as MoveValue[], fails), () => type.element, fails);
  return toScalar(
    type,
    shrinkNumber(fromScalar(failing), (candidate) => fails(toScalar(type, candidate))),
  );
}

/** Arguments that still fail, as small as can be found before `isOverdue`. One shrinking may let another go on. */
export function shrink(
  types: RuntimeType[],
  failing: MoveValue[],
  fails: Fails<MoveValue[]>,
  isOverdue: () => boolean,
): MoveValue[] {
  let smallest = failing;
  const tryCandidate = (candidate: MoveValue[]): boolean => {
    if (isOverdue()) throw OVERDUE;
    if (!fails(candidate)) return false;
    smallest = candidate;
    return true;
  };
  try {
    for (let before: MoveValue[] | undefined; before !== smallest; ) {
      before = smallest;
      shrinkEach(smallest, (index) => types[index] as RuntimeType, tryCandidate);
    }
  } catch (error) {
    if (error !== OVERDUE) throw error;
  }
  return smallest;
}
