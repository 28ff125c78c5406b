import { type Replay, replayTransaction } from '../../src/fork/replay/index.js';
import { isDigest } from '../../src/types/digest.js';
import { printableLine } from '../../src/types/printable.js';
import { PROTOCOL_VERSION } from '../../src/types/protocol.js';
import { isExplained, StartError } from '../../src/types/start-error.js';
import { callTreeLines, cut } from '../call-tree.js';
import { upstreamOptions } from '../upstream-settings.js';
import { flagHelp, readGivenSettings } from './start-flags.js';

const EXIT = { same: 0, different: 1, notReplayed: 2 } as const;
const MAX_DIFFERENCE_LENGTH = 400;
/** How much of what two long values share is shown before they part. */
const LEAD_IN = 24;

function isOwnFlag(name: string): boolean {
  return name.startsWith('fork') || name === 'json';
}

function usage(): string {
  return `Usage: sui-mock-node replay DIGEST --fork SOURCE [flags]

Runs a recorded transaction on the state it saw, and prints its calls and how its effects differ.
Exits with ${EXIT.same} if they are the same, ${EXIT.different} if they differ, and ${EXIT.notReplayed} if it could not be run.

${flagHelp((name) => name.startsWith('fork'))}
  --json                        print the result as JSON`;
}

function differenceLines({ subject, recorded, replayed }: Replay['differences'][number]): string[] {
  let same = 0;
  while (same < recorded.length && recorded[same] === replayed[same]) same++;
  const from =
    Math.max(recorded.length, replayed.length) > MAX_DIFFERENCE_LENGTH ? Math.max(0, same - LEAD_IN) : 0;
  const shown = (text: string): string =>
    `${from > 0 ? '…' : ''}${cut(text.slice(from), MAX_DIFFERENCE_LENGTH)}`;
  return [`  ${subject}`, `    recorded  ${shown(recorded)}`, `    replayed  ${shown(replayed)}`];
}

function report({
  digest,
  checkpoint,
  epoch,
  protocolVersion,
  effectsDigest,
  trace,
  differences,
}: Replay): string {
  const { failure } = trace ?? {};
  const verdict =
    differences.length === 0
      ? [`The effects match those recorded (${effectsDigest}).`]
      : ['The effects differ:', ...differences.flatMap(differenceLines)];
  if (differences.length > 0 && protocolVersion !== PROTOCOL_VERSION)
    verdict.push(
      '',
      `It ran under protocol ${protocolVersion}, and this node follows the rules and costs of ${PROTOCOL_VERSION}.`,
    );
  const lines = [
    `Transaction ${digest}, of checkpoint ${checkpoint} in epoch ${epoch}`,
    '',
    ...callTreeLines(trace?.calls ?? []),
    ...(trace?.truncated ? ['(The trace is cut short.)'] : []),
    ...(failure ? `Failed: ${failure.text}`.split('\n') : []),
    ...(trace?.calls.length || failure ? [''] : []),
    ...verdict,
  ];
  return lines.map(printableLine).join('\n');
}

async function replay(args: string[]): Promise<number> {
  const digest = args.find(isDigest);
  if (digest === undefined)
    throw new StartError(`Name a transaction by its digest, which is 32 bytes in base58.\n\n${usage()}`);
  const flags = args.filter((each) => each !== digest);
  const stray = Object.keys(readGivenSettings(flags, {})).find((name) => !isOwnFlag(name));
  if (stray) throw new StartError(`replay does not take ${stray}.\n\n${usage()}`);
  const { json, ...settings } = readGivenSettings(flags, process.env);
  if (settings.fork === undefined)
    throw new StartError(`Name the transaction's network with --fork.\n\n${usage()}`);
  const result = await replayTransaction(digest, upstreamOptions(settings.fork, settings));
  console.log(json ? JSON.stringify(result) : report(result));
  return result.differences.length === 0 ? EXIT.same : EXIT.different;
}

export async function run(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) {
    console.log(usage());
    return EXIT.same;
  }
  try {
    return await replay(args);
  } catch (error) {
    console.error(isExplained(error) ? error.message : error);
    return EXIT.notReplayed;
  }
}
