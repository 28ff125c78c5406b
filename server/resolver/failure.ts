import { cleverErrorOf } from '../../src/queries/abi.js';
import { shortAddress } from '../../src/types/address.js';
import type { ExecutionError } from '../../src/types/execution-error.js';
import { displayExecutionError } from '../../src/types/execution-error-text.js';
import type { Outcome } from '../../src/types/outcome.js';
import type { StateReader } from '../../src/types/state.js';
import type { Command } from '../../src/types/transaction.js';
import { describeCleverError } from '../../src/vm/index.js';
import type { Draft } from './draft.js';

function functionName(packageId: string, module: string, name: string | number): string {
  return `${shortAddress(packageId)}::${module}::${name}`;
}

function commandName(command: Command): string {
  if (command.kind === 'MoveCall') return functionName(command.package, command.module, command.function);
  return command.kind.replace(/^./, (letter) => letter.toLowerCase());
}

function abortOf(state: StateReader, error: ExecutionError & { kind: 'MoveAbort' }): string {
  const { location, code } = error;
  const clever = cleverErrorOf(state, error);
  const where = functionName(location.package, location.module, location.functionName ?? location.function);
  return `${clever ? describeCleverError(clever) : `Aborted with code ${code}`}, in ${where}`;
}

/** Why a transaction failed, in words, with the commands counted as the caller wrote them. */
export function explainFailure(
  state: StateReader,
  { program, commandIndexes }: Draft,
  { effects: { failure }, failureDetail }: Pick<Outcome, 'effects' | 'failureDetail'>,
): string | undefined {
  if (!failure) return undefined;
  const { error, command } = failure;
  const callersIndex = (index: number): number => commandIndexes?.findIndex((each) => each >= index) ?? index;
  const named = (index: number): string => {
    const own = callersIndex(index);
    return `Command ${own} (${commandName(program.commands[commandIndexes?.[own] ?? own] as Command)})`;
  };
  if (error.kind === 'UnusedValueWithoutDrop') {
    const advice = 'which cannot be dropped: transfer it, or pass it to a later command';
    return `${named(error.resultIdx)} left its result ${error.secondaryIdx} unused, ${advice}`;
  }
  const cause =
    error.kind === 'MoveAbort'
      ? abortOf(state, error)
      : [displayExecutionError(error).replace(/\.$/, ''), failureDetail?.message].filter(Boolean).join(': ');
  return command === undefined || command >= program.commands.length
    ? cause
    : `${named(command)} failed. ${cause}`;
}
