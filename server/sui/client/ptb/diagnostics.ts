import { nearestName } from '../../../../src/types/nearest-name.js';

/** A stretch of the program's text, which is its words with one character between them. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A mistake in a program. The messages are those of Sui's CLI, which scripts may match. */
export class PtbError extends Error {
  override readonly name = 'PtbError';

  constructor(
    readonly span: Span,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function suggestion(given: string, names: Iterable<string>, prefix = ''): string | undefined {
  const nearest = nearestName(given, names);
  return nearest && `Did you mean '${prefix}${nearest}'?`;
}

/** Quotes the command that a mistake is in, and marks the place. */
export function describeError(words: readonly string[], { span, message, help }: PtbError): string {
  const text = words
    .map((word, index) => (index === 0 ? word : `${word.startsWith('--') ? '\n' : ' '}${word}`))
    .join('');
  const linesBefore = text.slice(0, span.start).split('\n');
  const column = (linesBefore.at(-1) as string).length;
  const line = text.split('\n')[linesBefore.length - 1] as string;
  const mark = '^'.repeat(Math.max(1, Math.min(span.end - span.start, line.length - column)));
  return [
    `  ${line}`,
    `  ${' '.repeat(column)}${mark} ${message}`,
    ...(help ? [`  help: ${help}`] : []),
    '',
  ].join('\n');
}
