import { isDeepStrictEqual } from 'node:util';
import type { EventFilter, TransactionFilter } from '../../src/ledger/filters.js';
import type { LedgerReader } from '../../src/ledger/reader.js';
import { matchesTypePattern, typePatterns } from '../../src/queries/objects.js';
import type { MoveObject } from '../../src/types/object.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { parseStructTag } from '../../src/types/type-tag-parser.js';
import { invalidRequest } from './errors.js';
import { REQUEST_LIMITS } from './limits.js';
import { addressOf, digestOf, parsing, positionOf, type U64Input, u64Of } from './params.js';
import { streamedJson } from './render/event.js';

/** An object with exactly one of these members, as its schema has checked. */
type OneOf<Forms> = { [Name in keyof Forms]: Pick<Forms, Name> }[keyof Forms];
type Tagged<Forms> = { [Name in keyof Forms]: [Name, Forms[Name]] }[keyof Forms];

interface ModuleInput {
  package: string;
  module: string;
}

interface ObjectForms {
  MatchAll: ObjectFilterInput[];
  MatchAny: ObjectFilterInput[];
  MatchNone: ObjectFilterInput[];
  Package: string;
  MoveModule: ModuleInput;
  StructType: string;
  AddressOwner: string;
  ObjectOwner: string;
  ObjectId: string;
  ObjectIds: string[];
  Version: U64Input;
}

interface EventForms {
  All: EventFilterInput[];
  Any: EventFilterInput[];
  And: EventFilterInput[];
  Or: EventFilterInput[];
  Sender: string;
  Transaction: string;
  Package: string;
  MoveModule: ModuleInput;
  MoveEventType: string;
  MoveEventModule: ModuleInput;
  MoveEventField: { path: string; value: unknown };
  TimeRange: { startTime: U64Input; endTime: U64Input };
}

interface TransactionForms {
  All: TransactionFilterInput[];
  Any: TransactionFilterInput[];
  And: TransactionFilterInput[];
  Or: TransactionFilterInput[];
  Checkpoint: U64Input;
  MoveFunction: { package: string; module?: string | null; function?: string | null };
  InputObject: string;
  ChangedObject: string;
  AffectedObject: string;
  FromAddress: string;
  ToAddress: string;
  FromAndToAddress: { from: string; to: string };
  FromOrToAddress: { addr: string };
  TransactionKind: string;
  TransactionKindIn: string[];
}

export type ObjectFilterInput = OneOf<ObjectForms>;
export type EventFilterInput = OneOf<EventForms>;
export type TransactionFilterInput = OneOf<TransactionForms>;

function tagged<Forms>(filter: object): Tagged<Forms> {
  return Object.entries(filter)[0] as Tagged<Forms>;
}

/** Every item is tested against every condition, so their number is bounded. */
export function withinFilterSize<Filter extends object>(filter: Filter): Filter {
  const sizeOf = (part: unknown): number => {
    const [name, members] = Object.entries(part as object)[0] ?? [];
    return name === 'ObjectIds' || !Array.isArray(members)
      ? 1
      : members.reduce((sum: number, member) => sum + (typeof member === 'object' ? sizeOf(member) : 1), 1);
  };
  if (sizeOf(filter) <= REQUEST_LIMITS.filterSize) return filter;
  throw invalidRequest(`A filter may have at most ${REQUEST_LIMITS.filterSize} conditions`);
}

function moduleKey(input: ModuleInput): string {
  return `${addressOf(input.package)}::${input.module}`;
}

/** Index patterns that cover every object the filter can match; `undefined` if it leaves the type open. */
export function objectTypePatterns(filter: ObjectFilterInput): string[] | undefined {
  const [name, value] = tagged<ObjectForms>(filter);
  if (name === 'Package') return [`${addressOf(value)}::`];
  if (name === 'MoveModule') return [`${moduleKey(value)}::`];
  if (name === 'StructType') return typePatterns(parsing(parseStructTag, value));
  return name === 'MatchAll' ? value.map(objectTypePatterns).find(Boolean) : undefined;
}

export function objectTest(filter: ObjectFilterInput): (object: MoveObject) => boolean {
  const [name, value] = tagged<ObjectForms>(filter);
  switch (name) {
    case 'MatchAll':
    case 'MatchAny':
    case 'MatchNone': {
      const tests = value.map(objectTest);
      if (name === 'MatchAll') return (object) => tests.every((test) => test(object));
      return (object) => tests.some((test) => test(object)) === (name === 'MatchAny');
    }
    case 'AddressOwner':
    case 'ObjectOwner': {
      const wanted = { kind: name === 'AddressOwner' ? 'address' : 'object', address: addressOf(value) };
      return ({ owner }) =>
        owner.kind === wanted.kind && 'address' in owner && owner.address === wanted.address;
    }
    case 'ObjectId':
    case 'ObjectIds': {
      const ids = new Set([value].flat().map(addressOf));
      return ({ id }) => ids.has(id);
    }
    case 'Version': {
      const wanted = u64Of(value);
      return ({ version }) => version === wanted;
    }
    default: {
      const patterns = objectTypePatterns(filter) ?? [];
      return ({ type }) => patterns.some((pattern) => matchesTypePattern(type, pattern));
    }
  }
}

/** Follows a JSON pointer (RFC 6901). */
function pointedAt(root: unknown, pointer: string): unknown {
  const [head, ...steps] = pointer.split('/');
  let value = head === '' ? root : undefined;
  for (const step of steps) {
    const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
    const has =
      typeof value === 'object' && value !== null && Object.prototype.propertyIsEnumerable.call(value, key);
    value = has ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value;
}

export function eventFilter(ledger: LedgerReader, filter: EventFilterInput): EventFilter {
  const [name, value] = tagged<EventForms>(filter);
  switch (name) {
    case 'All':
    case 'And':
      return { all: value.map((each) => eventFilter(ledger, each)) };
    case 'Any':
    case 'Or':
      return { any: value.map((each) => eventFilter(ledger, each)) };
    case 'Sender':
      return { index: 'sender', key: addressOf(value) };
    case 'Package':
      return { index: 'emitter', key: addressOf(value) };
    case 'MoveModule':
      return { index: 'emitter', key: moduleKey(value) };
    case 'MoveEventModule':
      return { index: 'typePrefix', key: moduleKey(value) };
    case 'MoveEventType':
      return { index: 'type', key: canonicalType(parsing(parseStructTag, value)) };
    case 'MoveEventField':
      return {
        test: ({ event }) =>
          isDeepStrictEqual(pointedAt(streamedJson(ledger, event), value.path), value.value),
      };
    case 'Transaction': {
      const digest = digestOf(value);
      return { test: ({ record }) => record.transaction.digest === digest };
    }
    case 'TimeRange': {
      const [start, end] = [positionOf(value.startTime), positionOf(value.endTime)];
      return {
        test: ({ record }) => ledger.timestampOf(record) >= start && ledger.timestampOf(record) < end,
      };
    }
  }
}

export function transactionFilter(ledger: LedgerReader, filter: TransactionFilterInput): TransactionFilter {
  const [name, value] = tagged<TransactionForms>(filter);
  const from = (address: string): TransactionFilter => ({ index: 'sender', key: addressOf(address) });
  const to = (address: string): TransactionFilter => ({ index: 'recipient', key: addressOf(address) });
  switch (name) {
    case 'All':
    case 'And':
      return { all: value.map((each) => transactionFilter(ledger, each)) };
    case 'Any':
    case 'Or':
      return { any: value.map((each) => transactionFilter(ledger, each)) };
    case 'FromAddress':
      return from(value);
    case 'ToAddress':
      return to(value);
    case 'FromAndToAddress':
      return { all: [from(value.from), to(value.to)] };
    case 'FromOrToAddress':
      return { any: [from(value.addr), to(value.addr)] };
    case 'InputObject':
      return { index: 'inputObject', key: addressOf(value) };
    case 'ChangedObject':
      return { index: 'writtenObject', key: addressOf(value) };
    case 'AffectedObject':
      return { index: 'affectedObject', key: addressOf(value) };
    case 'TransactionKind':
    case 'TransactionKindIn':
      return {
        any: [value]
          .flat()
          .map((kind) => ({ index: 'kind', key: kind === 'SystemTransaction' ? 'System' : kind })),
      };
    case 'MoveFunction': {
      const parts = [addressOf(value.package), value.module ?? undefined, value.function ?? undefined];
      if (parts[1] === undefined && parts[2] !== undefined)
        throw moveFunctionError('Cannot supply function without supplying module');
      return { index: 'call', key: parts.filter((part) => part !== undefined).join('::') };
    }
    case 'Checkpoint': {
      const wanted = positionOf(value);
      // A transaction that is in no checkpoint yet will be in the next.
      return {
        test: (record) =>
          (ledger.checkpointOf(record)?.sequenceNumber ?? ledger.checkpoints.length) === wanted,
      };
    }
  }
}

export function moveFunctionError(reason: string): Error {
  return invalidRequest(
    `Error checking transaction input objects: Query transactions with move function input error: ${reason}`,
  );
}

export function unsupportedQuery(what: string): Error {
  return invalidRequest(`Error checking transaction input objects: Feature is not supported: ${what}`);
}
