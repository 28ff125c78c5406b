import { deserialize, serialize } from '@mysten/move-bytecode-template';
import { expect, test } from 'vitest';
import {
  type CompiledModule,
  type Instruction,
  readModule,
  type SignatureToken,
  withSelfAddress,
} from '../../src/vm/index.js';
import { address, compileSource, FRAMEWORK, Random } from './harness.js';
import { PRELUDE, ProgramGenerator } from './program-generator.js';

const capitalised = (text: string) => text[0].toUpperCase() + text.slice(1);

/** Turns our resolved form back into the indexed form of Sui's deserialiser. */
function indexed(module: CompiledModule) {
  const name = (text: string) => module.identifiers.indexOf(text);
  const signature = (tokens) => module.signatures.indexOf(tokens);
  const token = (type: SignatureToken) => {
    if (type.kind === 'vector') return { Vector: token(type.element) };
    if (type.kind === 'typeParameter') return { TypeParameter: type.index };
    if (type.kind === 'reference')
      return { [type.mutable ? 'MutableReference' : 'Reference']: token(type.referent) };
    if (type.kind !== 'datatype') return capitalised(type.kind);
    const index = module.datatypeHandles.indexOf(type.handle);
    return type.typeArguments.length > 0
      ? { DatatypeInstantiation: [index, type.typeArguments.map(token)] }
      : { Datatype: index };
  };
  const fields = (list) => list.map((field) => ({ name: name(field.name), signature: token(field.type) }));
  const moduleId = (id) => ({ address: module.addresses.indexOf(id.address), name: name(id.name) });
  const member = (handle) => ({
    module: module.moduleHandles.indexOf(handle.module),
    name: name(handle.name),
  });

  function instruction(each: Instruction, jumpTables) {
    if ('use' in each) {
      const { use } = each;
      if (use.typeArguments.length > 0) {
        const tables = [
          module.functionInstantiations,
          module.structInstantiations,
          module.fieldInstantiations,
          module.variantInstantiations,
        ];
        return {
          [each.op.replace(/(ImmRef|MutRef)?$/, 'Generic$1')]: Math.max(
            ...tables.map((table) => table.indexOf(use)),
          ),
        };
      }
      if ('function' in use) return { Call: module.functionHandles.indexOf(use.function) };
      if ('tag' in use) return { [each.op]: module.variantHandles.indexOf(use) };
      return {
        [each.op]: 'field' in use ? module.fieldHandles.indexOf(use) : module.structs.indexOf(use.struct),
      };
    }
    if ('element' in each) {
      const index = module.signatures.findIndex(([first, second]) => first === each.element && !second);
      return { [each.op]: 'count' in each ? [index, BigInt(each.count)] : index };
    }
    if (each.op === 'LdInteger') {
      const bytes = [...Buffer.from(each.value.toString(16).padStart(64, '0'), 'hex').reverse()];
      return {
        [`Ld${capitalised(each.kind)}`]:
          { u64: each.value, u128: each.value, u256: bytes }[each.kind] ?? Number(each.value),
      };
    }
    if (each.op === 'Cast') return `Cast${capitalised(each.kind)}`;
    if (each.op === 'LdConst') return { LdConst: module.constants.indexOf(each.constant) };
    if (each.op === 'VariantSwitch') return { VariantSwitch: jumpTables.indexOf(each.table) };
    if ('local' in each) return { [each.op]: each.local };
    return 'target' in each ? { [each.op]: each.target } : each.op;
  }

  return {
    version: module.version,
    identifiers: module.identifiers,
    address_identifiers: module.addresses.map((each) => each.slice(2)),
    module_handles: module.moduleHandles.map(moduleId),
    friend_decls: module.friends.map(moduleId),
    signatures: module.signatures.map((tokens) => tokens.map(token)),
    constant_pool: module.constants.map(({ type, data }) => ({ type_: token(type), data: [...data] })),
    datatype_handles: module.datatypeHandles.map((handle) => ({
      ...member(handle),
      abilities: handle.abilities,
      type_parameters: handle.typeParameters.map(({ constraints, isPhantom }) => ({
        constraints,
        is_phantom: isPhantom,
      })),
    })),
    function_handles: module.functionHandles.map((handle) => ({
      ...member(handle),
      parameters: signature(handle.parameters),
      return_: signature(handle.returns),
      type_parameters: handle.typeParameters,
    })),
    struct_defs: module.structs.map((struct) => ({ field_information: { Declared: fields(struct.fields) } })),
    enum_defs: module.enums.map(({ variants }) => ({
      variants: variants.map((variant) => ({
        variant_name: name(variant.name),
        fields: fields(variant.fields),
      })),
    })),
    function_defs: module.functions.map(({ handle, visibility, isEntry, code }) => ({
      function: module.functionHandles.indexOf(handle),
      visibility,
      is_entry: isEntry,
      ...(code && {
        code: {
          code: code.instructions.map((each) => instruction(each, code.jumpTables)),
          jump_tables: code.jumpTables.map(({ targets }) => ({ jump_table: { Full: targets } })),
        },
      }),
    })),
  };
}

function compileSample() {
  const generator = new ProgramGenerator(new Random(1));
  return compileSource(`#[allow(unused)] module p::m; ${PRELUDE}
    public fun program(): vector<u8> { ${generator.program()} }`);
}

test("the framework and a generated program read as they do with Sui's deserialiser", async () => {
  for (const bytes of [...FRAMEWORK.flat(), ...(await compileSample())]) {
    expect(deserialize(bytes)).toMatchObject(indexed(readModule(bytes)));
  }
});

test('a module of version 6 is read too', () => {
  const bytes = FRAMEWORK[0].find((each) => readModule(each).self.name === 'option');
  const older = serialize({ ...deserialize(bytes), version: 6 });
  expect(indexed(readModule(older))).toEqual({ ...indexed(readModule(bytes)), version: 6 });
});

test("a module gets its address as it does from Sui's serialiser", async () => {
  const [bytes] = await compileSample();
  const module = deserialize(bytes);
  module.address_identifiers[module.module_handles[module.self_module_handle_idx].address] =
    address('0xabc').slice(2);
  expect([...withSelfAddress(bytes, address('0xabc'))]).toEqual([...serialize(module)]);
});
