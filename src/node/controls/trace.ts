import { executeTransaction } from '../../execution/index.js';
import type { TransactionRecord } from '../../ledger/records.js';
import { locateFailure, type Ran } from '../../sources/failure.js';
import { renderFailure, type TraceFailure } from '../../sources/failure-json.js';
import { MOVE_STDLIB, SUI_FRAMEWORK } from '../../types/address.js';
import { asBuffer } from '../../types/bytes.js';
import type { EpochContext } from '../../types/epoch.js';
import type { DecodedValue } from '../../types/layout.js';
import { TransactionRejected } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import { isStruct, shortType } from '../../types/type-tag.js';
import { type CallTrace, INTERNAL_UNITS_PER_GAS_UNIT, type TracedValue, Tracer } from '../../vm/index.js';
import { ControlError } from '../control-error.js';

type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

export interface TraceValue {
  /** With `&` or `&mut` for a reference. */
  readonly type: string;
  /** Left out once the trace is full. */
  readonly value?: Json;
}

export interface TraceCall {
  readonly package: string;
  readonly module: string;
  readonly function: string;
  readonly isNative: boolean;
  readonly typeArguments: readonly string[];
  readonly arguments: readonly TraceValue[];
  /** `null` if the call failed. */
  readonly results: readonly TraceValue[] | null;
  /** In units of computation, with the calls that it made. */
  readonly gasUsed: number;
  readonly calls: readonly TraceCall[];
}

export interface TransactionTrace {
  readonly digest: string;
  readonly status: 'success' | 'failure';
  /** The Move calls that the commands made, in order. */
  readonly calls: readonly TraceCall[];
  readonly failure: TraceFailure | null;
  /** What `std::debug` printed. */
  readonly output: readonly string[];
  /** Whether calls, values or output were left out to bound the trace's size. */
  readonly truncated: boolean;
}

/** Plain JSON: strings, IDs and options lose their wrapping structs. */
function toJson(value: DecodedValue): Json {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return [...value];
  if (Array.isArray(value)) return value.map(toJson);
  const { type, variant, fields } = value;
  const [inner] = fields.values();
  if (type.address === MOVE_STDLIB && type.name === 'String')
    return asBuffer(inner as Uint8Array).toString('utf8');
  if (isStruct(type, MOVE_STDLIB, 'option', 'Option'))
    return (toJson(inner as DecodedValue) as Json[])[0] ?? null;
  if (type.address === SUI_FRAMEWORK && type.module === 'object') return toJson(inner as DecodedValue);
  const rendered = Object.fromEntries([...fields].map(([name, field]) => [name, toJson(field)]));
  return variant ? { variant: variant.name, fields: rendered } : rendered;
}

function renderValue({ type, reference, value }: TracedValue): TraceValue {
  const prefix = reference === 'mutable' ? '&mut ' : reference ? '&' : '';
  return { type: prefix + shortType(type), ...(value !== undefined && { value: toJson(value) }) };
}

function renderCall(call: CallTrace): TraceCall {
  return {
    package: call.package,
    module: call.module,
    function: call.function,
    isNative: call.isNative,
    typeArguments: call.typeArguments.map(shortType),
    arguments: call.arguments.map(renderValue),
    results: call.results?.map(renderValue) ?? null,
    gasUsed: call.gasUsed / INTERNAL_UNITS_PER_GAS_UNIT,
    calls: call.calls.map(renderCall),
  };
}

/** `state` and `epoch` are those that the transaction ran in. */
export function traceTransaction(
  state: StateReader,
  epoch: () => EpochContext,
  record: TransactionRecord,
): TransactionTrace {
  const { transaction } = record;
  if (transaction.data.kind.kind !== 'ProgrammableTransaction') {
    throw new ControlError(`${transaction.digest} is a system transaction, which cannot be traced`);
  }
  const tracer = new Tracer();
  const error = record.effects.failure?.error;
  const congested = error && 'congestedObjects' in error ? error.congestedObjects : undefined;
  let { failureDetail } = record;
  try {
    // A fork also traces its network's transactions, which passed the signing checks of their own time.
    const options = { trace: tracer, congested, simulate: true, mockGas: false };
    const outcome = executeTransaction(state, epoch(), transaction, options);
    const again = outcome.effects.failure?.error;
    // A network records no call stack.
    if (again?.kind === error?.kind) failureDetail ??= outcome.failureDetail;
    if (state.remote && again?.kind !== error?.kind && error?.kind !== 'InsufficientFundsForWithdraw')
      throw new ControlError(
        `${transaction.digest} ends otherwise here than it did, so a trace would mislead; sui-mock-node replay shows how`,
      );
  } catch (thrown) {
    // A withdrawal that lost a race was accepted on an earlier balance, and ran no command.
    if (!(thrown instanceof TransactionRejected && error?.kind === 'InsufficientFundsForWithdraw'))
      throw thrown;
  }
  return describeTrace(state, tracer, { transaction, effects: record.effects, failureDetail });
}

export function describeTrace(state: StateReader, tracer: Tracer, record: Ran): TransactionTrace {
  const failure = locateFailure(state, record);
  return {
    digest: record.transaction.digest,
    status: record.effects.failure ? 'failure' : 'success',
    calls: tracer.calls.map(renderCall),
    failure: failure ? renderFailure(failure) : null,
    output: tracer.output,
    truncated: tracer.truncated,
  };
}
