import { PackageLoader } from '../../vm/index.js';
import { loadInputs } from './input-slots.js';
import { Interpreter } from './interpreter.js';
import { loadCommands } from './loading.js';
import { collectResult } from './results.js';
import type { ProgramResult, ProgramRun } from './run.js';
import { chargeProgramSize, chargeTypes } from './translation-gas.js';
import { typeProgram } from './typing.js';
import { verifyProgram } from './verify/index.js';

export type { TransactionContext } from '../../natives/sui/transaction-context.js';
export type * from './run.js';

/**
 * Checks a whole program, then runs it. Throws `ExecutionFailure` where Sui fails the transaction; any other
 * error is our own bug.
 */
export function runProgram(run: ProgramRun): ProgramResult {
  const packages = new PackageLoader(run.state);
  chargeProgramSize(run.meter, run.program);
  const inputs = loadInputs(run, packages);
  const commands = loadCommands(packages, run.meter, run.program);
  const program = typeProgram(run, packages, inputs, commands);
  chargeTypes(run.meter, program);
  verifyProgram(run, packages, program);

  const interpreter = new Interpreter(run, packages, program);
  interpreter.runCommands();
  return collectResult(interpreter);
}
