export {
  type BuildOptions,
  buildPackage,
  type ForkedNetwork,
  type PublishedPackage,
  type PublishOne,
  publishPackage,
} from './build/build.js';
export type { BuiltPackage, CompileOptions } from './build/compile-package.js';
export type { Publication, PublishedAt } from './build/link.js';
export { type NamedModule, Project, type ProjectOptions } from './build/project.js';
export { environmentFor, predatesEnvironments, requireEnvironment } from './packages/environments.js';
export { type NewRecord, Pubfile, recordInOldLock, recordInPublishedToml } from './packages/record-files.js';
export { CompileError, ToolchainError } from './support/errors.js';
export { decodeText, readTextFile } from './support/text.js';
export { toJunit } from './testing/junit.js';
export { skippedLine } from './testing/report-text.js';
export { DEFAULT_RUNS, DEFAULT_TEST_TIMEOUT_MS, type TestOptions } from './testing/test-options.js';
export type { TestReport, TestResult } from './testing/test-report.js';
export { listTests, recordTests, testPackage } from './testing/unit-tests.js';
export { watchTests } from './testing/watch.js';
