import type { MoveLocation } from '../types/execution-error.js';
import { formatExecutionError } from '../types/execution-error-text.js';
import type { LocatedFailure, LocatedFrame } from './failure.js';
import { causeOf, stackText } from './failure-text.js';

/** A place in a Move file. Lines and columns start at 1. */
export interface TraceSource {
  /** The name in the package's manifest. */
  readonly package: string;
  /** Inside that package. */
  readonly file: string;
  /** Where the file lay when it was compiled. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** The whole line. */
  readonly text: string;
  /** A few lines on either side. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface TraceFrame {
  readonly package: string;
  readonly module: string;
  readonly function: string | null;
  readonly instruction: number;
  /** `null` for code that we did not compile. */
  readonly source: TraceSource | null;
  /** The macro that was running, if `source` is the call of one. */
  readonly macro: { readonly name: string; readonly source: TraceSource } | null;
  /** The name of the abort code, in the frame that gave it. */
  readonly constant: string | null;
}

export interface TraceFailure {
  /** As the effects have it. */
  readonly error: string;
  /** The cause in words, where the error leaves it out. */
  readonly message: string | null;
  /** The cause and the call stack as the node's log has them. */
  readonly text: string;
  readonly command: number | null;
  readonly location: TraceFrame | null;
  readonly abortCode: string | null;
  /** The name and value of the constant that was aborted with. */
  readonly constant: { readonly name: string; readonly value: string | null } | null;
  /** In the innermost function. */
  readonly line: number | null;
  /** Innermost call first. */
  readonly callStack: readonly TraceFrame[];
}

const LINES_AROUND = 3;
/** A stack can repeat one very long line a thousand times. */
const MAX_LINE_LENGTH = 500;

function renderSource({ position, path }: LocatedFrame): TraceSource | null {
  if (!position || path === undefined) return null;
  const { file, line, column } = position;
  const lines = file.text.replace(/\r?\n$/, '').split(/\r?\n/, line + LINES_AROUND);
  const cut = (text: string): string => text.slice(0, MAX_LINE_LENGTH);
  return {
    package: file.package,
    file: file.path,
    path,
    line,
    column,
    text: cut(position.lineText),
    before: lines.slice(Math.max(0, line - 1 - LINES_AROUND), line - 1).map(cut),
    after: lines.slice(line).map(cut),
  };
}

function placeOf({
  package: id,
  module,
  functionName,
  instruction,
}: MoveLocation): Omit<TraceFrame, 'source' | 'macro' | 'constant'> {
  return { package: id, module, function: functionName ?? null, instruction };
}

function renderCallStack(frames: readonly LocatedFrame[]): TraceFrame[] {
  return frames.flatMap((frame, index) => {
    if (frame.isMacro) return [];
    const inner = frames[index - 1];
    const macro = inner?.isMacro ? { name: inner.name, source: renderSource(inner) as TraceSource } : null;
    return {
      ...placeOf(frame.location),
      source: renderSource(frame),
      macro,
      constant: frame.constant ?? null,
    };
  });
}

export function renderFailure(failure: LocatedFailure): TraceFailure {
  const { error, command, message, clever, constant } = failure;
  const callStack = renderCallStack(failure.frames);
  const [innermost] = callStack;
  const location = 'location' in error ? error.location : undefined;
  const abortCode = error.kind === 'MoveAbort' ? String(error.code) : null;
  const value = clever ? (clever.constant?.rendered ?? null) : abortCode;
  return {
    error: formatExecutionError(failure, 'debug'),
    message: message ?? null,
    text: causeOf(failure) + stackText(failure),
    command: command ?? null,
    location: location
      ? { source: null, macro: null, constant: null, ...innermost, ...placeOf(location) }
      : null,
    abortCode,
    constant: constant ? { name: constant, value } : null,
    line: clever?.line ?? innermost?.source?.line ?? null,
    callStack,
  };
}
