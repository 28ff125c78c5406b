import { BcsError, type BcsReader, decodeBcs } from '../../types/bcs-reader.js';
import type { MoveValue } from '../values.js';
import type { Constant, SignatureToken } from './module.js';
import { isPrimitive } from './tokens.js';

export function isConstantType(token: SignatureToken): boolean {
  return token.kind === 'vector'
    ? isConstantType(token.element)
    : isPrimitive(token) && token.kind !== 'signer';
}

function readConstant(reader: BcsReader, token: SignatureToken): MoveValue {
  if (token.kind === 'vector') return reader.vector(() => readConstant(reader, token.element));
  if (!isPrimitive(token) || token.kind === 'signer') throw new BcsError('a constant cannot have this type');
  return reader[token.kind]();
}

const values = new WeakMap<Constant, MoveValue>();

/** Shared, so copy it before use. Throws `BcsError` when the data is not a value of the constant's type. */
export function constantValue(constant: Constant): MoveValue {
  const value =
    values.get(constant) ?? decodeBcs(constant.data, (reader) => readConstant(reader, constant.type));
  values.set(constant, value);
  return value;
}
