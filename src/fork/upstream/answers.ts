import { BcsError } from '../../types/bcs-reader.js';
import { BeforeForkError, UpstreamError } from '../../types/upstream-error.js';
import { askBatch, type Pin, packQuestions, type Result } from './batch.js';
import type { CacheFolder } from './cache.js';
import type { Client } from './client.js';
import { MalformedAnswer, type Page, type Question } from './question.js';

/** Abandons a synchronous run, which is repeated once the answer is here. */
export class NotFetched extends Error {
  override readonly name = 'NotFetched';
}

/** What a read that can do without its answer gets when the upstream no longer keeps it. */
export const GONE: unique symbol = Symbol('gone');

interface Entry {
  readonly json?: unknown;
  readonly isGone?: true;
  /** Another upstream may still have it, so only a run that cannot ask believes this. */
  readonly offlineOnly?: true;
}

export interface Miss {
  readonly question: Question;
  readonly canDoWithout: boolean;
}

export interface AnswersParts {
  readonly client: Client;
  readonly pin: Pin;
  readonly cache: CacheFolder;
  readonly offline: boolean;
}

/** All that is known of the upstream. Reads are synchronous: from memory, from disk, or a noted miss. */
export class Answers {
  readonly #parts: AnswersParts;
  readonly #known = new Map<string, { readonly answer: unknown }>();
  readonly #gone = new Set<string>();
  readonly #onTheirWay = new Map<string, Promise<Map<string, UpstreamError>>>();
  #misses: Map<string, Miss> | undefined;

  constructor(parts: AnswersParts) {
    this.#parts = parts;
  }

  /** Whether the current run has missed, which makes all that it does from then on void. */
  get hasMissed(): boolean {
    return Boolean(this.#misses?.size);
  }

  peek<Answer>(question: Question<Answer>): { readonly answer: Answer } | undefined {
    let known = this.#known.get(question.name);
    if (!known) {
      const { cache, offline } = this.#parts;
      const entry = cache.read<Entry>(question.name);
      if (!entry || (entry.offlineOnly && !offline)) return undefined;
      if (entry.isGone) return void this.#gone.add(question.name);
      known = { answer: question.read(entry.json) };
      this.#known.set(question.name, known);
    }
    return known as { answer: Answer };
  }

  ask<Answer>(question: Question<Answer>): Answer {
    return (this.peek(question) ?? this.#miss([question], false)).answer;
  }

  /** Misses all of them at once. */
  askAll<Answer>(questions: readonly Question<Answer>[]): Answer[] {
    const missing = questions.filter((question) => !this.peek(question));
    if (missing.length > 0) this.#miss(missing, false);
    return questions.map((question) => this.ask(question));
  }

  /** The items of every page. */
  askPages<Item>(pageAfter: (cursor: string | undefined) => Question<Page<Item>>, from?: string): Item[] {
    const items: Item[] = [];
    let cursor = from;
    do {
      const page = this.ask(pageAfter(cursor));
      items.push(...page.items);
      cursor = page.next;
    } while (cursor !== undefined);
    return items;
  }

  askIfKept<Answer>(question: Question<Answer>): Answer | typeof GONE {
    const known = this.peek(question);
    if (known) return known.answer;
    return this.#gone.has(question.name) ? GONE : this.#miss([question], true);
  }

  /** The misses are noted here, and not carried by the exception, so that no `catch` can lose one. */
  missesOf(run: () => void): Miss[] {
    const [outer, misses] = [this.#misses, new Map<string, Miss>()];
    this.#misses = misses;
    try {
      run();
    } finally {
      this.#misses = outer;
    }
    return [...misses.values()];
  }

  ifKnown<Result>(read: () => Result): Result | undefined {
    let result: Result | undefined;
    try {
      const misses = this.missesOf(() => {
        result = read();
      });
      return misses.length === 0 ? result : undefined;
    } catch (error) {
      if (error instanceof NotFetched || error instanceof BeforeForkError || error instanceof UpstreamError)
        return undefined;
      throw error;
    }
  }

  /** Gets what was missed, or rejects with `UpstreamError`. What is `likely` comes along if it can. */
  async fetch(misses: readonly Miss[], likely: readonly Question[], deadline: number): Promise<void> {
    const { pin, offline, cache } = this.#parts;
    if (offline) {
      throw new UpstreamError(
        'failed',
        `The fork is offline, and its cache lacks ${misses[0]?.question.subject}. Run once without --fork-offline to add it to ${cache.path}`,
      );
    }
    const wanted = new Map(misses.map(({ question }) => [question.name, question]));
    const needed = new Set(wanted.keys());
    for (const question of likely)
      if (!this.peek(question) && !this.#gone.has(question.name)) wanted.set(question.name, question);
    const unasked = [...wanted.values()].filter(({ name }) => !this.#onTheirWay.has(name));
    for (const batch of packQuestions(pin, unasked)) {
      const failures = this.#fetchBatch(batch, deadline, ({ name }) => needed.has(name));
      for (const { name } of batch) this.#onTheirWay.set(name, failures);
    }
    const arrivals = await Promise.all(new Set([...wanted.keys()].map((name) => this.#onTheirWay.get(name))));
    for (const { question, canDoWithout } of misses) {
      const failure = arrivals.map((failures) => failures?.get(question.name)).find(Boolean);
      if (failure && !(canDoWithout && failure.kind === 'gone')) throw failure;
    }
  }

  #miss(questions: readonly Question[], canDoWithout: boolean): never {
    for (const question of questions) {
      if (!canDoWithout || !this.#misses?.has(question.name))
        this.#misses?.set(question.name, { question, canDoWithout });
    }
    throw new NotFetched(`A read of ${questions[0]?.subject} came outside ChainNode.attempt`);
  }

  async #fetchBatch(
    batch: readonly Question[],
    deadline: number,
    isNeeded: (question: Question) => boolean,
  ): Promise<Map<string, UpstreamError>> {
    const { client, pin } = this.#parts;
    const failures = new Map<string, UpstreamError>();
    try {
      for (const [question, result] of await askBatch(client, pin, batch, { deadline, isNeeded })) {
        const failure = this.#take(question, result);
        if (failure) failures.set(question.name, failure);
      }
    } finally {
      for (const { name } of batch) this.#onTheirWay.delete(name);
    }
    return failures;
  }

  #take(question: Question, result: Result): UpstreamError | undefined {
    const { cache, client } = this.#parts;
    if (result instanceof UpstreamError) {
      if (result.kind !== 'gone') return result;
      this.#gone.add(question.name);
      // Another process may have had better luck meanwhile.
      if (!this.peek(question))
        cache.write(question.name, { isGone: true, offlineOnly: true } satisfies Entry);
      return result;
    }
    try {
      for (const [other, json] of question.brings?.(result.json) ?? []) this.#keep(other, json);
      this.#keep(question, result.json);
      return undefined;
    } catch (error) {
      if (!(error instanceof MalformedAnswer || error instanceof BcsError)) throw error;
      return client.failure(
        `gave ${question.subject} in a form that this node cannot read: ${error.message}`,
      );
    }
  }

  #keep(question: Question, json: unknown): void {
    if (this.#known.has(question.name)) return;
    this.#known.set(question.name, { answer: question.read(json) });
    const entry: Entry = json === null && question.nullMayBePruned ? { json, offlineOnly: true } : { json };
    this.#parts.cache.write(question.name, entry);
  }
}
