import { cleverErrorOf } from '../../../src/queries/abi.js';
import { toBase64 } from '../../../src/types/bytes.js';
import type { Failure } from '../../../src/types/effects.js';
import type { MoveLocation } from '../../../src/types/execution-error.js';
import { displayExecutionError } from '../../../src/types/execution-error-text.js';
import type { CleverError } from '../../../src/vm/index.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import { packagesOf, type Scoped } from '../scope.js';
import { type ModuleSource, moduleSource } from '../sources.js';

type FailureSource = Failure & Scoped;

const ORDINAL_SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };

function ordinal(place: number): string {
  return `${place}${ORDINAL_SUFFIXES[new Intl.PluralRules('en', { type: 'ordinal' }).select(place)] ?? 'th'}`;
}

function cleverOf({ scope, error }: FailureSource): CleverError | undefined {
  return cleverErrorOf(packagesOf(scope), error);
}

function constantText(clever: CleverError | undefined): string | undefined {
  return clever?.constant && (clever.constant.rendered ?? toBase64(clever.constant.bytes));
}

function locationOf({ error }: FailureSource): MoveLocation | undefined {
  return error.kind === 'MoveAbort' || error.kind === 'MovePrimitiveRuntimeError'
    ? error.location
    : undefined;
}

function moduleOf(source: FailureSource): ModuleSource | undefined {
  const location = locationOf(source);
  return location && moduleSource(source.scope, location.package, location.module);
}

function describe(source: FailureSource): string {
  const { error } = source;
  if (error.kind !== 'MoveAbort') return displayExecutionError(error);
  const { location, code } = error;
  const place = `from '${[location.package, location.module, location.functionName].filter(Boolean).join('::')}'`;
  const clever = cleverOf(source);
  if (!clever) return `${place} (instruction ${location.instruction}), abort code: ${code}`;
  const abort = clever.errorCode === undefined ? 'abort' : `abort(code = ${clever.errorCode})`;
  const line = `${place} (line ${clever.line})`;
  if (clever.constant) return `${line}, ${abort} '${clever.constant.name}': ${constantText(clever)}`;
  return clever.errorCode === undefined ? line : `${line} ${abort}`;
}

const executionError: Resolvers<FailureSource> = {
  message: (source) =>
    source.command === undefined
      ? displayExecutionError(source.error)
      : `Error in ${ordinal(source.command + 1)} command, ${describe(source)}`,
  abortCode: (source) =>
    source.error.kind === 'MoveAbort' ? (cleverOf(source)?.errorCode ?? source.error.code) : undefined,
  sourceLineNumber: (source) => cleverOf(source)?.line,
  identifier: (source) => cleverOf(source)?.constant?.name,
  constant: (source) => constantText(cleverOf(source)),
  instructionOffset: (source) => locationOf(source)?.instruction,
  module: moduleOf,

  function(source) {
    const name = locationOf(source)?.functionName;
    return name === undefined ? undefined : { module: moduleOf(source), name };
  },
};

export const executionErrorTypes: ResolverTable = { ExecutionError: executionError };
