import { firstIndexWhere } from './search.js';

/** Items that are numbered from genesis, in the order of the chain. The oldest may be gone. */
export interface Sequence<Item> {
  /** The number of the oldest item that is kept, or `length` if none is. */
  readonly first: number;
  /** The number that the next item will get. */
  readonly length: number;
  readonly last: Item | undefined;
  get(position: number): Item | undefined;
  /** The kept items in that range. */
  slice(from: number, to?: number): Item[];
  /** The first kept position at which `isPast` holds, or the length. It must hold for all later items too. */
  firstWhere(isPast: (item: Item) => boolean): number;
}

export class GrowingSequence<Item> implements Sequence<Item> {
  /** Dropped items leave empty places, which are cut off once they are half of all. */
  #items: (Item | undefined)[] = [];
  /** The number of `#items[0]`. */
  #offset = 0;
  #first = 0;

  get first(): number {
    return this.#first;
  }

  get length(): number {
    return this.#offset + this.#items.length;
  }

  get last(): Item | undefined {
    return this.#items.at(-1);
  }

  get(position: number): Item | undefined {
    return position < this.#first ? undefined : this.#items[position - this.#offset];
  }

  slice(from: number, to: number = this.length): Item[] {
    const indexOf = (position: number): number => Math.max(position, this.#first) - this.#offset;
    return this.#items.slice(indexOf(from), indexOf(to)) as Item[];
  }

  firstWhere(isPast: (item: Item) => boolean): number {
    return this.#offset + firstIndexWhere(this.#items, (item) => item !== undefined && isPast(item));
  }

  push(item: Item): void {
    this.#items.push(item);
  }

  pop(): Item | undefined {
    return this.#items.pop();
  }

  /** Empties it, so that the next item gets the number `first`. */
  restartAt(first: number): void {
    this.#items = [];
    this.#offset = first;
    this.#first = first;
  }

  dropBefore(position: number): void {
    if (position <= this.#first) return;
    const dropped = position - this.#offset;
    this.#items.fill(undefined, this.#first - this.#offset, dropped);
    this.#first = position;
    if (dropped * 2 < this.#items.length) return;
    this.#items = this.#items.slice(dropped);
    this.#offset = position;
  }
}
