import { createHash } from 'node:crypto';
import type { RootDatabase } from 'lmdb';
import * as diffModule from 'sorted-btree/extended/diffAgainst.js';
import { BcsError, type BcsReader } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import { lastingCopy } from '../types/bytes.js';
import { baseAt, type ChainBase } from './base.js';
import type { BTree } from './btree.js';
import { readBaseEdge, readObjectState, writeBaseEdge, writeObjectState } from './journal-bcs.js';
import type { ObjectState } from './reader.js';
import { decodeStored } from './stored-reader.js';

export type Database = RootDatabase<Uint8Array, number | string>;

type Diff = typeof diffModule.default.default;
// As in `btree.ts`.
const exported: { default?: Diff } = diffModule.default;
const diffAgainst = exported.default ?? (exported as Diff);

/** A remnant's key may hold a type, and be longer than LMDB allows. */
const MAX_KEY_LENGTH = 400;

function shortened(key: string): string {
  return key.length <= MAX_KEY_LENGTH ? key : createHash('sha256').update(key).digest('hex');
}

export interface StoredBase {
  readonly base: ChainBase;
  /** Of the item that follows it. */
  readonly depth: number;
}

/** A `ChainBase` under the keys that begin with `name`, an entry to a key, so that a save writes only what differs. */
export class BaseTable {
  constructor(
    readonly database: Database,
    readonly name: string,
  ) {}

  /** `onEntry` may throw to stop the reading. */
  read(onEntry: () => void): StoredBase | undefined {
    const header = this.database.get(`${this.name} edge`);
    if (!header) return undefined;
    const { depth, count, base } = decodeStored(header, (reader) => ({
      depth: Number(reader.u64()),
      count: Number(reader.u64()),
      base: baseAt(readBaseEdge(reader)),
    }));
    const readAll = (kind: string, read: (reader: BcsReader) => unknown): void => {
      const range = { start: `${this.name} ${kind} `, end: `${this.name} ${kind}!` };
      for (const { value } of this.database.getRange(range)) {
        onEntry();
        decodeStored(lastingCopy(value), read);
      }
    };
    readAll('object', (reader) => {
      const states = reader.vector(readObjectState);
      base.objects.set((states[0] as ObjectState).id, states);
    });
    readAll('remnant', (reader) => base.remnants.set(reader.string(), reader.string()));
    if (base.objects.size + base.remnants.size !== count) throw new BcsError('some of it is missing');
    return { base, depth };
  }

  /** Part of a transaction. `before` is what the table holds. */
  write(before: StoredBase | undefined, after: StoredBase | undefined): void {
    if (before?.base === after?.base) return;
    const empty = baseAt((before ?? (after as StoredBase)).base);
    const [from, to] = [before?.base ?? empty, after?.base ?? empty];
    this.#writeChanges('object', from.objects, to.objects, (writer, _, states) =>
      writer.vector(states, writeObjectState),
    );
    this.#writeChanges('remnant', from.remnants, to.remnants, (writer, key, value) =>
      writer.string(key).string(value),
    );
    const key = `${this.name} edge`;
    if (!after) this.database.removeSync(key);
    else {
      const count = to.objects.size + to.remnants.size;
      this.database.putSync(
        key,
        encodeBcs((writer) => writeBaseEdge(writer.u64(after.depth).u64(count), to)),
      );
    }
  }

  #writeChanges<Value>(
    kind: string,
    from: BTree<string, Value>,
    to: BTree<string, Value>,
    write: (writer: BcsWriter, key: string, value: Value) => unknown,
  ): void {
    const keyOf = (key: string): string => `${this.name} ${kind} ${shortened(key)}`;
    const put = (key: string, value: Value): void =>
      void this.database.putSync(
        keyOf(key),
        encodeBcs((writer) => write(writer, key, value)),
      );
    diffAgainst(to, from, put, (key) => void this.database.removeSync(keyOf(key)), put);
  }
}
