/** A command failed for a reason that its user can act on. As Sui's CLI does, we print it and exit with 1. */
export class SuiError extends Error {
  override readonly name = 'SuiError';
}

/** The command line is wrong, or asks for what we do not support. Goes to stderr, with exit code 2. */
export class CommandLineError extends Error {
  override readonly name = 'CommandLineError';
}

export function unsupported(what: string, reason?: string): CommandLineError {
  return new CommandLineError(`${what} is not supported by sui-mock-node${reason ? `: ${reason}` : ''}`);
}
