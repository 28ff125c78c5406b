import type { CodeUnit, Instruction } from './module.js';

export interface BasicBlock {
  readonly start: number;
  /** One past the last instruction. */
  readonly end: number;
  /** The start offsets of the blocks that can run next. */
  readonly successors: readonly number[];
}

function jumpTargets(instruction: Instruction): readonly number[] {
  if ('target' in instruction) return [instruction.target];
  return instruction.op === 'VariantSwitch' ? instruction.table.targets : [];
}

export function fallsThrough({ op }: Instruction): boolean {
  return op !== 'Ret' && op !== 'Abort' && op !== 'Branch' && op !== 'VariantSwitch';
}

/** The blocks of a function by start offset, in order. */
export function basicBlocks({ instructions }: CodeUnit): Map<number, BasicBlock> {
  const starts = new Set([0, instructions.length]);
  instructions.forEach((instruction, offset) => {
    const targets = jumpTargets(instruction);
    for (const target of targets) starts.add(target);
    if (targets.length > 0 || !fallsThrough(instruction)) starts.add(offset + 1);
  });
  const blocks = new Map<number, BasicBlock>();
  let start = 0;
  for (const end of [...starts].sort((left, right) => left - right).slice(1)) {
    const last = instructions[end - 1] as Instruction;
    const successors = new Set(jumpTargets(last));
    if (fallsThrough(last)) successors.add(end);
    blocks.set(start, { start, end, successors: [...successors].sort((left, right) => left - right) });
    start = end;
  }
  return blocks;
}
