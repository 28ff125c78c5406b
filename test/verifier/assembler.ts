import { serialize } from '@mysten/move-bytecode-template';
import { readModule, withSelfAddress } from '../../src/vm/index.js';
import { verifyPackage } from '../../src/vm/verifier/index.js';
import { address, findFrameworkModule } from '../vm/harness.js';

// Modules that no compiler would write, built in the JSON form of Sui's own serialiser.

export const ref = (token) => ({ Reference: token });
export const mut = (token) => ({ MutableReference: token });
export const vector = (token) => ({ Vector: token });
export const T0 = { TypeParameter: 0 };

/** `Plain { a: u64, b: u64 }` has copy, drop and store. */
export const PLAIN = { Datatype: 0 };
/** `Linear { a: u64 }` has no abilities. */
export const LINEAR = { Datatype: 1 };
/** `Holder<T: copy> { a: T }` has copy and drop. */
export const holder = (token) => ({ DatatypeInstantiation: [2, [token]] });
/** `Choice { A, B { a: u64 } }` has drop. */
export const CHOICE = { Datatype: 3 };

export interface FunctionSketch {
  parameters?: unknown[];
  returns?: unknown[];
  locals?: unknown[];
  typeParameters?: number[];
  /** Operands that are arrays of types stand for the index of that signature. */
  code: unknown[];
  jumpTables?: number[][];
}

/** Adds `entry` to a table unless it is there, and gives its index. */
export function intern(table: unknown[], entry: unknown) {
  const index = table.findIndex((each) => JSON.stringify(each) === JSON.stringify(entry));
  return index >= 0 ? index : table.push(entry) - 1;
}

/** Module `m` with the types above and functions `f0`, `f1`, …. Field handles 0 and 1 are those of `Plain`. */
export function sketchModule(...functions: FunctionSketch[]) {
  const identifiers = ['m'];
  const signatures = [];
  const name = (text: string) => intern(identifiers, text);
  const field = (text: string, signature: unknown) => ({ name: name(text), signature });
  const handle = (text: string, abilities: number, type_parameters = []) => ({
    module: 0,
    name: name(text),
    abilities,
    type_parameters,
  });
  const struct = (struct_handle: number, ...fields) => ({
    struct_handle,
    field_information: { Declared: fields },
  });
  const resolve = (instruction) => {
    const [[op, operand]] = Object.entries(instruction);
    if (!op.startsWith('Vec')) return instruction;
    const counted = op === 'VecPack' || op === 'VecUnpack';
    return { [op]: counted ? [intern(signatures, operand[0]), operand[1]] : intern(signatures, operand) };
  };
  return {
    version: 7,
    self_module_handle_idx: 0,
    module_handles: [{ address: 0, name: 0 }],
    address_identifiers: ['0'.repeat(64)],
    datatype_handles: [
      handle('Plain', 7),
      handle('Linear', 0),
      handle('Holder', 3, [{ constraints: 1, is_phantom: false }]),
      handle('Choice', 2),
    ],
    struct_defs: [
      struct(0, field('a', 'U64'), field('b', 'U64')),
      struct(1, field('a', 'U64')),
      struct(2, field('a', T0)),
    ],
    enum_defs: [
      {
        enum_handle: 3,
        variants: [
          { variant_name: name('A'), fields: [] },
          { variant_name: name('B'), fields: [field('a', 'U64')] },
        ],
      },
    ],
    field_handles: [0, 1].map((index) => ({ owner: 0, field: index })),
    variant_handles: [0, 1].map((variant) => ({ enum_def: 0, variant })),
    function_handles: functions.map((each, index) => ({
      module: 0,
      name: name(`f${index}`),
      parameters: intern(signatures, each.parameters ?? []),
      return_: intern(signatures, each.returns ?? []),
      type_parameters: each.typeParameters ?? [],
    })),
    function_defs: functions.map((each, index) => ({
      function: index,
      visibility: 'Public',
      is_entry: false,
      acquires_global_resources: [],
      code: {
        locals: intern(signatures, each.locals ?? []),
        code: each.code.map(resolve),
        jump_tables: (each.jumpTables ?? []).map((targets) => ({
          head_enum: 0,
          jump_table: { Full: targets },
        })),
      },
    })),
    identifiers,
    signatures,
    friend_decls: [],
    constant_pool: [],
    metadata: [],
    struct_def_instantiations: [],
    function_instantiations: [],
    field_instantiations: [],
    enum_def_instantiations: [],
    variant_instantiation_handles: [],
  };
}

export function assemble(...functions: FunctionSketch[]): Uint8Array {
  return serialize(sketchModule(...functions));
}

/** Verifies modules compiled for 0x0 as a package that depends on the framework. */
export function verify(...modules: Uint8Array[]) {
  verifyPackage(
    modules.map((bytes) => readModule(withSelfAddress(bytes, address('0xa')))),
    findFrameworkModule,
  );
}
