export {
  type BuildOptions,
  type BuiltPackage,
  buildPackage,
  type PublishedPackage,
  type PublishOne,
  publishPackage,
} from './build/build.js';
export type { Publication, PublishedAt } from './build/link.js';
export { CompileError, ToolchainError } from './support/errors.js';
export { decodeText, readTextFile } from './support/text.js';
export type { TestReport, TestResult } from './testing/test-report.js';
export { DEFAULT_TEST_TIMEOUT_MS, type TestOptions, testPackage } from './testing/unit-tests.js';
