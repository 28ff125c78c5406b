import { ADDRESS_LENGTH, type Address, addressToBytes } from '../../types/address.js';
import { BcsError } from '../../types/bcs-reader.js';
import { asBuffer } from '../../types/bytes.js';
import { isIdentifier, type PrimitiveKind } from '../../types/type-tag.js';
import { invalidBytecode, VmError } from '../errors.js';
import { Cursor } from './cursor.js';
import type {
  AbilitySet,
  CompiledModule,
  DatatypeDefinition,
  DatatypeHandle,
  EnumDefinition,
  EnumUse,
  FieldDefinition,
  FunctionDefinition,
  ModuleId,
  SignatureToken,
  StructDefinition,
  VariantUse,
  Visibility,
} from './module.js';
import { type CodeTables, MAX_VARIANTS, readCodeUnit } from './read-code.js';
import { type ModuleHeader, readHeader, type TableName } from './read-header.js';
import { datatypeToken, PRIMITIVE_TOKENS, referenceTo } from './tokens.js';

const MAX_TOKEN_DEPTH = 256;
const MAX_LIST = 255;
const MAX_BLOB = 0xffff;
const NATIVE_FLAG = 2;
const ENTRY_FLAG = 4;

const PRIMITIVE_CODES: Readonly<Record<number, PrimitiveKind>> = {
  1: 'bool',
  2: 'u8',
  3: 'u64',
  4: 'u128',
  5: 'address',
  12: 'signer',
  13: 'u16',
  14: 'u32',
  15: 'u256',
};
const VISIBILITIES: Readonly<Record<number, Visibility>> = { 0: 'Private', 1: 'Public', 3: 'Friend' };

function readAbilities(cursor: Cursor): AbilitySet {
  return cursor.atMost(15, 'a set of abilities');
}

function readIdentifier(cursor: Cursor): string {
  const text = asBuffer(cursor.fixedBytes(cursor.atMost(MAX_BLOB, 'the length of a name'))).toString(
    'latin1',
  );
  if (!isIdentifier(text)) throw invalidBytecode(`${JSON.stringify(text.slice(0, 64))} is not an identifier`);
  return text;
}

function readToken(cursor: Cursor, handles: readonly DatatypeHandle[], depth = 1): SignatureToken {
  if (depth > MAX_TOKEN_DEPTH) throw invalidBytecode(`a type is nested more than ${MAX_TOKEN_DEPTH} deep`);
  const code = cursor.u8();
  const primitive = PRIMITIVE_CODES[code];
  if (primitive) return PRIMITIVE_TOKENS[primitive];
  const nested = (): SignatureToken => readToken(cursor, handles, depth + 1);
  switch (code) {
    case 6:
    case 7:
      return referenceTo(nested(), code === 7);
    case 9:
      return { kind: 'typeParameter', index: cursor.atMost(0xffff, 'a type parameter index') };
    case 10:
      return { kind: 'vector', element: nested() };
    case 8:
    case 11: {
      const handle = cursor.entryOf(handles, 'datatype');
      const typeArguments = code === 8 ? [] : cursor.list(MAX_LIST, 'type arguments', nested);
      const isGeneric = handle.typeParameters.length > 0;
      if (typeArguments.length !== handle.typeParameters.length || isGeneric !== (code === 11)) {
        throw invalidBytecode(`${handle.name} is given the wrong number of type arguments`);
      }
      return datatypeToken(handle, typeArguments);
    }
    default:
      throw invalidBytecode(`type code ${code} is unknown`);
  }
}

function readVariantUse(cursor: Cursor, owner: EnumUse): VariantUse {
  return { ...owner, tag: cursor.atMost(owner.enum.variants.length - 1, 'a variant tag') };
}

function readFunction(cursor: Cursor, tables: CodeTables, index: number): FunctionDefinition {
  const handle = cursor.entryOf(tables.functionHandles, 'function');
  const visibility = VISIBILITIES[cursor.u8()];
  const flags = cursor.u8();
  if (!visibility || flags & ~(NATIVE_FLAG | ENTRY_FLAG))
    throw invalidBytecode(`${handle.name} has unknown flags`);
  if (cursor.uleb() > 0)
    throw invalidBytecode(`${handle.name} acquires global storage, which Sui does not have`);
  const code = flags & NATIVE_FLAG ? undefined : readCodeUnit(cursor, tables, handle);
  return { index, handle, visibility, isEntry: (flags & ENTRY_FLAG) !== 0, code };
}

type TableReader = <Entry>(name: TableName, read: (cursor: Cursor, index: number) => Entry) => Entry[];

function tableReader(bytes: Uint8Array, header: ModuleHeader): TableReader {
  return <Entry>(name: TableName, read: (cursor: Cursor, index: number) => Entry): Entry[] => {
    const entries: Entry[] = [];
    const extent = header.tables.get(name);
    if (!extent) return entries;
    const cursor = new Cursor(bytes.subarray(extent.start, extent.end));
    while (cursor.remaining > 0) entries.push(read(cursor, entries.length));
    return entries;
  };
}

/** Reads each table after those it points into, so every index is checked as it is resolved. */
function readTables(header: ModuleHeader, table: TableReader): CodeTables {
  const identifiers = table('identifiers', readIdentifier);
  const addresses = table('addresses', (cursor) => cursor.address());
  const name = (cursor: Cursor): string => cursor.entryOf(identifiers, 'identifier');
  const readModuleId = (cursor: Cursor): ModuleId => ({
    address: cursor.entryOf(addresses, 'address'),
    name: name(cursor),
  });
  const moduleHandles = table('moduleHandles', readModuleId);
  const self = moduleHandles[header.selfIndex];
  if (!self) throw invalidBytecode('it has no handle for itself');

  const datatypeHandles = table('datatypeHandles', (cursor) => ({
    module: cursor.entryOf(moduleHandles, 'module'),
    name: name(cursor),
    abilities: readAbilities(cursor),
    typeParameters: cursor.list(MAX_LIST, 'type parameters', () => ({
      constraints: readAbilities(cursor),
      isPhantom: cursor.bool(),
    })),
  }));
  const token = (cursor: Cursor): SignatureToken => readToken(cursor, datatypeHandles);
  const signatures = table('signatures', (cursor) => cursor.list(MAX_LIST, 'types', () => token(cursor)));
  const signature = (cursor: Cursor): SignatureToken[] => cursor.entryOf(signatures, 'signature');
  const functionHandles = table('functionHandles', (cursor) => ({
    module: cursor.entryOf(moduleHandles, 'module'),
    name: name(cursor),
    parameters: signature(cursor),
    returns: signature(cursor),
    typeParameters: cursor.list(MAX_LIST, 'type parameters', () => readAbilities(cursor)),
  }));

  const fields = (cursor: Cursor): FieldDefinition[] =>
    cursor.list(MAX_LIST, 'fields', () => ({ name: name(cursor), type: token(cursor) }));
  const structs = table('structs', (cursor): StructDefinition => {
    const handle = cursor.entryOf(datatypeHandles, 'datatype');
    const form = cursor.u8();
    if (form !== 1 && form !== 2) throw invalidBytecode(`struct ${handle.name} has an unknown form`);
    return { kind: 'struct', handle, isNative: form === 1, fields: form === 1 ? [] : fields(cursor) };
  });
  const enums = table('enums', (cursor): EnumDefinition => {
    const handle = cursor.entryOf(datatypeHandles, 'datatype');
    if (cursor.u8() !== 2) throw invalidBytecode(`enum ${handle.name} has an unknown form`);
    const variants = cursor.list(MAX_VARIANTS, 'variants', () => ({
      name: name(cursor),
      fields: fields(cursor),
    }));
    if (variants.length === 0) throw invalidBytecode(`enum ${handle.name} has no variants`);
    return { kind: 'enum', handle, variants };
  });
  const fieldHandles = table('fieldHandles', (cursor) => {
    const struct = cursor.entryOf(structs, 'struct');
    return { struct, field: cursor.atMost(struct.fields.length - 1, 'a field index'), typeArguments: [] };
  });
  const enumInstantiations = table('enumInstantiations', (cursor) => ({
    enum: cursor.entryOf(enums, 'enum'),
    typeArguments: signature(cursor),
  }));

  return {
    version: header.version,
    self,
    selfAddressOffset:
      (header.tables.get('addresses')?.start as number) + addresses.indexOf(self.address) * ADDRESS_LENGTH,
    identifiers,
    addresses,
    moduleHandles,
    datatypeHandles,
    signatures,
    functionHandles,
    structs,
    enums,
    fieldHandles,
    enumInstantiations,
    friends: table('friends', readModuleId),
    constants: table('constants', (cursor) => ({
      type: token(cursor),
      data: cursor.fixedBytes(cursor.atMost(MAX_BLOB, 'the size of a constant')),
    })),
    functionInstantiations: table('functionInstantiations', (cursor) => ({
      function: cursor.entryOf(functionHandles, 'function'),
      typeArguments: signature(cursor),
    })),
    structInstantiations: table('structInstantiations', (cursor) => ({
      struct: cursor.entryOf(structs, 'struct'),
      typeArguments: signature(cursor),
    })),
    fieldInstantiations: table('fieldInstantiations', (cursor) => ({
      ...cursor.entryOf(fieldHandles, 'field'),
      typeArguments: signature(cursor),
    })),
    variantHandles: table('variantHandles', (cursor) =>
      readVariantUse(cursor, { enum: cursor.entryOf(enums, 'enum'), typeArguments: [] }),
    ),
    variantInstantiations: table('variantInstantiations', (cursor) =>
      readVariantUse(cursor, cursor.entryOf(enumInstantiations, 'enum')),
    ),
  };
}

function readWholeModule(bytes: Uint8Array): CompiledModule {
  const header = readHeader(bytes);
  const table = tableReader(bytes, header);
  const tables = readTables(header, table);
  const functions = table('functions', (cursor, index) => readFunction(cursor, tables, index));
  const datatypes: DatatypeDefinition[] = [...tables.structs, ...tables.enums];
  return {
    ...tables,
    functions,
    functionsByName: new Map(functions.map((definition) => [definition.handle.name, definition])),
    datatypesByName: new Map(datatypes.map((definition) => [definition.handle.name, definition])),
  };
}

const decodedModules = new WeakMap<Uint8Array, CompiledModule>();

/** Decodes and bounds-checks a module, once for each `bytes`, which must not change afterwards. */
export function readModule(bytes: Uint8Array): CompiledModule {
  let module = decodedModules.get(bytes);
  if (module) return module;
  try {
    module = readWholeModule(bytes);
  } catch (error) {
    if (!(error instanceof BcsError || error instanceof VmError)) throw error;
    throw invalidBytecode(`Malformed module: ${error.message}`);
  }
  decodedModules.set(bytes, module);
  return module;
}

/** A copy of the module that lives at `address`: what publishing makes of a module compiled for 0x0. */
export function withSelfAddress(bytes: Uint8Array, address: Address): Uint8Array {
  const relocated = Buffer.from(bytes);
  relocated.set(addressToBytes(address), readModule(bytes).selfAddressOffset);
  return relocated;
}
