import { FieldError } from './limits.js';

/** Reads a format string piece by piece, and words what it could not read. */
export class Scanner {
  offset = 0;

  constructor(readonly text: string) {}

  get isDone(): boolean {
    return this.offset >= this.text.length;
  }

  /** Takes what a sticky pattern matches right here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.text)?.[0];
    if (text !== undefined) this.offset += text.length;
    return text;
  }

  skipSpace(): void {
    this.take(/\s*/y);
  }

  /** Like `take`, after any white space. */
  token(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.take(pattern);
  }

  accept(symbol: string): boolean {
    this.skipSpace();
    const isNext = this.text.startsWith(symbol, this.offset);
    if (isNext) this.offset += symbol.length;
    return isNext;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail(`'${symbol}'`);
  }

  /** Elements up to `close`, with an optional final comma. */
  list<Element>(close: string, read: () => Element): Element[] {
    const elements: Element[] = [];
    while (!this.accept(close)) {
      elements.push(read());
      if (this.accept(',')) continue;
      if (!this.accept(close)) this.fail(`one of ',', or '${close}'`);
      break;
    }
    return elements;
  }

  fail(expected: string): never {
    const offset = Buffer.byteLength(this.text.slice(0, this.offset));
    const actual = this.take(/\w+|./suy);
    const found = actual === undefined ? 'end-of-string' : `'${actual}' at byte offset ${offset}`;
    throw new FieldError(`Unexpected ${found}, expected ${expected}`);
  }
}
