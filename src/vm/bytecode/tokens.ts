import { shortAddress } from '../../types/address.js';
import { PRIMITIVE_KINDS, type PrimitiveKind } from '../../types/type-tag.js';
import {
  Ability,
  type AbilitySet,
  type DatatypeHandle,
  type DatatypeToken,
  type IntegerKind,
  type ModuleId,
  type ReferenceToken,
  type Signature,
  type SignatureToken,
  sameModule,
} from './module.js';

export const PRIMITIVE_TOKENS = Object.fromEntries(
  PRIMITIVE_KINDS.map((kind) => [kind, { kind }]),
) as Readonly<Record<PrimitiveKind, SignatureToken>>;

export const INTEGER_BITS: Readonly<Record<IntegerKind, number>> = {
  u8: 8,
  u16: 16,
  u32: 32,
  u64: 64,
  u128: 128,
  u256: 256,
};

export const PRIMITIVE_ABILITIES: AbilitySet = Ability.Copy | Ability.Drop | Ability.Store;

export function isInteger(token: SignatureToken): token is { kind: IntegerKind } {
  return token.kind in INTEGER_BITS;
}

export function isPrimitive(token: SignatureToken): token is { kind: PrimitiveKind } {
  return token.kind in PRIMITIVE_TOKENS;
}

export function isMutableReference(token: SignatureToken): boolean {
  return token.kind === 'reference' && token.mutable;
}

export function referenceTo(referent: SignatureToken, mutable: boolean): ReferenceToken {
  return { kind: 'reference', mutable, referent };
}

export function datatypeToken(handle: DatatypeHandle, typeArguments: Signature): DatatypeToken {
  return { kind: 'datatype', handle, typeArguments };
}

/** The token under a reference, or the token itself. */
export function dereferenced(token: SignatureToken): SignatureToken {
  return token.kind === 'reference' ? token.referent : token;
}

/** Whether `token` is `address::module::name`, whatever its type arguments. */
export function isDatatypeToken(
  token: SignatureToken,
  address: string,
  module: string,
  name: string,
): boolean {
  if (token.kind !== 'datatype') return false;
  return token.handle.name === name && sameModule(token.handle.module, { address, name: module });
}

export function childTokens(token: SignatureToken): Signature {
  if (token.kind === 'datatype') return token.typeArguments;
  if (token.kind === 'vector') return [token.element];
  return token.kind === 'reference' ? [token.referent] : [];
}

/** Visits `token` and all that is nested in it, outermost first. */
export function walkToken(token: SignatureToken, visit: (token: SignatureToken) => void): void {
  visit(token);
  for (const child of childTokens(token)) walkToken(child, visit);
}

export function countNodes(token: SignatureToken): number {
  return childTokens(token).reduce((sum, child) => sum + countNodes(child), 1);
}

export function substitute(token: SignatureToken, typeArguments: Signature): SignatureToken {
  if (typeArguments.length === 0) return token;
  switch (token.kind) {
    case 'typeParameter':
      return typeArguments[token.index] as SignatureToken;
    case 'vector':
      return { kind: 'vector', element: substitute(token.element, typeArguments) };
    case 'reference':
      return referenceTo(substitute(token.referent, typeArguments), token.mutable);
    case 'datatype':
      return datatypeToken(
        token.handle,
        token.typeArguments.map((argument) => substitute(argument, typeArguments)),
      );
    default:
      return token;
  }
}

/** Compares datatypes by name, so the tokens may come from different modules. */
export function tokensEqual(left: SignatureToken, right: SignatureToken): boolean {
  if (left === right) return true;
  switch (left.kind) {
    case 'typeParameter':
      return right.kind === left.kind && left.index === right.index;
    case 'vector':
      return right.kind === left.kind && tokensEqual(left.element, right.element);
    case 'reference':
      return (
        right.kind === left.kind &&
        left.mutable === right.mutable &&
        tokensEqual(left.referent, right.referent)
      );
    case 'datatype':
      return (
        right.kind === left.kind &&
        left.handle.name === right.handle.name &&
        sameModule(left.handle.module, right.handle.module) &&
        signaturesEqual(left.typeArguments, right.typeArguments)
      );
    default:
      return right.kind === left.kind;
  }
}

export function signaturesEqual(left: Signature, right: Signature): boolean {
  return (
    left.length === right.length &&
    left.every((token, index) => tokensEqual(token, right[index] as SignatureToken))
  );
}

/** The abilities that a field or type argument needs for its container to have `abilities`. */
export function requiredOfContents(abilities: AbilitySet): AbilitySet {
  return (abilities & PRIMITIVE_ABILITIES) | (abilities & Ability.Key ? Ability.Store : 0);
}

/** What is left of a datatype's declared abilities once it has these type arguments. */
export function instanceAbilities(handle: DatatypeHandle, typeArguments: readonly AbilitySet[]): AbilitySet {
  let abilities = handle.abilities;
  typeArguments.forEach((argument, index) => {
    if (handle.typeParameters[index]?.isPhantom) return;
    abilities &= (argument & PRIMITIVE_ABILITIES) | (argument & Ability.Store ? Ability.Key : 0);
  });
  return abilities;
}

export function tokenAbilities(token: SignatureToken, typeParameters: readonly AbilitySet[]): AbilitySet {
  switch (token.kind) {
    case 'signer':
      return Ability.Drop;
    case 'reference':
      return Ability.Copy | Ability.Drop;
    case 'typeParameter':
      return typeParameters[token.index] as AbilitySet;
    case 'vector':
      return tokenAbilities(token.element, typeParameters) & PRIMITIVE_ABILITIES;
    case 'datatype':
      return instanceAbilities(
        token.handle,
        token.typeArguments.map((argument) => tokenAbilities(argument, typeParameters)),
      );
    default:
      return PRIMITIVE_ABILITIES;
  }
}

export function formatModule(module: ModuleId): string {
  return `${shortAddress(module.address)}::${module.name}`;
}

export function formatMember(member: { readonly module: ModuleId; readonly name: string }): string {
  return `${formatModule(member.module)}::${member.name}`;
}

export function formatToken(token: SignatureToken): string {
  switch (token.kind) {
    case 'typeParameter':
      return `T${token.index}`;
    case 'vector':
      return `vector<${formatToken(token.element)}>`;
    case 'reference':
      return `${token.mutable ? '&mut ' : '&'}${formatToken(token.referent)}`;
    case 'datatype': {
      const typeArguments = token.typeArguments.map(formatToken).join(', ');
      return formatMember(token.handle) + (typeArguments && `<${typeArguments}>`);
    }
    default:
      return token.kind;
  }
}
