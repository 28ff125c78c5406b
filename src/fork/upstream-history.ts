import type { ObjectState } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import type { ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { type Digest, isDigest } from '../types/digest.js';
import { changeKindOf, type Effects, type ObjectChange } from '../types/effects.js';
import type { SuiObject, Tombstone, Version } from '../types/object.js';
import { EMPTY_STATE, type StateReader } from '../types/state.js';
import { BeforeForkError } from '../types/upstream-error.js';
import type { Locator, Lookahead } from './lookahead.js';
import { type Answers, GONE } from './upstream/answers.js';
import type { Client } from './upstream/client.js';
import {
  checkpointNumberQuestion,
  checkpointQuestion,
  effectsQuestion,
  epochEndQuestion,
  lastEffectsQuestion,
  laterEventsQuestion,
  type RecordedCheckpoint,
  transactionQuestion,
} from './upstream/history-questions.js';
import type { ObjectQuestions } from './upstream/object-questions.js';
import { decodeRecordedEffects } from './upstream/recorded-effects.js';

export interface HistoryParts {
  readonly client: Client;
  readonly answers: Answers;
  readonly questions: ObjectQuestions;
  readonly lookahead: Lookahead;
  readonly pinned: RecordedCheckpoint;
}

interface VersionKey {
  readonly id: ObjectId;
  readonly version: Version;
}

/** `undefined` for a change that leaves no object. */
export function outputOf({ id, output }: ObjectChange, { lamportVersion }: Effects): VersionKey | undefined {
  if (output?.kind === 'PackageWrite') return { id, version: output.version };
  return output?.kind === 'ObjectWrite' ? { id, version: lamportVersion } : undefined;
}

function tombstoneOf(change: ObjectChange, effects: Effects): Tombstone | undefined {
  const kind = changeKindOf(change);
  if (kind !== 'deleted' && kind !== 'unwrappedThenDeleted' && kind !== 'wrapped') return undefined;
  const { lamportVersion: version, transactionDigest: previousTransaction } = effects;
  return { kind: kind === 'wrapped' ? kind : 'deleted', id: change.id, version, previousTransaction };
}

/** The upstream's chain up to the pinned checkpoint, in the ledger's terms. */
export class UpstreamHistory {
  readonly pinned: Checkpoint;

  readonly #parts: HistoryParts;
  /** Only a checkpoint tells which transaction has which number. */
  readonly #checkpoints = new Map<number, RecordedCheckpoint>();
  readonly #records = new Map<Digest, TransactionRecord>();
  readonly #tombstones = new Map<ObjectId, Tombstone | undefined>();

  constructor(parts: HistoryParts) {
    this.#parts = parts;
    this.pinned = parts.pinned.checkpoint;
    this.#checkpoints.set(this.pinned.sequenceNumber, parts.pinned);
  }

  /** `undefined` if the upstream has pruned it. */
  findCheckpoint(sequenceNumber: number): Checkpoint | undefined {
    if (!(sequenceNumber >= 0 && sequenceNumber <= this.pinned.sequenceNumber)) return undefined;
    const found =
      this.#checkpoints.get(sequenceNumber) ?? this.#parts.answers.ask(checkpointQuestion(sequenceNumber));
    if (found) this.#checkpoints.set(sequenceNumber, found);
    return found?.checkpoint;
  }

  checkpoint(sequenceNumber: number): Checkpoint {
    const found = this.findCheckpoint(sequenceNumber);
    if (found) return found;
    throw this.#parts.client.failure(`has pruned checkpoint ${sequenceNumber}`, 'gone');
  }

  expectCheckpoints(numbers: readonly number[]): void {
    const earlier = numbers.filter((each) => each >= 0 && each < this.pinned.sequenceNumber);
    this.#parts.lookahead.expect(...earlier.map(checkpointQuestion));
  }

  checkpointByDigest(digest: Digest): Checkpoint | undefined {
    if (digest === this.pinned.digest) return this.pinned;
    return this.findCheckpoint(
      (isDigest(digest) ? this.#parts.answers.ask(checkpointNumberQuestion(digest)) : -1) ?? -1,
    );
  }

  /** Among those that have been read. */
  checkpointHolding(sequence: number): Checkpoint | undefined {
    for (const { checkpoint } of this.#checkpoints.values())
      if (checkpoint.firstTransaction <= sequence && sequence < checkpoint.networkTotalTransactions)
        return checkpoint;
    return undefined;
  }

  epochEnd(epoch: number): Checkpoint {
    const { pinned } = this;
    return epoch === pinned.epoch
      ? pinned
      : this.checkpoint(this.#parts.answers.ask(epochEndQuestion(epoch)));
  }

  transaction(digest: Digest): TransactionRecord | undefined {
    const known = this.#records.get(digest);
    if (known || !isDigest(digest)) return known;
    const { answers, client } = this.#parts;
    const found = answers.ask(transactionQuestion(digest));
    if (!found || found.checkpoint > this.pinned.sequenceNumber) return undefined;
    const checkpoint = this.checkpoint(found.checkpoint);
    const place = this.#digestsIn(checkpoint).indexOf(digest);
    if (place < 0)
      throw client.failure(`puts ${digest} in checkpoint ${found.checkpoint}, which does not list it`);
    const { items, next } = found.events;
    const later =
      next === undefined ? [] : answers.askPages((cursor) => laterEventsQuestion(digest, cursor), next);
    const effects = decodeRecordedEffects(found.effects, (keys) => this.versions(keys));
    const writtenObjects = (): SuiObject[] =>
      this.versions(effects.changedObjects.flatMap((change) => outputOf(change, effects) ?? []));
    const record: TransactionRecord = {
      sequence: checkpoint.firstTransaction + place,
      transaction: found.transaction,
      effects,
      events: [...items, ...later],
      get written() {
        return writtenObjects();
      },
      // Sui's GraphQL service does not say.
      unchangedLoaded: [],
      failureDetail: undefined,
      executedAtMs: checkpoint.timestampMs,
    };
    this.#records.set(digest, record);
    return record;
  }

  /** Those from `from` up to `to`, which the checkpoint holds. */
  transactionsIn(
    checkpoint: Checkpoint,
    from = checkpoint.firstTransaction,
    to = checkpoint.networkTotalTransactions,
  ): TransactionRecord[] {
    const digests = this.#digestsIn(checkpoint).slice(
      from - checkpoint.firstTransaction,
      to - checkpoint.firstTransaction,
    );
    this.#parts.lookahead.expect(...digests.map(transactionQuestion));
    return digests.map((digest) => {
      const record = this.transaction(digest);
      if (record) return record;
      throw this.#parts.client.failure(`has pruned the transaction ${digest}`, 'gone');
    });
  }

  /** Versions that a transaction's effects name, and which therefore existed. */
  versions(keys: readonly VersionKey[]): SuiObject[] {
    const { answers, questions, client } = this.#parts;
    return answers
      .askAll(keys.map(({ id, version }) => questions.version(id, version)))
      .map((object, index) => {
        if (object) return object;
        throw client.failure(`has pruned version ${keys[index]?.version} of ${keys[index]?.id}`, 'gone');
      });
  }

  /** Of an object that is not live. Like a full node, an upstream that has forgotten the removal shows none. */
  tombstone(id: ObjectId): Tombstone | undefined {
    if (!this.#tombstones.has(id)) {
      const bytes = this.#parts.answers.askIfKept(lastEffectsQuestion('affectedObject', id));
      const effects = bytes === GONE || !bytes ? undefined : decodeRecordedEffects(bytes);
      const change = effects?.changedObjects.find((each) => each.id === id);
      this.#tombstones.set(id, effects && change && tombstoneOf(change, effects));
    }
    return this.#tombstones.get(id);
  }

  knownTombstone(id: ObjectId): Tombstone | undefined {
    return this.#tombstones.get(id);
  }

  /** The object's state at the fork, if it ever had one. */
  lastState(id: ObjectId): ObjectState | undefined {
    return this.#parts.answers.ask(this.#parts.questions.object(id)) ?? this.tombstone(id);
  }

  stateAt(checkpoint: number): StateReader {
    return this.#stateOf((id) => this.#parts.questions.object(id, checkpoint));
  }

  /**
   * In the middle of a checkpoint, that is the one before it with the earlier transactions' effects laid
   * over it. A bound on a child's version could not tell a later write from an earlier one.
   */
  stateAfter(transactionCount: number): StateReader {
    if (transactionCount === 0) return EMPTY_STATE;
    const { answers, questions } = this.#parts;
    for (const { checkpoint } of this.#checkpoints.values())
      if (checkpoint.networkTotalTransactions === transactionCount)
        return this.stateAt(checkpoint.sequenceNumber);
    const checkpoint = this.checkpointHolding(transactionCount);
    if (!checkpoint) {
      const subject = `The state after ${transactionCount} transactions`;
      throw new BeforeForkError(subject, this.pinned.sequenceNumber, 'Ask the upstream itself');
    }
    const earlier = this.#digestsIn(checkpoint).slice(0, transactionCount - checkpoint.firstTransaction);
    const changed = new Map<ObjectId, VersionKey | undefined>();
    for (const effects of answers
      .askAll(earlier.map(effectsQuestion))
      .map((bytes) => decodeRecordedEffects(bytes))) {
      for (const change of effects.changedObjects)
        if (changeKindOf(change) !== 'accumulator') changed.set(change.id, outputOf(change, effects));
    }
    const locate: Locator = (id) => {
      if (!changed.has(id)) return questions.object(id, checkpoint.sequenceNumber - 1);
      const key = changed.get(id);
      return key && questions.version(id, key.version);
    };
    const state = this.#stateOf(locate);
    return {
      ...state,
      getObject: (id) => {
        const key = changed.get(id);
        return key ? this.versions([key])[0] : state.getObject(id);
      },
    };
  }

  #stateOf(locate: Locator): StateReader {
    const { answers, lookahead } = this.#parts;
    return {
      getObject(id) {
        const found = locate(id);
        return lookahead.see(found && 'field' in found ? answers.ask(found) : found);
      },
      getTombstone: () => undefined,
      remote: {
        expect: (ids) => lookahead.expectObjects(ids, locate),
        lacksChild: (_parent, _id, isParentNew) => isParentNew,
        knownTombstone: () => undefined,
        recentHistoryOf: () => [],
      },
    };
  }

  #digestsIn({ sequenceNumber }: Checkpoint): readonly Digest[] {
    return this.#checkpoints.get(sequenceNumber)?.digests ?? [];
  }
}
