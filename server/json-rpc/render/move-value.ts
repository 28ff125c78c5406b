import { innermost, optionValue, textOf, wrapperOf } from '../../../src/queries/move-values.js';
import type { DecodedDatatype, DecodedValue } from '../../../src/types/layout.js';
import { bytesToVector } from '../../../src/vm/index.js';
import { rpcType, sortedRecord } from './basics.js';

type RenderDatatype = (value: DecodedDatatype) => unknown;

function render(value: DecodedValue, datatype: RenderDatatype): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return bytesToVector(value);
  if (Array.isArray(value)) return value.map((element) => render(element, datatype));
  switch (wrapperOf(value.type)) {
    case 'String':
    case 'Url':
      return textOf(value) ?? datatype(value);
    case 'ID':
    case 'Balance':
      return String(innermost(value));
    case 'UID':
      return { id: innermost(value) };
    case 'Option': {
      // Inside an option Sui keeps the types, even in the plain form.
      const inner = optionValue(value);
      return inner === undefined ? null : render(inner, withType);
    }
    default:
      return datatype(value);
  }
}

function fieldsOf({ fields }: DecodedDatatype, datatype: RenderDatatype): Record<string, unknown> {
  return sortedRecord(Array.from(fields, ([name, field]) => [name, render(field, datatype)]));
}

function withType(value: DecodedDatatype): unknown {
  return { type: rpcType(value.type), variant: value.variant?.name, fields: typedFields(value) };
}

/** The fields of an object: a nested struct is `{ type, fields }`. */
export function typedFields(value: DecodedDatatype): Record<string, unknown> {
  return fieldsOf(value, withType);
}

/** The fields of an event: a nested struct is its fields alone. */
export function plainFields(value: DecodedDatatype): unknown {
  const fields = fieldsOf(value, plainFields);
  return value.variant ? { variant: value.variant.name, fields } : fields;
}

/** The name of a dynamic field. */
export function plainValue(value: DecodedValue): unknown {
  return render(value, plainFields);
}
