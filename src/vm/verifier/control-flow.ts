import { type BasicBlock, basicBlocks, fallsThrough } from '../bytecode/control-flow.js';
import type { CodeUnit } from '../bytecode/module.js';
import { invalidBytecode } from '../errors.js';
import { addEdge } from './graph.js';
import { checkLimit, VERIFIER_LIMITS } from './limits.js';
import type { WorkMeter } from './work-meter.js';

export interface ControlFlow {
  readonly blocks: ReadonlyMap<number, BasicBlock>;
  /** The reachable blocks, each before its successors except along the back edge of a loop. */
  readonly order: readonly BasicBlock[];
}

type Graph = Map<number, Set<number>>;

/** Each loop must be entered through its head alone, and loops may be nested only so deep. */
function checkLoops(predecessors: Graph, backEdges: Graph, meter: WorkMeter): void {
  const depths = new Map<number, number>();
  for (const [head, tails] of backEdges) {
    const body = new Set([head, ...tails]);
    for (const block of body) {
      if (block === 0 && head !== 0)
        throw invalidBytecode(`the loop at offset ${head} has more than one entry`);
      depths.set(block, (depths.get(block) ?? 0) + 1);
      if (block === head) continue;
      for (const predecessor of predecessors.get(block) ?? []) {
        meter.spend(2);
        body.add(predecessor);
      }
    }
  }
  checkLimit('the depth of nested loops', Math.max(0, ...depths.values()), VERIFIER_LIMITS.loopDepth);
}

export function checkControlFlow(code: CodeUnit, meter: WorkMeter): ControlFlow {
  const last = code.instructions.at(-1);
  if (!last || fallsThrough(last)) throw invalidBytecode('control runs off the end of the function');
  const usedTables = new Set(
    code.instructions.flatMap((each) => (each.op === 'VariantSwitch' ? [each.table] : [])),
  );
  if (usedTables.size < code.jumpTables.length) throw invalidBytecode('a jump table is never used');
  const blocks = basicBlocks(code);
  checkLimit('the number of basic blocks', blocks.size, VERIFIER_LIMITS.basicBlocks);

  const predecessors: Graph = new Map();
  const backEdges: Graph = new Map();
  const isOpen = new Map<number, boolean>();
  const postOrder: BasicBlock[] = [];
  function visit(start: number): void {
    const block = blocks.get(start) as BasicBlock;
    isOpen.set(start, true);
    // Going to the last successor first leaves `order` close to the order of the code.
    for (const successor of block.successors.toReversed()) {
      meter.spend(4);
      addEdge(predecessors, successor, start);
      if (isOpen.get(successor)) addEdge(backEdges, successor, start);
      else if (!isOpen.has(successor)) visit(successor);
    }
    isOpen.set(start, false);
    postOrder.push(block);
  }
  visit(0);
  checkLoops(predecessors, backEdges, meter);
  return { blocks, order: postOrder.reverse() };
}
