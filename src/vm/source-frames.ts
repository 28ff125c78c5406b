import { shortAddress } from '../types/address.js';
import type { MoveLocation } from '../types/execution-error.js';
import {
  type FunctionSourceMap,
  type ModuleSourceMap,
  positionOf,
  rangeAt,
  type SourceMaps,
  type SourcePosition,
  type SourceRange,
} from '../types/source-map.js';
import { constantValue } from './bytecode/constants.js';
import type { CompiledModule, Constant } from './bytecode/module.js';
import { decodeCleverError } from './clever-error.js';

/** A module, and where it came from. */
export interface MappedModule {
  readonly compiled: CompiledModule;
  readonly sourceMap: ModuleSourceMap;
  readonly files: SourceMaps['files'];
}

export interface SourceFrame {
  /** The frame of the VM, which a macro shares with the function that it was expanded in. */
  readonly location: MoveLocation;
  /** `package::module::function`, or `name!` for a macro. */
  readonly name: string;
  readonly isMacro: boolean;
  /** Unknown for a module without source. */
  readonly position: SourcePosition | undefined;
  /** The name of the abort code, in the frame that gave it. */
  readonly constant: string | undefined;
}

/** By convention. It tells an abort code from other constants of the same value. */
const ERROR_NAME = /^E[A-Z_]/;
const MACRO_DEFINITION = /\bmacro\s+fun\s+`?(\w+)/g;
const MACRO_CALL = /\b(?!assert!)(\w+)!\s*(?:<[^;{}]*?>\s*)?\(/g;
const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\]|\\.)*"/g;
const PARENTHESES: Readonly<Record<string, number>> = { '(': 1, ')': -1 };

function only<Item>(candidates: Item[]): Item | undefined {
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function moduleLabel({
  addressName,
  address,
  name,
}: Pick<ModuleSourceMap, 'addressName' | 'address' | 'name'>): string {
  return `${addressName ?? shortAddress(address)}::${name}`;
}

function contains([outerFile, outerStart, outerEnd]: SourceRange, [file, start, end]: SourceRange): boolean {
  return file === outerFile && start >= outerStart && end <= outerEnd;
}

function textOf({ files, sourceMap }: MappedModule, file: number): string {
  return files[sourceMap.files[file] as string]?.text ?? '';
}

interface MacroCall {
  readonly name: string;
  /** Of `name!`. */
  readonly range: SourceRange;
  /** Just after its arguments. */
  readonly end: number;
}

/** In the order in which they begin. */
function macroCallsIn(text: string, [file, from, to]: SourceRange): MacroCall[] {
  const code = text.slice(from, to).replace(COMMENT_OR_STRING, (each) => ' '.repeat(each.length));
  return Array.from(code.matchAll(MACRO_CALL), ({ 0: opening, 1: name = '', index }) => {
    let end = index + opening.length;
    for (let depth = 1; depth > 0 && end < code.length; end++) depth += PARENTHESES[code.charAt(end)] ?? 0;
    return { name, range: [file, from + index, from + index + name.length + 1], end: from + end };
  });
}

/**
 * A source map does not say where a macro was called. A clever abort gives the line. Otherwise the function's own
 * code before the macro's is an argument of the call, or else the call lies between that and the next. Where that
 * leaves a choice, the function's name stands in.
 */
function macroCallSite(
  module: MappedModule,
  { range, nameRange, code }: FunctionSourceMap,
  instruction: number,
  macro: string,
  cleverLine: number | undefined,
): SourceRange {
  const calls = macroCallsIn(textOf(module, range[0]), range);
  const own = code.filter(([, ...each]) => contains(range, each));
  const before = own.findLast(([offset]) => offset <= instruction)?.[2] ?? range[1];
  const after = own.find(([offset, , start]) => offset > instruction && start > before)?.[2] ?? range[2];
  const around = calls.filter((call) => call.range[1] <= before && before < call.end).reverse();
  const between = calls.filter((call) => before < call.range[1] && call.range[1] <= after);
  const isOnLine = (call: MacroCall): boolean =>
    positionOf(module, module.sourceMap, call.range).line === cleverLine;
  const isNamed = ({ name }: MacroCall): boolean => name === macro;
  const call =
    (cleverLine === undefined ? undefined : [...around, ...between, ...calls].find(isOnLine)) ??
    around.find(isNamed) ??
    (around.length === 0 ? only(between) : undefined) ??
    only(between.filter(isNamed)) ??
    around[0];
  return call?.range ?? nameRange;
}

function namesOfCode({ compiled, sourceMap }: MappedModule, code: bigint): string[] {
  return Object.entries(sourceMap.constants).flatMap(([name, index]) => {
    const constant = compiled.constants[index] as Constant;
    return constant.type.kind === 'u64' && constantValue(constant) === code ? [name] : [];
  });
}

/** The one error constant of the module that has this value. */
export function errorNameOf(module: MappedModule, code: bigint): string | undefined {
  return only(namesOfCode(module, code).filter((name) => ERROR_NAME.test(name)));
}

/** Gives no name rather than a wrong one: many constants may have the code's value. */
function constantIn(
  module: MappedModule,
  location: MoveLocation,
  code: bigint,
  isInnermost: boolean,
): string | undefined {
  const map = module.sourceMap.functions[location.function] as FunctionSourceMap;
  if (map.code.length === 0) return errorNameOf(module, code);
  const names = namesOfCode(module, code);
  // An abort takes its code from the instruction before it. A call may pass one among its arguments.
  const [file, start, end] = rangeAt(map, location.instruction - (isInnermost ? 1 : 0)) ?? map.nameRange;
  const text = textOf(module, file).slice(start, end);
  if (isInnermost) return names.find((name) => text === name || text.endsWith(`::${name}`));
  const words = new Set(text.match(/\w+/g));
  return only(names.filter((name) => ERROR_NAME.test(name) && words.has(name)));
}

/** `callStack` and the result are innermost first. `abortCode` is given if the failure is an abort. */
export function describeCallStack(
  callStack: readonly MoveLocation[],
  abortCode: bigint | undefined,
  findModule: (location: MoveLocation) => MappedModule | undefined,
): SourceFrame[] {
  let unnamedCode = abortCode;
  return callStack.flatMap((location, depth): SourceFrame[] => {
    const module = findModule(location);
    const map = module?.sourceMap.functions[location.function];
    if (!module || !map) {
      const name = `${shortAddress(location.package)}::${location.module}::${location.functionName}`;
      return [{ location, name, isMacro: false, position: undefined, constant: undefined }];
    }
    const clever =
      depth === 0 && abortCode !== undefined ? decodeCleverError(module.compiled, abortCode) : undefined;
    const constant = clever
      ? clever.constant?.name
      : unnamedCode === undefined
        ? undefined
        : constantIn(module, location, unnamedCode, depth === 0);
    if (clever || constant) unnamedCode = undefined;

    const frame = (name: string, range: SourceRange): SourceFrame => ({
      location,
      name,
      isMacro: name.endsWith('!'),
      position: positionOf(module, module.sourceMap, range),
      constant,
    });
    const name = `${moduleLabel(module.sourceMap)}::${location.functionName}`;
    const range = rangeAt(map, location.instruction) ?? map.nameRange;
    if (contains(map.range, range)) return [frame(name, range)];
    const macro = [...textOf(module, range[0]).slice(0, range[1]).matchAll(MACRO_DEFINITION)].at(-1)?.[1];
    if (macro === undefined) return [frame(name, range)];
    const callSite = macroCallSite(module, map, location.instruction, macro, clever?.line);
    return [frame(`${macro}!`, range), frame(name, callSite)];
  });
}
