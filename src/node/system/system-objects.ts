import { ADDRESS_LENGTH, type ObjectId } from '../../types/address.js';
import { BcsReader } from '../../types/bcs-reader.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import type { MoveObject } from '../../types/object.js';
import { dynamicFieldId } from '../../types/object-id.js';
import type { StateReader } from '../../types/state.js';

const U64_LENGTH = 8;

/** For objects that genesis made and no transaction can remove, so a miss is our own bug. */
export function systemObject(state: StateReader, id: ObjectId): MoveObject {
  const object = state.getObject(id);
  if (object?.kind !== 'move') throw new Error(`The system object ${id} is missing`);
  return object;
}

/** A reader of the object's fields after its ID. */
export function fieldsOf(object: MoveObject): BcsReader {
  return new BcsReader(object.contents.subarray(ADDRESS_LENGTH));
}

/** The framework keeps versioned values and exchange rates in dynamic fields named by a `u64`. */
export function numberedFieldId(parent: ObjectId, name: number | bigint): ObjectId {
  return dynamicFieldId(
    parent,
    { kind: 'u64' },
    encodeBcs((writer) => writer.u64(name)),
  );
}

/** A reader of the value of a dynamic field that is named by a `u64`. */
export function numberedFieldValue(field: MoveObject): BcsReader {
  return new BcsReader(field.contents.subarray(ADDRESS_LENGTH + U64_LENGTH));
}

/** Reads a `Versioned`, and gives a reader of the value it holds. */
export function openVersioned(state: StateReader, reader: BcsReader): BcsReader {
  return numberedFieldValue(systemObject(state, numberedFieldId(reader.address(), reader.u64())));
}

/** `object` with a copy of its contents that `edit` has changed. */
export function edited(object: MoveObject, edit: (contents: Buffer) => void): MoveObject {
  const contents = Buffer.from(object.contents);
  edit(contents);
  return { ...object, contents };
}
