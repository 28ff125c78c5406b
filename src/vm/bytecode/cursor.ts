import { BcsReader } from '../../types/bcs-reader.js';
import { invalidBytecode } from '../errors.js';

/** Bytecode encodes integers as BCS does, and adds indexes into its tables. */
export class Cursor extends BcsReader {
  atMost(limit: number, what: string): number {
    const value = this.uleb();
    if (value > limit) throw invalidBytecode(`${what} is ${value}, and may be at most ${limit}`);
    return value;
  }

  /** The entry that the next index points at. */
  entryOf<Entry>(table: readonly Entry[], what: string): Entry {
    const index = this.uleb();
    const entry = table[index];
    if (entry === undefined) throw invalidBytecode(`${what} index ${index} is out of bounds`);
    return entry;
  }

  list<Entry>(limit: number, what: string, read: () => Entry): Entry[] {
    const entries: Entry[] = [];
    for (let left = this.atMost(limit, `the number of ${what}`); left > 0; left--) entries.push(read());
    return entries;
  }
}
