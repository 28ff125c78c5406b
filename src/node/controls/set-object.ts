import type { LedgerReader } from '../../ledger/reader.js';
import { type ObjectId, SUI_FRAMEWORK, shortAddress } from '../../types/address.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import type { EpochContext } from '../../types/epoch.js';
import { frameworkTypeArguments } from '../../types/framework-types.js';
import type { TypeLayout } from '../../types/layout.js';
import type { Owner } from '../../types/object.js';
import { dynamicFieldId } from '../../types/object-id.js';
import type { Outcome } from '../../types/outcome.js';
import { canonicalType, isStruct, type StructTag, shortType, typesEqual } from '../../types/type-tag.js';
import { parseStructTag, TypeSyntaxError } from '../../types/type-tag-parser.js';
import { Ability } from '../../vm/index.js';
import { ControlError } from '../control-error.js';
import { addressAt, FieldWriter, isJsonObject } from './json-fields.js';
import { editState, requestedType } from './state-edit.js';
import { isSystemManaged } from './system-managed.js';

export interface ObjectRequest {
  /** Replaces this object, or creates it at this ID. */
  readonly objectId?: string | null | undefined;
  readonly type: string;
  /** An address, `"shared"`, `"immutable"`, or an owner as JSON-RPC shows one. */
  readonly owner: unknown;
  /** As JSON-RPC shows them. `id` may be left out. */
  readonly fields: unknown;
}

const MAX_OBJECT_SIZE = 256_000;

function ownerOf(given: unknown): Owner {
  const [form, detail] = isJsonObject(given) ? (Object.entries(given)[0] ?? []) : [given];
  const name = typeof form === 'string' ? form : '';
  if (name.startsWith('0x')) return { kind: 'address', address: addressAt('owner', name) };
  switch (name.toLowerCase()) {
    case 'addressowner':
      return { kind: 'address', address: addressAt('owner.AddressOwner', detail) };
    case 'objectowner':
      return { kind: 'object', address: addressAt('owner.ObjectOwner', detail) };
    case 'consensusaddressowner': {
      const address = addressAt(
        'owner.ConsensusAddressOwner.owner',
        isJsonObject(detail) ? detail.owner : detail,
      );
      return { kind: 'consensusAddress', address, startVersion: 0n };
    }
    case 'shared':
      return { kind: 'shared', initialSharedVersion: 0n };
    case 'immutable':
      return { kind: 'immutable' };
    default:
      throw new ControlError(
        'owner must be an address, "shared", "immutable", {AddressOwner}, {ObjectOwner} or {ConsensusAddressOwner}',
      );
  }
}

function checkReplacement(ledger: LedgerReader, id: ObjectId, type: StructTag, owner: Owner): void {
  const name = shortAddress(id);
  const existing = ledger.getObject(id);
  const fate = ledger.getTombstone(id)?.kind ?? (!existing && ledger.remnants?.isWrapped(id) && 'wrapped');
  if (fate) throw new ControlError(`Object ${name} was ${fate}, so its ID cannot be used`);
  if (
    isSystemManaged(ledger, { id, type, owner }) ||
    (existing?.kind === 'move' && isSystemManaged(ledger, existing))
  )
    throw new ControlError(`${name} is kept by the node; use the clock and epoch controls`);
  if (!existing) return;
  if (existing.kind === 'package')
    throw new ControlError(`${name} is a package, which only an upgrade changes`);
  if (!typesEqual(existing.type, type)) {
    throw new ControlError(`${name} is a ${shortType(existing.type)}, and an object cannot change its type`);
  }
  if (existing.owner.kind === 'shared' && owner.kind !== 'shared') {
    throw new ControlError(`${name} is shared, and a shared object cannot get another owner`);
  }
}

function checkParent(ledger: LedgerReader, id: ObjectId, owner: Owner): void {
  for (
    let above: Owner | undefined = owner;
    above?.kind === 'object';
    above = ledger.getObject(above.address)?.owner
  ) {
    if (above.address === id) throw new ControlError(`${shortAddress(id)} would own itself`);
  }
}

function parseType(text: string): StructTag {
  try {
    return parseStructTag(text);
  } catch (error) {
    throw error instanceof TypeSyntaxError ? new ControlError(error.message) : error;
  }
}

export function setObject(
  ledger: LedgerReader,
  epoch: EpochContext,
  request: ObjectRequest,
): { objectId: ObjectId; outcome: Outcome } {
  const runtimeType = requestedType(ledger, parseType(request.type));
  const { layout } = runtimeType;
  if (layout.kind !== 'struct' || !runtimeType.has(Ability.Key)) {
    throw new ControlError(
      `${shortType(runtimeType.tag)} lacks the key ability, so it is not an object type`,
    );
  }
  const { type } = layout;
  const owner = ownerOf(request.owner);
  if (isStruct(type, SUI_FRAMEWORK, 'dynamic_field', 'Field') && owner.kind !== 'object') {
    throw new ControlError('The owner of a dynamic field must be {ObjectOwner}');
  }
  if (!isJsonObject(request.fields)) throw new ControlError('fields must be an object');
  const { id: idField, ...otherFields } = request.fields;
  const inFields =
    idField === undefined ? undefined : addressAt('fields.id', isJsonObject(idField) ? idField.id : idField);
  let objectId = request.objectId == null ? inFields : addressAt('objectId', request.objectId);
  if (inFields !== undefined && inFields !== objectId)
    throw new ControlError(`fields.id is ${inFields}, but objectId is ${objectId}`);

  const description = [
    'mock_setObject',
    canonicalType(type),
    JSON.stringify([objectId, request.owner, otherFields]),
  ];
  const outcome = editState(ledger, epoch, description, (session) => {
    const write = (id: ObjectId): Uint8Array =>
      encodeBcs((writer) =>
        new FieldWriter(writer, () => session.freshId()).fields(
          layout.fields,
          { ...otherFields, id },
          'fields',
        ),
      );
    const fieldId =
      owner.kind === 'object' ? dynamicFieldIdOf(layout, owner.address, otherFields.name) : undefined;
    if (fieldId && objectId && fieldId !== objectId) {
      throw new ControlError(
        `The dynamic field with this parent and name has the ID ${fieldId}, not ${objectId}`,
      );
    }
    const id = fieldId ?? objectId ?? session.freshId();
    objectId = id;
    checkReplacement(ledger, id, type, owner);
    checkParent(ledger, id, owner);
    const contents = write(id);
    if (contents.length > MAX_OBJECT_SIZE) {
      throw new ControlError(
        `The object has ${contents.length} bytes, and Sui's limit is ${MAX_OBJECT_SIZE}`,
      );
    }
    session.write({
      kind: 'move',
      id,
      type,
      hasPublicTransfer: runtimeType.has(Ability.Store),
      contents,
      owner,
    });
  });
  return { objectId: objectId as ObjectId, outcome };
}

/** Move finds a dynamic field only at the ID that its parent and name give. */
function dynamicFieldIdOf(
  layout: Extract<TypeLayout, { kind: 'struct' }>,
  parent: ObjectId,
  name: unknown,
): ObjectId | undefined {
  const nameType = frameworkTypeArguments(layout.type, 'dynamic_field', 'Field')?.[0];
  if (!nameType) return undefined;
  const nameField = layout.fields.filter((field) => field.name === 'name');
  const given = name === undefined ? {} : { name };
  // A name has `copy`, so it holds no UID and needs no fresh ID.
  const bytes = encodeBcs((writer) =>
    new FieldWriter(writer, () => parent).fields(nameField, given, 'fields'),
  );
  return dynamicFieldId(parent, nameType, bytes);
}
