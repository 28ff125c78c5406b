import { disassemble } from '../../../src/queries/disassembly.js';
import {
  type CompiledModule,
  type DatatypeDefinition,
  type DatatypeParameter,
  type FunctionDefinition,
  readModule,
} from '../../../src/vm/index.js';
import { text } from '../arguments.js';
import { isName, paged, pagedList } from '../connection.js';
import { exhausted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { properties, type Resolver, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import type { MemberSource, ModuleSource } from '../sources.js';
import { abilitiesOf } from './move-type.js';
import { packageOf, pageOfNames } from './package.js';

type NamesOf = (module: CompiledModule) => string[];

function bytesOf(source: ModuleSource): Uint8Array | undefined {
  return packageOf(source.package)?.modules.get(source.name);
}

function compiled(source: ModuleSource): CompiledModule | undefined {
  const bytes = bytesOf(source);
  return bytes && readModule(bytes);
}

function member(namesOf: NamesOf): Resolver<ModuleSource> {
  return takes({ name: text }, (source: ModuleSource, { name }) => {
    const module = compiled(source);
    return module && namesOf(module).includes(name) ? { module: source, name } : undefined;
  });
}

function members(namesOf: NamesOf): Resolver<ModuleSource> {
  return paged(isName, {}, (source: ModuleSource, page) => {
    const module = compiled(source);
    return module && pageOfNames(page, namesOf(module), (name) => ({ module: source, name }));
  });
}

const functionNames: NamesOf = ({ functionsByName }) => [...functionsByName.keys()];
const datatypeNames: NamesOf = ({ datatypesByName }) => [...datatypesByName.keys()];
const structNames: NamesOf = ({ structs }) => structs.map(({ handle }) => handle.name);
const enumNames: NamesOf = ({ enums }) => enums.map(({ handle }) => handle.name);

const moveModule: Resolvers<ModuleSource> = {
  ...properties('package', 'name'),
  fullyQualifiedName: (source) => `${source.package.id}::${source.name}`,
  bytes: bytesOf,
  fileFormatVersion: (source) => compiled(source)?.version,
  function: member(functionNames),
  functions: members(functionNames),
  datatype: member(datatypeNames),
  datatypes: members(datatypeNames),
  struct: member(structNames),
  structs: members(structNames),
  enum: member(enumNames),
  enums: members(enumNames),

  friends: pagedList(
    (source) => compiled(source)?.friends,
    ({ name }, source) => ({ package: source.package, name }),
  ),

  disassembly(source) {
    const module = compiled(source);
    const listing = module && disassemble(module);
    if (listing && listing.length > LIMITS.maxDisassembledModuleSize) {
      throw exhausted(`The disassembly is longer than ${LIMITS.maxDisassembledModuleSize} bytes`);
    }
    return listing;
  },
};

const memberFields: Resolvers<MemberSource> = {
  ...properties('module', 'name'),
  fullyQualifiedName: ({ module, name }) => `${module.package.id}::${module.name}::${name}`,
};

function functionOf({ module, name }: MemberSource): FunctionDefinition | undefined {
  return compiled(module)?.functionsByName.get(name);
}

const moveFunction: Resolvers<MemberSource> = {
  ...memberFields,
  visibility: (source) => functionOf(source)?.visibility.toUpperCase(),
  isEntry: (source) => functionOf(source)?.isEntry,
  typeParameters: (source) =>
    functionOf(source)?.handle.typeParameters.map((constraints) => ({ constraints })),
  parameters: (source) => functionOf(source)?.handle.parameters,
  return: (source) => functionOf(source)?.handle.returns,
};

function datatypeOf({ module, name }: MemberSource): DatatypeDefinition {
  return compiled(module)?.datatypesByName.get(name) as DatatypeDefinition;
}

/** `IMoveDatatype`. */
const datatypeFields: Resolvers<MemberSource> = {
  ...memberFields,
  abilities: (source) => abilitiesOf(datatypeOf(source).handle.abilities),
  typeParameters: (source) => datatypeOf(source).handle.typeParameters,
};

const moveDatatype: Resolvers<MemberSource> = {
  ...datatypeFields,
  asMoveStruct: (source) => (datatypeOf(source).kind === 'struct' ? source : undefined),
  asMoveEnum: (source) => (datatypeOf(source).kind === 'enum' ? source : undefined),
};

const moveStruct: Resolvers<MemberSource> = {
  ...datatypeFields,
  fields: (source) => Reflect.get(datatypeOf(source), 'fields'),
};

const moveEnum: Resolvers<MemberSource> = {
  ...datatypeFields,
  variants: (source) => Reflect.get(datatypeOf(source), 'variants'),
};

const typeParameter: Resolvers<Pick<DatatypeParameter, 'constraints'>> = {
  constraints: ({ constraints }) => abilitiesOf(constraints),
};

export const moduleTypes: ResolverTable = {
  MoveModule: moveModule,
  MoveFunction: moveFunction,
  MoveFunctionTypeParameter: typeParameter,
  MoveDatatype: moveDatatype,
  MoveDatatypeTypeParameter: { ...typeParameter, ...properties('isPhantom') },
  MoveStruct: moveStruct,
  MoveEnum: moveEnum,
  MoveEnumVariant: properties('name', 'fields'),
  MoveField: properties('name', 'type'),
};
