import type { ChainNode } from '../../src/node/node.js';
import { findReservationCoin } from '../../src/queries/coins.js';
import { tombstoneRef } from '../../src/queries/objects.js';
import { type ObjectId, SUI_FRAMEWORK } from '../../src/types/address.js';
import { refOf, type SuiObject } from '../../src/types/object.js';
import type { Input } from '../../src/types/transaction.js';
import { dereferenced, isDatatypeToken, type SignatureToken } from '../../src/vm/index.js';
import { ResolutionError } from './resolution-error.js';

export type ObjectUse = 'mutable' | 'immutable' | 'receiving';

/** How a parameter takes an object. */
export function useOf(parameter: SignatureToken): ObjectUse {
  if (isDatatypeToken(dereferenced(parameter), SUI_FRAMEWORK, 'transfer', 'Receiving')) return 'receiving';
  return parameter.kind === 'reference' && !parameter.mutable ? 'immutable' : 'mutable';
}

export function objectInput(object: SuiObject, use: ObjectUse): Input {
  const { id, owner } = object;
  if (use === 'receiving') return { kind: 'Receiving', ref: refOf(object) };
  if (owner.kind !== 'shared' && owner.kind !== 'consensusAddress')
    return { kind: 'ImmOrOwnedObject', ref: refOf(object) };
  const initialSharedVersion = owner.kind === 'shared' ? owner.initialSharedVersion : owner.startVersion;
  const mutability = use === 'mutable' ? 'Mutable' : 'Immutable';
  return { kind: 'SharedObject', id, initialSharedVersion, mutability };
}

/** A live object, or the coin that JSON-RPC shows for an address balance. */
export function liveObject({ ledger, epoch }: ChainNode, id: ObjectId): SuiObject {
  const object = ledger.getObject(id) ?? findReservationCoin(ledger, epoch, id);
  if (object) return object;
  const tombstone = ledger.getTombstone(id);
  if (!tombstone) throw new ResolutionError(`Object ${id} does not exist`);
  const { version, digest } = tombstoneRef(tombstone);
  throw new ResolutionError(
    `Object has been deleted object_id: ${id} at version: SequenceNumber(${version}) in digest o#${digest}`,
  );
}
