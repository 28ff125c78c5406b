import { decodeCleverError, type MappedModule, VmError, type VmStatus } from '../../vm/index.js';
import type { ExpectedFailure, ModuleName, PlannedTest } from '../compiler/compiler-output.js';
import { TimeIsUp } from './test-meter.js';
import type { Execution, TestVm } from './test-vm.js';

export interface Verdict {
  status: 'PASS' | 'FAIL' | 'TIMEOUT';
  /** In Sui's words, where Sui has any. Empty for a pass. */
  reason: string;
}

/** A failure, as `#[expected_failure]` can name it. */
interface Failure {
  status: number;
  /** A number in decimal, or the name of an `#[error]` constant. */
  code: string | undefined;
  module: ModuleName;
}

/** Move's status codes. A failure that is not here is ours, or ends Sui's whole run, and no test can expect it. */
const STATUSES: Partial<Record<VmStatus, [code: number, name: string]>> = {
  TypeArityMismatch: [1076, 'NUMBER_OF_TYPE_ARGUMENTS_MISMATCH'],
  TooManyTypeNodes: [1116, 'TOO_MANY_TYPE_NODES'],
  InvariantViolation: [2000, 'UNKNOWN_INVARIANT_VIOLATION_ERROR'],
  OutOfGas: [4002, 'OUT_OF_GAS'],
  Aborted: [4016, 'ABORTED'],
  ArithmeticError: [4017, 'ARITHMETIC_ERROR'],
  VectorOperationError: [4018, 'VECTOR_OPERATION_ERROR'],
  OperandStackOverflow: [4020, 'EXECUTION_STACK_OVERFLOW'],
  CallStackOverflow: [4021, 'CALL_STACK_OVERFLOW'],
  ValueTooDeep: [4025, 'VM_MAX_VALUE_DEPTH_REACHED'],
  MemoryLimitExceeded: [4028, 'MEMORY_LIMIT_EXCEEDED'],
  VariantTagMismatch: [4030, 'VARIANT_TAG_MISMATCH'],
};
const [OUT_OF_GAS, ABORTED] = [4002, 4016];
const WITH_CODE: readonly VmStatus[] = ['Aborted', 'VectorOperationError', 'MemoryLimitExceeded'];

const PHRASES: Readonly<Record<number, [expected: string, happened: string]>> = {
  4002: ['run out of gas', 'ran out of gas'],
  4016: ['abort', 'aborted'],
  4017: ['give an arithmetic error', 'gave an arithmetic error'],
  4018: ['give a vector operation error', 'gave a vector operation error'],
};

const PASS: Verdict = { status: 'PASS', reason: '' };
const fail = (reason: string): Verdict => ({ status: 'FAIL', reason });

function failureOf(vm: TestVm, test: PlannedTest, error: VmError, status: number): Failure {
  const [innermost] = error.callStack;
  const module = innermost ? { address: innermost.package, name: innermost.module } : test.module;
  if (!WITH_CODE.includes(error.status)) return { status, code: undefined, module };
  const clever = decodeCleverError((vm.findModule(module) as MappedModule).compiled, error.code);
  return { status, code: clever ? clever.constant?.name : String(error.code), module };
}

function describe(vm: TestVm, { status, code, module }: Failure, tense: 0 | 1): string {
  const name = Object.values(STATUSES).find(([each]) => each === status)?.[1];
  const what =
    PHRASES[status]?.[tense] ??
    `${tense ? 'gave' : 'give'} a ${name ? `${name} ` : ''}(code ${status}) error`;
  const withCode =
    code === undefined
      ? ''
      : status !== ABORTED
        ? ` with sub-status ${code}`
        : /^\d/.test(code)
          ? ` with code ${code}`
          : ` with error constant '${code}'`;
  return `${what}${withCode}${status === OUT_OF_GAS ? '' : ' originating'} in the module ${vm.labelOf(module)}`;
}

/** As on Sui, a code that is not given matches only a failure that has none. */
function isExpected(expected: ExpectedFailure, { status, code, module }: Failure): boolean {
  if (expected.kind === 'any') return true;
  if (expected.kind === 'abortAnywhere') return status === ABORTED && code === expected.code;
  const { address, name } = expected.module;
  return (
    status === expected.status && code === expected.code && module.address === address && module.name === name
  );
}

export function judge(vm: TestVm, test: PlannedTest, { error }: Execution, timeoutMs: number): Verdict {
  const expected = test.expectedFailure;
  if (!error) return expected ? fail('Test did not error as expected') : PASS;
  if (error instanceof TimeIsUp) {
    return { status: 'TIMEOUT', reason: `Test timed out: it was still running after ${timeoutMs} ms` };
  }
  const status = error instanceof VmError ? STATUSES[error.status]?.[0] : undefined;
  if (status === undefined)
    return fail(error.message.replace(/ is not supported(?=:|$)/, '$& in Move unit tests'));

  const actual = failureOf(vm, test, error as VmError, status);
  const happened = `it ${describe(vm, actual, 1)} rooted here`;
  if (!expected) {
    return status === OUT_OF_GAS
      ? { status: 'TIMEOUT', reason: `Test timed out: ${happened}` }
      : fail(`Test was not expected to error, but ${happened}`);
  }
  if (isExpected(expected, actual)) return PASS;
  if (expected.kind === 'exact') {
    return fail(
      `Test did not error as expected. Expected test to ${describe(vm, expected, 0)} but instead ${happened}`,
    );
  }
  const code = expected.kind === 'abortAnywhere' && expected.code;
  return fail(
    `Test did not abort with expected code. Expected test to abort with code ${code}, but instead ${happened}`,
  );
}
