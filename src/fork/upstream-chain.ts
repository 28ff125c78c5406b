import { masked } from '../execution/coin-reservations.js';
import { currencyId } from '../queries/currency.js';
import { displayId } from '../queries/display/index.js';
import { isSystemPackage, type ObjectId } from '../types/address.js';
import type { MoveEvent } from '../types/event.js';
import { frameworkType } from '../types/framework-types.js';
import type { SuiObject } from '../types/object.js';
import { canonicalType, type StructTag, typesEqual } from '../types/type-tag.js';
import { type AttemptParts, Attempts } from './attempts.js';
import { Lookahead } from './lookahead.js';
import type { PinnedChain } from './pin.js';
import { Answers } from './upstream/answers.js';
import type { Client } from './upstream/client.js';
import { lastEffectsQuestion, lastEventQuestion } from './upstream/history-questions.js';
import { ObjectQuestions } from './upstream/object-questions.js';
import type { Page, Question } from './upstream/question.js';
import { UpstreamHistory } from './upstream-history.js';
import { UpstreamObjects } from './upstream-objects.js';

/** A network as it was at one checkpoint, read synchronously and fetched on demand. */
export class UpstreamChain {
  readonly answers: Answers;
  readonly questions: ObjectQuestions;
  readonly lookahead: Lookahead;
  readonly objects: UpstreamObjects;
  readonly history: UpstreamHistory;

  constructor(
    readonly client: Client,
    { chain, pinned, cache, offline }: PinnedChain,
  ) {
    const answers = new Answers({ client, pin: pinned.checkpoint, cache, offline });
    const questions = new ObjectQuestions(pinned.checkpoint.sequenceNumber);
    const lookahead = new Lookahead(answers, (id) => questions.object(id), {
      ofType: (type) => [questions.object(displayId(type)), ...this.legacyDisplayQuestions(type)],
      // The ID may stand for an address balance, or have been deleted.
      ofAbsent: (id) => [questions.object(masked(id, chain)), lastEffectsQuestion('affectedObject', id)],
    });
    this.answers = answers;
    this.questions = questions;
    this.lookahead = lookahead;
    this.objects = new UpstreamObjects(answers, questions, lookahead, (type) => this.#findSingleton(type));
    this.history = new UpstreamHistory({ client, answers, questions, lookahead, pinned });
  }

  /** Without a chain of its own to undo, for a reader that writes nothing. */
  attempts(
    chain: Pick<AttemptParts, 'step' | 'clock'> = {
      step: (change) => change(),
      clock: { heldWallTime: undefined },
    },
  ): Attempts {
    return new Attempts({ client: this.client, answers: this.answers, lookahead: this.lookahead, ...chain });
  }

  legacyDisplayQuestions(type: StructTag): [Question<MoveEvent | undefined>, Question<Page<SuiObject>>] {
    const named = (name: string): string => canonicalType(frameworkType('display', name, type));
    return [
      lastEventQuestion('type', named('VersionUpdated')),
      this.objects.firstPageOfType(named('Display')),
    ];
  }

  /** What the transaction that published a package wrote, as it was then. Empty if the upstream has pruned it. */
  publishedWith(packageId: ObjectId): readonly SuiObject[] {
    const published = isSystemPackage(packageId)
      ? undefined
      : this.answers.ask(this.questions.object(packageId));
    return (published && this.history.transaction(published.previousTransaction)?.written) ?? [];
  }

  /** Finds a coin's metadata or treasury without a list. `undefined` if there is no telling. */
  #findSingleton(type: StructTag): SuiObject[] | undefined {
    const [coinType] = type.typeArguments;
    if (coinType?.kind !== 'struct') return undefined;
    const published = this.publishedWith(coinType.address);
    if (published.length === 0) return undefined;
    const isWanted = (object: SuiObject | undefined): object is SuiObject =>
      object?.kind === 'move' && typesEqual(object.type, type);
    const ids = [...published.filter(isWanted).map(({ id }) => id), currencyId(coinType)];
    return this.answers.askAll(ids.map((id) => this.questions.object(id))).filter(isWanted);
  }
}
