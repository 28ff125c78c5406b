import { serialize } from '@mysten/move-bytecode-template';
import { expect, test } from 'vitest';
import { failureOf } from '../vm/harness.js';
import {
  assemble,
  holder,
  intern,
  LINEAR,
  PLAIN,
  ref,
  sketchModule,
  T0,
  vector,
  verify,
} from './assembler.js';

function changed(change: (module) => unknown) {
  const module = sketchModule({ code: ['Ret'] }, { typeParameters: [0], code: ['Ret'] });
  change(module);
  return serialize(module);
}

const fieldsOf = (module, struct: number) => module.struct_defs[struct].field_information.Declared;
const nested = (depth: number) => (depth === 0 ? 'U8' : vector(nested(depth - 1)));

function callGeneric(module, argument) {
  module.function_instantiations.push({ handle: 1, type_parameters: intern(module.signatures, [argument]) });
  module.function_defs[1].code.code.unshift({ CallGeneric: 0 });
}

test('the module that the cases below change is valid, and may recurse at the same type', () => {
  expect(() => verify(changed((m) => callGeneric(m, T0)))).not.toThrow();
});

test.each<[string, RegExp, (module) => unknown]>([
  [
    'a handle out of bounds',
    /identifier index 99 is out of bounds/,
    (m) => Object.assign(m.function_handles[0], { name: 99 }),
  ],
  ['a field out of bounds', /field index is 2/, (m) => m.field_handles.push({ owner: 0, field: 2 })],
  ['a variant out of bounds', /variant tag is 2/, (m) => m.variant_handles.push({ enum_def: 0, variant: 2 })],
  ['metadata', /table kind 16/, (m) => m.metadata.push({ key: [1], value: [2] })],
  [
    'global storage',
    /no global storage/,
    (m) => m.function_defs[0].code.code.unshift({ ExistsDeprecated: 0 }),
  ],
  ['an acquires list', /global storage/, (m) => m.function_defs[0].acquires_global_resources.push(0)],
  ['a native function', /f0 is native/, (m) => Object.assign(m.function_defs[0], { code: null })],
  [
    'a native struct',
    /Linear is native/,
    (m) => Object.assign(m.struct_defs[1], { field_information: 'Native' }),
  ],
  ['a struct without fields', /has no fields/, (m) => fieldsOf(m, 1).pop()],
  ['a name twice', /the name Plain appears twice/, (m) => m.identifiers.push('Plain')],
  ['a signature twice', /signature \(\) appears twice/, (m) => m.signatures.push([])],
  [
    'two handles for one type',
    /Plain appears twice/,
    (m) => m.datatype_handles.push({ ...m.datatype_handles[0], abilities: 15 }),
  ],
  [
    'two definitions of one type',
    /definition of 0xa::m::Linear appears twice/,
    (m) => m.struct_defs.push(m.struct_defs[1]),
  ],
  ['a field twice', /field a appears twice/, (m) => fieldsOf(m, 1).push(fieldsOf(m, 1)[0])],
  ['a handle without a definition', /declares f1 without defining it/, (m) => m.function_defs.pop()],
  [
    "a definition of another module's type",
    /belongs to another module/,
    (m) => {
      m.datatype_handles[1].module = m.module_handles.push({ address: 0, name: 1 }) - 1;
    },
  ],
  ['a name of 129 bytes', /length of a name is 129/, (m) => m.identifiers.push('a'.repeat(129))],
  ['33 fields', /fields of Linear is 33/, (m) => fieldsOf(m, 1).push(...Array(32).fill(fieldsOf(m, 1)[0]))],
  [
    '33 type parameters',
    /type parameters of f0 is 33/,
    (m) => m.function_handles[0].type_parameters.push(...Array(33).fill(0)),
  ],
  [
    '101 friends',
    /number of friends is 101/,
    (m) => m.friend_decls.push(...Array(101).fill({ address: 0, name: 1 })),
  ],
  ['a type that weighs 257', /size of a type is 257/, (m) => m.signatures.push([holder(nested(252))])],
  [
    'a function whose types weigh over 10,000',
    /types in f0 is 10100/,
    (m) =>
      Object.assign(m.function_defs[0].code, { locals: intern(m.signatures, Array(100).fill(nested(100))) }),
  ],
  [
    'a reference in a field',
    /no reference can be/,
    (m) => Object.assign(fieldsOf(m, 1)[0], { signature: ref('U8') }),
  ],
  ['a reference in a vector', /no reference can be/, (m) => m.signatures.push([vector(ref('U8'))])],
  [
    'a field that lacks an ability of its struct',
    /Linear lacks copy \+ drop \+ store, which field a of Plain/,
    (m) => Object.assign(fieldsOf(m, 0)[0], { signature: LINEAR }),
  ],
  [
    'a phantom parameter in a field',
    /phantom/,
    (m) => Object.assign(m.datatype_handles[2].type_parameters[0], { is_phantom: true }),
  ],
  [
    'a recursive struct',
    /Plain contains itself/,
    (m) => Object.assign(fieldsOf(m, 0)[0], { signature: vector(PLAIN) }),
  ],
  ['recursion at ever larger types', /f1 is called recursively/, (m) => callGeneric(m, vector(T0))],
  [
    'a constant of a struct type',
    /constant cannot have type/,
    (m) => m.constant_pool.push({ type_: LINEAR, data: Array(8).fill(0) }),
  ],
  [
    'a constant with extra bytes',
    /constant is not a u8/,
    (m) => m.constant_pool.push({ type_: 'U8', data: [1, 2] }),
  ],
  ['itself as a friend', /its own friend/, (m) => m.friend_decls.push({ address: 0, name: 0 })],
  [
    'a friend in another package',
    /another package/,
    (m) => m.friend_decls.push({ address: m.address_identifiers.push('1'.repeat(64)) - 1, name: 1 }),
  ],
])('%s is refused', (_, message, change) => {
  const failure = failureOf(() => verify(changed(change)));
  expect(failure.message).toMatch(message);
  expect(failure.error).toEqual({ kind: 'VMVerificationOrDeserializationError' });
});

test.each<[string, RegExp, (bytes: Buffer) => Uint8Array]>([
  ['no bytes', /unexpected end/, () => new Uint8Array()],
  ['a wrong magic number', /magic number/, (bytes) => bytes.fill(0, 0, 1)],
  ['a test build', /cannot be published/, (bytes) => bytes.fill(Buffer.from('deadc0de', 'hex'), 0, 4)],
  ['version 5', /version 0x5 /, (bytes) => bytes.fill(Buffer.from([5, 0, 0, 0]), 4, 8)],
  ["version 7 without Sui's mark", /version 0x7 /, (bytes) => bytes.fill(0, 7, 8)],
  ['enums in version 6', /table kind 17/, (bytes) => bytes.fill(Buffer.from([6, 0, 0, 0]), 4, 8)],
  ['a missing last byte', /unexpected end/, (bytes) => bytes.subarray(0, -1)],
  ['a byte after the end', /bytes follow/, (bytes) => Buffer.concat([bytes, Buffer.from([0])])],
  [
    'a name that is no identifier',
    /"Pl;in" is not an identifier/,
    (bytes) => bytes.fill(';', bytes.indexOf('Plain') + 2, bytes.indexOf('Plain') + 3),
  ],
])('a binary with %s is malformed', (_, message, change) => {
  expect(failureOf(() => verify(change(Buffer.from(assemble({ code: ['Ret'] }))))).message).toMatch(message);
});

test('a package cannot hold a module twice', () => {
  const module = assemble({ code: ['Ret'] });
  expect(failureOf(() => verify(module, module)).message).toBe('Module m appears twice');
});
