import { spendOnReply } from '../../../src/queries/reply-budget.js';
import { shortAddress } from '../../../src/types/address.js';
import {
  type AbilitySet,
  abilityNames,
  type CompiledModule,
  type DatatypeHandle,
  type EnumDefinition,
  type FieldDefinition,
  type FunctionDefinition,
  type SignatureToken,
  type StructDefinition,
} from '../../../src/vm/index.js';
import { sortedRecord } from './basics.js';

const TOKEN_BYTES = 16;
const STRUCT_TOKEN_BYTES = 100;

function renderAbilities(set: AbilitySet): object {
  return { abilities: abilityNames(set) };
}

/** A module stores a signature once, however many functions have it. */
function renderToken(token: SignatureToken): unknown {
  spendOnReply(TOKEN_BYTES);
  switch (token.kind) {
    case 'vector':
      return { Vector: renderToken(token.element) };
    case 'typeParameter':
      return { TypeParameter: token.index };
    case 'reference':
      return { [token.mutable ? 'MutableReference' : 'Reference']: renderToken(token.referent) };
    case 'datatype': {
      const { module, name } = token.handle;
      spendOnReply(STRUCT_TOKEN_BYTES + module.name.length + name.length);
      const typeArguments = token.typeArguments.map(renderToken);
      return { Struct: { address: shortAddress(module.address), module: module.name, name, typeArguments } };
    }
    default:
      return token.kind.charAt(0).toUpperCase() + token.kind.slice(1);
  }
}

function renderFields(fields: readonly FieldDefinition[]): object[] {
  return fields.map(({ name, type }) => ({ name, type: renderToken(type) }));
}

function renderHandle({ abilities, typeParameters }: DatatypeHandle): object {
  return {
    abilities: renderAbilities(abilities),
    typeParameters: typeParameters.map(({ constraints, isPhantom }) => ({
      constraints: renderAbilities(constraints),
      isPhantom,
    })),
  };
}

export function renderStruct({ handle, fields }: StructDefinition): object {
  return { ...renderHandle(handle), fields: renderFields(fields) };
}

function renderEnum({ handle, variants }: EnumDefinition): object {
  return {
    ...renderHandle(handle),
    variants: sortedRecord(variants.map(({ name, fields }) => [name, renderFields(fields)])),
    variantDeclarationOrder: variants.map(({ name }) => name),
  };
}

export function renderFunction({ handle, visibility, isEntry }: FunctionDefinition): object {
  return {
    visibility,
    isEntry,
    typeParameters: handle.typeParameters.map(renderAbilities),
    parameters: handle.parameters.map(renderToken),
    return: handle.returns.map(renderToken),
  };
}

export function renderModule({ version, self, friends, structs, enums, functions }: CompiledModule): object {
  const exposed = functions.filter(({ isEntry, visibility }) => isEntry || visibility !== 'Private');
  return {
    fileFormatVersion: version,
    address: shortAddress(self.address),
    name: self.name,
    friends: friends.map(({ address, name }) => ({ address: shortAddress(address), name })),
    structs: sortedRecord(structs.map((each) => [each.handle.name, renderStruct(each)])),
    enums:
      enums.length === 0
        ? undefined
        : sortedRecord(enums.map((each) => [each.handle.name, renderEnum(each)])),
    exposedFunctions: sortedRecord(exposed.map((each) => [each.handle.name, renderFunction(each)])),
  };
}
