import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCompilerBinary } from '../../src/toolchain/compiler/binary/load.js';
import { cachedCompilerResult } from '../../src/toolchain/compiler/cache.js';
import { type CompilerPackage, compile, filesOf, toRequest } from '../../src/toolchain/compiler/compiler.js';
import { callCompiler } from '../../src/toolchain/compiler/compiler-thread.js';
import { signaturesOf } from '../../src/toolchain/testing/signatures.js';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { packagePath } from '../../src/types/package-root.js';
import { positionOf, rangeAt, type SourceMaps } from '../../src/types/source-map.js';
import { readModule } from '../../src/vm/index.js';
import { workspace } from './workspace.js';

/** For whoever updates the compiler: each failure here names what to find again. */
const findAgain = (what: string) => `Find ${what} again, as "Updating the compiler" in CONTRIBUTING.md says`;

const MACROS = 'module app::macros; public macro fun halve($x: u8): u8 { $x / 2 }';
// More than eleven of each, which is what one node of Rust's maps holds.
const NUMBERS = Array.from({ length: 30 }, (_, index) => index);
const SOURCE = `// é ✓ 🔒\r
module app::many;\r
${NUMBERS.map((n) => `const ECode${n}: u64 = ${n}; public fun fail_${n}() { abort ECode${n} }\r\n`).join('')}
public fun long(first: u8, second: u8): u8 { ${NUMBERS.map((n) => `if (first == ${n}) return second;`).join(' ')}
  app::macros::halve!(first) }
#[test_only] const EOnly: u64 = 77;
#[error, test_only] const EClever: vector<u8> = b"text";
${NUMBERS.map((n) => `#[test] fun test_${n}() {}`).join(' ')}
#[test, expected_failure] fun a_any() { let unused = 1u8; }
#[test, expected_failure(abort_code = 5)] fun b_anywhere() {}
#[test, expected_failure(abort_code = EOnly)] fun c_code() {}
#[test, expected_failure(abort_code = EClever)] fun d_name() {}
#[test, expected_failure(arithmetic_error, location = app::macros)] fun e_status() {}`;

const APP: CompilerPackage = {
  name: 'app',
  edition: '2024',
  addresses: { app: '0x77' },
  sources: {
    'sources/many.move': SOURCE,
    'sources/macros.move': MACROS,
    'sources/unnamed.move': 'module 0x77::unnamed;',
    ...Object.fromEntries(
      NUMBERS.map((n) => [`tests/m${n}.move`, `#[test_only] module app::m${n}; #[test] fun t() {}`]),
    ),
  },
};
const ADDRESS = `0x${'77'.padStart(64, '0')}`;

test('the compiler is the build whose insides we know', () => {
  expect(
    () => readCompilerBinary(),
    findAgain('every number in src/toolchain/compiler/binary'),
  ).not.toThrow();
  expect(() => readCompilerBinary(join(workspace({ other: 'wasm' }), 'other'))).toThrow(
    'Updating the compiler',
  );
});

test('a build maps each instruction, function and constant to its source', async () => {
  const input = { root: APP, dependencies: [] };
  const { modules, sourceMaps } = await cachedCompilerResult(input, () => compile(input));
  expect(
    sourceMaps.modules.map(({ address, addressName, name }) => [address, addressName, name]).sort(),
    findAgain('FUNCTIONS.verifyModule, FUNCTIONS.symbolText and MODULE'),
  ).toEqual([
    [ADDRESS, undefined, 'unnamed'],
    [ADDRESS, 'app', 'macros'],
    [ADDRESS, 'app', 'many'],
  ]);

  const map = sourceMaps.modules.find(({ name }) => name === 'many')!;
  const compiled = modules
    .map((bytes) => readModule(Buffer.from(bytes, 'base64')))
    .find(({ self }) => self.name === 'many')!;
  const at = (name: string, op: string) => {
    const { index, code } = compiled.functionsByName.get(name)!;
    const offset = code!.instructions.findIndex((instruction) => instruction.op === op);
    return positionOf(sourceMaps, map, rangeAt(map.functions[index], offset)!);
  };
  const places = findAgain('FUNCTIONS, FUNCTION, PLACES and PLACE');
  expect(
    map.functions.map(({ nameRange }) => positionOf(sourceMaps, map, nameRange).text),
    places,
  ).toEqual(compiled.functions.map(({ handle }) => handle.name));
  expect(at('fail_29', 'Abort'), places).toMatchObject({
    line: 32,
    column: 49,
    text: 'abort ECode29',
    lineText: 'const ECode29: u64 = 29; public fun fail_29() { abort ECode29 }',
  });
  expect(at('long', 'Div'), places).toMatchObject({
    file: { package: 'app', path: 'sources/macros.move', text: MACROS },
    text: '/',
  });
  expect(map.functions.at(-1)!.parameters, places).toEqual(['first', 'second']);
  expect(
    NUMBERS.map((n) => compiled.constants[map.constants[`ECode${n}`]].data[0]),
    findAgain('CONSTANTS'),
  ).toEqual(NUMBERS);
});

test('a test build gives the plan, the bytecode and the warnings', async () => {
  const { dependencies } = await readTestInput(packagePath('fixtures', 'counter'));
  const std = dependencies[0];
  const signatures = Object.fromEntries(
    Object.entries(std.sources).map(([path, text]) => [path, signaturesOf(text)]),
  );
  const root = { ...APP, addresses: { ...APP.addresses, ...std.addresses } };
  const [whole, fromSignatures] = await Promise.all(
    [std, { ...std, sources: signatures }].map((dependency) =>
      callCompiler(
        'buildTests',
        toRequest({ root, dependencies: [dependency] }, Object.keys(filesOf([root]))),
      ),
    ),
  );
  const { tests, units, output } = whole;
  expect(tests, findAgain('FUNCTIONS.runTests, PLAN, TESTS_BY_MODULE and TESTS_BY_NAME')).toHaveLength(65);
  const module = (name: string) => ({ address: ADDRESS, name });
  expect(
    tests.flatMap(({ expectedFailure }) => expectedFailure ?? []),
    findAgain('TEST and EXPECTS'),
  ).toEqual([
    { kind: 'any' },
    { kind: 'abortAnywhere', code: '5' },
    { kind: 'exact', status: 4016, code: '77', module: module('many') },
    { kind: 'exact', status: 4016, code: 'EClever', module: module('many') },
    { kind: 'exact', status: 4017, code: undefined, module: module('macros') },
  ]);
  expect(
    units.map(({ bytes }) => Buffer.from(bytes, 'base64').toString('hex', 0, 4)),
    findAgain('FUNCTIONS.serializeModule and MODULES'),
  ).toEqual(Array(33).fill('deadc0de'));
  expect(output, findAgain('FUNCTIONS.renderDiagnostics and TEST_FRAME')).toContain(
    "Unused local variable 'unused'",
  );
  expect(fromSignatures).toEqual(whole);
});

test("the framework's source maps are built with it", () => {
  const maps: SourceMaps = JSON.parse(
    readFileSync(packagePath('generated', 'framework-maps', 'sui-framework.json'), 'utf8'),
  );
  expect(maps.modules.find(({ name }) => name === 'dynamic_field')!.constants).toHaveProperty(
    'EFieldDoesNotExist',
  );
});

test('signatures keep every offset and macro, and no other body', () => {
  const source = (first: string, second: string) => `module a::b;
    use fun f as vector.f; native fun n(); // fun c() { 1 + 2 + 3 }
    public(package) macro fun m() { if (true) { b"}" } }
    fun f(): u8 {${first}}
    macro public fun k() { 1 + 2 + 3 } fun tiny() { 1 } fun g<T: drop>() {${second}}`;
  expect(signaturesOf(source(' b"{é";\n { 1 } ', ' /* } */ f(); '))).toBe(
    source('abort 0\n       ', 'abort 0       '),
  );
});
