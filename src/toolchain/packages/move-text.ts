import type { Sources } from './sources.js';

const COMMENT_OR_STRING_START = /\/\/|\/\*|"/g;
const BLOCK_COMMENT_MARK = /\/\*|\*\//g;
const STRING_END = /(?:[^"\\]|\\[\s\S])*"?/y;

/** Matches `module pkg::name`, and `module name` inside a legacy `address pkg { … }` block. */
export const MODULE_DECLARATION = /\baddress\s+(\w+)\s*\{|\bmodule\s+(?:(\w+)\s*::\s*)?(\w+)\s*[{;]/g;

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}

/** Blanks comments and strings, keeping every offset, so that patterns match only code. */
export function codeOf(source: string): string {
  let code = '';
  for (;;) {
    COMMENT_OR_STRING_START.lastIndex = code.length;
    const start = COMMENT_OR_STRING_START.exec(source);
    if (!start) return code + source.slice(code.length);
    const end = endOf(start[0], source, COMMENT_OR_STRING_START.lastIndex);
    code += source.slice(code.length, start.index) + blank(source.slice(start.index, end));
  }
}

function endOf(opening: string, source: string, from: number): number {
  if (opening === '//') {
    const lineEnd = source.indexOf('\n', from);
    return lineEnd < 0 ? source.length : lineEnd;
  }
  if (opening === '"') {
    STRING_END.lastIndex = from;
    STRING_END.test(source);
    return STRING_END.lastIndex;
  }
  BLOCK_COMMENT_MARK.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const mark = BLOCK_COMMENT_MARK.exec(source);
    if (!mark) return source.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return BLOCK_COMMENT_MARK.lastIndex;
}

/** The named addresses under which the sources declare modules. */
export function declaredAddressNames(sources: Sources): Set<string> {
  const names = new Set<string>();
  for (const source of Object.values(sources)) {
    for (const [, blockAddress, moduleAddress] of codeOf(source).matchAll(MODULE_DECLARATION)) {
      const name = blockAddress ?? moduleAddress;
      if (name) names.add(name);
    }
  }
  return names;
}

export function identifiersOf(source: string): Set<string> {
  return new Set(codeOf(source).match(/\w+/g));
}

/** Whether any source has a path that starts at the named address. */
export function usesAddress(sources: Sources, addressName: string): boolean {
  const path = new RegExp(`(?<![\\w:])${addressName}\\s*::`);
  return Object.values(sources).some((source) => path.test(source) && path.test(codeOf(source)));
}
