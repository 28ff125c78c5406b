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
const MACRO_CALL_OPENING = /(\w+)`?!\s*(?:<[^;{}()]*>\s*)?$/;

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

/** The calls of macros around `position`, innermost first. */
function macroCallsAround(text: string, from: number, position: number): { name: string; start: number }[] {
  const calls: { name: string; start: number }[] = [];
  for (let index = position - 1, depth = 0; index > from; index--) {
    if (text[index] === ')') depth++;
    if (text[index] !== '(' || depth-- > 0) continue;
    depth = 0;
    const opening = MACRO_CALL_OPENING.exec(text.slice(Math.max(from, index - 200), index));
    if (opening) calls.push({ name: opening[1] as string, start: index - opening[0].length });
  }
  return calls;
}

/**
 * A source map does not say where a macro was called. A clever abort does, and otherwise the last code of the
 * function's own before it is one of the arguments. Failing both, the function's name stands in.
 */
function macroCallSite(
  module: MappedModule,
  { range, nameRange, code }: FunctionSourceMap,
  instruction: number,
  macro: string,
  cleverLine: number | undefined,
): SourceRange {
  const [file, functionStart] = range;
  const text = textOf(module, file);
  if (cleverLine !== undefined) {
    const lines = text.split('\n', cleverLine);
    const line = (lines.at(-1) as string).trimEnd();
    const lineStart = lines.slice(0, -1).reduce((length, each) => length + each.length + 1, 0);
    const site: SourceRange = [
      file,
      lineStart + Math.max(0, line.search(/\w+!|\S(?!.*\w!)/)),
      lineStart + line.length,
    ];
    if (contains(range, [file, site[1], site[1]])) return site;
  }
  const own = code.findLast(([offset, ...each]) => offset <= instruction && contains(range, each));
  if (!own) return nameRange;
  const [, , start, end] = own;
  // A method's receiver is an argument too, and stands before the call.
  const method = /^[\w\s.]*?\.\s*(\w+!)/.exec(text.slice(end, end + 200));
  if (method) return [file, start, end + method[0].length];
  const calls = macroCallsAround(text, functionStart, start);
  const call = calls.find(({ name }) => name === macro) ?? calls[0];
  if (call) return [file, call.start, call.start + call.name.length + 1];
  return /\w!/.test(text.slice(start, end)) ? [file, start, end] : nameRange;
}

function namesOfCode({ compiled, sourceMap }: MappedModule, code: bigint): string[] {
  return Object.entries(sourceMap.constants).flatMap(([name, index]) => {
    const constant = compiled.constants[index] as Constant;
    return constant.type.kind === 'u64' && constantValue(constant) === code ? [name] : [];
  });
}

/** Gives no name rather than a wrong one: many constants may have the code's value. */
function constantIn(
  module: MappedModule,
  location: MoveLocation,
  code: bigint,
  isInnermost: boolean,
): string | undefined {
  const map = module.sourceMap.functions[location.function] as FunctionSourceMap;
  const names = namesOfCode(module, code);
  const only = (candidates: string[]): string | undefined =>
    candidates.length === 1 ? candidates[0] : undefined;
  if (map.code.length === 0) return only(names.filter((name) => ERROR_NAME.test(name)));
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
