import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { Tracer, VmError } from '../../src/vm/index.js';
import { runOnSuiVm } from '../oracle/sui-vm.js';
import { temporaryFolder, writePackage } from '../support/move.js';
import { compileSource, Packages, Random } from './harness.js';
import { PRELUDE, ProgramGenerator } from './program-generator.js';

/** For a longer run: `DIFFERENTIAL_SEEDS=50 npx vitest run test/vm/differential`. */
const SEEDS = Array.from({ length: Number(process.env.DIFFERENTIAL_SEEDS ?? 1) }, (_, index) => index + 1);

/** How the reference VM's test runner words each failure. */
function describeFailure({ status, code }: VmError) {
  return {
    Aborted: `aborted with code ${code}`,
    ArithmeticError: 'gave an arithmetic error',
    VectorOperationError: `gave a vector operation error with sub-status ${code}`,
    CallStackOverflow: 'gave a CALL_STACK_OVERFLOW (code 4021) error',
    OperandStackOverflow: 'gave a EXECUTION_STACK_OVERFLOW (code 4020) error',
    ValueTooDeep: 'gave a VM_MAX_VALUE_DEPTH_REACHED (code 4025) error',
  }[status as string];
}

/** Runs each body on both VMs, and gives what it printed or how it failed. */
async function runOnBoth(prelude: string, bodies: string[]) {
  // Both enter through one wrapper, so that calls are equally deep.
  const cases = bodies.map(
    (body, index) => `
      fun body_${index}() { ${body} }
      public fun run_${index}() { body_${index}() }
      #[test] fun case_${index}() { body_${index}() }`,
  );
  const source = `#[allow(unused)] module p::m; ${prelude} ${cases.join('')}`;
  const workspace = temporaryFolder();
  const results = await runOnSuiVm(
    await readTestInput(writePackage(workspace, { name: 'p', sources: { 'source.move': source } })),
  );
  rmSync(workspace, { recursive: true });
  const packages = new Packages().publish('0x0', await compileSource(source));

  return bodies.map((body, index) => {
    const result = results.find(({ name }) => name.endsWith(`::case_${index}`));
    const failure = /but it (.*?) originating/.exec(result?.message ?? '');
    const reference =
      result?.status === 'PASS' ? result.printed.join('\n').replaceAll('[debug] ', '') : failure?.[1];
    expect(reference, body).toBeDefined();
    const tracer = new Tracer();
    try {
      packages.call(`0x0::m::run_${index}`, [], { tracer });
      return { body, reference, ours: tracer.output.join('\n') };
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
      return { body, reference, ours: describeFailure(error) ?? error.message };
    }
  });
}

test.each(SEEDS)(
  'generated programs give the same results and failures as on the reference VM (seed %i)',
  async (seed) => {
    const generator = new ProgramGenerator(new Random(seed));
    const bodies = [
      ...Array.from({ length: 240 }, () => generator.operation()),
      ...Array.from({ length: 60 }, () => generator.program()),
    ];
    const outcomes = await runOnBoth(
      PRELUDE,
      bodies.map((body) => `let bytes = { ${body} }; std::debug::print(&bytes)`),
    );
    for (const { body, ours, reference } of outcomes) expect(ours, body).toBe(reference);

    const count = (start: string, from = 0) =>
      outcomes.slice(from).filter(({ ours }) => ours.startsWith(start)).length;
    expect(count('0x', 240)).toBeGreaterThan(15);
    expect(count('gave an arithmetic')).toBeGreaterThan(15);
    expect(count('gave a vector')).toBeGreaterThan(0);
  },
);

test('stack limits, the natives of 0x1 and debug output agree with the reference VM', async () => {
  const print = (expression: string) => `std::debug::print(&(${expression}))`;
  const text = 'b"a\\xc3\\xa9\\xe2\\x82\\xac aab aaab".to_string()';
  const outcomes = await runOnBoth(
    `public enum E has drop { A, B(u8), C { x: vector<u64> } }
     public struct S<T> has drop { a: T, b: vector<vector<u8>>, c: address, e: E, o: Option<u16> }
     public struct Empty has drop {}
     fun id<T>(value: T): T { value }
     fun descend(n: u64): u64 { if (n == 0) 0 else descend(n - 1) }
     fun pile(n: u64): u64 { if (n == 0) 0 else id(1) + (id(1) + pile(n - 1)) }
     fun sample(): S<std::string::String> {
       S { a: b"x\\"y\\\\z".to_string(), b: vector[b"a", b""], c: @0x2, e: E::B(1), o: option::some(513) }
     }`,
    [
      ...[1022, 1023].map((depth) => print(`descend(${depth})`)),
      ...[511, 512].map((depth) => print(`pile(${depth})`)),
      ...[
        'sample()',
        'std::bcs::to_bytes(&sample())',
        'vector[E::A, E::C { x: vector[1, 2] }]',
        'Empty {}',
        'vector[@0x1, @0xabc]',
        'vector[b"a".to_ascii_string()]',
        'std::hash::sha2_256(b"")',
        'std::hash::sha3_256(b"abc")',
        'std::type_name::with_defining_ids<S<vector<sui::vec_map::VecMap<u8, E>>>>()',
        'std::type_name::defining_id<Option<u8>>()',
        'std::type_name::original_id<vector<E>>()',
        ...['', 'aaab', 'ab', 'b a', 'zz', 'aaab!'].map(
          (part) => `${text}.index_of(&b"${part}".to_string())`,
        ),
        ...['1, 3', '0, 2', '3, 15', '15, 15', '3, 16', '3, 1'].map((range) => `${text}.substring(${range})`),
        ...['c0af', 'eda080', 'f4908080', 'f09f9880', 'e282', 'efbbbf00'].map(
          (hex) => `std::string::try_utf8(x"${hex}").is_some()`,
        ),
      ].map(print),
    ],
  );
  for (const { body, ours, reference } of outcomes) expect(ours, body).toBe(reference);
  expect(outcomes.slice(0, 4).map(({ ours }) => ours.replace(/gave a | \(.*/g, ''))).toEqual([
    '0',
    'CALL_STACK_OVERFLOW',
    '1022',
    'EXECUTION_STACK_OVERFLOW',
  ]);
});
