import { moveAbort, VectorFault, VmError } from '../errors.js';
import { RUNTIME_LIMITS } from '../limits.js';
import { abstractSize } from '../value-size.js';
import { copyFlat, copyValue, type MoveValue, Reference, valuesEqual } from '../values.js';

function vectorError(fault: bigint, message: string): VmError {
  return new VmError('VectorOperationError', message, fault);
}

export function checkedIndex(vector: readonly MoveValue[], index: bigint): number {
  const position = Number(index);
  if (position < vector.length) return position;
  throw vectorError(
    VectorFault.IndexOutOfBounds,
    `Index ${index} is outside a vector of length ${vector.length}`,
  );
}

export function pushElement(vector: MoveValue[], element: MoveValue): void {
  if (vector.length >= RUNTIME_LIMITS.vectorLength) {
    throw vectorError(VectorFault.TooLong, `A vector holds at most ${RUNTIME_LIMITS.vectorLength} elements`);
  }
  vector.push(element);
}

export function popElement(vector: MoveValue[]): MoveValue {
  if (vector.length === 0) throw vectorError(VectorFault.PopEmpty, 'An empty vector has no element to pop');
  return vector.pop() as MoveValue;
}

export function swapElements(vector: MoveValue[], left: bigint, right: bigint): void {
  const first = checkedIndex(vector, left);
  const second = checkedIndex(vector, right);
  const held = vector[first] as MoveValue;
  vector[first] = vector[second] as MoveValue;
  vector[second] = held;
}

export function expectLength(vector: readonly MoveValue[], length: number): void {
  if (vector.length === length) return;
  throw vectorError(
    VectorFault.LengthMismatch,
    `Expected a vector of length ${length}, not ${vector.length}`,
  );
}

function expectVariant(value: readonly MoveValue[], tag: number): void {
  if (value[0] !== tag) throw new VmError('VariantTagMismatch', `Expected variant ${tag}, not ${value[0]}`);
}

function arithmeticError(message: string): () => VmError {
  return () => new VmError('ArithmeticError', message);
}

/** All that translated code can name, besides its own tables. */
export const SUPPORT = {
  Reference,
  abstractSize,
  copyFlat,
  copyValue,
  valuesEqual,
  moveAbort,
  checkedIndex,
  pushElement,
  popElement,
  swapElements,
  expectLength,
  expectVariant,
  overflow: arithmeticError('Arithmetic overflow'),
  underflow: arithmeticError('Subtraction below zero'),
  divisionByZero: arithmeticError('Division by zero'),
  shiftTooFar: arithmeticError('Shift by the width of the integer or more'),
  castOutOfRange: arithmeticError('The value does not fit the type it is cast to'),
  callStackOverflow: (): VmError =>
    new VmError('CallStackOverflow', `Calls are nested more than ${RUNTIME_LIMITS.suspendedFrames} deep`),
} as const;
