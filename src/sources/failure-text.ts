// Our own words for a failure. Sui's, which its methods answer with, are in types/execution-error-text.ts.
import type { ExecutionError } from '../types/execution-error.js';
import { displayExecutionError } from '../types/execution-error-text.js';
import { printableLine } from '../types/printable.js';
import { describeCleverError } from '../vm/index.js';
import type { LocatedFailure, LocatedFrame } from './failure.js';

const MAX_FRAMES_SHOWN = 32;
const MAX_SOURCE_LENGTH = 200;

/** The names that Sui's status has, by which people search and tests match. */
function kindsOf(error: ExecutionError): string {
  if (!('error' in error)) return error.kind;
  return `${error.kind}: ${typeof error.error === 'string' ? error.error : error.error.kind}`;
}

export function causeOf({ error, message, clever, constant }: LocatedFailure): string {
  if (clever) return describeCleverError(clever);
  if (error.kind === 'MoveAbort') return `Aborted with code ${error.code}${constant ? ` (${constant})` : ''}`;
  // Sui's sentence for this kind lists what it might have been.
  const isVague = error.kind === 'MovePrimitiveRuntimeError' && message !== undefined;
  const sentence = isVague ? undefined : displayExecutionError(error).replace(/\.$/, '');
  return `${[sentence, message].filter(Boolean).join(': ')} (${kindsOf(error)})`;
}

function frameParts({ name, location, path, position }: LocatedFrame): string[] {
  if (!position) return [`at ${name} (no source, instruction ${location.instruction})`];
  const text = position.lineText.trim().replaceAll('\t', ' ');
  const shown = text.length > MAX_SOURCE_LENGTH ? `${text.slice(0, MAX_SOURCE_LENGTH)}…` : text;
  return [`at ${name} (${path}:${position.line}:${position.column})`, shown];
}

/** The place and the text of each frame; none if no frame has source. */
function shownFrames({ frames }: LocatedFailure): string[][] {
  if (!frames.some(({ position }) => position)) return [];
  const shown = frames.slice(0, MAX_FRAMES_SHOWN).map((frame) => frameParts(frame).map(printableLine));
  return frames.length > shown.length ? [...shown, [`and ${frames.length - shown.length} more`]] : shown;
}

/** To follow a failure's own line. It is laid out as a JavaScript stack, which terminals and editors link. */
export function stackText(failure: LocatedFailure): string {
  return shownFrames(failure)
    .map((parts) => `\n    ${parts.join('\n        ')}`)
    .join('');
}

export function stackLine(failure: LocatedFailure): string {
  return shownFrames(failure)
    .map((parts) => parts.join(' '))
    .join(' < ');
}
