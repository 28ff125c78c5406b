import { type ObjectId, parseAddress } from '../types/address.js';
import { visitType } from '../types/commands.js';
import { isDigest } from '../types/digest.js';
import type { SuiObject } from '../types/object.js';
import type { StructTag } from '../types/type-tag.js';
import type { Answers, Miss } from './upstream/answers.js';
import { transactionQuestion } from './upstream/history-questions.js';
import type { Question } from './upstream/question.js';

/** How one view of the chain gets an object: it has it, knows of none, or has to ask. */
export type Locator = (id: ObjectId) => SuiObject | undefined | Question<SuiObject | undefined>;

/** What a client's read of an object goes on to ask. */
export interface FollowUps {
  ofType(type: StructTag): readonly Question[];
  ofAbsent(id: ObjectId): readonly Question[];
}

const MAX_MENTIONS = 2048;
const MENTION = /\b(0x[0-9a-fA-F]{1,64}|[1-9A-HJ-NP-Za-km-z]{43,44})\b/g;

function wordsIn(request: unknown): string[] {
  const words = new Set<string>();
  const left = [request];
  while (left.length > 0 && words.size < MAX_MENTIONS) {
    const value = left.pop();
    if (typeof value === 'string') for (const [word] of value.matchAll(MENTION)) words.add(word);
    else if (typeof value === 'object' && value && !ArrayBuffer.isView(value))
      for (const inner of Object.values(value)) left.push(inner);
  }
  return [...words].slice(0, MAX_MENTIONS);
}

/** The packages that are loaded to use the object. */
function packagesBehind(object: SuiObject): ObjectId[] {
  if (object.kind === 'package')
    return [
      ...object.typeOrigins.map((origin) => origin.package),
      ...[...object.linkage.values()].map(({ id }) => id),
    ];
  const ids: ObjectId[] = [];
  visitType(object.type, (type) => type.kind === 'struct' && ids.push(type.address));
  return ids;
}

/**
 * Guesses what a run that has missed will ask for next, so that it comes in the same request. A wrong
 * guess costs bytes, and never changes an answer.
 */
export class Lookahead {
  /** That of the view which the run is reading, if it is not the present. */
  #locate: Locator | undefined;
  #expectedIds: ObjectId[] = [];
  #expected: Question[] = [];
  #seen = new Set<SuiObject>();

  constructor(
    private readonly answers: Answers,
    /** That of the present state. */
    public locate: Locator,
    private readonly followUps: FollowUps,
  ) {}

  beginRun(): void {
    this.#locate = undefined;
    this.#expectedIds = [];
    this.#expected = [];
    this.#seen = new Set();
  }

  expectObjects(ids: readonly ObjectId[], locate?: Locator): void {
    this.#locate = locate;
    this.#expectedIds.push(...ids);
  }

  expect(...questions: readonly Question[]): void {
    this.#expected.push(...questions);
  }

  see<Found extends SuiObject | undefined>(object: Found): Found {
    if (object) this.#seen.add(object);
    return object;
  }

  /** `request` is searched for IDs and digests, which is how every call that names many gets a batch. */
  guess(misses: readonly Miss[], request: unknown): Question[] {
    const words = wordsIn(request);
    const ids = words.flatMap((word) => (word.startsWith('0x') && parseAddress(word)) || []);
    const named = ids.map((id) => this.#find(id));
    const objects = [...this.#seen, ...named.filter((each) => each !== undefined && 'kind' in each)];
    const types = objects.flatMap((object) => (object.kind === 'move' ? [object.type] : []));
    // A run that missed one of a family is going through all of them.
    const families: Question[][] = [
      named.filter((each) => each !== undefined && 'field' in each),
      this.#closure(objects.flatMap(packagesBehind)),
      types.flatMap((type) => this.followUps.ofType(type)),
      ids.filter((_, index) => !named[index]).flatMap((id) => this.followUps.ofAbsent(id)),
      words.filter(isDigest).map(transactionQuestion),
    ];
    const missed = new Set(misses.map(({ question }) => question.name));
    return [
      ...this.#closure(this.#expectedIds),
      ...this.#expected,
      ...families.filter((family) => family.some(({ name }) => missed.has(name))).flat(),
    ];
  }

  #find(id: ObjectId): ReturnType<Locator> {
    const found = (this.#locate ?? this.locate)(id);
    const known = found && 'field' in found ? this.answers.peek(found) : undefined;
    return known ? known.answer : found;
  }

  /** What is still unknown of these objects and the packages behind them. */
  #closure(roots: readonly ObjectId[]): Question[] {
    const ids = new Set(roots);
    const unknown: Question[] = [];
    for (const id of ids) {
      const found = this.#find(id);
      if (found && 'field' in found) unknown.push(found);
      else if (found) for (const behind of packagesBehind(found)) ids.add(behind);
    }
    return unknown;
  }
}
