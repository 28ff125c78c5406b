import { type BodyEdit, editWasm, OP, prepending, replacing, signed, unsigned } from './wasm-edit.js';

// No export of the compiler gives test bytecode, a test plan or source maps, so we add hooks to it in memory.
// Every number in this folder belongs to the one build with this hash. CONTRIBUTING.md says how to find them again.
export const BINARY_SHA256 = '1cbe53f471504b64986fb328e7c487878cf2ccff8dd44c0bf17e9c1ee8654543';

export const IMPORT_COUNT = 6;
/** Takes two integers, of which the first is never negative in the compiler's own calls. */
const THROW_IMPORT = 3;

export const FUNCTIONS = {
  /** Compiles for tests, then runs them. */
  compileAndTest: 235,
  /** Its third parameter is the test plan. */
  runTests: 393,
  /** Move's verifier, which gives an error or null. A build calls it with each module, those of dependencies too. */
  verifyModule: 7479,
  /** Takes room for a byte vector, and a named module. */
  serializeModule: 18_950,
  /** Takes room for a string slice, and the address of a symbol. */
  symbolText: 28_780,
  /** Takes room for a byte vector, the source files, diagnostics, and whether to colour. */
  renderDiagnostics: 25_156,
  dropDiagnostics: 32_145,
} as const;

/** In the stack frame of `compileAndTest`, whose address is in this local. */
const TEST_FRAME = { local: 6, files: 608, spare: 1568, warnings: 1908 } as const;

/** What each hook passes to the import, before an address. */
export const SIGNALS = { moduleBuilt: -1, testWarnings: -2, testPlan: -3 } as const;

export const getLocal = (index: number): number[] => [OP.localGet, index];
export const constant = (value: number): number[] => [OP.i32Const, ...signed(value)];
export const call = (index: number): number[] => [OP.call, ...unsigned(index)];

export function signal(kind: number, value: number[]): number[] {
  return [...constant(kind), ...value, ...call(THROW_IMPORT)];
}

/** The compiler drops the warnings of a test build unread. */
function keepTestWarnings(): BodyEdit {
  const inFrame = (offset: number): number[] => [
    ...getLocal(TEST_FRAME.local),
    ...constant(offset),
    OP.i32Add,
  ];
  const { files, spare, warnings } = TEST_FRAME;
  return replacing(
    [...inFrame(warnings), ...call(FUNCTIONS.dropDiagnostics)],
    [
      ...[spare, files, warnings].flatMap(inFrame),
      ...constant(0),
      ...call(FUNCTIONS.renderDiagnostics),
      ...signal(SIGNALS.testWarnings, inFrame(spare)),
    ],
  );
}

export function withHooks(wasm: Buffer): Buffer {
  const { compileAndTest, runTests, verifyModule, serializeModule, symbolText } = FUNCTIONS;
  return editWasm(wasm, {
    importCount: IMPORT_COUNT,
    exports: { serializeModule, symbolText, verifyModule },
    bodies: new Map([
      [verifyModule, prepending(signal(SIGNALS.moduleBuilt, getLocal(0)))],
      [compileAndTest, keepTestWarnings()],
      [runTests, prepending(signal(SIGNALS.testPlan, getLocal(2)))],
    ]),
  });
}
