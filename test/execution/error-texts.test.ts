import { describe, expect, it } from 'vitest';
import { SUI_FRAMEWORK } from '../../src/types/address.js';
import type { ExecutionError } from '../../src/types/execution-error.js';
import { formatExecutionError } from '../../src/types/execution-error-text.js';
import type { Rejection } from '../../src/types/rejection.js';
import { debugRejection } from '../../src/types/rejection-text.js';

const TWO = `${'0'.repeat(63)}2`;
const location = {
  package: SUI_FRAMEWORK,
  module: 'balance',
  function: 7,
  instruction: 10,
  functionName: 'split',
};

describe('an execution error', () => {
  it.each<[ExecutionError, string, string]>([
    [
      { kind: 'MoveAbort', location, code: 2n },
      `MoveAbort(MoveLocation { module: ModuleId { address: ${TWO}, name: Identifier("balance") }, function: 7, instruction: 10, function_name: Some("split") }, 2)`,
      `Move Runtime Abort. Location: ${TWO}::balance::split (function index 7) at offset 10, Abort Code: 2`,
    ],
    [
      { kind: 'MovePrimitiveRuntimeError', location: undefined },
      'MovePrimitiveRuntimeError(MoveLocationOpt(None))',
      'Move Primitive Runtime Error. Location: UNKNOWN. Arithmetic error, stack overflow, max value depth, etc.',
    ],
    [
      { kind: 'CommandArgumentError', argIdx: 1, error: { kind: 'IndexOutOfBounds', idx: 4 } },
      'CommandArgumentError { arg_idx: 1, kind: IndexOutOfBounds { idx: 4 } }',
      'Invalid command argument at 1. Out of bounds access to input or result vector 4',
    ],
    [
      { kind: 'PackageUpgradeError', error: { kind: 'DigestDoesNotMatch', digest: Uint8Array.of(1, 2) } },
      'PackageUpgradeError { upgrade_error: DigestDoesNotMatch { digest: [1, 2] } }',
      'Invalid package upgrade. Digest in upgrade ticket and computed digest disagree',
    ],
    [
      { kind: 'MoveObjectTooBig', size: 3, maxSize: 2 },
      'MoveObjectTooBig { object_size: 3, max_object_size: 2 }',
      'Move object with size 3 is larger than the maximum object size 2',
    ],
    [{ kind: 'InsufficientGas' }, 'InsufficientGas', 'Insufficient Gas.'],
  ])('reads as on Sui: %#', (error, debug, display) => {
    expect(formatExecutionError({ error, command: 0 }, 'debug')).toBe(`${debug} in command 0`);
    expect(formatExecutionError({ error, command: undefined }, 'display')).toBe(display);
  });
});

describe('a rejection', () => {
  it.each<[Rejection, string]>([
    [{ kind: 'DuplicateObjectRefInput' }, 'DuplicateObjectRefInput'],
    [{ kind: 'Unsupported', error: 'a "b"' }, 'Unsupported("a \\"b\\"")'],
    [
      { kind: 'GasBudgetTooLow', gasBudget: 1n, minBudget: 2n },
      'GasBudgetTooLow { gas_budget: 1, min_budget: 2 }',
    ],
    [
      { kind: 'ObjectNotFound', objectId: SUI_FRAMEWORK, version: 3n },
      `ObjectNotFound { object_id: 0x${TWO}, version: Some(SequenceNumber(3)) }`,
    ],
    [
      { kind: 'AddressDeniedForCoin', address: SUI_FRAMEWORK, coinType: 'a::b::C' },
      `AddressDeniedForCoin { address: 0x${TWO}, coin_type: "a::b::C" }`,
    ],
  ])("has Rust's debug form: %#", (rejection, text) => {
    expect(debugRejection(rejection)).toBe(text);
  });
});
