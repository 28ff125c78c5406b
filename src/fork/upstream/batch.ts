import type { Digest } from '../../types/digest.js';
import { UpstreamError } from '../../types/upstream-error.js';
import { type Client, PassingFailure, type Reply, type ReplyError, requestBody } from './client.js';
import { member, type Question, type SharedField } from './question.js';

// Sui's service takes 5,000 bytes, 300 nodes, and 21 fields that page through a store.
const MAX_BYTES = 5000;
const MAX_WEIGHT = 16;

const PASSING_CODES = ['INTERNAL_SERVER_ERROR', 'REQUEST_TIMEOUT'];
const NO_LONGER_KEPT = /outside consistent range|pruned|available range/i;

export interface Pin {
  readonly sequenceNumber: number;
  readonly digest: Digest;
}

/** The JSON of an answer, or why there is none. */
export type Result = { readonly json: unknown } | UpstreamError;

interface Field {
  readonly shared: SharedField | undefined;
  readonly questions: Question[];
}

function fieldsOf(questions: readonly Question[]): Field[] {
  const fields = new Map<string, Field>();
  for (const question of questions) {
    const shared = typeof question.field === 'string' ? undefined : question.field.shared;
    const key = shared ? JSON.stringify(shared) : question.name;
    const field = fields.get(key) ?? { shared, questions: [] };
    field.questions.push(question);
    fields.set(key, field);
  }
  return [...fields.values()];
}

function fieldText({ shared, questions }: Field): string {
  const texts = questions.map(({ field }) => (typeof field === 'string' ? field : field.key));
  if (!shared) return texts.join();
  return `${shared.name}(keys:[${[...texts, shared.witness?.key ?? []].flat().join()}])${shared.selection}`;
}

/** Everything is asked under the pinned checkpoint, so nothing that the upstream did later can show. */
function selectionOf(pin: Pin, fields: readonly Field[]): string {
  const texts = fields.map((field, index) => `f${index}:${fieldText(field)}`);
  return `checkpoint(sequenceNumber:${pin.sequenceNumber}){digest query{${texts.join(' ')}}}`;
}

function fits(pin: Pin, questions: readonly Question[]): boolean {
  const fields = fieldsOf(questions);
  if (fields.reduce((sum, field) => sum + (field.questions[0]?.weight ?? 1), 0) > MAX_WEIGHT) return false;
  return Buffer.byteLength(requestBody(`{${selectionOf(pin, fields)}}`)) <= MAX_BYTES;
}

/** Splits the questions, in their order, into requests that are within Sui's limits. */
export function packQuestions(pin: Pin, questions: readonly Question[]): Question[][] {
  const batches: Question[][] = [];
  for (const question of questions) {
    const last = batches.at(-1);
    if (last && fits(pin, [...last, question])) last.push(question);
    else batches.push([question]);
  }
  return batches;
}

export function isGone({ message, code }: ReplyError): boolean {
  return NO_LONGER_KEPT.test(message) || code === 'FEATURE_UNAVAILABLE';
}

/** A service behind a load balancer may be asked at a replica that lags. */
export function isPassing(error: ReplyError): boolean {
  return !isGone(error) && (PASSING_CODES.includes(error.code ?? '') || /in the future/.test(error.message));
}

class Batch {
  readonly #fields: readonly Field[];

  constructor(
    readonly client: Client,
    readonly pin: Pin,
    questions: readonly Question[],
    readonly isNeeded: (question: Question) => boolean,
  ) {
    this.#fields = fieldsOf(questions);
  }

  /** A question is left out if another's error took its answer along. */
  send(deadline: number): Promise<Map<Question, Result>> {
    return this.client.query(selectionOf(this.pin, this.#fields), deadline, (reply) => this.#read(reply));
  }

  #fieldOf({ path }: ReplyError): Field | undefined {
    return this.#fields.find((_, index) => path[2] === `f${index}`);
  }

  #read({ data, errors }: Reply): Map<Question, Result> {
    const results = new Map<Question, Result>();
    for (const error of errors) {
      const field = this.#fieldOf(error);
      if (isPassing(error) && (field?.questions.some(this.isNeeded) ?? true))
        throw new PassingFailure(`answered: ${error.message}`);
      for (const question of (field ? [field] : this.#fields).flatMap(({ questions }) => questions))
        results.set(question, this.#refusal(question, error));
    }
    const answers = member(data, 'checkpoint', 'query');
    if (errors.length > 0 && answers === undefined) return results;
    this.#checkPin(member(data, 'checkpoint', 'digest'));
    for (const [index, field] of this.#fields.entries()) {
      if (field.questions.some((question) => results.has(question))) continue;
      const json = (answers as Record<string, unknown> | undefined)?.[`f${index}`];
      for (const [place, question] of field.questions.entries())
        results.set(question, this.#resultOf(field, json, place));
    }
    return results;
  }

  #checkPin(digest: unknown): void {
    const { sequenceNumber } = this.pin;
    if (digest === undefined)
      throw new PassingFailure(
        `no longer has checkpoint ${sequenceNumber}: it has pruned it, or lags`,
        'gone',
      );
    if (digest === this.pin.digest) return;
    throw this.client.failure(
      `now has another checkpoint ${sequenceNumber} than was forked: it has been reset`,
    );
  }

  #resultOf({ shared, questions }: Field, json: unknown, place: number): Result {
    const count = questions.length + (shared?.witness ? 1 : 0);
    if (shared ? !Array.isArray(json) || json.length !== count : json === undefined)
      return this.client.failure(`left ${questions[place]?.subject} out of its answer`);
    if (!shared) return { json };
    const answers = json as unknown[];
    const isHollow = (answer: unknown): boolean => member(answer, 'objectBcs') === undefined;
    if (!shared.witness || !isHollow(answers[place]) || !isHollow(answers.at(-1)))
      return { json: answers[place] };
    return this.client.failure(`cannot give ${questions[place]?.subject}: ${shared.witness.lack}`, 'gone');
  }

  #refusal({ subject }: Question, error: ReplyError): UpstreamError {
    if (!isGone(error)) return this.client.failure(`refused to give ${subject}: ${error.message}`);
    return this.client.failure(
      `no longer keeps ${subject} as of checkpoint ${this.pin.sequenceNumber} (${error.message}). Sui keeps lists by owner or type for about an hour: fork a later checkpoint, or name objects by ID`,
      'gone',
    );
  }
}

/** Gives every question a result, and never rejects for the upstream's sake. */
export async function askBatch(
  client: Client,
  pin: Pin,
  questions: readonly Question[],
  { deadline, isNeeded }: { deadline: number; isNeeded: (question: Question) => boolean },
): Promise<Map<Question, Result>> {
  const results = new Map<Question, Result>();
  try {
    for (let left = questions; left.length > 0; left = left.filter((question) => !results.has(question))) {
      if (!fits(pin, left))
        throw client.failure(`takes no query as long as that for ${left[0]?.subject.slice(0, 200)}`);
      for (const entry of await new Batch(client, pin, left, isNeeded).send(deadline)) results.set(...entry);
    }
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    for (const question of questions) if (!results.has(question)) results.set(question, error);
  }
  return results;
}
