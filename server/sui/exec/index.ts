import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { readStartSettings } from '../../commands/start-flags.js';
import { writeShim } from './shim.js';
import type { TemporaryNode } from './temporary-node.js';

const HELP = `Usage: sui-mock-node exec [--start [flags]] -- COMMAND [ARGS…]

Runs COMMAND with \`sui-mock-node sui\` on its PATH as \`sui\`, and passes on signals and its exit code.

  --start     also run a node until COMMAND ends; it takes the flags of \`sui-mock-node start\`.
              COMMAND gets SUI_MOCK_NODE_URL, and in SUI_CONFIG_DIR a temporary, funded configuration.
  -h, --help  show this text`;

const PASSED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
// A shell's exit codes.
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const KILLED_BY_SIGNAL = 128;

const codeOfSignal = (signal: NodeJS.Signals): number => KILLED_BY_SIGNAL + constants.signals[signal];

/** Without `--`, the command starts at the first word that is no flag. */
function splitArguments(args: string[]): [flags: string[], command: string[]] {
  const end = args.findIndex((word) => word === '--' || (!word.startsWith('-') && !args.includes('--')));
  const first = args[0]?.startsWith('-') ? end : 0;
  if (first < 0) return [args, []];
  return [args.slice(0, first), args.slice(args[first] === '--' ? first + 1 : first)];
}

/** Where a signal goes. Until the program runs, it ends the command. */
interface SignalTarget {
  send(signal: NodeJS.Signals): void;
}

function runProgram(
  [program, ...args]: string[],
  env: NodeJS.ProcessEnv,
  target: SignalTarget,
): Promise<number> {
  // Windows runs `npm` and its kin only through a shell.
  const shell = process.platform === 'win32';
  const words = shell ? args.map((word) => `"${word.replaceAll('"', '""')}"`) : args;
  const child = spawn(program as string, words, { env, shell, stdio: 'inherit' });
  target.send = (signal) => child.kill(signal);
  return new Promise((resolve) => {
    child.on('exit', (code, signal) => resolve(signal ? codeOfSignal(signal) : (code as number)));
    child.on('error', (error: NodeJS.ErrnoException) => {
      const isMissing = error.code === 'ENOENT';
      console.error(`Cannot run ${program}: ${isMissing ? 'there is no such command' : error.message}`);
      resolve(isMissing ? NOT_FOUND : CANNOT_RUN);
    });
  });
}

export async function run(args: string[]): Promise<number> {
  const [flags, command] = splitArguments(args);
  if (flags.includes('--help') || flags.includes('-h')) {
    console.log(HELP);
    return 0;
  }
  const startFlags = flags.filter((word) => word !== '--start');
  const starts = flags.includes('--start');
  const mistake = !command[0]
    ? 'Name a command to run.'
    : !starts && flags[0] && `${flags[0]} needs --start.`;
  if (mistake) {
    console.error(`${mistake}\n\n${HELP}`);
    return 2;
  }
  const settings = starts ? readStartSettings(startFlags, process.env) : undefined;

  const directory = mkdtempSync(join(tmpdir(), 'sui-mock-node-'));
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }));
  const target: SignalTarget = { send: (signal) => process.exit(codeOfSignal(signal)) };
  for (const signal of PASSED_SIGNALS) process.on(signal, () => target.send(signal));
  const bin = join(directory, 'bin');
  writeShim(bin);
  const node: TemporaryNode | undefined =
    settings &&
    (await (await import('./temporary-node.js')).startTemporaryNode(settings, join(directory, 'sui_config')));
  try {
    const PATH = [bin, process.env.PATH].filter(Boolean).join(delimiter);
    return await runProgram(command, { ...process.env, ...node?.variables, PATH }, target);
  } finally {
    await node?.close();
  }
}
