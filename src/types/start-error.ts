import { printableText } from './printable.js';

/** The node cannot start as asked. The message names the cause, and is all that the command prints. */
export class StartError extends Error {
  override readonly name = 'StartError';

  constructor(message: string, options?: ErrorOptions) {
    super(printableText(message), options);
  }
}

// By name, so that asking loads none of the modules that define them.
const EXPLAINED_ERRORS = [
  'StartError',
  'StoreError',
  'ControlError',
  'CapacityError',
  'UpstreamError',
  'BeforeForkError',
  'FrameworkError',
  'ToolchainError',
  'CompileError',
  'TransactionRejected',
  'TypeSyntaxError',
];

/** Whether the message tells a user all there is to know. Any other error is a bug, and keeps its stack. */
export function isExplained(error: unknown): error is Error {
  return error instanceof Error && EXPLAINED_ERRORS.includes(error.name);
}
