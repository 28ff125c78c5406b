import type { EventId, Position, Revert } from './types.js';

/** What a stream has delivered: the places from which it can resume, and what going back to one withdraws. */
export class Trail {
  #start: Position;
  #delivered: { readonly position: Position; readonly id: EventId }[] = [];
  /** How far the stream has come since the last event, over events that do not match. */
  #progress: Position | undefined;
  /** The caller may hold events up to this count that are not in `#delivered`. */
  #unknownUpTo: number;

  constructor(
    start: Position,
    isResumed: boolean,
    private readonly capacity: number,
  ) {
    this.#start = start;
    this.#unknownUpTo = isResumed ? start.count : 0;
  }

  get position(): Position {
    return this.#progress ?? this.#delivered.at(-1)?.position ?? this.#start;
  }

  /** Oldest first. */
  positions(): Position[] {
    const events = this.#delivered.map(({ position }) => position);
    return [this.#start, ...events, ...(this.#progress ? [this.#progress] : [])];
  }

  add(position: Position, id: EventId): void {
    this.#progress = undefined;
    // Dropping in batches keeps the cost of an event constant.
    if (this.#delivered.push({ position, id }) <= this.capacity * 1.25 + 1) return;
    const forgotten = this.#delivered.splice(0, this.#delivered.length - Math.max(1, this.capacity));
    this.#unknownUpTo = forgotten.at(-1)?.position.count ?? this.#unknownUpTo;
  }

  advance(position: Position): void {
    if (position.count > this.position.count) this.#progress = position;
  }

  goBackTo(position: Position): Omit<Revert, 'end'> {
    const kept = this.#delivered.findLastIndex((each) => each.position.count <= position.count) + 1;
    const withdrawn = this.#delivered.splice(kept).map(({ id }) => id);
    const isComplete = position.count >= this.#unknownUpTo;
    this.#unknownUpTo = Math.min(this.#unknownUpTo, position.count);
    if (position.count <= this.#start.count) this.#start = position;
    this.#progress = undefined;
    this.advance(position);
    return { withdrawn, isComplete, position };
  }
}
