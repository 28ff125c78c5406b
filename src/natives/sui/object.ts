import type { ObjectId } from '../../types/address.js';
import type { SuiNatives } from './host.js';
import type { ObjectValue, UidValue } from './object-values.js';

const COST = 52;
const HASHED_ID_COST = 1;

export const objectNatives: SuiNatives = {
  borrow_uid(call, object: ObjectValue): UidValue {
    call.charge(COST);
    return object[0];
  },
  delete_impl(call, id: ObjectId): void {
    call.charge(COST);
    call.host.objects.deleteId(id);
  },
  record_new_uid(call, id: ObjectId): void {
    call.charge(COST);
    call.host.objects.recordNewId(id);
  },
  /** Sui needs the parent to bound the versions of children. A single node reads only the latest. */
  record_new_uid_from_hash(call, _parent: ObjectId, id: ObjectId): void {
    call.charge(HASHED_ID_COST);
    call.host.objects.recordNewId(id);
  },
  is_shared_input_impl(call, id: ObjectId): boolean {
    call.charge(COST);
    return call.host.objects.isSharedInput(id);
  },
};
