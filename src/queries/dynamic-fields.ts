import type { ObjectKey, Scan } from '../ledger/object-index.js';
import type { LedgerReader } from '../ledger/reader.js';
import { ADDRESS_LENGTH, addressFromBytes, type ObjectId, SUI_FRAMEWORK } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { readValue } from '../types/decoded-value.js';
import { frameworkType, frameworkTypeArguments } from '../types/framework-types.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import { dynamicFieldId } from '../types/object-id.js';
import type { TypedBytes } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import type { TypeTag } from '../types/type-tag.js';
import { layoutOf } from './move-values.js';
import { checkAnnotatedSize } from './value-size.js';

export interface DynamicField {
  /** The `Field<Name, Value>` object. */
  readonly field: MoveObject;
  /** For a dynamic object field, the name as its user gave it, without the framework's wrapper. */
  readonly name: TypedBytes;
  /** For a dynamic object field, the `ID` of the child. */
  readonly value: TypedBytes;
  /** Set for a dynamic object field. */
  readonly childId: ObjectId | undefined;
}

/** `undefined` for an object that is not a `Field`. */
export function asDynamicField(state: StateReader, field: MoveObject): DynamicField | undefined {
  const [nameType, valueType] = frameworkTypeArguments(field.type, 'dynamic_field', 'Field') ?? [];
  if (!nameType || !valueType) return undefined;
  const body = field.contents.subarray(ADDRESS_LENGTH);
  const reader = new BcsReader(body);
  const nameLayout = layoutOf(state, nameType);
  checkAnnotatedSize(body, nameLayout);
  readValue(reader, nameLayout);
  const value = { type: valueType, bytes: body.subarray(reader.offset) };
  const wrappedType = frameworkTypeArguments(nameType, 'dynamic_object_field', 'Wrapper')?.[0];
  return {
    field,
    name: { type: wrappedType ?? nameType, bytes: body.subarray(0, reader.offset) },
    value,
    childId: wrappedType && addressFromBytes(value.bytes),
  };
}

function* fieldsAmong(state: StateReader, children: Iterable<SuiObject>): Generator<DynamicField> {
  for (const child of children) {
    const field = child.kind === 'move' && asDynamicField(state, child);
    if (field) yield field;
  }
}

/** By the ID of the field, as JSON-RPC lists them. */
export function scanDynamicFields(
  ledger: LedgerReader,
  parent: ObjectId,
  scan: Scan<ObjectId> = {},
): Iterable<DynamicField> {
  return fieldsAmong(ledger, ledger.objects.childrenOf(parent, scan));
}

/** By the type of the field and then its ID, as gRPC lists them. */
export function scanDynamicFieldsByType(
  ledger: LedgerReader,
  parent: ObjectId,
  scan: Scan<ObjectKey>,
): Iterable<DynamicField> {
  return fieldsAmong(
    ledger,
    ledger.objects.heldByType(parent, `${SUI_FRAMEWORK}::dynamic_field::Field<`, scan),
  );
}

export function findDynamicField(
  state: StateReader,
  parent: ObjectId,
  name: TypedBytes,
  kind: 'field' | 'object',
): DynamicField | undefined {
  const type: TypeTag =
    kind === 'field' ? name.type : frameworkType('dynamic_object_field', 'Wrapper', name.type);
  const field = state.getObject(dynamicFieldId(parent, type, name.bytes));
  return field?.kind === 'move' ? asDynamicField(state, field) : undefined;
}
