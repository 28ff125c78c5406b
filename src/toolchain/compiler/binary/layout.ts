import { createHash } from 'node:crypto';
import type {
  FunctionSourceMap,
  ModuleSourceMap,
  SourceFile,
  SourceRange,
} from '../../../types/source-map.js';
import type { CompiledUnit, ExpectedFailure, ModuleName, PlannedTest } from '../compiler-output.js';
import type { CompilerInstance } from './instance.js';

// Where the compiler keeps things in its memory, in bytes. Rust orders fields as it likes, so all were measured.

/** A node of a `BTreeMap`. Keys and values are each an offset and a size; `length` is that of a u16. */
interface MapLayout {
  keys: [number, number];
  values: [number, number];
  length: number;
  edges: number;
}

const TESTS_BY_MODULE: MapLayout = { keys: [0, 40], values: [444, 52], length: 1018, edges: 1020 };
const TESTS_BY_NAME: MapLayout = { keys: [1060, 12], values: [0, 96], length: 1194, edges: 1200 };
const MODULES: MapLayout = { keys: [0, 40], values: [440, 440], length: 5286, edges: 5288 };
const FUNCTIONS: MapLayout = { keys: [1328, 2], values: [0, 120], length: 1326, edges: 1352 };
const PLACES: MapLayout = { keys: [184, 2], values: [0, 16], length: 182, edges: 208 };
const CONSTANTS: MapLayout = { keys: [0, 8], values: [96, 2], length: 94, edges: 120 };

const PLAN = { tests: 56, modules: 68 };
const MODULE_TESTS = { tests: 40 };
/** A module, like a function, begins with its place. */
const MODULE = {
  address: 24,
  functions: 88,
  constants: 100,
  hasAddressName: 136,
  addressName: 152,
  name: 160,
  code: 168,
};
const FUNCTION = { namePlace: 16, places: 56, parameters: 84, parameterSize: 32 };
/** A place begins with a symbol: the SHA-256 of its file. */
const PLACE = { start: 8, end: 12 };
const TEST = { status: 0, codeKind: 8, code: 16, location: 28 };
/** A module ID begins with its name. */
const MODULE_ID = { address: 8 };

const FRAMEWORK_FILE = /^(MoveStdlib|Sui|SuiSystem)\//;
const CODE_KINDS = { number: 0, name: 1 };
/** Values of `status` past Move's own status codes. */
const EXPECTS = { anyFailure: 4034, codeAnywhere: 4035, success: 4036 };

function* entries(
  wasm: CompilerInstance,
  map: number,
  layout: MapLayout,
): Generator<[key: number, value: number]> {
  const { keys, values, length, edges } = layout;
  function* below(node: number, height: number): Generator<[number, number]> {
    const count = wasm.memory.readUInt16LE(node + length);
    for (let index = 0; index <= count; index++) {
      if (height > 0) yield* below(wasm.u32(node + edges + 4 * index), height - 1);
      if (index < count) yield [node + keys[0] + keys[1] * index, node + values[0] + values[1] * index];
    }
  }
  if (wasm.u32(map) !== 0) yield* below(wasm.u32(map), wasm.u32(map + 4));
}

function addressAt(wasm: CompilerInstance, address: number): string {
  return `0x${wasm.memory.toString('hex', address, address + 32)}`;
}

function moduleNameAt(wasm: CompilerInstance, id: number): ModuleName {
  return { address: addressAt(wasm, id + MODULE_ID.address), name: wasm.slice(id) };
}

function expectedFailureAt(wasm: CompilerInstance, test: number): ExpectedFailure | undefined {
  const status = wasm.u32(test + TEST.status);
  if (status === EXPECTS.success) return undefined;
  if (status === EXPECTS.anyFailure) return { kind: 'any' };
  const codeKind = wasm.u32(test + TEST.codeKind);
  const code =
    codeKind === CODE_KINDS.number
      ? String(wasm.memory.readBigUInt64LE(test + TEST.code))
      : codeKind === CODE_KINDS.name
        ? wasm.slice(test + TEST.code)
        : undefined;
  if (status === EXPECTS.codeAnywhere) return { kind: 'abortAnywhere', code: code as string };
  return { kind: 'exact', status, code, module: moduleNameAt(wasm, test + TEST.location) };
}

/** In the order in which Sui runs them: by address, module and name. */
export function readPlannedTests(wasm: CompilerInstance, plan: number): PlannedTest[] {
  return [...entries(wasm, plan + PLAN.tests, TESTS_BY_MODULE)].flatMap(([id, tests]) =>
    Array.from(entries(wasm, tests + MODULE_TESTS.tests, TESTS_BY_NAME), ([name, test]) => ({
      module: moduleNameAt(wasm, id),
      function: wasm.string(name),
      expectedFailure: expectedFailureAt(wasm, test),
    })),
  );
}

/** The compiler counts bytes of UTF-8, and JavaScript counts units of UTF-16. */
function offsetConverter(text: string): (byteOffset: number) => number {
  const byteLength = Buffer.byteLength(text);
  if (byteLength === text.length) return (offset) => offset;
  const offsets = new Uint32Array(byteLength + 1).fill(text.length);
  let [bytes, units] = [0, 0];
  for (const character of text) {
    offsets[bytes] = units;
    bytes += Buffer.byteLength(character);
    units += character.length;
  }
  return (offset) => offsets[offset] as number;
}

interface KnownFile {
  key: string;
  toOffset(byteOffset: number): number;
}

/** Reads compiled modules with their source maps. */
export class UnitReader {
  readonly #filesByHash = new Map<string, KnownFile>();
  readonly #filesBySymbol = new Map<number, KnownFile | undefined>();

  constructor(
    readonly wasm: CompilerInstance,
    files: Record<string, SourceFile>,
  ) {
    for (const [key, { text }] of Object.entries(files)) {
      this.#filesByHash.set(createHash('sha256').update(text).digest('hex'), {
        key,
        toOffset: offsetConverter(text),
      });
    }
  }

  /** Those of its modules whose files `isWanted`. The framework's are verified in our own tests. */
  ofPlan(plan: number, isWanted: (fileKey: string) => boolean): CompiledUnit[] {
    return [...entries(this.wasm, plan + PLAN.modules, MODULES)].flatMap(([, module]) =>
      this.#read(module, isWanted).map((unit) => {
        return FRAMEWORK_FILE.test(unit.sourceMap.files[0] as string) ||
          this.wasm.passesVerifier(module + MODULE.code)
          ? unit
          : { ...unit, isUnverified: true };
      }),
    );
  }

  /** For the address that the verifier is given. */
  ofCode(code: number, isWanted: (fileKey: string) => boolean): CompiledUnit[] {
    return this.#read(code - MODULE.code, isWanted);
  }

  #fileOf(place: number): KnownFile | undefined {
    const symbol = this.wasm.u32(place);
    if (!this.#filesBySymbol.has(symbol)) {
      this.#filesBySymbol.set(symbol, this.#filesByHash.get(this.wasm.symbol(place)));
    }
    return this.#filesBySymbol.get(symbol);
  }

  #read(module: number, isWanted: (fileKey: string) => boolean): CompiledUnit[] {
    const { wasm } = this;
    const own = this.#fileOf(module);
    if (!own) throw new Error('A compiled module comes from no file that the compiler was given');
    if (!isWanted(own.key)) return [];
    const files = [own.key];
    const rangeAt = (place: number): SourceRange | undefined => {
      const file = this.#fileOf(place);
      if (!file) return undefined;
      if (!files.includes(file.key)) files.push(file.key);
      const [start, end] = [wasm.u32(place + PLACE.start), wasm.u32(place + PLACE.end)];
      return [files.indexOf(file.key), file.toOffset(start), file.toOffset(end)];
    };
    const constants = Array.from(entries(wasm, module + MODULE.constants, CONSTANTS), ([name, index]) => [
      wasm.symbol(name),
      wasm.memory.readUInt16LE(index),
    ]);
    const sourceMap: ModuleSourceMap = {
      address: addressAt(wasm, module + MODULE.address),
      addressName: wasm.u32(module + MODULE.hasAddressName)
        ? wasm.symbol(module + MODULE.addressName)
        : undefined,
      name: wasm.symbol(module + MODULE.name),
      files,
      functions: Array.from(entries(wasm, module + MODULE.functions, FUNCTIONS), ([, definition]) =>
        this.#readFunction(definition, rangeAt, rangeAt(module) as SourceRange),
      ),
      constants: Object.fromEntries(constants),
    };
    return [{ bytes: wasm.moduleBytes(module), sourceMap }];
  }

  /** What the compiler made up has no place, and gets that of whatever holds it. */
  #readFunction(
    definition: number,
    rangeAt: (place: number) => SourceRange | undefined,
    moduleRange: SourceRange,
  ): FunctionSourceMap {
    const { wasm } = this;
    const range = rangeAt(definition) ?? moduleRange;
    const nameRange = rangeAt(definition + FUNCTION.namePlace) ?? range;
    const parameters = wasm.u32(definition + FUNCTION.parameters);
    return {
      range,
      nameRange,
      // The compiler numbers its variables: `amount#0#0`.
      parameters: Array.from({ length: wasm.u32(definition + FUNCTION.parameters + 4) }, (_, index) =>
        wasm.string(parameters + FUNCTION.parameterSize * index).replace(/#.*/, ''),
      ),
      code: Array.from(entries(wasm, definition + FUNCTION.places, PLACES), ([offset, place]) => [
        wasm.memory.readUInt16LE(offset),
        ...(rangeAt(place) ?? nameRange),
      ]),
    };
  }
}
