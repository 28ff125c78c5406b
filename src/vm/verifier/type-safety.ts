import {
  Ability,
  type AbilitySet,
  type CodeUnit,
  type FunctionHandle,
  type Instruction,
  type Signature,
  type SignatureToken,
} from '../bytecode/module.js';
import { type StackEffect, stackEffect } from '../bytecode/stack-effect.js';
import { countNodes, formatToken, isInteger, tokenAbilities, tokensEqual } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';
import type { ControlFlow } from './control-flow.js';
import { within } from './function-body.js';
import { checkLimit, VERIFIER_LIMITS } from './limits.js';
import { checkInstructionTypes, checkSignature, requireAbilities } from './signatures.js';
import type { WorkMeter } from './work-meter.js';

/** Each push becomes a statement when the function is translated, and one instruction can push a thousand. */
const PUSH_STEPS = 100;

const INTEGER_OPS: ReadonlySet<Instruction['op']> = new Set([
  ...(['Add', 'Sub', 'Mul', 'Div', 'Mod', 'BitOr', 'BitAnd', 'Xor'] as const),
  ...(['Shl', 'Shr', 'Lt', 'Gt', 'Le', 'Ge', 'Cast'] as const),
]);

/** What instructions that work on many types need of the type they find. */
function checkOperandKind(
  instruction: Instruction,
  { pops, pushes }: StackEffect,
  scope: readonly AbilitySet[],
): void {
  const { op } = instruction;
  const operand = pops[0] as SignatureToken;
  const need = (token: SignatureToken, ability: AbilitySet): void =>
    requireAbilities(token, tokenAbilities(token, scope), ability, op);

  if (op === 'Pop' || op === 'WriteRef' || op === 'Eq' || op === 'Neq') need(operand, Ability.Drop);
  if (op === 'CopyLoc' || op === 'ReadRef') need(pushes[0] as SignatureToken, Ability.Copy);
  if (INTEGER_OPS.has(op) && !isInteger(operand)) {
    throw invalidBytecode(`${op} takes an integer, not ${formatToken(operand)}`);
  }
  if (op === 'ImmBorrowLoc' || op === 'MutBorrowLoc') {
    const [result] = pushes;
    if (result?.kind === 'reference' && result.referent.kind === 'reference') {
      throw invalidBytecode('a reference cannot be borrowed');
    }
  }
  if (instruction.op === 'VariantSwitch') {
    const { handle } = instruction.table.enum;
    const referent = operand.kind === 'reference' && !operand.mutable ? operand.referent : undefined;
    if (referent?.kind !== 'datatype' || referent.handle !== handle) {
      throw invalidBytecode(`${op} takes &${handle.name}, not ${formatToken(operand)}`);
    }
  }
}

function checkOperands(op: string, stack: Signature, pops: Signature, meter: WorkMeter): void {
  const base = stack.length - pops.length;
  if (base < 0) throw invalidBytecode(`${op} finds too few values on the stack`);
  pops.forEach((expected, index) => {
    const actual = stack[base + index] as SignatureToken;
    meter.spend(4 * countNodes(actual));
    if (!tokensEqual(expected, actual)) {
      throw invalidBytecode(
        `${op} takes ${formatToken(expected).slice(0, 500)}, not ${formatToken(actual).slice(0, 500)}`,
      );
    }
  });
}

/** Checks that every block, reachable or not, is well typed and leaves the stack empty. */
export function checkTypes(
  handle: FunctionHandle,
  code: CodeUnit,
  flow: ControlFlow,
  meter: WorkMeter,
): StackEffect[] {
  const scope = handle.typeParameters;
  checkSignature(code.locals, scope);
  const effects: StackEffect[] = [];
  let offset = 0;
  const checkBlock = (start: number, end: number): void => {
    const stack: SignatureToken[] = [];
    let pushCount = 0;
    for (offset = start; offset < end; offset++) {
      const instruction = code.instructions[offset] as Instruction;
      checkInstructionTypes(instruction, scope);
      const effect = stackEffect(instruction, stack, code.locals, handle);
      checkOperands(instruction.op, stack, effect.pops, meter);
      checkOperandKind(instruction, effect, scope);
      stack.length -= effect.pops.length;
      checkLimit('the height of the stack', stack.length + effect.pushes.length, VERIFIER_LIMITS.operands);
      pushCount += effect.pushes.length;
      checkLimit('the number of pushes in a block', pushCount, VERIFIER_LIMITS.pushesPerBlock);
      for (const pushed of effect.pushes) meter.spend(PUSH_STEPS + 4 * countNodes(pushed));
      stack.push(...effect.pushes);
      if (offset === end - 1 && stack.length > 0)
        throw invalidBytecode('the block ends with values on the stack');
      effects.push(effect);
    }
  };
  within(
    () => `offset ${offset}`,
    () => {
      for (const { start, end } of flow.blocks.values()) checkBlock(start, end);
    },
  );
  return effects;
}
