import type { Json } from '../../../src/queries/move-values.js';
import { compareText } from '../../../src/queries/page.js';
import type { FieldLayout, TypeLayout } from '../../../src/types/layout.js';
import { canonicalType, type TypeTag } from '../../../src/types/type-tag.js';
import {
  type AbilitySet,
  abilityNames,
  dereferenced,
  PackageLoader,
  type RuntimeType,
  type SignatureToken,
  VmError,
} from '../../../src/vm/index.js';
import { badInput, exhausted } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import { packagesOf, type Scope } from '../scope.js';
import type { TypeSource } from '../sources.js';

export function abilitiesOf(set: AbilitySet): string[] {
  return abilityNames(set).map((name) => name.toUpperCase());
}

function argumentDepth(type: TypeTag): number {
  if (type.kind === 'vector') return argumentDepth(type.element);
  return type.kind === 'struct'
    ? Math.max(0, ...type.typeArguments.map((each) => 1 + argumentDepth(each)))
    : 0;
}

/** `undefined` if the type, or one that it mentions, does not exist. */
function fromResolved<Result>(
  { scope, type }: TypeSource,
  read: (type: RuntimeType) => Result,
): Result | undefined {
  if (argumentDepth(type) > LIMITS.maxTypeArgumentDepth) {
    throw exhausted(`Type parameter nesting exceeded limit of ${LIMITS.maxTypeArgumentDepth}`);
  }
  try {
    return read(new PackageLoader(packagesOf(scope)).resolveType(type));
  } catch (error) {
    if (!(error instanceof VmError)) throw error;
    if (error.status === 'TypeNotFound') return undefined;
    const isMisused = error.status === 'TypeArityMismatch' || error.status === 'ConstraintNotSatisfied';
    throw isMisused ? badInput(`Error resolving type: ${error.message}`) : exhausted(error.message);
  }
}

/** With every datatype at the version of its package that first defined it. */
export function findType(scope: Scope, type: TypeTag): TypeSource | undefined {
  return fromResolved({ scope, type }, ({ tag }) => ({ scope, type: tag }));
}

export function layoutOfType(source: TypeSource): TypeLayout | undefined {
  return fromResolved(source, ({ layout }) => layout);
}

function typeSignature(type: TypeTag): Json {
  if (type.kind === 'vector') return { vector: typeSignature(type.element) };
  if (type.kind !== 'struct') return type.kind;
  const typeParameters = type.typeArguments.map(typeSignature);
  return { datatype: { package: type.address, module: type.module, type: type.name, typeParameters } };
}

function fieldsJson(fields: readonly FieldLayout[]): Json {
  return fields.map(({ name, layout }) => ({ name, layout: layoutJson(layout) }));
}

function layoutJson(layout: TypeLayout): Json {
  if (layout.kind === 'vector') return { vector: layoutJson(layout.element) };
  if (layout.kind === 'struct')
    return { struct: { type: canonicalType(layout.type), fields: fieldsJson(layout.fields) } };
  if (layout.kind !== 'enum') return layout.kind;
  // This is what Sui sends, though its schema describes another form.
  const variants = layout.variants
    .toSorted((left, right) => compareText(left.name, right.name))
    .map(({ name, fields }) => ({ name, layout: fieldsJson(fields) }));
  return { enum: { variants } };
}

const moveType: Resolvers<TypeSource> = {
  repr: ({ type }) => canonicalType(type),
  signature: ({ type }) => typeSignature(type),
  layout: (source) => fromResolved(source, ({ layout }) => layoutJson(layout)),
  abilities: (source) => fromResolved(source, ({ abilities }) => abilitiesOf(abilities)),
};

function tokenBody(token: SignatureToken): Json {
  if (token.kind === 'vector') return { vector: tokenBody(token.element) };
  if (token.kind === 'typeParameter') return { typeParameter: token.index };
  if (token.kind !== 'datatype') return token.kind;
  const { module, name } = token.handle;
  const typeParameters = token.typeArguments.map(tokenBody);
  return { datatype: { package: module.address, module: module.name, type: name, typeParameters } };
}

function tokenText(token: SignatureToken): string {
  if (token.kind === 'reference') return `${token.mutable ? '&mut ' : '&'}${tokenText(token.referent)}`;
  if (token.kind === 'vector') return `vector<${tokenText(token.element)}>`;
  if (token.kind === 'typeParameter') return `$${token.index}`;
  if (token.kind !== 'datatype') return token.kind;
  const { module, name } = token.handle;
  const typeArguments =
    token.typeArguments.length > 0 ? `<${token.typeArguments.map(tokenText).join(', ')}>` : '';
  return `${module.address}::${module.name}::${name}${typeArguments}`;
}

const openMoveType: Resolvers<SignatureToken> = {
  repr: tokenText,
  signature: (token) => ({
    ...(token.kind === 'reference' && { ref: token.mutable ? '&mut' : '&' }),
    body: tokenBody(dereferenced(token)),
  }),
};

export const moveTypeTypes: ResolverTable = { MoveType: moveType, OpenMoveType: openMoveType };
