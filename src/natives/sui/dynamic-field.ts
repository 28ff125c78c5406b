import type { ObjectId } from '../../types/address.js';
import { dynamicFieldId } from '../../types/object-id.js';
import type { TypeTag } from '../../types/type-tag.js';
import {
  abstractSize,
  type MoveValue,
  moveAbort,
  type NativeCall,
  Reference,
  type RuntimeType,
  serializeValue,
} from '../../vm/index.js';
import type { Child } from './child-store.js';
import type { SuiHost, SuiNatives } from './host.js';
import { idOf, type ObjectValue, type UidValue } from './object-values.js';
import { requireLayout, structTagSize, typeTagSize } from './type-costs.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;
const ADD_COST_PER_BYTE = 10;
/** A child's value costs its size when it is first opened, and a flat amount after that. */
const BORROW_COSTS = { perTypeNode: 10, first: 8, again: 8 } as const;
const REMOVE_COSTS = { perTypeNode: 2, first: 0, again: 2 } as const;
const ADDED_VALUE_COST = 2;

const FIELD_DOES_NOT_EXIST = 1;
const FIELD_TYPE_MISMATCH = 2;
const BCS_SERIALIZATION_FAILURE = 3;

const MAX_KEPT_IDS = 1024;
const recentIds = new Map<string, { readonly tag: TypeTag; readonly id: ObjectId }>();

/** A table's entry is mostly looked up several times in a row, and its key is mostly a number or an address. */
function fieldId(parent: ObjectId, type: RuntimeType, key: MoveValue): ObjectId {
  const { tag } = type;
  if (typeof key === 'object') return dynamicFieldId(parent, tag, serializeValue(type, key));
  const name = parent + key;
  const known = recentIds.get(name);
  if (known?.tag === tag) return known.id;
  const id = dynamicFieldId(parent, tag, serializeValue(type, key));
  if (recentIds.size >= MAX_KEPT_IDS) recentIds.clear();
  recentIds.set(name, { tag, id });
  return id;
}

function openChild(
  call: NativeCall<SuiHost>,
  parent: ObjectId,
  id: ObjectId,
  costs: typeof BORROW_COSTS | typeof REMOVE_COSTS,
): Child {
  const type = call.typeArgument();
  call.charge(BASE_COST + costs.perTypeNode * type.nodeCount);
  requireLayout(type, BCS_SERIALIZATION_FAILURE);
  const { children } = call.host.objects;
  const wasOpen = children.isOpen(id);
  const child = children.open(parent, id, type);
  if (!child) throw moveAbort(FIELD_TYPE_MISMATCH);
  const value = child.cell[0];
  if (!value) throw moveAbort(FIELD_DOES_NOT_EXIST);
  call.charge(wasOpen ? costs.again : costs.first + abstractSize(type, value));
  return child;
}

export const dynamicFieldNatives: SuiNatives = {
  hash_type_and_key(call, parent: ObjectId, key: MoveValue): ObjectId {
    const type = call.typeArgument();
    call.charge(BASE_COST + COST_PER_BYTE * (type.nodeCount + abstractSize(type, key) + typeTagSize(type)));
    requireLayout(type, BCS_SERIALIZATION_FAILURE);
    return fieldId(parent, type, key);
  },
  add_child_object(call, parent: ObjectId, child: ObjectValue): void {
    const type = call.typeArgument();
    call.charge(BASE_COST + ADDED_VALUE_COST + ADD_COST_PER_BYTE * (type.nodeCount + structTagSize(type)));
    call.host.objects.children.add(parent, idOf(child), type, child);
  },
  borrow_child_object(call, [[parent]]: UidValue, id: ObjectId): MoveValue {
    return openChild(call, parent, id, BORROW_COSTS).cell[0] as ObjectValue;
  },
  borrow_child_object_mut(call, parent: Reference<UidValue>, id: ObjectId): Reference {
    const child = openChild(call, parent.value[0][0], id, BORROW_COSTS);
    child.mayHaveChanged = true;
    return new Reference(child.cell, 0);
  },
  remove_child_object(call, parent: ObjectId, id: ObjectId): MoveValue {
    const child = openChild(call, parent, id, REMOVE_COSTS);
    child.mayHaveChanged = true;
    return child.cell.pop() as ObjectValue;
  },
  has_child_object(call, parent: ObjectId, id: ObjectId): boolean {
    call.charge(BASE_COST);
    return call.host.objects.children.has(parent, id);
  },
  has_child_object_with_ty(call, parent: ObjectId, id: ObjectId): boolean {
    const type = call.typeArgument();
    call.charge(BASE_COST + COST_PER_BYTE * (type.nodeCount + structTagSize(type)));
    return call.host.objects.children.has(parent, id, type);
  },
};
