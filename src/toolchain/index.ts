export {
  type BuildOptions,
  type BuiltPackage,
  buildPackage,
  type PublishedPackage,
  type PublishOne,
  publishPackage,
} from './build.js';
export { CompileError, ToolchainError } from './errors.js';
export type { Publication, PublishedAt } from './link.js';
export type { TestReport, TestResult } from './test-report.js';
export { decodeText, readTextFile } from './text.js';
export { DEFAULT_TEST_TIMEOUT_MS, type TestOptions, testPackage } from './unit-tests.js';
