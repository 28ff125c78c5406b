import type { CompileOptions } from '../../../src/toolchain/index.js';
import { CompileError } from '../../../src/toolchain/support/errors.js';
import { printableText } from '../../../src/types/printable.js';
import { flag, optional, type Values } from '../command-line/arguments.js';
import { oneOf, path, text } from '../command-line/values.js';
import { note } from '../output.js';

const global = true;
const ACCEPTED = { global, help: 'Accepted: it changes nothing here' };

/** What every command that compiles takes: `sui move`, and `sui client publish` and its kin. */
export const BUILD_ARGUMENTS = {
  buildEnv: optional(text, {
    global,
    short: 'e',
    aliases: ['environment'],
    help: 'The environment of Move.toml to build for',
  }),
  pubfilePath: optional(path, { global, help: 'Take published addresses from this file' }),
  installDir: optional(path, { global, help: 'Where the build folder goes. Default: the package' }),
  lint: flag({ global, conflicts: ['noLint'], help: 'Run all linters' }),
  noLint: flag({ global, help: 'Run no linter' }),
  silenceWarnings: flag({ global, help: 'Print no warnings' }),
  warningsAreErrors: flag({ global, help: 'Fail on a warning' }),
  defaultMoveFlavor: optional(oneOf('sui'), ACCEPTED),
  force: flag(ACCEPTED),
  allowDirty: flag(ACCEPTED),
  skipFetchLatestGitDeps: flag(ACCEPTED),
};

export type BuildValues = Values<typeof BUILD_ARGUMENTS>;

export function compileOptionsOf({
  lint,
  noLint,
  silenceWarnings,
  warningsAreErrors,
}: BuildValues): CompileOptions {
  return {
    lint: lint ? 'all' : noLint ? 'none' : 'default',
    warningsAreErrors: warningsAreErrors && !silenceWarnings,
    onWarning: silenceWarnings ? undefined : (warnings) => note(printableText(warnings)),
  };
}

/** What becomes of the warnings of a build with tests. */
export function testWarningsOf(packageName: string, values: BuildValues): CompileOptions['onWarning'] {
  const { warningsAreErrors, onWarning } = compileOptionsOf(values);
  if (!warningsAreErrors) return onWarning;
  return (warnings) => {
    throw new CompileError(packageName, warnings);
  };
}
