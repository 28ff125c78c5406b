import {
  type FieldDefinition,
  type FunctionHandle,
  type Instruction,
  type Signature,
  type SignatureToken,
  variantFields,
} from './module.js';
import {
  datatypeToken,
  dereferenced,
  isMutableReference,
  PRIMITIVE_TOKENS,
  referenceTo,
  substitute,
} from './tokens.js';

/** The types an instruction takes from the stack and leaves on it, topmost last. */
export interface StackEffect {
  readonly pops: Signature;
  readonly pushes: Signature;
}

const { bool, u8, u64 } = PRIMITIVE_TOKENS;

function effect(pops: Signature, pushes: Signature = []): StackEffect {
  return { pops, pushes };
}

function fieldTypes(fields: readonly FieldDefinition[], typeArguments: Signature): Signature {
  return fields.map((field) => substitute(field.type, typeArguments));
}

/** Where Move takes either kind of reference, the one that is on the stack. */
function anyReference(referent: SignatureToken, operand: SignatureToken | undefined): SignatureToken {
  return referenceTo(referent, operand !== undefined && isMutableReference(operand));
}

function vectorEffect(
  instruction: Extract<Instruction, { element: SignatureToken }>,
  stack: Signature,
): StackEffect {
  const { element } = instruction;
  const vector: SignatureToken = { kind: 'vector', element };
  const mutable = referenceTo(vector, true);
  switch (instruction.op) {
    case 'VecPack':
      return effect(new Array(instruction.count).fill(element), [vector]);
    case 'VecUnpack':
      return effect([vector], new Array(instruction.count).fill(element));
    case 'VecLen':
      return effect([anyReference(vector, stack.at(-1))], [u64]);
    case 'VecImmBorrow':
      return effect([anyReference(vector, stack.at(-2)), u64], [referenceTo(element, false)]);
    case 'VecMutBorrow':
      return effect([mutable, u64], [referenceTo(element, true)]);
    case 'VecPushBack':
      return effect([mutable, element]);
    case 'VecPopBack':
      return effect([mutable], [element]);
    case 'VecSwap':
      return effect([mutable, u64, u64]);
  }
}

function memberEffect(instruction: Extract<Instruction, { use: unknown }>, top: SignatureToken): StackEffect {
  const { typeArguments } = instruction.use;
  switch (instruction.op) {
    case 'Call': {
      const { parameters, returns } = instruction.use.function;
      const instantiate = (token: SignatureToken): SignatureToken => substitute(token, typeArguments);
      return effect(parameters.map(instantiate), returns.map(instantiate));
    }
    case 'Pack':
    case 'Unpack': {
      const whole = [datatypeToken(instruction.use.struct.handle, typeArguments)];
      const parts = fieldTypes(instruction.use.struct.fields, typeArguments);
      return instruction.op === 'Pack' ? effect(parts, whole) : effect(whole, parts);
    }
    case 'MutBorrowField':
    case 'ImmBorrowField': {
      const { struct, field } = instruction.use;
      const owner = datatypeToken(struct.handle, typeArguments);
      const type = substitute((struct.fields[field] as FieldDefinition).type, typeArguments);
      const mutable = instruction.op === 'MutBorrowField';
      return effect(
        [mutable ? referenceTo(owner, true) : anyReference(owner, top)],
        [referenceTo(type, mutable)],
      );
    }
    default: {
      const whole = datatypeToken(instruction.use.enum.handle, typeArguments);
      const parts = fieldTypes(variantFields(instruction.use), typeArguments);
      if (instruction.op === 'PackVariant') return effect(parts, [whole]);
      if (instruction.op === 'UnpackVariant') return effect([whole], parts);
      const mutable = instruction.op === 'UnpackVariantMutRef';
      return effect(
        [referenceTo(whole, mutable)],
        parts.map((part) => referenceTo(part, mutable)),
      );
    }
  }
}

/**
 * What `instruction` does to a stack of these types. An instruction that works on many types takes its
 * operand types from the stack. The verifier compares `pops` with the stack; the translator trusts them.
 */
export function stackEffect(
  instruction: Instruction,
  stack: Signature,
  locals: Signature,
  owner: FunctionHandle,
): StackEffect {
  const top = stack.at(-1) ?? bool;
  if ('use' in instruction) return memberEffect(instruction, top);
  if ('element' in instruction) return vectorEffect(instruction, stack);
  if ('local' in instruction) {
    const local = locals[instruction.local] as SignatureToken;
    if (instruction.op === 'StLoc') return effect([local]);
    if (instruction.op === 'CopyLoc' || instruction.op === 'MoveLoc') return effect([], [local]);
    return effect([], [referenceTo(local, instruction.op === 'MutBorrowLoc')]);
  }
  switch (instruction.op) {
    case 'Nop':
    case 'Branch':
      return effect([]);
    case 'Pop':
    case 'VariantSwitch':
      return effect([top]);
    case 'Ret':
      return effect(owner.returns);
    case 'Abort':
      return effect([u64]);
    case 'BrTrue':
    case 'BrFalse':
      return effect([bool]);
    case 'LdTrue':
    case 'LdFalse':
      return effect([], [bool]);
    case 'LdInteger':
      return effect([], [PRIMITIVE_TOKENS[instruction.kind]]);
    case 'LdConst':
      return effect([], [instruction.constant.type]);
    case 'Cast':
      return effect([top], [PRIMITIVE_TOKENS[instruction.kind]]);
    case 'ReadRef':
      return effect([anyReference(dereferenced(top), top)], [dereferenced(top)]);
    case 'WriteRef':
      return effect([dereferenced(top), referenceTo(dereferenced(top), true)]);
    case 'FreezeRef':
      return effect([referenceTo(dereferenced(top), true)], [referenceTo(dereferenced(top), false)]);
    case 'Not':
      return effect([bool], [bool]);
    case 'Or':
    case 'And':
      return effect([bool, bool], [bool]);
    case 'Shl':
    case 'Shr':
      return effect([stack.at(-2) ?? u8, u8], [stack.at(-2) ?? u8]);
    case 'Eq':
    case 'Neq':
    case 'Lt':
    case 'Gt':
    case 'Le':
    case 'Ge':
      return effect([top, top], [bool]);
    default:
      return effect([top, top], [top]);
  }
}
