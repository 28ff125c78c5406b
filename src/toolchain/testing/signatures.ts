import { blank, codeOf } from '../packages/move-text.js';

const FUNCTION_OPENING = /(\bmacro\s+(?:\w+\s*(?:\(\w+\))?\s+)*?)?(?<!\buse\s+)\bfun\s+[^{;]*\{/g;
const BRACE = /[{}]/g;
const SHORTEST_BODY = 'abort 0';

function closingBrace(code: string, from: number): number {
  BRACE.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const brace = BRACE.exec(code);
    if (!brace) return code.length;
    depth += brace[0] === '{' ? 1 : -1;
  }
  return BRACE.lastIndex - 1;
}

/**
 * The source with all that its users are compiled against, and with no function's body but those of macros. Lines
 * and offsets stay, so what points into the result points into the source.
 */
export function signaturesOf(source: string): string {
  const code = codeOf(source);
  let result = '';
  FUNCTION_OPENING.lastIndex = 0;
  for (let opening = FUNCTION_OPENING.exec(code); opening; opening = FUNCTION_OPENING.exec(code)) {
    const start = FUNCTION_OPENING.lastIndex;
    const end = closingBrace(code, start);
    FUNCTION_OPENING.lastIndex = end;
    if (opening[1]) continue;
    const emptied = blank(source.slice(start, end));
    const body = emptied.replace(' '.repeat(SHORTEST_BODY.length), SHORTEST_BODY);
    if (body !== emptied) result += source.slice(result.length, start) + body;
  }
  return result + source.slice(result.length);
}
