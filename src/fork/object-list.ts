import { byId, type ObjectKey, objectKey, type Scan } from '../ledger/object-index.js';
import type { ObjectId } from '../types/address.js';
import type { SuiObject } from '../types/object.js';
import { BeforeForkError } from '../types/upstream-error.js';
import { type Answers, GONE } from './upstream/answers.js';
import type { ObjectQuestions } from './upstream/object-questions.js';
import type { Page, Question } from './upstream/question.js';

/** Fifty requests, which leaves room under a public service's rate limit. */
export const MAX_LISTED = 2500;

export type KeyOrder = (left: ObjectKey, right: ObjectKey) => number;

export interface ListParts {
  readonly answers: Answers;
  readonly questions: ObjectQuestions;
  readonly subject: string;
  /** The fields of an `ObjectFilter`. */
  readonly filter: string;
  /** The order in which Sui gives this list. */
  readonly order: KeyOrder;
}

interface Entry extends ObjectKey {
  readonly object: SuiObject;
}

/** One of the upstream's lists of live objects, fetched as far as it has been read. */
export class ObjectList {
  readonly #parts: ListParts;
  readonly #entries: Entry[] = [];
  #cursor: string | undefined;
  #isWhole = false;
  /** Cleared by an upstream that sorts in another way, whose lists are then read whole and sorted here. */
  #isInOrder = true;

  constructor(parts: ListParts) {
    this.#parts = parts;
  }

  /** `undefined` when all of the list is here. */
  get nextPage(): Question<Page<SuiObject>> | undefined {
    const { answers, questions, subject, filter } = this.#parts;
    while (!this.#isWhole) {
      const question = questions.list(subject, filter, this.#cursor);
      const page = answers.peek(question)?.answer;
      if (!page) return question;
      this.#add(page);
    }
    return undefined;
  }

  get fetchedCount(): number {
    return this.#entries.length;
  }

  includes(id: ObjectId): boolean {
    return this.#entries.some((entry) => entry.id === id);
  }

  assumeEmpty(): void {
    this.#isWhole = true;
  }

  /** Fetches the first page, unless the upstream no longer keeps the list. */
  begin(): boolean {
    const question = this.nextPage;
    return !question || this.#cursor !== undefined || this.#parts.answers.askIfKept(question) !== GONE;
  }

  *inOrder(scan: Scan<ObjectKey>): Generator<SuiObject> {
    yield* this.#scan(this.#parts.order, scan, true);
  }

  /** Within one type Sui's order is by ID, so the fields of even a huge table come a page at a time. */
  *byId({ after, descending }: Scan<ObjectId>): Generator<SuiObject> {
    const { answers, questions, subject, filter } = this.#parts;
    if (this.nextPage && this.#cursor === undefined) this.#extend();
    const last = this.nextPage && answers.ask(questions.lastListed(subject, filter));
    const [first] = this.#entries;
    const isUniform = last !== undefined && objectKey(last).type === first?.type && first.balance === 0n;
    const key = after === undefined ? undefined : { type: '', balance: 0n, id: after };
    yield* this.#scan(byId, { after: key, descending }, isUniform);
  }

  *#scan(
    order: KeyOrder,
    { after, descending }: Scan<ObjectKey>,
    isSuisOrder: boolean,
  ): Generator<SuiObject> {
    const direction = descending ? -1 : 1;
    const isWanted = (entry: Entry): boolean => !after || direction * order(entry, after) > 0;
    if (this.nextPage && isSuisOrder && this.#isInOrder && !descending) {
      for (let index = 0; index < this.#entries.length || this.#extend(); index++) {
        const entry = this.#entries[index];
        if (entry && isWanted(entry)) yield entry.object;
      }
      return;
    }
    while (this.#extend());
    const wanted = this.#entries.filter(isWanted).sort((left, right) => direction * order(left, right));
    for (const { object } of wanted) yield object;
  }

  /** False at the end of the list. Otherwise it misses, and the next run finds the page here. */
  #extend(): boolean {
    const { answers, questions, subject } = this.#parts;
    const question = this.nextPage;
    if (!question) return false;
    if (this.#entries.length >= MAX_LISTED) {
      throw new BeforeForkError(
        `A query of ${subject}`,
        questions.pinned,
        `It would read more than ${MAX_LISTED} objects from the upstream: narrow it by type, or name objects by ID`,
      );
    }
    answers.ask(question);
    return true;
  }

  #add({ items, next }: Page<SuiObject>): void {
    for (const object of items) {
      const entry = { ...objectKey(object), object };
      const previous = this.#entries.at(-1);
      if (previous && this.#parts.order(previous, entry) >= 0) this.#isInOrder = false;
      this.#entries.push(entry);
    }
    this.#cursor = next;
    this.#isWhole = next === undefined;
  }
}
