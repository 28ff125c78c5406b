// Help for mistakes to which Sui's answer is an empty page or a bare refusal. It goes to the log, or into `data`.
import type { LedgerReader } from '../../src/ledger/reader.js';
import type { ChainNode } from '../../src/node/node.js';
import { findModule } from '../../src/queries/abi.js';
import {
  adviceOnCoinType,
  adviceOnCurrency,
  adviceOnModule,
  adviceOnPath,
  adviceOnType,
  orNearest,
} from '../../src/queries/advice.js';
import { nearestName } from '../../src/types/nearest-name.js';
import { parseStructTag, TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { ResolutionError } from '../resolver/resolution-error.js';
import { RpcError, wireError } from './errors.js';
import type { EventFilterInput, ObjectFilterInput, TransactionFilterInput } from './filters.js';
import { addressOf } from './params.js';

type Advice = string | undefined;

function hasEvent(ledger: LedgerReader, index: 'emitter' | 'typePrefix', key: string): boolean {
  const [event] = ledger.scanEvents({ index, key });
  return event !== undefined;
}

function onEventModule(
  ledger: LedgerReader,
  name: string,
  input: { package: string; module: string },
): Advice {
  const key = `${addressOf(input.package)}::${input.module}`;
  const isByCall = name === 'MoveModule';
  if (hasEvent(ledger, isByCall ? 'emitter' : 'typePrefix', key)) return undefined;
  if (!hasEvent(ledger, isByCall ? 'typePrefix' : 'emitter', key))
    return adviceOnModule(ledger, addressOf(input.package), input.module);
  return `MoveModule is the module that a transaction called, and MoveEventModule the one that defines an event's type; only the other matches here`;
}

export function onEventFilter(ledger: LedgerReader, filter: EventFilterInput): Advice {
  const [name = '', value] = Object.entries(filter)[0] ?? [];
  if (Array.isArray(value)) return value.map((each) => onEventFilter(ledger, each)).find(Boolean);
  if ('MoveEventType' in filter) return adviceOnType(ledger, parseStructTag(filter.MoveEventType));
  if ('Package' in filter) return adviceOnModule(ledger, addressOf(filter.Package));
  return name === 'MoveModule' || name === 'MoveEventModule' ? onEventModule(ledger, name, value) : undefined;
}

export function onTransactionFilter(ledger: LedgerReader, filter: TransactionFilterInput): Advice {
  if (!('MoveFunction' in filter)) return undefined;
  const { package: id, module, function: name } = filter.MoveFunction;
  const functions = module ? findModule(ledger, addressOf(id), module)?.functionsByName : undefined;
  if (!functions) return adviceOnModule(ledger, addressOf(id), module ?? undefined);
  if (!name || functions.has(name)) return undefined;
  return `the module has no function ${name}${orNearest(name, functions.keys())}`;
}

function onObjectFilter(ledger: LedgerReader, filter: ObjectFilterInput): Advice {
  if ('StructType' in filter) return adviceOnType(ledger, parseStructTag(filter.StructType), true);
  if ('Package' in filter) return adviceOnModule(ledger, addressOf(filter.Package));
  if ('MoveModule' in filter)
    return adviceOnModule(ledger, addressOf(filter.MoveModule.package), filter.MoveModule.module);
  const parts = 'MatchAll' in filter ? filter.MatchAll : 'MatchAny' in filter ? filter.MatchAny : [];
  return parts.map((each) => onObjectFilter(ledger, each)).find(Boolean);
}

type Adviser = (params: never, ledger: LedgerReader) => Advice;

const onCoinType: Adviser = ({ coin_type }: { coin_type?: string }, ledger) =>
  coin_type && adviceOnCoinType(ledger, parseStructTag(coin_type));
const onCurrency: Adviser = ({ coin_type }: { coin_type: string }, ledger) =>
  adviceOnCurrency(ledger, parseStructTag(coin_type));

const ON_NOTHING: Readonly<Record<string, Adviser>> = {
  suix_queryEvents: ({ query }: { query: EventFilterInput }, ledger) => onEventFilter(ledger, query),
  suix_queryTransactionBlocks: ({ query }: { query: { filter?: TransactionFilterInput | null } }, ledger) =>
    query.filter ? onTransactionFilter(ledger, query.filter) : undefined,
  suix_getOwnedObjects: ({ query }: { query?: { filter?: ObjectFilterInput | null } }, ledger) =>
    query?.filter ? onObjectFilter(ledger, query.filter) : undefined,
  suix_getCoins: onCoinType,
  suix_getBalance: onCoinType,
  suix_getCoinMetadata: onCurrency,
  suix_getCurrency: onCurrency,
};

export function findsNothing(method: string, advice: Advice): Advice {
  return advice && `${method} finds nothing: ${advice}`;
}

function isNothing(result: unknown): boolean {
  const { data, totalBalance } = (result ?? { data: [] }) as { data?: unknown[]; totalBalance?: string };
  return data?.length === 0 || totalBalance === '0';
}

/** Why a call that succeeded found nothing, if there is a reason besides the chain. */
export function hintOnResult(ledger: LedgerReader, method: string, params: object, result: unknown): Advice {
  const adviser = ON_NOTHING[method];
  const advice = adviser && isNothing(result) ? adviser(params as never, ledger) : undefined;
  return findsNothing(method, advice);
}

/** Adds the ID of the package that a type names without its address. */
export function withPackageId(node: ChainNode, error: unknown): unknown {
  const cause = error instanceof Error ? (error.cause ?? error) : undefined;
  const advice = cause instanceof TypeSyntaxError && cause.path && adviceOnPath(node, cause.path);
  const wire = advice && wireError(error);
  if (!wire) return error;
  if (error instanceof ResolutionError)
    return new ResolutionError(`${error.message}. ${advice}`, error.place);
  return new RpcError(wire.code, wire.message, wire.data ? `${wire.data}. ${advice}` : advice);
}

/** The prefix is what people get wrong most, so the rest of the name decides. */
export function hintOnUnknownMethod(method: string, methods: readonly string[]): string {
  const bare = (name: string): string => name.replace(/^[a-z]+_/, '');
  const nearest = nearestName(bare(method), methods.map(bare));
  const known = methods.find((name) => bare(name) === nearest);
  return known ? `Did you mean ${known}?` : 'rpc.discover lists the methods';
}
