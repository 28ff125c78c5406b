import type { LedgerReader } from '../../ledger/reader.js';
import type { TransactionRecord } from '../../ledger/records.js';
import { toHex } from '../../types/bytes.js';
import type { Digest } from '../../types/digest.js';
import type { ObjectRef } from '../../types/object.js';
import { reject } from '../../types/rejection.js';
import { ownedRefsOf, type Transaction } from '../../types/transaction.js';
import { committeeOf, readSystemState } from '../system/index.js';

/** Long enough for requests that were sent together to meet. Sui takes several times as long. */
export const FLIGHT_MS = 100;

const lockOf = ({ id, version }: Pick<ObjectRef, 'id' | 'version'>): string => `${id} ${version}`;

/** A transaction runs at once, but counts as in flight, and has its owned inputs locked, until it is answered. */
export class Flights {
  readonly #locks = new Map<string, Digest>();
  /** Resolves when the newest transaction may be answered. */
  latest: Promise<void> | undefined;

  constructor(private readonly ledger: LedgerReader) {}

  requireUnlocked({ data, digest }: Transaction): void {
    for (const object of ownedRefsOf(data)) {
      const holder = this.#locks.get(lockOf(object));
      if (holder === undefined || holder === digest) continue;
      const committee = committeeOf(readSystemState(this.ledger));
      const validators = committee.map(({ publicKey }) => `k#${toHex(publicKey.subarray(0, 4))}..`);
      reject({ kind: 'ObjectLockConflict', object, holder, validators });
    }
  }

  takeOff({ transaction, effects }: TransactionRecord): void {
    const locks = effects.changedObjects.flatMap(({ id, input }) =>
      input?.owner.kind === 'address' ? lockOf({ id, version: input.version }) : [],
    );
    for (const lock of locks) this.#locks.set(lock, transaction.digest);
    this.latest = new Promise((resolve) =>
      setTimeout(() => {
        for (const lock of locks) if (this.#locks.get(lock) === transaction.digest) this.#locks.delete(lock);
        resolve();
      }, FLIGHT_MS),
    );
  }

  forget(): void {
    this.#locks.clear();
  }
}
