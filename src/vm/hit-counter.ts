import type { CodeUnit, FunctionDefinition, Instruction } from './bytecode/module.js';
import type { LoadedPackage } from './loaded-package.js';
import type { MoveFunction } from './move-function.js';

/** How many ways lead on from an instruction that decides, and 0 for any other. A condition's first is `true`. */
export function outcomeCount(instruction: Instruction): number {
  if (instruction.op === 'VariantSwitch') return instruction.table.targets.length;
  return instruction.op === 'BrTrue' || instruction.op === 'BrFalse' ? 2 : 0;
}

/** Where a function's counts lie in its array of hits: one for each instruction, then the calls, then the outcomes. */
export interface HitLayout {
  readonly calls: number;
  /** The first outcome of each instruction that decides, by its offset. */
  readonly outcomes: ReadonlyMap<number, number>;
  readonly length: number;
}

const layouts = new WeakMap<CodeUnit, HitLayout>();

export function hitLayout(code: CodeUnit): HitLayout {
  let layout = layouts.get(code);
  if (!layout) {
    const calls = code.instructions.length;
    const outcomes = new Map<number, number>();
    let length = calls + 1;
    code.instructions.forEach((instruction, offset) => {
      if (outcomeCount(instruction) > 0) outcomes.set(offset, length);
      length += outcomeCount(instruction);
    });
    layout = { calls, outcomes, length };
    layouts.set(code, layout);
  }
  return layout;
}

/** Counts each instruction as it begins, so a failure leaves those after it uncounted. */
export class HitCounter {
  readonly functions = new Map<FunctionDefinition, { owner: LoadedPackage; hits: Float64Array }>();

  hitsOf({ definition, owner }: MoveFunction): Float64Array {
    let counted = this.functions.get(definition);
    if (!counted) {
      counted = { owner, hits: new Float64Array(hitLayout(definition.code as CodeUnit).length) };
      this.functions.set(definition, counted);
    }
    return counted.hits;
  }
}
