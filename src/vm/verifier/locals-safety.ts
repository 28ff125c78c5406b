import { Ability, type Instruction } from '../bytecode/module.js';
import { tokenAbilities } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';
import { analyse, type FunctionBody, joinFlags } from './function-body.js';

const MAY_BE_FULL = 1;
const MAY_BE_EMPTY = 2;

/** No local is used while it may be empty, and none without `drop` is overwritten or left behind. */
export function checkLocals(body: FunctionBody): void {
  const { handle, code } = body;
  const droppable = code.locals.map((type) => tokenAbilities(type, handle.typeParameters) & Ability.Drop);

  function checkCanDiscard(locals: Uint8Array, local: number): void {
    if (!droppable[local] && (locals[local] as number) & MAY_BE_FULL) {
      throw invalidBytecode(`local ${local} may still hold a value that lacks drop`);
    }
  }

  function step(locals: Uint8Array, instruction: Instruction): void {
    if (instruction.op === 'Ret') for (const local of locals.keys()) checkCanDiscard(locals, local);
    if (!('local' in instruction)) return;
    const { op, local } = instruction;
    if (op === 'StLoc') checkCanDiscard(locals, local);
    else if (locals[local] !== MAY_BE_FULL)
      throw invalidBytecode(`local ${local} is used when it may hold no value`);
    locals[local] = op === 'MoveLoc' ? MAY_BE_EMPTY : MAY_BE_FULL;
  }

  analyse<Uint8Array>(body, {
    entry: new Uint8Array(code.locals.length)
      .fill(MAY_BE_EMPTY)
      .fill(MAY_BE_FULL, 0, handle.parameters.length),
    transfer(state, run) {
      const locals = state.slice();
      run((instruction) => step(locals, instruction));
      return locals;
    },
    join: joinFlags,
  });
}
