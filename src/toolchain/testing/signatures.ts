import { blank, codeOf } from '../packages/move-text.js';

const FUNCTION_OPENING = /(\bmacro\s+(?:\w+\s*(?:\(\w+\))?\s+)*?)?\bfun\s+[^{;]*\{/g;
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

/** Replaces what lies between the braces of each function that is no macro. `code` is `codeOf(source)`. */
export function replaceBodies(source: string, code: string, replace: (body: string) => string): string {
  let result = '';
  let copiedUpTo = 0;
  FUNCTION_OPENING.lastIndex = 0;
  for (let opening = FUNCTION_OPENING.exec(code); opening; opening = FUNCTION_OPENING.exec(code)) {
    const start = FUNCTION_OPENING.lastIndex;
    const end = closingBrace(code, start);
    FUNCTION_OPENING.lastIndex = end;
    if (opening[1]) continue;
    result += source.slice(copiedUpTo, start) + replace(source.slice(start, end));
    copiedUpTo = end;
  }
  return result + source.slice(copiedUpTo);
}

/** All that other files are compiled against. Lines and offsets stay, so what points into it points into the source. */
export function signaturesOf(source: string, code: string = codeOf(source)): string {
  return replaceBodies(source, code, (body) => {
    const stub = blank(body).replace(' '.repeat(SHORTEST_BODY.length), SHORTEST_BODY);
    return stub.includes(SHORTEST_BODY) ? stub : body;
  });
}
