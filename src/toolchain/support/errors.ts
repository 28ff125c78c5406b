import { printableText } from '../../types/printable.js';

/** A package could not be read, resolved or compiled. The message is written for its author. */
export class ToolchainError extends Error {
  override readonly name: string = 'ToolchainError';

  /** The message may quote a manifest, a source or git, none of which may steer the terminal. */
  constructor(message: string, options?: ErrorOptions) {
    super(printableText(message), options);
  }
}

/** The compiler refused a package's source. */
export class CompileError extends ToolchainError {
  override readonly name: string = 'CompileError';

  constructor(
    readonly packageName: string,
    readonly diagnostics: string,
  ) {
    super(`Move package ${packageName} does not compile:\n\n${diagnostics.trimEnd()}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
