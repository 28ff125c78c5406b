import { type Address, shortAddress } from './address.js';

export const PRIMITIVE_KINDS = [
  'bool',
  'u8',
  'u16',
  'u32',
  'u64',
  'u128',
  'u256',
  'address',
  'signer',
] as const;
export type PrimitiveKind = (typeof PRIMITIVE_KINDS)[number];

/** A struct or an enum. In stored objects and events, `address` is the package that first defined it. */
export interface StructTag {
  readonly kind: 'struct';
  readonly address: Address;
  readonly module: string;
  readonly name: string;
  readonly typeArguments: readonly TypeTag[];
}

export type TypeTag =
  { readonly kind: PrimitiveKind } | { readonly kind: 'vector'; readonly element: TypeTag } | StructTag;

export function structTag(
  address: Address,
  module: string,
  name: string,
  ...typeArguments: TypeTag[]
): StructTag {
  return { kind: 'struct', address, module, name, typeArguments };
}

/** Whether `type` is an instance of `address::module::name`, whatever its type arguments. */
export function isStruct(type: TypeTag, address: Address, module: string, name: string): boolean {
  return type.kind === 'struct' && type.name === name && type.module === module && type.address === address;
}

/** Sui prints types in several styles, which differ in their addresses and in what follows a comma. */
export function formatType(
  type: TypeTag,
  formatAddress: (address: Address) => string,
  separator: string,
): string {
  if (type.kind === 'vector') return `vector<${formatType(type.element, formatAddress, separator)}>`;
  if (type.kind !== 'struct') return type.kind;
  const name = `${formatAddress(type.address)}::${type.module}::${type.name}`;
  if (type.typeArguments.length === 0) return name;
  const typeArguments = type.typeArguments.map((argument) => formatType(argument, formatAddress, separator));
  return `${name}<${typeArguments.join(separator)}>`;
}

const canonicalNames = new WeakMap<TypeTag, string>();

/** Long addresses and no spaces: the form of gRPC and GraphQL, and our key for a type. */
export function canonicalType(type: TypeTag): string {
  let name = canonicalNames.get(type);
  if (name === undefined) {
    name = formatType(type, (address) => address, ',');
    canonicalNames.set(type, name);
  }
  return name;
}

/** The canonical form without `0x`, as `std::type_name` and the deny list have it. */
export function unprefixedType(type: TypeTag): string {
  return formatType(type, (address) => address.slice(2), ',');
}

/** Addresses without leading zeros, as Rust's `Display` prints a type. */
export function shortType(type: TypeTag): string {
  return formatType(type, shortAddress, ', ');
}

export function typesEqual(left: TypeTag, right: TypeTag): boolean {
  return left === right || canonicalType(left) === canonicalType(right);
}

const IDENTIFIER = /^(?:[a-zA-Z][a-zA-Z0-9_]*|_[a-zA-Z0-9_]+)$/;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}
