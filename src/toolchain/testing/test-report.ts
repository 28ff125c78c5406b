import type { CoverageReport } from '../../coverage/summary.js';

/** A call that was running when a test failed, or a macro that was expanded in one. */
export interface FailureFrame {
  /** `address::module::function`, or `name!` for a macro. */
  function: string;
  /** Inside the package, or under `dependencies/NAME/`. */
  file: string;
  line: number;
  column: number;
  /** Of what failed, as far as it lies on this line. */
  length: number;
  /** The whole line. */
  text: string;
  /** The name of the abort code, in the frame that gave it. */
  constant?: string;
}

export interface TestFailure {
  /** What was expected and what happened, in Sui's words. */
  message: string;
  /** What the VM says: the text of an `#[error]`, or which operation overflowed. */
  cause?: string;
  /** In decimal. */
  abortCode?: string;
  /** Innermost first. */
  frames: FailureFrame[];
  /** The smallest arguments found with which a `#[random_test]` fails, as Move source. */
  inputs?: Record<string, string>;
  /** It passed ten runs on evenly drawn arguments, which are all that `sui move test` tries. */
  passesOnUniform?: boolean;
  /** Set if the test used random values. The same seed repeats them. */
  seed?: string;
}

export interface TestResult {
  name: string;
  /** `TIMEOUT` if it ran out of gas or time. */
  status: 'PASS' | 'FAIL' | 'TIMEOUT';
  /** What the test passed to `std::debug`, as Sui prints it. */
  printed: string[];
  /** In units of computation. For a `#[random_test]`, its costliest run. */
  gasUsed: number;
  durationMs: number;
  /** How often a `#[random_test]` ran, shrinking left out. */
  runs?: number;
  failure?: TestFailure;
}

/** A function marked as a test that the compiler did not take for one. */
export interface SkippedTest {
  name: string;
  file: string;
  line: number;
  reason: string;
}

/** In units of computation, with the function's callees. */
export interface FunctionGas {
  function: string;
  calls: number;
  min: number;
  mean: number;
  max: number;
}

export interface TestReport {
  passed: boolean;
  tests: TestResult[];
  skipped: SkippedTest[];
  /** The compiler's. Empty if there are none. */
  warnings: string;
  /** With `gasReport`: each function of the package that a test called. */
  gas?: FunctionGas[];
  /** With `coverage`: what the tests ran of the package's sources, test code left out. */
  coverage?: CoverageReport;
  /** What `sui move test` prints. */
  output: string;
}
