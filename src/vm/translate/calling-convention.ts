import type { FunctionHandle } from '../bytecode/module.js';
import type { MoveFunction } from '../move-function.js';
import type { VmSession } from '../session.js';
import type { MoveValue } from '../values.js';

/**
 * How one function calls another. `depth` counts the frames that wait for this one, and `height` the operands
 * they hold. The result is nothing, the one value, or an array of several.
 */
export type Runner = (
  session: VmSession,
  self: MoveFunction,
  depth: number,
  height: number,
  ...passed: MoveValue[]
) => MoveValue;

/** Longer lists travel as one array, which keeps host frames small enough for Move's deepest recursion. */
const MAX_SEPARATE_ARGUMENTS = 6;

export function takesArgumentArray(handle: FunctionHandle): boolean {
  return handle.parameters.length > MAX_SEPARATE_ARGUMENTS;
}

export function argumentList(handle: FunctionHandle, passed: MoveValue[]): MoveValue[] {
  return takesArgumentArray(handle) ? (passed[0] as MoveValue[]) : passed;
}

export function resultList(handle: FunctionHandle, result: MoveValue): MoveValue[] {
  if (handle.returns.length === 0) return [];
  return handle.returns.length === 1 ? [result] : (result as MoveValue[]);
}
