import {
  byType,
  byTypeAndBalance,
  type Holder,
  type ObjectKey,
  PACKAGE_TYPE,
  type Scan,
} from '../ledger/object-index.js';
import { matchesTypePattern } from '../queries/objects.js';
import type { Address, ObjectId } from '../types/address.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import type { StructTag, TypeTag } from '../types/type-tag.js';
import { parseTypeTag } from '../types/type-tag-parser.js';
import { BeforeForkError } from '../types/upstream-error.js';
import type { Lookahead } from './lookahead.js';
import { ObjectList } from './object-list.js';
import { type Answers, GONE } from './upstream/answers.js';
import { memoryQuestion, unusedAddressQuestion } from './upstream/history-questions.js';
import type { ObjectQuestions } from './upstream/object-questions.js';
import type { Question } from './upstream/question.js';

const TYPE_FILTER = /^0x[0-9a-f]{64}(::\w+(::\w+(<[\w:,<> ]+>)?)?)?$/;

/** The objects of which a coin has one, made when its package was published or in the registry. */
const SINGLETON =
  /^0x0{63}2::(coin::(CoinMetadata|TreasuryCap|RegulatedCoinMetadata)|coin_registry::Currency)<.+>$/;

/** Whose objects a list holds: as part of a filter, and in words. */
interface Scope {
  readonly filter: string;
  readonly subject: string;
}

const EVERYONE: Scope = { filter: '', subject: 'the objects' };

function ownedBy(owner: Address): Scope {
  return { filter: `ownerKind:ADDRESS,owner:"${owner}"`, subject: `the objects of ${owner}` };
}

function heldBy(holder: Holder): Scope {
  return holder.startsWith('0x')
    ? { filter: `ownerKind:OBJECT,owner:"${holder}"`, subject: `the fields of ${holder}` }
    : { filter: `ownerKind:${holder.toUpperCase()}`, subject: `the ${holder} objects` };
}

/** The upstream's lists of live objects at the pinned checkpoint. */
export class UpstreamObjects {
  readonly #lists = new Map<string, ObjectList>();
  readonly #assumedEmpty = new Set<Address>();

  constructor(
    readonly answers: Answers,
    readonly questions: ObjectQuestions,
    readonly lookahead: Lookahead,
    private readonly findSingleton: (type: StructTag) => SuiObject[] | undefined,
  ) {}

  ownedBy(owner: Address, scan: Scan<ObjectId>): Iterable<SuiObject> {
    return this.#listOf(owner).byId(scan);
  }

  childrenOf(parent: ObjectId, scan: Scan<ObjectId>): Iterable<SuiObject> {
    return this.#list(heldBy(parent)).byId(scan);
  }

  /** Most owners fit one page, which then answers for every type, also when the upstream has let it go. */
  ownedByType(owner: Address, pattern: string, scan: Scan<ObjectKey>): Iterable<SuiObject> {
    return this.#ofType(ownedBy(owner), pattern, scan, this.#listOf(owner));
  }

  heldByType(holder: Holder, pattern: string, scan: Scan<ObjectKey>): Iterable<SuiObject> {
    const scope = heldBy(holder);
    return this.#ofType(scope, pattern, scan, holder.startsWith('0x') ? this.#list(scope) : undefined);
  }

  ofType(pattern: string, scan: Scan<ObjectKey>): Iterable<SuiObject> {
    const isUnlisted = SINGLETON.test(pattern) && !scan.after && !this.#list(EVERYONE, pattern).begin();
    const found = isUnlisted ? this.findSingleton(parseTypeTag(pattern) as StructTag) : undefined;
    return found ?? this.#ofType(EVERYONE, pattern, scan, undefined);
  }

  /** For a search that has other places to look. `type` may also name a package or a module. */
  firstOfType(type: string): SuiObject[] {
    const page = this.answers.askIfKept(this.firstPageOfType(type));
    return page === GONE ? [] : [...page.items];
  }

  firstPageOfType(type: string): ReturnType<ObjectQuestions['list']> {
    return this.questions.list(`the objects of type ${type}`, `type:${JSON.stringify(type)}`, undefined);
  }

  addressBalanceTypes(owner: Address): TypeTag[] {
    this.lookahead.expect(this.questions.balanceTypes(owner, undefined));
    this.#listOf(owner);
    if (this.#assumedEmpty.has(owner)) return [];
    return this.answers.askPages((cursor) => this.questions.balanceTypes(owner, cursor)).flat();
  }

  /** The list of a parent's children, as far as it has come. */
  fieldsOf(parent: ObjectId): ObjectList {
    return this.#list(heldBy(parent));
  }

  /** What `openOwner` and a balance ask first. */
  firstQuestionsOf(owner: Address): Question[] {
    return [this.#list(ownedBy(owner)).nextPage ?? [], this.questions.balanceTypes(owner, undefined)].flat();
  }

  /** False if the upstream no longer lists what the owner had. */
  openOwner(owner: Address): boolean {
    return this.#list(ownedBy(owner)).begin();
  }

  assumeEmpty(owner: Address): void {
    this.#assumedEmpty.add(owner);
    this.#list(ownedBy(owner)).assumeEmpty();
  }

  #listOf(owner: Address): ObjectList {
    if (!this.openOwner(owner) && this.#isUnused(owner)) this.assumeEmpty(owner);
    return this.#list(ownedBy(owner));
  }

  /** Tests make new keys long after the lists of their checkpoint have gone. */
  #isUnused(owner: Address): boolean {
    const [unused, since] = [unusedAddressQuestion(owner), memoryQuestion(owner)];
    this.lookahead.expect(since);
    if (this.answers.askIfKept(unused) !== true) return false;
    const first = this.answers.askIfKept(since);
    return first !== GONE && first <= this.questions.pinned;
  }

  *#ofType(
    scope: Scope,
    pattern: string,
    scan: Scan<ObjectKey>,
    all: ObjectList | undefined,
  ): Generator<SuiObject> {
    const type = pattern.replace(/(::|<)$/, '');
    if (!all && (pattern === '' || pattern === PACKAGE_TYPE)) {
      const subject = `A list of all ${pattern === '' ? 'objects' : 'packages'}`;
      throw new BeforeForkError(subject, this.questions.pinned, 'Name a type or an ID');
    }
    if (pattern !== '' && !TYPE_FILTER.test(type)) return;
    const list = all && (pattern === '' || !all.nextPage) ? all : this.#list(scope, type);
    for (const object of list.inOrder(scan)) {
      if (matchesTypePattern((object as MoveObject).type, pattern)) yield object;
      // Sui takes a generic type's bare name for all its instances, and a pattern does not.
      else if (list !== all) return;
    }
  }

  #list(scope: Scope, type?: string): ObjectList {
    const filter = [scope.filter, type && `type:${JSON.stringify(type)}`].filter(Boolean).join();
    let list = this.#lists.get(filter);
    if (!list) {
      const subject = type ? `${scope.subject} of type ${type}` : scope.subject;
      const order = scope === EVERYONE ? byType : byTypeAndBalance;
      list = new ObjectList({ answers: this.answers, questions: this.questions, subject, filter, order });
      this.#lists.set(filter, list);
    }
    return list;
  }
}
