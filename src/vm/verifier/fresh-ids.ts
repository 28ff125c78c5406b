import { isSystemPackage } from '../../types/address.js';
import { Ability, type Instruction } from '../bytecode/module.js';
import type { StackEffect } from '../bytecode/stack-effect.js';
import { formatMember } from '../bytecode/tokens.js';
import { analyse, type FunctionBody, joinFlags } from './function-body.js';
import { brokenRule } from './sui-rules.js';

const FRESH = 0;
const MAY_BE_USED = 1;

const FRESH_ID_SOURCES: ReadonlySet<string> = new Set([
  '0x2::object::new',
  '0x2::object::new_uid_from_hash',
  '0x2::derived_object::claim',
]);

function packsObject(
  instruction: Instruction,
): instruction is Extract<Instruction, { op: 'Pack' | 'Unpack' }> {
  return instruction.op === 'Pack' && (instruction.use.struct.handle.abilities & Ability.Key) !== 0;
}

function step(
  locals: Uint8Array,
  stack: number[],
  instruction: Instruction,
  { pops, pushes }: StackEffect,
): void {
  const [first = MAY_BE_USED] = stack.splice(stack.length - pops.length);
  if (packsObject(instruction) && first !== FRESH) {
    const { name } = instruction.use.struct.handle;
    throw brokenRule(`the UID of a new ${name} must come straight from object::new or derived_object::claim`);
  }
  let result = MAY_BE_USED;
  if (instruction.op === 'StLoc') locals[instruction.local] = first;
  if (instruction.op === 'MoveLoc') result = locals[instruction.local] as number;
  if (instruction.op === 'Call' && FRESH_ID_SOURCES.has(formatMember(instruction.use.function)))
    result = FRESH;
  stack.push(...pushes.map(() => result));
}

/** An object is only ever built around a UID made in the same function, so no ID is used twice. */
export function checkFreshIds(body: FunctionBody): void {
  const { handle, code } = body;
  // The framework's `create` functions give the system objects their fixed IDs.
  if (handle.name === 'create' && isSystemPackage(handle.module.address)) return;
  if (!code.instructions.some(packsObject)) return;
  analyse<Uint8Array>(body, {
    entry: new Uint8Array(code.locals.length).fill(MAY_BE_USED),
    transfer(state, run) {
      const locals = state.slice();
      const stack: number[] = [];
      run((instruction, effect) => step(locals, stack, instruction, effect));
      return locals;
    },
    join: joinFlags,
  });
}
