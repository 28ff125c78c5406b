import type { Address, ObjectId } from '../../types/address.js';
import { type Owner, owningAddress } from '../../types/object.js';
import type { RuntimeType } from '../../vm/index.js';
import type { ObjectValue } from '../sui/object-values.js';

/** Whose inventory it is. */
export type Holder = Address | 'shared' | 'immutable';

export interface HeldObject {
  readonly type: RuntimeType;
  readonly value: ObjectValue;
}

export function holderOf(owner: Owner): Holder {
  return owningAddress(owner) ?? owner.kind;
}

export function ownerFor(holder: Holder): Owner {
  if (holder === 'shared') return { kind: 'shared', initialSharedVersion: 0n };
  return holder === 'immutable' ? { kind: 'immutable' } : { kind: 'address', address: holder };
}

/**
 * Where `test_scenario` keeps objects between transactions. Being listed and having a value are separate, as on
 * Sui: an object that was taken and then wrapped is still listed.
 */
export class Inventories {
  readonly values = new Map<ObjectId, HeldObject>();
  /** Taken, and not written since, in this transaction or an earlier one. */
  readonly taken = new Map<ObjectId, { readonly owner: Owner }>();
  /** Immutable objects as they were when taken. */
  readonly frozen = new Map<ObjectId, HeldObject>();
  /** Objects whose value is set aside for a receiving ticket. */
  readonly tickets = new Map<ObjectId, HeldObject>();
  readonly #lists = new Map<Holder, Map<RuntimeType, Set<ObjectId>>>();
  readonly #places = new Map<ObjectId, { holder: Holder; list: Set<ObjectId> }>();

  /** Oldest first. */
  listed(holder: Holder, type: RuntimeType): ReadonlySet<ObjectId> {
    return this.#lists.get(holder)?.get(type) ?? new Set();
  }

  holderOf(id: ObjectId): Holder | undefined {
    return this.#places.get(id)?.holder;
  }

  list(holder: Holder, type: RuntimeType, id: ObjectId): void {
    const lists = this.#lists.get(holder) ?? new Map<RuntimeType, Set<ObjectId>>();
    const list = lists.get(type) ?? new Set();
    this.#lists.set(holder, lists.set(type, list.add(id)));
    this.#places.set(id, { holder, list });
  }

  unlist(id: ObjectId): void {
    this.#places.get(id)?.list.delete(id);
    this.#places.delete(id);
    this.taken.delete(id);
  }
}
