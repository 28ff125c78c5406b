import { compareText } from '../../../src/queries/page.js';
import type { PackageObject } from '../../../src/types/object.js';
import {
  type AbilitySet,
  abilityNames,
  type CompiledModule,
  type DatatypeDefinition,
  type FieldDefinition,
  type FunctionDefinition,
  type SignatureToken,
} from '../../../src/vm/index.js';
import { Proto } from '../../proto/messages.js';

const Type = Proto.OpenSignatureBody_Type;

function upperCase<Name extends string>(name: Name): Uppercase<Name> {
  return name.toUpperCase() as Uppercase<Name>;
}

function abilitiesProto(set: AbilitySet): Proto.Ability[] {
  return abilityNames(set).map((name) => Proto.Ability[upperCase(name)]);
}

/** A datatype goes by the first ID of its package, as in bytecode. */
function bodyProto(token: SignatureToken): Proto.OpenSignatureBody {
  switch (token.kind) {
    case 'reference':
      return bodyProto(token.referent);
    case 'vector':
      return { type: Type.VECTOR, typeParameterInstantiation: [bodyProto(token.element)] };
    case 'typeParameter':
      return { type: Type.TYPE_PARAMETER, typeParameter: token.index, typeParameterInstantiation: [] };
    case 'datatype': {
      const { module, name } = token.handle;
      return {
        type: Type.DATATYPE,
        typeName: `${module.address}::${module.name}::${name}`,
        typeParameterInstantiation: token.typeArguments.map(bodyProto),
      };
    }
    case 'signer':
      return { type: Type.TYPE_UNKNOWN, typeParameterInstantiation: [] };
    default:
      return { type: Type[upperCase(token.kind)], typeParameterInstantiation: [] };
  }
}

function signatureProto(token: SignatureToken): Proto.OpenSignature {
  if (token.kind !== 'reference') return { body: bodyProto(token) };
  return {
    reference: Proto.OpenSignature_Reference[token.mutable ? 'MUTABLE' : 'IMMUTABLE'],
    body: bodyProto(token),
  };
}

export function functionProto({ handle, visibility, isEntry }: FunctionDefinition): Proto.FunctionDescriptor {
  return {
    name: handle.name,
    visibility: Proto.FunctionDescriptor_Visibility[upperCase(visibility)],
    isEntry,
    typeParameters: handle.typeParameters.map((constraints) => ({
      constraints: abilitiesProto(constraints),
    })),
    parameters: handle.parameters.map(signatureProto),
    returns: handle.returns.map(signatureProto),
  };
}

function fieldsProto(fields: readonly FieldDefinition[]): Proto.FieldDescriptor[] {
  return fields.map(({ name, type }, position) => ({ name, position, type: bodyProto(type) }));
}

export function datatypeProto(
  owner: PackageObject,
  definition: DatatypeDefinition,
): Proto.DatatypeDescriptor {
  const { module, name, abilities, typeParameters } = definition.handle;
  const origin = owner.typeOrigins.find((each) => each.module === module.name && each.name === name);
  return {
    typeName: `${owner.id}::${module.name}::${name}`,
    definingId: origin?.package,
    module: module.name,
    name,
    abilities: abilitiesProto(abilities),
    typeParameters: typeParameters.map(({ constraints, isPhantom }) => ({
      constraints: abilitiesProto(constraints),
      isPhantom,
    })),
    kind: Proto.DatatypeDescriptor_DatatypeKind[upperCase(definition.kind)],
    fields: definition.kind === 'struct' ? fieldsProto(definition.fields) : [],
    variants:
      definition.kind === 'enum'
        ? definition.variants.map((variant, position) => ({
            name: variant.name,
            position,
            fields: fieldsProto(variant.fields),
          }))
        : [],
  };
}

function byName<Member>(members: ReadonlyMap<string, Member>): Member[] {
  return [...members].sort(([left], [right]) => compareText(left, right)).map(([, member]) => member);
}

export function moduleProto(owner: PackageObject, module: CompiledModule): Proto.Module {
  return {
    name: module.self.name,
    datatypes: byName(module.datatypesByName).map((definition) => datatypeProto(owner, definition)),
    functions: byName(module.functionsByName).map(functionProto),
  };
}
