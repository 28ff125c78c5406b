import { readFileSync } from 'node:fs';
import { packagePath } from '../src/types/package-root.js';
import { isExplained } from '../src/types/start-error.js';
import * as start from './commands/start.js';
import { FLAG_VARIABLES, flagHelp } from './commands/start-flags.js';
import { warnOfUnknownVariables } from './input/variables.js';
import { printWarnings } from './input/warnings.js';

interface Command {
  /** Resolves to the exit code. */
  run(args: string[]): Promise<number>;
}

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['build', () => import('./commands/build.js')],
  ['test', () => import('./commands/test.js')],
  ['coverage', () => import('./commands/coverage.js')],
  ['publish', () => import('./commands/publish.js')],
  ['replay', () => import('./commands/replay.js')],
  ['exec', () => import('./sui/exec/index.js')],
]);

function usage(): string {
  return `Usage:
  sui-mock-node [start] [flags]        run the node
  sui-mock-node build DIR              compile a Move package and print its bytecode as JSON
  sui-mock-node test DIR [FILTER]      run a package's Move unit tests
  sui-mock-node coverage FILE…         add up lcov files, and print the table
  sui-mock-node publish DIR --url URL  publish a package to a running node
  sui-mock-node replay DIGEST          run a transaction of the network in --fork again
  sui-mock-node sui ARGS…              take the command line of Sui's CLI
  sui-mock-node exec [--start] -- CMD  run CMD with that on its PATH as sui

Flags of start:
${flagHelp()}`;
}

async function main(args: string[], onWarm: () => void): Promise<number> {
  const [first] = args;
  const [name, rest] =
    first === undefined || first.startsWith('-') ? ['start', args] : [first, args.slice(1)];
  if (name === 'help' || (name === 'start' && (rest.includes('--help') || rest.includes('-h')))) {
    console.log(usage());
    return 0;
  }
  if (first === '--version') {
    console.log(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version);
    return 0;
  }
  printWarnings();
  warnOfUnknownVariables(FLAG_VARIABLES, process.env);
  if (name === 'start') return start.run(rest, { onWarm });
  const load = COMMANDS.get(name);
  if (load) return (await load()).run(rest);
  console.error(`There is no command ${JSON.stringify(name)}.\n\n${usage()}`);
  return 1;
}

/** `onWarm` runs if a node has had the idle time to warm up. */
export async function runCommand(onWarm: () => void): Promise<void> {
  try {
    process.exitCode = await main(process.argv.slice(2), onWarm);
  } catch (error) {
    console.error(isExplained(error) ? error.message : error);
    process.exitCode = 1;
  }
}
