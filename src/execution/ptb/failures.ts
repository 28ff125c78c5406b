import {
  type CommandArgumentError,
  type ExecutionError,
  ExecutionFailure,
  type PackageUpgradeError,
} from '../../types/execution-error.js';

export function failure(error: ExecutionError, message: string): ExecutionFailure {
  return new ExecutionFailure(error, { message });
}

export function argumentFailure(
  argIdx: number,
  error: CommandArgumentError,
  message: string,
): ExecutionFailure {
  return failure({ kind: 'CommandArgumentError', argIdx, error }, message);
}

export function upgradeFailure(error: PackageUpgradeError, message: string): ExecutionFailure {
  return failure({ kind: 'PackageUpgradeError', error }, message);
}

/** Says which command a failure belongs to. Any other error is our own bug, and passes as it is. */
export function inCommand(error: unknown, command: number): unknown {
  if (error instanceof ExecutionFailure) error.command ??= command;
  return error;
}

export function forEachCommand<Command extends { readonly index: number }>(
  commands: readonly Command[],
  visit: (command: Command) => void,
): void {
  for (const command of commands) {
    try {
      visit(command);
    } catch (error) {
      throw inCommand(error, command.index);
    }
  }
}
