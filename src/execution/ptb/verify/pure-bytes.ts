import { isAscii } from 'node:buffer';
import { ADDRESS_LENGTH, MOVE_STDLIB, SUI_FRAMEWORK } from '../../../types/address.js';
import { BcsError, type BcsReader, decodeBcs } from '../../../types/bcs-reader.js';
import { shortType } from '../../../types/type-tag.js';
import type { RuntimeType } from '../../../vm/index.js';
import { argumentFailure } from '../failures.js';

/** Reads past one value, and throws `BcsError` if it is not valid. */
type Validator = (reader: BcsReader) => unknown;

const WIDTHS = { u8: 1, u16: 2, u32: 4, u64: 8, u128: 16, u256: 32, address: ADDRESS_LENGTH } as const;

function checkAscii(reader: BcsReader): void {
  if (!isAscii(reader.bytes())) throw new BcsError('not an ascii string');
}

function datatypeValidator(type: RuntimeType): Validator | undefined {
  if (type.is(SUI_FRAMEWORK, 'object', 'ID')) return (reader) => reader.fixedBytes(ADDRESS_LENGTH);
  if (type.is(MOVE_STDLIB, 'string', 'String')) return (reader) => reader.string();
  if (type.is(MOVE_STDLIB, 'ascii', 'String')) return checkAscii;
  const element = type.is(MOVE_STDLIB, 'option', 'Option') ? validatorOf(type.element) : undefined;
  return element && ((reader) => reader.option(element));
}

/** `undefined` for a type that pure bytes may not stand for. */
function validatorOf(type: RuntimeType): Validator | undefined {
  const { kind } = type;
  switch (kind) {
    case 'signer':
    case 'enum':
      return undefined;
    case 'struct':
      return datatypeValidator(type);
    case 'bool':
      return (reader) => reader.bool();
    case 'vector': {
      if (type.element.kind === 'u8') return (reader) => reader.bytes();
      const element = validatorOf(type.element);
      return element && ((reader) => reader.vector(element));
    }
    default:
      return (reader) => reader.fixedBytes(WIDTHS[kind]);
  }
}

export function checkPureBytes(bytes: Uint8Array, type: RuntimeType, argumentIndex: number): void {
  const validator = validatorOf(type);
  if (!validator) {
    const message = `A pure input cannot stand for ${shortType(type.tag)}`;
    throw argumentFailure(argumentIndex, { kind: 'InvalidUsageOfPureArg' }, message);
  }
  try {
    decodeBcs(bytes, validator);
  } catch (error) {
    if (!(error instanceof BcsError)) throw error;
    const message = `The pure input is not a valid ${shortType(type.tag)}: ${error.message}`;
    throw argumentFailure(argumentIndex, { kind: 'InvalidBCSBytes' }, message);
  }
}
