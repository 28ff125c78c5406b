import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import type { Effects, GasSummary } from '../types/effects.js';
import type { MoveEvent } from '../types/event.js';
import type { FailureDetail } from '../types/execution-error.js';
import type { SuiObject } from '../types/object.js';
import type { Transaction } from '../types/transaction.js';
import type { TransactionRecord } from './records.js';

// Items from a data directory. What the ledger does not need in order to take one in stays as bytes
// until it is read: a restart would otherwise spend most of its time and memory on decoding it.

/** Enough for a reply that goes back and forth within a page, and so few that the rest die young. */
const MAX_DECODED = 128;

class LazyItem<Body> {
  static readonly #decoded = new Array<LazyItem<unknown> | undefined>(MAX_DECODED).fill(undefined);
  static #nextSlot = 0;

  readonly #bytes: Uint8Array;
  readonly #decode: (bytes: Uint8Array) => Body;
  #body: Body | undefined;

  constructor(bytes: Uint8Array, decode: (bytes: Uint8Array) => Body, getters: readonly Getter[]) {
    this.#bytes = bytes;
    this.#decode = decode;
    // Own properties, so that spreading an item copies them.
    for (const { name, descriptor } of getters) Object.defineProperty(this, name, descriptor);
  }

  static gettersOf<Body>(...names: (keyof Body & string)[]): Getter[] {
    return names.map((name) => {
      function get(this: LazyItem<Body>): unknown {
        return (this.#body ?? this.#readBody())[name];
      }
      return { name, descriptor: { enumerable: true, get } };
    });
  }

  #readBody(): Body {
    const slot = LazyItem.#nextSlot;
    const oldest = LazyItem.#decoded[slot];
    if (oldest) oldest.#body = undefined;
    LazyItem.#decoded[slot] = this;
    LazyItem.#nextSlot = (slot + 1) % MAX_DECODED;
    this.#body = this.#decode(this.#bytes);
    return this.#body;
  }
}

interface Getter {
  readonly name: string;
  readonly descriptor: PropertyDescriptor;
}

export type RecordBody = Pick<TransactionRecord, 'transaction' | 'effects'>;
const RECORD_GETTERS = LazyItem.gettersOf<RecordBody>('transaction', 'effects');

export class LazyRecord extends LazyItem<RecordBody> implements TransactionRecord {
  declare readonly transaction: Transaction;
  declare readonly effects: Effects;

  constructor(
    bytes: Uint8Array,
    decode: (bytes: Uint8Array) => RecordBody,
    readonly sequence: number,
    readonly digest: Digest,
    readonly onlyWrites: boolean,
    readonly events: readonly MoveEvent[],
    readonly written: readonly SuiObject[],
    readonly unchangedLoaded: readonly ObjectId[],
    readonly failureDetail: FailureDetail | undefined,
    readonly executedAtMs: number,
  ) {
    super(bytes, decode, RECORD_GETTERS);
  }
}

const CHECKPOINT_GETTERS = LazyItem.gettersOf<Checkpoint>(
  'digest',
  'contentDigest',
  'previousDigest',
  'epochRollingGas',
);

/** One of our own that ends no epoch. */
export class LazyCheckpoint extends LazyItem<Checkpoint> implements Checkpoint {
  declare readonly digest: Digest;
  declare readonly contentDigest: Digest;
  declare readonly previousDigest: Digest | undefined;
  declare readonly epochRollingGas: GasSummary;
  readonly endOfEpoch = undefined;

  constructor(
    bytes: Uint8Array,
    decode: (bytes: Uint8Array) => Checkpoint,
    readonly epoch: number,
    readonly sequenceNumber: number,
    readonly networkTotalTransactions: number,
    readonly timestampMs: number,
    readonly firstTransaction: number,
  ) {
    super(bytes, decode, CHECKPOINT_GETTERS);
  }
}
