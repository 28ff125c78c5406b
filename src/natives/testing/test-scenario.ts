import type { Address, ObjectId } from '../../types/address.js';
import {
  copyValue,
  type MoveValue,
  moveAbort,
  type NativeCall,
  type RuntimeField,
  type RuntimeType,
  serializeValue,
  VmError,
} from '../../vm/index.js';
import type { IdValue } from '../sui/object-values.js';
import { endTransaction } from './end-transaction.js';
import { type Holder, holderOf, ownerFor } from './inventories.js';
import type { TestHost, TestNatives } from './test-host.js';

const OBJECT_NOT_FOUND = 4;
const UNABLE_TO_ALLOCATE_TICKET = 5;
const TICKET_ALREADY_ALLOCATED = 6;
const UNABLE_TO_DEALLOCATE_TICKET = 7;

type Call = NativeCall<TestHost>;

function take(call: Call, holder: Holder, id: ObjectId): MoveValue {
  const { inventories } = call.host;
  const object = inventories.values.get(id);
  if (!object || inventories.taken.has(id) || !inventories.listed(holder, call.typeArgument()).has(id)) {
    throw moveAbort(OBJECT_NOT_FOUND);
  }
  inventories.taken.set(id, { owner: ownerFor(holder) });
  if (holder === 'immutable') inventories.frozen.set(id, object);
  return copyValue(object.value, call.meter.host);
}

/** An `Option<ID>`. */
function mostRecent(call: Call, holder: Holder): MoveValue {
  const { inventories } = call.host;
  const id = [...inventories.listed(holder, call.typeArgument())].findLast(
    (each) => !inventories.taken.has(each),
  );
  return [id === undefined ? [] : [[id]]];
}

function wasTaken(call: Call, holder: Holder, id: ObjectId): boolean {
  const taken = call.host.inventories.taken.get(id);
  return taken !== undefined && holderOf(taken.owner) === holder;
}

/** Sui writes a ticket's object as the type that was asked for, which works for any value of that shape. */
function hasShape(value: MoveValue, actual: RuntimeType, wanted: RuntimeType): boolean {
  if (actual === wanted) return true;
  if (actual.kind !== wanted.kind) return false;
  const values = value as MoveValue[];
  if (actual.kind === 'vector')
    return values.every((element) => hasShape(element, actual.element, wanted.element));
  const isEnum = actual.kind === 'enum';
  const [have, want] = [actual, wanted].map((type) =>
    isEnum ? type.variants[values[0] as number]?.fields : type.fields,
  );
  return (
    have !== undefined &&
    have.length === want?.length &&
    have.every(({ type }, index) =>
      hasShape(values[index + Number(isEnum)] as MoveValue, type, (want[index] as RuntimeField).type),
    )
  );
}

/** None of these costs gas. */
export const testScenarioNatives: TestNatives = {
  end_transaction: ({ host }) => endTransaction(host),

  ids_for_address: (call, account: Address) =>
    Array.from(call.host.inventories.listed(account, call.typeArgument()), (id) => [id]),
  most_recent_id_for_address: (call, account: Address) => mostRecent(call, account),
  most_recent_id_shared: (call) => mostRecent(call, 'shared'),
  most_recent_immutable_id: (call) => mostRecent(call, 'immutable'),

  take_from_address_by_id: (call, _scenario: MoveValue, account: Address, [id]: IdValue) =>
    take(call, account, id),
  take_shared_by_id: (call, _scenario: MoveValue, [id]: IdValue) => take(call, 'shared', id),
  take_immutable_by_id: (call, _scenario: MoveValue, [id]: IdValue) => take(call, 'immutable', id),

  was_taken_from_address: (call, account: Address, [id]: IdValue) => wasTaken(call, account, id),
  was_taken_shared: (call, [id]: IdValue) => wasTaken(call, 'shared', id),
  was_taken_immutable: (call, [id]: IdValue) => wasTaken(call, 'immutable', id),

  /** Gives the object's version. */
  allocate_receiving_ticket_for_object(call, [id]: IdValue): bigint {
    const { inventories } = call.host;
    const type = call.typeArgument();
    if (inventories.tickets.has(id)) throw moveAbort(TICKET_ALREADY_ALLOCATED);
    const object = inventories.values.get(id);
    if (!object) throw new VmError('InvariantViolation', `No inventory holds ${id}`);
    if (!hasShape(object.value, object.type, type)) throw moveAbort(UNABLE_TO_ALLOCATE_TICKET);
    const owner = ownerFor(inventories.holderOf(id) ?? 'immutable');
    if (owner.kind !== 'address') throw moveAbort(OBJECT_NOT_FOUND);
    inventories.values.delete(id);
    inventories.tickets.set(id, object);
    call.host.store(id, owner, type, serializeValue(object.type, object.value));
    return 0n;
  },

  deallocate_receiving_ticket_for_object({ host: { inventories, stored } }, [id]: IdValue): void {
    const object = inventories.tickets.get(id);
    if (!object) throw moveAbort(UNABLE_TO_DEALLOCATE_TICKET);
    inventories.tickets.delete(id);
    inventories.values.set(id, object);
    stored.delete(id);
  },
};
