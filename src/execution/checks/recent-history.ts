import type { ObjectId } from '../../types/address.js';
import type { Digest } from '../../types/digest.js';
import { isLive, type ObjectRef, type SuiObject, type Version } from '../../types/object.js';
import type { StateReader } from '../../types/state.js';
import { programOf, type Transaction } from '../../types/transaction.js';
import { isSharedAt, type SharedInput } from './objects.js';

// Whoever names a shared object or an object to receive may lose a race for it. Until the epoch ends,
// Sui runs such a transaction and lets it fail, where it would reject one that names anything else stale.

/** A shared or party object that was deleted, or left its party, at `version`. */
export interface EndedInput {
  readonly kind: 'ended';
  readonly id: ObjectId;
  readonly version: Version;
  readonly previousTransaction: Digest;
  readonly mutable: boolean;
}

function findReplacement(
  state: StateReader,
  epoch: number,
  id: ObjectId,
  isWanted: (object: SuiObject) => boolean,
): { version: Version; transaction: Transaction } | undefined {
  const history = state.historyOf?.(id) ?? [];
  const index = history.findLastIndex((entry) => isLive(entry) && isWanted(entry));
  const next = index < 0 ? undefined : history[index + 1];
  const record = next && state.getTransaction?.(next.previousTransaction);
  return next && record?.effects.epoch === epoch
    ? { version: next.version, transaction: record.transaction }
    : undefined;
}

export function findEndedInput(
  state: StateReader,
  epoch: number,
  input: SharedInput,
): EndedInput | undefined {
  const end = findReplacement(state, epoch, input.id, (object) => isSharedAt(object, input));
  if (!end) return undefined;
  const mutable = input.mutability === 'Mutable';
  return {
    kind: 'ended',
    id: input.id,
    version: end.version,
    previousTransaction: end.transaction.digest,
    mutable,
  };
}

export function wasJustReceived(state: StateReader, epoch: number, { id, version }: ObjectRef): boolean {
  if (state.getObject(id)?.version === version) return false;
  const receipt = findReplacement(state, epoch, id, (object) => object.version === version);
  const inputs = (receipt && programOf(receipt.transaction.data.kind)?.inputs) ?? [];
  return inputs.some((input) => input.kind === 'Receiving' && input.ref.id === id);
}
