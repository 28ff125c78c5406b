import type { Address, ObjectId } from '../../types/address.js';
import type { Owner } from '../../types/object.js';
import { typesEqual } from '../../types/type-tag.js';
import {
  abstractSize,
  deserializeValue,
  type MoveValue,
  moveAbort,
  type NativeCall,
  VmError,
} from '../../vm/index.js';
import type { SuiHost, SuiNatives } from './host.js';
import { type IdValue, idOf, type ObjectValue } from './object-values.js';
import { requireLayout } from './type-costs.js';

const BASE_COST = 52;
const RECEIVED_TYPE_COST_PER_NODE = 2;

const SHARED_NON_NEW_OBJECT = 0;
const BCS_SERIALIZATION_FAILURE = 1;
const RECEIVING_TYPE_MISMATCH = 2;
const UNABLE_TO_RECEIVE = 3;

const ALL_PARTY_PERMISSIONS = 0b1111n;

function give(call: NativeCall<SuiHost>, object: ObjectValue, owner: Owner): void {
  call.charge(BASE_COST);
  call.host.objects.transfer(owner, call.typeArgument(), object);
}

export const transferNatives: SuiNatives = {
  transfer_impl(call, object: ObjectValue, address: Address): void {
    give(call, object, { kind: 'address', address });
  },
  freeze_object_impl(call, object: ObjectValue): void {
    give(call, object, { kind: 'immutable' });
  },
  share_object_impl(call, object: ObjectValue): void {
    give(call, object, { kind: 'shared', initialSharedVersion: 0n });
    const { objects } = call.host;
    const id = idOf(object);
    if (!objects.isNew(id) && !objects.isSharedInput(id)) throw moveAbort(SHARED_NON_NEW_OBJECT);
  },
  party_transfer_impl(
    call,
    object: ObjectValue,
    defaultPermissions: bigint,
    members: Address[],
    permissions: bigint[],
  ): void {
    const [address] = members;
    const isSingleOwner =
      defaultPermissions === 0n && members.length === 1 && permissions[0] === ALL_PARTY_PERMISSIONS;
    if (!address || !isSingleOwner) {
      throw new VmError('InvariantViolation', 'A party must be one owner with every permission');
    }
    give(call, object, { kind: 'consensusAddress', address, startVersion: 0n });
  },
  receive_impl(call, parent: ObjectId, [id]: IdValue, version: bigint): MoveValue {
    const type = call.typeArgument();
    call.charge(BASE_COST + RECEIVED_TYPE_COST_PER_NODE * type.nodeCount);
    requireLayout(type, BCS_SERIALIZATION_FAILURE);
    const object = call.host.objects.receive(parent, id, version);
    if (!object) throw moveAbort(UNABLE_TO_RECEIVE);
    if (!typesEqual(object.type, type.tag)) throw moveAbort(RECEIVING_TYPE_MISMATCH);
    const value = deserializeValue(type, object.contents, call.meter.host);
    call.charge(abstractSize(type, value));
    return value;
  },
};
