import { MOVE_STDLIB, SUI_FRAMEWORK } from '../../../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../../../src/types/bcs-writer.js';
import { isStruct, shortType, type TypeTag } from '../../../../src/types/type-tag.js';
import { encodePlainValue, optionalOf } from '../../../resolver/plain-values.js';
import { PtbError } from './diagnostics.js';
import { type Value, valueText } from './syntax.js';
import { fitsIn, INTEGER_KINDS } from './term-parser.js';

// Stricter than the node's plain JSON, as Sui's CLI is: a string is never a number, an address or an option.

function takesText(type: TypeTag): boolean {
  if (type.kind === 'vector') return type.element.kind === 'u8';
  return isStruct(type, MOVE_STDLIB, 'string', 'String') || isStruct(type, MOVE_STDLIB, 'ascii', 'String');
}

function mismatch(value: Value, type: TypeTag): PtbError {
  return new PtbError(value, `Unable to serialize '${valueText(value)}' as a ${shortType(type)} value`);
}

function numberBytes(number: Value & { kind: 'number' }, type: TypeTag): Uint8Array {
  const { value, suffix } = number;
  const kind = INTEGER_KINDS.find((each) => each === type.kind);
  if (suffix && suffix !== kind) throw mismatch(number, type);
  if (!kind) throw new PtbError(number, `Expected an integer type but got ${shortType(type)} for '${value}'`);
  if (!fitsIn(kind, value)) throw new PtbError(number, `Value ${value} is too large to be a ${kind} value`);
  return encodePlainValue(String(value), type);
}

function write(writer: BcsWriter, value: Value, type: TypeTag | undefined): BcsWriter {
  const check = (fits: (wanted: TypeTag) => boolean): void => {
    if (type && !fits(type)) throw mismatch(value, type);
  };
  switch (value.kind) {
    case 'number':
      return writer.fixedBytes(numberBytes(value, type ?? { kind: value.suffix ?? 'u64' }));
    case 'bool':
      check(({ kind }) => kind === 'bool');
      return writer.bool(value.value);
    case 'string':
      check(takesText);
      return writer.string(value.value);
    case 'address':
      check((wanted) => wanted.kind === 'address' || isStruct(wanted, SUI_FRAMEWORK, 'object', 'ID'));
      return writer.address(value.value);
    case 'vector':
    case 'option': {
      // An option's literal also serves for a vector.
      const optional = type && value.kind === 'option' ? optionalOf(type) : undefined;
      const element = type?.kind === 'vector' ? type.element : optional;
      check(() => element !== undefined);
      return writer.vector(value.items, (_, item) => write(writer, item, element));
    }
    default:
      throw new PtbError(
        value,
        `Unable to convert '${valueText(value)}' to non-object value.`,
        'A literal holds only literals. For variables and objects, use --make-move-vec.',
      );
  }
}

/** Without a type, as where an object is expected, a literal has the type that it looks like. */
export function literalBytes(value: Value, type: TypeTag | undefined): Uint8Array {
  return encodeBcs((writer) => write(writer, value, type));
}
