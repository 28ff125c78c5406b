import {
  ACCUMULATOR_ROOT_ID,
  type Address,
  AUTHENTICATOR_STATE_ID,
  CLOCK_ID,
  type ObjectId,
  RANDOM_ID,
} from '../../types/address.js';
import type { MoveObject, ObjectRef, PackageObject, SuiObject } from '../../types/object.js';
import { reject } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import type { Input } from '../../types/transaction.js';

export type SharedInput = Extract<Input, { kind: 'SharedObject' }>;

const READ_ONLY_SYSTEM_OBJECTS: readonly ObjectId[] = [CLOCK_ID, RANDOM_ID, ACCUMULATOR_ROOT_ID];

export function loadPackage(state: StateReader, id: ObjectId): PackageObject {
  const object = state.getObject(id) ?? reject({ kind: 'DependentPackageNotFound', packageId: id });
  return object.kind === 'package' ? object : reject({ kind: 'MoveObjectAsPackage', objectId: id });
}

export function loadAtVersion(state: StateReader, ref: ObjectRef): SuiObject {
  const object = state.getObject(ref.id);
  if (!object) reject({ kind: 'ObjectNotFound', objectId: ref.id, version: undefined });
  if (object.version > ref.version) {
    reject({ kind: 'ObjectVersionUnavailableForConsumption', provided: ref, currentVersion: object.version });
  }
  if (object.version < ref.version)
    reject({ kind: 'ObjectNotFound', objectId: ref.id, version: ref.version });
  return object;
}

/** Sui looks a shared object up by its ID and initial version together, so a wrong version finds nothing. */
export function isSharedAt({ owner }: SuiObject, { initialSharedVersion }: SharedInput): boolean {
  if (owner.kind === 'shared') return owner.initialSharedVersion === initialSharedVersion;
  return owner.kind === 'consensusAddress' && owner.startVersion === initialSharedVersion;
}

export function asMoveObject(object: SuiObject): MoveObject {
  return object.kind === 'move' ? object : reject({ kind: 'MovePackageAsObject', objectId: object.id });
}

function checkDigest(object: MoveObject, ref: ObjectRef): void {
  if (object.digest === ref.digest) return;
  reject({ kind: 'InvalidObjectDigest', objectId: object.id, expectedDigest: object.digest });
}

function checkSigner(id: ObjectId, owner: Address, signer: Address): void {
  if (owner === signer) return;
  reject({
    kind: 'IncorrectUserSignature',
    error: `Object ${id} is owned by account address ${owner}, but given owner/signer address is ${signer}`,
  });
}

export function checkOwnedInput(object: MoveObject, ref: ObjectRef, signer: Address): void {
  checkDigest(object, ref);
  const { id, owner } = object;
  if (owner.kind === 'address') checkSigner(id, owner.address, signer);
  else if (owner.kind === 'object') {
    reject({ kind: 'InvalidChildObjectArgument', childId: id, parentId: owner.address });
  } else if (owner.kind !== 'immutable') reject({ kind: 'NotOwnedObjectError' });
}

export function checkSharedInput({ id, owner }: MoveObject, input: SharedInput, signer: Address): void {
  const writesSystemObject = input.mutability !== 'Immutable' && READ_ONLY_SYSTEM_OBJECTS.includes(id);
  if (writesSystemObject || id === AUTHENTICATOR_STATE_ID) {
    reject({ kind: 'ImmutableParameterExpectedError', objectId: id });
  }
  if (owner.kind === 'consensusAddress') checkSigner(id, owner.address, signer);
}

export function loadReceiving(state: StateReader, ref: ObjectRef): SuiObject {
  return (
    state.getObject(ref.id) ?? reject({ kind: 'ObjectNotFound', objectId: ref.id, version: ref.version })
  );
}

/** Whose it is stays unchecked until `transfer::receive` names the parent. */
export function checkReceivingInput(loaded: SuiObject, ref: ObjectRef): MoveObject {
  if (loaded.version !== ref.version) {
    reject({ kind: 'ObjectVersionUnavailableForConsumption', provided: ref, currentVersion: loaded.version });
  }
  const object = asMoveObject(loaded);
  checkDigest(object, ref);
  const { id, owner } = object;
  if (owner.kind === 'address') return object;
  if (owner.kind === 'immutable') reject({ kind: 'MutableParameterExpected', objectId: id });
  if (owner.kind === 'object') {
    reject({ kind: 'InvalidChildObjectArgument', childId: id, parentId: owner.address });
  }
  reject({ kind: 'NotSharedObjectError' });
}
