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
  const history = state.remote?.recentHistoryOf(id) ?? state.historyOf?.(id) ?? [];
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
  const { id, initialSharedVersion, mutability } = input;
  const kept = findReplacement(state, epoch, id, (object) => isSharedAt(object, input));
  const end = kept
    ? { version: kept.version, previousTransaction: kept.transaction.digest }
    : state.remnants?.endOf(id, initialSharedVersion, epoch);
  return end && { kind: 'ended', id, ...end, mutable: mutability === 'Mutable' };
}

export function wasJustReceived(state: StateReader, epoch: number, ref: ObjectRef): boolean {
  const { id, version } = ref;
  if (state.getObject(id)?.version === version) return false;
  if (state.remnants?.wasReceived(ref, epoch)) return true;
  const receipt = findReplacement(state, epoch, id, (object) => object.version === version);
  const inputs = (receipt && programOf(receipt.transaction.data.kind)?.inputs) ?? [];
  return inputs.some((input) => input.kind === 'Receiving' && input.ref.id === id);
}
