import { CompileError } from '../../src/toolchain/support/errors.js';
import { printableText } from '../../src/types/printable.js';
import { isExplained } from '../../src/types/start-error.js';
import { client } from './client/index.js';
import { flag } from './command-line/arguments.js';
import { group } from './command-line/command.js';
import { parseCommandLine } from './command-line/parse.js';
import { CommandLineError, SuiError } from './errors.js';
import { note, print } from './output.js';
import { versionLine } from './version.js';

const SUI = group({
  about: "Sui's command line, served by sui-mock-node",
  arguments: { quiet: flag({ short: 'q', global: true, help: 'Accepted: there is no log to quieten' }) },
  subcommands: {
    start: async () => (await import('./network/start.js')).start,
    genesis: async () => (await import('./network/genesis.js')).genesis,
    keytool: async () => (await import('./keytool/index.js')).keytool,
    move: async () => (await import('./move/index.js')).move,
    // Not lazy: nearly every command reads the configuration, so one chunk holds it and the parser.
    client,
  },
});

async function dispatch(args: string[]): Promise<number> {
  const request = await parseCommandLine('sui', SUI, args);
  if (request.kind === 'run') return (await request.run()) ?? 0;
  if (request.kind === 'help' && request.isError) {
    note(request.text);
    return 2;
  }
  print(request.kind === 'help' ? request.text : versionLine());
  return 0;
}

export async function run(args: string[]): Promise<number> {
  // A script may close the pipe once it has what it wants, as `head` does.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof CommandLineError) {
      note(`error: ${error.message}`);
      return 2;
    }
    if (error instanceof CompileError) {
      note(printableText(error.diagnostics.trimEnd()));
      print('Failed to build Move modules: Compilation error.');
      return 1;
    }
    if (!(error instanceof SuiError || isExplained(error))) throw error;
    // Sui's CLI prints a failure on stdout.
    print(printableText(error.message));
    return 1;
  }
}
