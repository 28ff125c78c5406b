import { firstIndexWhere } from './search.js';

/** Items that are numbered from genesis, in the order of the chain. */
export interface Sequence<Item> {
  /** The number that the next item will get. */
  readonly length: number;
  readonly last: Item | undefined;
  get(position: number): Item | undefined;
  slice(from: number, to?: number): Item[];
  /** The first position at which `isPast` holds, or the length. It must hold for all later items too. */
  firstWhere(isPast: (item: Item) => boolean): number;
}

export class GrowingSequence<Item> implements Sequence<Item> {
  readonly #items: Item[] = [];

  get length(): number {
    return this.#items.length;
  }

  get last(): Item | undefined {
    return this.#items.at(-1);
  }

  get(position: number): Item | undefined {
    return this.#items[position];
  }

  slice(from: number, to?: number): Item[] {
    return this.#items.slice(from, to);
  }

  firstWhere(isPast: (item: Item) => boolean): number {
    return firstIndexWhere(this.#items, isPast);
  }

  push(item: Item): void {
    this.#items.push(item);
  }

  pop(): Item | undefined {
    return this.#items.pop();
  }
}
