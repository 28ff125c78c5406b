import type { Address } from '../../types/address.js';
import type { ModuleSourceMap } from '../../types/source-map.js';

// What is read out of the compiler's memory. All of it survives JSON.

export interface CompiledUnit {
  /** In base64. */
  bytes: string;
  sourceMap: ModuleSourceMap;
  /** The compiler can write bytecode that Move's verifier refuses. A build fails on that, and a test build notes it. */
  isUnverified?: boolean;
}

export interface ModuleName {
  address: Address;
  name: string;
}

/** A `code` is a number in decimal, or the name of an `#[error]` constant. */
export type ExpectedFailure =
  | { kind: 'any' }
  | { kind: 'abortAnywhere'; code: string }
  | { kind: 'exact'; status: number; code: string | undefined; module: ModuleName };

export interface PlannedTest {
  module: ModuleName;
  function: string;
  expectedFailure: ExpectedFailure | undefined;
}
