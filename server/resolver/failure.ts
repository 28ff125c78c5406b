import { locateFailure, type Ran } from '../../src/sources/failure.js';
import { causeOf, stackText } from '../../src/sources/failure-text.js';
import { shortAddress } from '../../src/types/address.js';
import type { MoveLocation } from '../../src/types/execution-error.js';
import type { StateReader } from '../../src/types/state.js';
import type { Command } from '../../src/types/transaction.js';
import type { Draft } from './draft.js';

function functionName(packageId: string, module: string, name: string | number): string {
  return `${shortAddress(packageId)}::${module}::${name}`;
}

function commandName(command: Command): string {
  if (command.kind === 'MoveCall') return functionName(command.package, command.module, command.function);
  return command.kind.replace(/^./, (letter) => letter.toLowerCase());
}

function placeOf(location: MoveLocation): string {
  return functionName(location.package, location.module, location.functionName ?? location.function);
}

/** Why a transaction failed, in words, with the commands counted as the caller wrote them. */
export function explainFailure(
  state: StateReader,
  { program, commandIndexes }: Draft,
  ran: Ran,
): string | undefined {
  const failure = locateFailure(state, ran);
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
  const place = 'location' in error && error.location ? `, in ${placeOf(error.location)}` : '';
  const cause = causeOf(failure) + place + stackText(failure);
  return command === undefined || command >= program.commands.length
    ? cause
    : `${named(command)} failed. ${cause}`;
}
