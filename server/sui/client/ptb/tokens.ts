import type { Span } from './diagnostics.js';

export type TokenKind =
  | 'command'
  | 'flag'
  | 'identifier'
  | 'number'
  | 'string'
  | 'symbol'
  /** The word after `--publish` or `--upgrade`, whatever it holds. */
  | 'path'
  /** Nothing is read after one of these. */
  | 'unfinished string'
  | 'input'
  | 'end';

export interface Token extends Span {
  readonly kind: TokenKind;
  /** Without its dashes or quotes. Escapes in a string stay as they were typed, as in Sui's CLI. */
  readonly text: string;
}

/** The first that matches wins. A lone leading zero is a number of its own. */
const PATTERNS: readonly [TokenKind, RegExp][] = [
  ['command', /--([\w-]+)/y],
  ['flag', /-([A-Za-z\d])/y],
  ['identifier', /([A-Za-z_][\w-]*)/y],
  ['number', /(0x[\da-fA-F_]+|0(?!x)|[1-9][\d_]*)/y],
  ['string', /"((?:[^"\\]|\\.)*)"/sy],
  ['string', /'((?:[^'\\]|\\.)*)'/sy],
  ['symbol', /(::|[,[\]()<>@./])/y],
  ['unfinished string', /["'](.*)/sy],
  ['input', /(0x|.)/suy],
];

export function isLast({ kind }: Token): boolean {
  return kind === 'end' || kind === 'input' || kind === 'unfinished string';
}

function tokenAt(word: string, index: number, offset: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = index;
    const text = pattern.exec(word)?.[1];
    if (text !== undefined) return { kind, text, start: offset + index, end: offset + pattern.lastIndex };
  }
  throw new Error('The last pattern matches any character');
}

/** No token reaches from one word of the shell into the next. The last token is one that `isLast`. */
export function tokenize(words: readonly string[]): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const word of words) {
    const before = tokens.at(-1);
    if (before?.kind === 'command' && ['publish', 'upgrade'].includes(before.text)) {
      tokens.push({ kind: 'path', text: word, start: offset, end: offset + word.length });
    } else {
      for (let index = 0; index < word.length; index++) {
        if (/\s/.test(word.charAt(index))) continue;
        const token = tokenAt(word, index, offset);
        tokens.push(token);
        if (isLast(token)) return tokens;
        index = token.end - offset - 1;
      }
    }
    offset += word.length + 1;
  }
  return [...tokens, { kind: 'end', text: '', start: offset - 1, end: offset - 1 }];
}

export function describeToken({ kind, text }: Token): string {
  switch (kind) {
    case 'end':
      return 'end of input';
    case 'symbol':
      return `'${text}'`;
    case 'command':
    case 'flag':
      return `${kind} '${kind === 'flag' ? '-' : '--'}${text}'`;
    case 'identifier':
    case 'number':
      return `${kind === 'number' && text.startsWith('0x') ? 'hexadecimal ' : ''}${kind} '${text}'`;
    default:
      return `${kind} ${JSON.stringify(kind === 'unfinished string' ? `${text}...` : text)}`;
  }
}
