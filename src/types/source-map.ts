import type { Address } from './address.js';

/** A file of Move source, as the compiler was given it. */
export interface SourceFile {
  /** The name in its package's manifest. The framework's are `MoveStdlib`, `Sui` and `SuiSystem`. */
  readonly package: string;
  /** Inside its package, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** `text.slice(start, end)` of the file that the module lists at index `file`. */
export type SourceRange = readonly [file: number, start: number, end: number];

export interface FunctionSourceMap {
  /** The whole definition. */
  readonly range: SourceRange;
  readonly nameRange: SourceRange;
  readonly parameters: readonly string[];
  /**
   * By rising bytecode offset. An entry also holds for the instructions up to the next. What a macro expands to
   * lies in the macro's file, and its arguments in the caller's. Empty for a native.
   */
  readonly code: readonly (readonly [offset: number, ...range: SourceRange])[];
}

export interface ModuleSourceMap {
  /** As compiled, so 0x0 for a package that is yet to be published. */
  readonly address: Address;
  /** The name by which its source gives the address, unless that is a number. */
  readonly addressName: string | undefined;
  readonly name: string;
  /** Keys of `SourceMaps.files`. The first is the module's own. */
  readonly files: readonly string[];
  /** In the order of the module's function definitions. */
  readonly functions: readonly FunctionSourceMap[];
  /** The index in the constant pool of each named constant. Equal constants share one. */
  readonly constants: Readonly<Record<string, number>>;
}

/** Where compiled modules came from. It is plain data, and survives JSON. */
export interface SourceMaps {
  readonly modules: readonly ModuleSourceMap[];
  /** By `package/path`: every file that `modules` point into. */
  readonly files: Readonly<Record<string, SourceFile>>;
}

/** A range, as people count: lines and columns start at 1. */
export interface SourcePosition {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
  /** The whole of the range's first line, without its line break. */
  readonly lineText: string;
  /** The range's own text. */
  readonly text: string;
}

export function rangeAt({ code }: FunctionSourceMap, offset: number): SourceRange | undefined {
  const entry = code.findLast(([start]) => start <= offset);
  return entry && [entry[1], entry[2], entry[3]];
}

export function positionOf(
  { files }: Pick<SourceMaps, 'files'>,
  module: ModuleSourceMap,
  [fileIndex, start, end]: SourceRange,
): SourcePosition {
  const file = files[module.files[fileIndex] as string] as SourceFile;
  const { text } = file;
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  for (; lineEnd >= 0 && lineEnd < start; lineEnd = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = lineEnd + 1;
  }
  const lineText = text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd).replace(/\r$/, '');
  return { file, line, column: start - lineStart + 1, lineText, text: text.slice(start, end) };
}
