import { basicBlocks } from '../bytecode/control-flow.js';
import type {
  CodeUnit,
  FunctionDefinition,
  FunctionHandle,
  Instruction,
  SignatureToken,
} from '../bytecode/module.js';
import { stackEffect } from '../bytecode/stack-effect.js';
import { hitLayout } from '../hit-counter.js';
import { RUNTIME_LIMITS } from '../limits.js';
import type { Runner } from './calling-convention.js';
import { Emitter } from './emitter.js';
import { Frame } from './frame.js';
import { InstructionWriter } from './instructions.js';
import { SUPPORT } from './support.js';

/** The text of a JavaScript function, and the table it reads. The code must have passed the verifier. */
export function generateSource(
  handle: FunctionHandle,
  code: CodeUnit,
  isCounted = false,
): { text: string; table: unknown[] } {
  const out = new Emitter();
  const frame = new Frame(handle, code);
  const blocks = basicBlocks(code);
  const layout = isCounted ? hitLayout(code) : undefined;
  const hasJumps = blocks.size > 1 || (blocks.get(0)?.successors.length ?? 0) > 0;
  for (const { start, end } of blocks.values()) {
    // The verifier leaves the stack empty between blocks, so each is typed on its own.
    const stack: SignatureToken[] = [];
    out.offset = start;
    if (hasJumps) out.startBlock();
    for (; out.offset < end; out.offset++) {
      const instruction = code.instructions[out.offset] as Instruction;
      const effect = stackEffect(instruction, stack, code.locals, handle);
      const base = stack.length - effect.pops.length;
      const pushes = instruction.op === 'Call' ? 0 : effect.pushes.length;
      out.count(pushes, Math.max(stack.length, base + pushes));
      const writer = new InstructionWriter(out, frame, effect, base);
      if (layout) writer.count(instruction, layout.outcomes.get(out.offset));
      writer.write(instruction);
      stack.splice(base, effect.pops.length, ...effect.pushes);
    }
    out.endRun();
  }
  const text = [
    `function(${['session', 'self', 'depth', 'height', ...frame.parameters]}){`,
    // Outside the `try`, because Sui reports an overflow at the call that caused it.
    `if(depth>${RUNTIME_LIMITS.suspendedFrames})throw callStackOverflow();`,
    `const meter=session.meter;let pc=0,block=0,temp;${frame.declarations()}`,
    ...(layout ? [`const hits=session.counter.hitsOf(self);hits[${layout.calls}]++;`] : []),
    hasJumps ? `try{for(;;)switch(block){\n${out.text}}}` : `try{\n${out.text}}`,
    'catch(error){throw self.unwind(error,pc)}}',
  ].join('\n');
  return { text, table: out.table };
}

const plainTranslations = new WeakMap<FunctionDefinition, Runner>();
const countingTranslations = new WeakMap<FunctionDefinition, Runner>();

/** One translation serves every instantiation, linkage and node that shares the module's bytes. */
export function translate(definition: FunctionDefinition, code: CodeUnit, isCounted: boolean): Runner {
  const translations = isCounted ? countingTranslations : plainTranslations;
  let runner = translations.get(definition);
  if (!runner) {
    const { text, table } = generateSource(definition.handle, code, isCounted);
    // The parentheses make V8 compile the function at once, rather than parse it twice.
    const link = new Function('table', ...Object.keys(SUPPORT), `'use strict';return(${text})`);
    runner = link(table, ...Object.values(SUPPORT)) as Runner;
    translations.set(definition, runner);
  }
  return runner;
}
