import { ADDRESS_LENGTH } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import type { FieldLayout, TypeLayout, VariantLayout } from '../types/layout.js';
import type { TypeTag } from '../types/type-tag.js';
import { QueryError } from './query-error.js';
import { spendOnReply } from './reply-budget.js';

/** Sui's bound on the names and types that rendering adds to a value. */
export const MAX_ANNOTATED_SIZE = 1024 * 1024;

const TAG_SIZE = 8;

export class ValueTooLarge extends QueryError {
  constructor() {
    super('invalid', 'Deserialized value too large');
  }
}

function typeSize(type: TypeTag): number {
  if (type.kind === 'vector') return TAG_SIZE + typeSize(type.element);
  if (type.kind !== 'struct') return TAG_SIZE;
  const own = TAG_SIZE + ADDRESS_LENGTH + type.module.length + type.name.length;
  return type.typeArguments.reduce((sum, argument) => sum + typeSize(argument), own);
}

/** Every struct repeats its type and field names, so a few bytes can unfold into gigabytes. Builds nothing. */
export function checkAnnotatedSize(bytes: Uint8Array, root: TypeLayout, limit = MAX_ANNOTATED_SIZE): void {
  const reader = new BcsReader(bytes);
  let left = limit;

  function walkFields(cost: number, fields: readonly FieldLayout[]): void {
    left -= fields.reduce((sum, { name }) => sum + name.length, cost);
    if (left < 0) throw new ValueTooLarge();
    for (const field of fields) walk(field.layout);
  }

  function walk(layout: TypeLayout): void {
    if (layout.kind === 'struct') {
      walkFields(typeSize(layout.type), layout.fields);
    } else if (layout.kind === 'enum') {
      const { name, fields } = layout.variants[reader.variant(layout.variants.length)] as VariantLayout;
      walkFields(typeSize(layout.type) + name.length, fields);
    } else if (layout.kind !== 'vector') {
      reader[layout.kind === 'signer' ? 'address' : layout.kind]();
    } else if (layout.element.kind === 'u8') {
      reader.bytes();
    } else {
      for (let count = reader.length(); count > 0; count--) walk(layout.element);
    }
  }

  walk(root);
  spendOnReply(bytes.length + limit - left);
}
