import type { ObjectId } from '../types/address.js';
import { SUI_FRAMEWORK } from '../types/address.js';
import { toBase64 } from '../types/bytes.js';
import type { Digest } from '../types/digest.js';
import { changeKindOf } from '../types/effects.js';
import type { ObjectRef, Owner, Version } from '../types/object.js';
import type { Remnants } from '../types/state.js';
import { inputObjectId, programOf } from '../types/transaction.js';
import { canonicalType, isStruct, type StructTag } from '../types/type-tag.js';
import type { BTree } from './btree.js';
import type { TransactionRecord } from './records.js';

// Data directories hold these keys and values, so they are part of the stored format.

type Facts = BTree<string, string>;

const FOR_ONE_EPOCH = ['ended', 'received'] as const;

/** Sorted by epoch, so that those of past epochs are one range. */
function inEpoch(kind: 'ran' | (typeof FOR_ONE_EPOCH)[number], epoch: number, subject = ''): string {
  return `${kind} ${String(epoch).padStart(16, '0')} ${subject}`;
}

function consensusStartOf(owner: Owner): Version | undefined {
  if (owner.kind === 'shared') return owner.initialSharedVersion;
  return owner.kind === 'consensusAddress' ? owner.startVersion : undefined;
}

/** Whether only the memory of its digest refuses it a second time, since it used up no owned object. */
function canRunAgain({ transaction: { data }, effects }: TransactionRecord): boolean {
  if (data.kind.kind !== 'ProgrammableTransaction') return false;
  if (data.gas.payment.length === 0 && data.expiration.kind === 'None') return false;
  const named = new Set([
    ...data.gas.payment.map(({ id }) => id),
    ...data.kind.inputs.filter(({ kind }) => kind !== 'Receiving').map(inputObjectId),
  ]);
  return !effects.changedObjects.some(({ id, input }) => input?.owner.kind === 'address' && named.has(id));
}

function noteObjectChanges(facts: Facts, { transaction, effects }: TransactionRecord): void {
  const { epoch, lamportVersion } = effects;
  const inputs = programOf(transaction.data.kind)?.inputs ?? [];
  const received = inputs.filter(({ kind }) => kind === 'Receiving').map(inputObjectId);
  for (const change of effects.changedObjects) {
    const { id, input, output } = change;
    const kind = changeKindOf(change);
    if (kind === 'wrapped') facts.set(`wrapped ${id}`, '');
    else if (kind === 'unwrapped' || kind === 'unwrappedThenDeleted') facts.delete(`wrapped ${id}`);
    if (!input) continue;
    if (received.includes(id)) facts.set(inEpoch('received', epoch, `${id} ${input.version}`), '');
    const start = consensusStartOf(input.owner);
    const goesOn = output?.kind === 'ObjectWrite' && consensusStartOf(output.owner) === start;
    if (start !== undefined && !goesOn)
      facts.set(inEpoch('ended', epoch, `${id} ${start}`), `${lamportVersion} ${transaction.digest}`);
  }
}

function notePublished(facts: Facts, { written }: TransactionRecord, checkpoint: number): void {
  const packages = written.filter(({ kind }) => kind === 'package');
  if (packages.length === 0) return;
  for (const { id, version } of packages) facts.set(`package ${id} ${version}`, String(checkpoint));
  for (const object of written) {
    if (object.kind !== 'move' || object.type.address !== SUI_FRAMEWORK) continue;
    const [coinType] = object.type.typeArguments;
    const isOwn = coinType?.kind === 'struct' && packages.some(({ id }) => id === coinType.address);
    if (isOwn) facts.setIfNotPresent(`published ${canonicalType(object.type)}`, object.id);
  }
}

/** Adds what later transactions and reads need of one that is being pruned. */
export function noteRemnants(facts: Facts, record: TransactionRecord, checkpoint: number): void {
  if (canRunAgain(record)) facts.set(inEpoch('ran', record.effects.epoch, record.transaction.digest), '');
  noteObjectChanges(facts, record);
  notePublished(facts, record, checkpoint);
  for (const { type, contents } of record.events) {
    if (isStruct(type, SUI_FRAMEWORK, 'display', 'VersionUpdated'))
      facts.set(`display ${canonicalType(type)}`, toBase64(contents));
  }
}

/** A transaction is valid for two epochs at most, and a race for an input ends with its epoch. */
export function forgetRemnantsBefore(facts: Facts, epoch: number): void {
  facts.deleteRange(inEpoch('ran', 0), inEpoch('ran', epoch - 1), false);
  for (const kind of FOR_ONE_EPOCH) facts.deleteRange(inEpoch(kind, 0), inEpoch(kind, epoch), false);
}

export class StoredRemnants implements Remnants {
  constructor(readonly facts: Facts) {}

  hasRun(digest: Digest, epoch: number): boolean {
    return [epoch, epoch - 1].some((each) => this.facts.has(inEpoch('ran', each, digest)));
  }

  endOf(id: ObjectId, startVersion: Version, epoch: number): ReturnType<Remnants['endOf']> {
    const [version, digest] =
      this.facts.get(inEpoch('ended', epoch, `${id} ${startVersion}`))?.split(' ') ?? [];
    return version && digest ? { version: BigInt(version), previousTransaction: digest } : undefined;
  }

  wasReceived({ id, version }: ObjectRef, epoch: number): boolean {
    return this.facts.has(inEpoch('received', epoch, `${id} ${version}`));
  }

  isWrapped(id: ObjectId): boolean {
    return this.facts.has(`wrapped ${id}`);
  }

  displayEvent(type: StructTag): Uint8Array | undefined {
    const contents = this.facts.get(`display ${canonicalType(type)}`);
    return contents === undefined ? undefined : Buffer.from(contents, 'base64');
  }

  publishedObject(type: StructTag): ObjectId | undefined {
    return this.facts.get(`published ${canonicalType(type)}`);
  }

  checkpointOfPackage({ id, version }: ObjectRef): number | undefined {
    const checkpoint = this.facts.get(`package ${id} ${version}`);
    return checkpoint === undefined ? undefined : Number(checkpoint);
  }
}
