import type { Sequence } from '../ledger/sequence.js';

/** The upstream's items up to the fork, and then the fork's own. */
export class JoinedSequence<Item> implements Sequence<Item> {
  constructor(
    private readonly own: Sequence<Item>,
    private readonly isJoined: () => boolean,
    private readonly inherited: (position: number) => Item | undefined,
    /** Whether `firstWhere` goes on into the inherited items, at a request for each halving. */
    private readonly isSearchable = false,
  ) {}

  get first(): number {
    return this.isJoined() ? 0 : this.own.first;
  }

  get length(): number {
    return this.own.length;
  }

  /** Of the fork's own. */
  get last(): Item | undefined {
    return this.own.last;
  }

  get(position: number): Item | undefined {
    return position >= this.first && position < this.own.first
      ? this.inherited(position)
      : this.own.get(position);
  }

  slice(from: number, to: number = this.length): Item[] {
    const items: Item[] = [];
    for (let at = Math.max(from, this.first); at < Math.min(to, this.own.first); at++) {
      const item = this.inherited(at);
      if (item !== undefined) items.push(item);
    }
    return [...items, ...this.own.slice(from, to)];
  }

  firstWhere(isPast: (item: Item) => boolean): number {
    let high = this.own.firstWhere(isPast);
    if (high > this.own.first || !this.isSearchable) return high;
    // What is sought lies just before the fork more often than not.
    for (let low = this.first, reach = 1; low < high; reach *= 2) {
      const probe = Math.max(high - reach, Math.floor((low + high - 1) / 2));
      const item = this.inherited(probe);
      if (item !== undefined && isPast(item)) high = probe;
      else low = probe + 1;
    }
    return high;
  }
}
