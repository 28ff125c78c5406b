import { invalidBytecode } from '../errors.js';
import type { Cursor } from './cursor.js';
import type {
  CodeUnit,
  CompiledModule,
  FieldUse,
  FunctionHandle,
  Instruction,
  IntegerKind,
  JumpTable,
  LocalOp,
  OperandlessOp,
  SignatureToken,
  VariantOp,
  VariantUse,
  VectorOp,
} from './module.js';

/** The tables that code points into. */
export type CodeTables = Omit<CompiledModule, 'functions' | 'functionsByName' | 'datatypesByName'>;

const MAX_LOCALS = 255;
const MAX_INSTRUCTIONS = 0xffff;
const MAX_VECTOR_OPERANDS = 0xffffn;
export const MAX_VARIANTS = 127;

const OPERANDLESS: Readonly<Record<number, OperandlessOp>> = {
  1: 'Pop',
  2: 'Ret',
  8: 'LdTrue',
  9: 'LdFalse',
  20: 'ReadRef',
  21: 'WriteRef',
  22: 'Add',
  23: 'Sub',
  24: 'Mul',
  25: 'Mod',
  26: 'Div',
  27: 'BitOr',
  28: 'BitAnd',
  29: 'Xor',
  30: 'Or',
  31: 'And',
  32: 'Not',
  33: 'Eq',
  34: 'Neq',
  35: 'Lt',
  36: 'Gt',
  37: 'Le',
  38: 'Ge',
  39: 'Abort',
  40: 'Nop',
  46: 'FreezeRef',
  47: 'Shl',
  48: 'Shr',
};
const BRANCHES: Readonly<Record<number, 'BrTrue' | 'BrFalse' | 'Branch'>> = {
  3: 'BrTrue',
  4: 'BrFalse',
  5: 'Branch',
};
const LOADS: Readonly<Record<number, IntegerKind>> = {
  49: 'u8',
  72: 'u16',
  73: 'u32',
  6: 'u64',
  50: 'u128',
  74: 'u256',
};
const CASTS: Readonly<Record<number, IntegerKind>> = {
  51: 'u8',
  75: 'u16',
  76: 'u32',
  52: 'u64',
  53: 'u128',
  77: 'u256',
};
const LOCALS: Readonly<Record<number, LocalOp>> = {
  10: 'CopyLoc',
  11: 'MoveLoc',
  12: 'StLoc',
  13: 'MutBorrowLoc',
  14: 'ImmBorrowLoc',
};
const VECTORS: Readonly<Record<number, VectorOp>> = {
  65: 'VecLen',
  66: 'VecImmBorrow',
  67: 'VecMutBorrow',
  68: 'VecPushBack',
  69: 'VecPopBack',
  71: 'VecSwap',
};
const VARIANTS: Readonly<Record<number, VariantOp>> = {
  78: 'PackVariant',
  80: 'UnpackVariant',
  81: 'UnpackVariantImmRef',
  82: 'UnpackVariantMutRef',
};
const GENERIC_VARIANTS: Readonly<Record<number, VariantOp>> = {
  79: 'PackVariant',
  83: 'UnpackVariant',
  84: 'UnpackVariantImmRef',
  85: 'UnpackVariantMutRef',
};
const GLOBAL_STORAGE: readonly number[] = [41, 42, 43, 44, 45, 59, 60, 61, 62, 63];

/** Jump tables follow the instructions, so a switch first holds the index of its table. */
type PendingInstruction = Instruction | { readonly op: 'PendingSwitch'; readonly index: number };

/** Generic and plain opcodes become one instruction, so a mix-up can only be seen here. */
function generic<Use extends { readonly typeArguments: readonly unknown[] }>(use: Use): Use {
  if (use.typeArguments.length === 0) throw invalidBytecode('a generic instruction has no type arguments');
  return use;
}

function readElement(cursor: Cursor, tables: CodeTables): SignatureToken {
  const [element, extra] = cursor.entryOf(tables.signatures, 'signature');
  if (!element || extra) throw invalidBytecode('a vector instruction must name exactly one element type');
  return element;
}

function readMemberInstruction(opcode: number, cursor: Cursor, tables: CodeTables): PendingInstruction {
  const field = (table: readonly FieldUse[]): FieldUse => cursor.entryOf(table, 'field');
  switch (opcode) {
    case 7:
      return { op: 'LdConst', constant: cursor.entryOf(tables.constants, 'constant') };
    case 15:
    case 16:
      return { op: opcode === 15 ? 'MutBorrowField' : 'ImmBorrowField', use: field(tables.fieldHandles) };
    case 54:
    case 55:
      return {
        op: opcode === 54 ? 'MutBorrowField' : 'ImmBorrowField',
        use: generic(field(tables.fieldInstantiations)),
      };
    case 17:
      return {
        op: 'Call',
        use: { function: cursor.entryOf(tables.functionHandles, 'function'), typeArguments: [] },
      };
    case 56:
      return { op: 'Call', use: generic(cursor.entryOf(tables.functionInstantiations, 'function')) };
    case 18:
    case 19:
      return {
        op: opcode === 18 ? 'Pack' : 'Unpack',
        use: { struct: cursor.entryOf(tables.structs, 'struct'), typeArguments: [] },
      };
    case 57:
    case 58:
      return {
        op: opcode === 57 ? 'Pack' : 'Unpack',
        use: generic(cursor.entryOf(tables.structInstantiations, 'struct')),
      };
    case 64:
    case 70: {
      const element = readElement(cursor, tables);
      const count = cursor.u64();
      if (count > MAX_VECTOR_OPERANDS) throw invalidBytecode(`a vector instruction has ${count} operands`);
      return { op: opcode === 64 ? 'VecPack' : 'VecUnpack', element, count: Number(count) };
    }
    case 86:
      return { op: 'PendingSwitch', index: cursor.uleb() };
    default:
      throw invalidBytecode(
        GLOBAL_STORAGE.includes(opcode)
          ? 'Sui has no global storage instructions'
          : `opcode ${opcode} is unknown`,
      );
  }
}

function readInstruction(cursor: Cursor, tables: CodeTables, localCount: number): PendingInstruction {
  const opcode = cursor.u8();
  const local = LOCALS[opcode];
  if (local) return { op: local, local: cursor.atMost(localCount - 1, 'a local index') };
  const operandless = OPERANDLESS[opcode];
  if (operandless) return { op: operandless };
  const branch = BRANCHES[opcode];
  if (branch) return { op: branch, target: cursor.uleb() };
  const loaded = LOADS[opcode];
  if (loaded) return { op: 'LdInteger', kind: loaded, value: BigInt(cursor[loaded]()) };
  const cast = CASTS[opcode];
  if (cast) return { op: 'Cast', kind: cast };
  const vector = VECTORS[opcode];
  if (vector) return { op: vector, element: readElement(cursor, tables) };
  const variant = (table: readonly VariantUse[]): VariantUse => cursor.entryOf(table, 'variant');
  const plainVariant = VARIANTS[opcode];
  if (plainVariant) return { op: plainVariant, use: variant(tables.variantHandles) };
  const genericVariant = GENERIC_VARIANTS[opcode];
  if (genericVariant) return { op: genericVariant, use: generic(variant(tables.variantInstantiations)) };
  return readMemberInstruction(opcode, cursor, tables);
}

function readJumpTable(cursor: Cursor, tables: CodeTables, lastOffset: number): JumpTable {
  const definition = cursor.entryOf(tables.enums, 'enum');
  if (cursor.uleb() !== definition.variants.length) {
    throw invalidBytecode(`a jump table does not cover the variants of ${definition.handle.name}`);
  }
  if (cursor.u8() !== 1) throw invalidBytecode('a jump table has an unknown form');
  return {
    enum: definition,
    targets: definition.variants.map(() => cursor.atMost(lastOffset, 'a jump target')),
  };
}

export function readCodeUnit(cursor: Cursor, tables: CodeTables, handle: FunctionHandle): CodeUnit {
  const locals = [...handle.parameters, ...cursor.entryOf(tables.signatures, 'signature')];
  if (locals.length > MAX_LOCALS) throw invalidBytecode(`${handle.name} has more than ${MAX_LOCALS} locals`);
  const pending = cursor.list(MAX_INSTRUCTIONS, 'instructions', () =>
    readInstruction(cursor, tables, locals.length),
  );
  const jumpTables =
    tables.version < 7
      ? []
      : cursor.list(MAX_VARIANTS, 'jump tables', () => readJumpTable(cursor, tables, pending.length - 1));
  const instructions = pending.map((instruction): Instruction => {
    if ('target' in instruction && instruction.target >= pending.length) {
      throw invalidBytecode(`${handle.name} branches past its end`);
    }
    if (instruction.op !== 'PendingSwitch') return instruction;
    const table = jumpTables[instruction.index];
    if (!table) throw invalidBytecode(`jump table index ${instruction.index} is out of bounds`);
    return { op: 'VariantSwitch', table };
  });
  return { locals, instructions, jumpTables };
}
