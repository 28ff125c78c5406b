import type { CodeUnit, FunctionHandle, Instruction } from '../bytecode/module.js';
import type { StackEffect } from '../bytecode/stack-effect.js';
import { VmError } from '../errors.js';
import type { ControlFlow } from './control-flow.js';
import type { WorkMeter } from './work-meter.js';

/** A function whose control flow and types have been checked. */
export interface FunctionBody {
  readonly handle: FunctionHandle;
  readonly code: CodeUnit;
  readonly flow: ControlFlow;
  /** By offset. */
  readonly effects: readonly StackEffect[];
  readonly meter: WorkMeter;
}

/** Names the place in front of the message of a check that fails. */
export function within<Result>(place: () => string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof VmError) error.explain(`${place()}: ${error.message}`);
    throw error;
  }
}

export interface Analysis<State> {
  readonly entry: State;
  /** Gives the state at the end of a block, leaving `state` as it is. `run` steps through the block. */
  transfer(state: State, run: (step: (instruction: Instruction, effect: StackEffect) => void) => void): State;
  /** What holds if either state may, or `undefined` if `known` already covers `incoming`. */
  join(known: State, incoming: State): State | undefined;
}

/** Runs a forward analysis over the reachable blocks until their states stop changing. */
export function analyse<State>(
  { code, flow, effects, meter }: FunctionBody,
  analysis: Analysis<State>,
): void {
  const states = new Map<number, State>([[0, analysis.entry]]);
  const pending = new Set([0]);
  let offset = 0;
  const settle = (): void => {
    while (pending.size > 0) {
      meter.spend(flow.order.length);
      for (const { start, end, successors } of flow.order) {
        if (!pending.delete(start)) continue;
        meter.spend(4 * (end - start) + (1 + successors.length) * (4 + (code.locals.length >> 2)));
        const after = analysis.transfer(states.get(start) as State, (step) => {
          for (offset = start; offset < end; offset++) {
            step(code.instructions[offset] as Instruction, effects[offset] as StackEffect);
          }
        });
        for (const successor of successors) {
          const known = states.get(successor);
          const joined = known === undefined ? after : analysis.join(known, after);
          if (joined === undefined) continue;
          states.set(successor, joined);
          pending.add(successor);
        }
      }
    }
  };
  within(() => `offset ${offset}`, settle);
}

/** A join for states that are one set of flags for each local, where more flags mean less is known. */
export function joinFlags(known: Uint8Array, incoming: Uint8Array): Uint8Array | undefined {
  let joined: Uint8Array | undefined;
  for (let local = 0; local < known.length; local++) {
    const flags = (known[local] as number) | (incoming[local] as number);
    if (flags === known[local]) continue;
    joined ??= known.slice();
    joined[local] = flags;
  }
  return joined;
}
