// The `id` of a `Node`: in Base64, the BCS of an enum that says what it is and how to find it again.

import { asDynamicField } from '../../../src/queries/dynamic-fields.js';
import { BcsError, type BcsReader, decodeBcs } from '../../../src/types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../../../src/types/bcs-writer.js';
import { parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { readObjectRef, writeObjectRef } from '../../../src/types/object-bcs.js';
import { malformed } from '../errors.js';
import { packagesOf, type Scope } from '../scope.js';
import {
  asType,
  checkpointSource,
  type ObjectSource,
  sourceById,
  sourceByRef,
  transactionSource,
} from '../sources.js';

const KINDS = [
  'Address',
  'Checkpoint',
  'DynamicFieldByAddress',
  'DynamicFieldByRef',
  'Epoch',
  'MoveObjectByAddress',
  'MoveObjectByRef',
  'MovePackage',
  'ObjectByAddress',
  'ObjectByRef',
  'Transaction',
] as const;

export function nodeId(kind: (typeof KINDS)[number], write: (writer: BcsWriter) => unknown): string {
  return toBase64(encodeBcs((writer) => write(writer.uleb(KINDS.indexOf(kind)))));
}

export function objectNodeId(
  type: 'DynamicField' | 'MoveObject' | 'Object',
  { id, ref }: ObjectSource,
): string {
  return ref
    ? nodeId(`${type}ByRef`, (writer) => writeObjectRef(writer, ref))
    : nodeId(`${type}ByAddress`, (writer) => writer.address(id));
}

function readNode(scope: Scope, reader: BcsReader): object | undefined {
  const kind = reader.variantOf(KINDS);
  if (kind === 'Address') return asType(kind, { scope, id: reader.address() });
  if (kind === 'Checkpoint') return asType(kind, checkpointSource(scope, Number(reader.u64())));
  if (kind === 'Epoch') return asType(kind, { scope, epoch: reader.u64() });
  if (kind === 'Transaction') return asType(kind, transactionSource(scope, reader.digest()));
  if (kind === 'MovePackage') return asType(kind, sourceById(scope, reader.address()));

  const source = kind.endsWith('ByRef')
    ? sourceByRef(scope, readObjectRef(reader))
    : sourceById(scope, reader.address());
  if (kind.startsWith('Object')) return asType('Object', source);
  if (source.object?.kind !== 'move') return undefined;
  if (kind.startsWith('MoveObject')) return asType('MoveObject', source);
  return asDynamicField(packagesOf(scope), source.object) && asType('DynamicField', source);
}

export function findNode(scope: Scope, id: string): object | undefined {
  const bytes = parseBase64(id);
  if (!bytes) throw malformed('ID', 'Invalid Base64');
  try {
    return decodeBcs(bytes, (reader) => readNode(scope, reader));
  } catch (error) {
    throw error instanceof BcsError ? malformed('ID', `Invalid BCS: ${error.message}`) : error;
  }
}
