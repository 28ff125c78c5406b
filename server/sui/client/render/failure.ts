import { toBase64 } from '../../../../src/types/bytes.js';
import type { Failure } from '../../../../src/types/effects.js';
import { formatExecutionError } from '../../../../src/types/execution-error-text.js';
import type { Proto } from '../../../proto/messages.js';

function constantText({ value }: Proto.CleverError): string {
  if (value.oneofKind === 'raw') return `'${toBase64(value.raw)}'`;
  const text = value.oneofKind === 'rendered' ? value.rendered : '';
  return /^(\d+|true|false|0x[0-9a-f]{64})$/.test(text) ? text : `'${text}'`;
}

/** Why a transaction failed, in the words of Sui's CLI, which tests match. */
export function failureText(failure: Failure, clever: Proto.CleverError | undefined): string {
  const { error, command } = failure;
  if (error.kind !== 'MoveAbort' || command === undefined) return formatExecutionError(failure, 'debug');
  const { location, code } = error;
  // Sui's ordinals go by the last digit alone, so it says "11st" too.
  const ordinal = `${command + 1}${['st', 'nd', 'rd'][command % 10] ?? 'th'}`;
  const place = `${ordinal} command aborted within function '${location.package}::${location.module}::${location.functionName}'`;
  if (!clever) return `${place} at instruction ${location.instruction} with code ${code}`;
  const line = `${place} at line ${clever.lineNumber}`;
  if (clever.constantName === undefined) return line;
  const errorCode = clever.errorCode === undefined ? '' : `error code ${clever.errorCode} --`;
  return `${line}. Aborted with ${errorCode}'${clever.constantName}' -- ${constantText(clever)}`;
}
