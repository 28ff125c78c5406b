import type { Address } from './address.js';
import type { PrimitiveKind, StructTag } from './type-tag.js';

export interface FieldLayout {
  readonly name: string;
  readonly layout: TypeLayout;
}

export interface VariantLayout {
  readonly name: string;
  readonly fields: readonly FieldLayout[];
}

/** How to read a type's BCS, with the names that rendering needs. Tags carry defining IDs. */
export type TypeLayout =
  | { readonly kind: PrimitiveKind }
  | { readonly kind: 'vector'; readonly element: TypeLayout }
  | { readonly kind: 'struct'; readonly type: StructTag; readonly fields: readonly FieldLayout[] }
  | { readonly kind: 'enum'; readonly type: StructTag; readonly variants: readonly VariantLayout[] };

export interface DecodedDatatype {
  readonly type: StructTag;
  /** Set for an enum. */
  readonly variant?: { readonly name: string; readonly index: number };
  /** In declaration order. */
  readonly fields: ReadonlyMap<string, DecodedValue>;
}

/** A value outside the VM: `number` up to u32, `bigint` from u64, and `Uint8Array` for `vector<u8>`. */
export type DecodedValue =
  boolean | number | bigint | Address | Uint8Array | DecodedValue[] | DecodedDatatype;
