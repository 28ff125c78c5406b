import { type PublishedAt, ToolchainError } from '../../src/toolchain/index.js';
import { printableText } from '../../src/types/printable.js';

/** The command line itself is wrong. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export const HELP_OPTION = { help: { type: 'boolean', short: 'h' } } as const;
export const BUILD_ENV_OPTION = { 'build-env': { type: 'string', short: 'e' } } as const;
export const PUBLISHED_AT_OPTION = { 'published-at': { type: 'string', multiple: true } } as const;
export const WITH_UNPUBLISHED_OPTION = { 'with-unpublished-dependencies': { type: 'boolean' } } as const;

export const BUILD_ENV_HELP =
  '  -e, --build-env NAME    use the dependencies of this environment of Move.toml (default: testnet)';
export const PUBLISHED_AT_HELP = `  --published-at NAME=ID  link to a dependency that is already on the node; may be repeated.
                          For an upgraded one: NAME=ORIGINAL_ID,LATEST_ID`;
export const WITH_UNPUBLISHED_HELP = `  --with-unpublished-dependencies
                          put the modules of unpublished dependencies into this package`;

/** Prints the failures a user can mend without a stack trace, and gives the exit code. */
export async function reportingErrors(command: string, action: () => Promise<number>): Promise<number> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof ToolchainError) {
      console.error(error.message);
      return 1;
    }
    if (!(error instanceof UsageError || isParseArgsError(error))) throw error;
    console.error(`${error.message}\nSee: sui-mock-node ${command} --help`);
    return 2;
  }
}

export function packageFolder([dir = '.', extra]: string[]): string {
  if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}"`);
  return dir;
}

export function parsePublishedAt(entries: string[] = []): PublishedAt {
  return Object.fromEntries(
    entries.map((entry) => {
      const [, name, originalId, latestId] = /^([^=]+)=([^,]+)(?:,([^,]+))?$/.exec(entry) ?? [];
      if (!name || !originalId) throw new UsageError(`--published-at takes NAME=ID, not "${entry}"`);
      return [name, { originalId, latestId: latestId ?? originalId }];
    }),
  );
}

export function printWarning(text: string): void {
  console.error(printableText(text));
}

function isParseArgsError(error: unknown): error is Error {
  return error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
}
