import type { Ledger } from '../ledger/ledger.js';
import { isTransactionRecord, type Position } from '../ledger/records.js';
import type { ObjectId } from '../types/address.js';
import { SUI_FRAMEWORK } from '../types/address.js';
import { isStruct } from '../types/type-tag.js';

/**
 * The IDs that Move code made on the fork. The upstream has no children of them and no types from them,
 * so a package that is published here costs no requests. That stays true after a revert.
 */
export class NewIds {
  readonly #ids = new Set<ObjectId>();
  readonly #counted = new WeakSet<Position>();

  constructor(readonly ledger: Pick<Ledger, 'head'>) {}

  has(id: ObjectId): boolean {
    this.#catchUp();
    return this.#ids.has(id);
  }

  /** Whether a type or a filter names one. */
  appearIn(text: string): boolean {
    return text.match(/0x[0-9a-f]{64}/g)?.some((id) => this.has(id)) ?? false;
  }

  #catchUp(): void {
    for (let at = this.ledger.head; at && !this.#counted.has(at); at = at.parent) {
      this.#counted.add(at);
      const { item } = at;
      // A test control can create an object at any ID.
      if (!isTransactionRecord(item) || item.transaction.data.kind.kind !== 'ProgrammableTransaction')
        continue;
      // The ID of a field follows from its name, so the upstream may have had it before.
      const fields = new Set(
        item.written
          .filter(
            (object) =>
              object.kind === 'move' && isStruct(object.type, SUI_FRAMEWORK, 'dynamic_field', 'Field'),
          )
          .map(({ id }) => id),
      );
      for (const { id, idOperation } of item.effects.changedObjects)
        if (idOperation === 'Created' && !fields.has(id)) this.#ids.add(id);
    }
  }
}
