import { MOVE_STDLIB, parseAddress } from '../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import { isStruct, shortType, type TypeTag } from '../../src/types/type-tag.js';
import type { IntegerKind } from '../../src/vm/index.js';
import type { ProtoValue } from './messages.js';
import { invalidArgument } from './status.js';

type Literal = ProtoValue['kind'];

const MAX_U64 = 2n ** 64n - 1n;

function refuse(type: string): never {
  throw invalidArgument(`literal cannot be resolved into type ${type}`);
}

/** A number is cut to a whole one within 64 bits, as Rust's cast does; a string must be exact. */
function integerOf(literal: Literal, type: IntegerKind): bigint {
  if (literal.oneofKind === 'numberValue') {
    const whole = Math.max(0, Math.trunc(literal.numberValue) || 0);
    return whole >= 2 ** 64 ? MAX_U64 : BigInt(whole);
  }
  if (literal.oneofKind !== 'stringValue') refuse(type);
  if (/^\+?\d{1,100}$/.test(literal.stringValue)) return BigInt(literal.stringValue);
  throw invalidArgument(`literal cannot be resolved as ${type}: invalid digit found in string`);
}

function writeInteger(writer: BcsWriter, type: IntegerKind, literal: Literal): BcsWriter {
  const value = integerOf(literal, type);
  if (value >> BigInt(type.slice(1)) !== 0n)
    throw invalidArgument(`literal cannot be resolved as ${type}: number too large to fit in target type`);
  return type === 'u8' || type === 'u16' || type === 'u32'
    ? writer[type](Number(value))
    : writer[type](value);
}

function write(writer: BcsWriter, type: TypeTag, literal: Literal): BcsWriter {
  const text = literal.oneofKind === 'stringValue' ? literal.stringValue : undefined;
  switch (type.kind) {
    case 'signer':
      return refuse('signer');
    case 'bool':
      if (literal.oneofKind === 'boolValue') return writer.bool(literal.boolValue);
      return text === 'true' || text === 'false' ? writer.bool(text === 'true') : refuse('bool');
    case 'address':
      return writer.address(parseAddress(text ?? '') ?? refuse('address'));
    case 'vector':
      if (literal.oneofKind !== 'listValue') refuse(`Vector<${shortType(type.element)}>`);
      return writer.vector(literal.listValue.values, (_, item) => write(writer, type.element, item.kind));
    case 'struct': {
      const [element] = type.typeArguments;
      if (element && isStruct(type, MOVE_STDLIB, 'option', 'Option')) {
        if (literal.oneofKind === 'nullValue') return writer.bool(false);
        return write(writer.bool(true), element, literal);
      }
      if (!isStruct(type, MOVE_STDLIB, 'string', 'String') && !isStruct(type, MOVE_STDLIB, 'ascii', 'String'))
        refuse(shortType(type));
      if (text === undefined) throw invalidArgument('literal cannot be resolved into string');
      return writer.string(text);
    }
    default:
      return writeInteger(writer, type.kind, literal);
  }
}

/** The BCS of a JSON-like value, for the type at which it is used. */
export function encodeLiteral(type: TypeTag, { kind }: ProtoValue): Uint8Array {
  return encodeBcs((writer) => write(writer, type, kind));
}
