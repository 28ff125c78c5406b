import type { TransactionRecord } from '../src/ledger/records.js';
import { locateFailure } from '../src/sources/failure.js';
import { causeOf, stackLine, stackText } from '../src/sources/failure-text.js';
import { shortAddress } from '../src/types/address.js';
import { netGas } from '../src/types/effects.js';
import type { MoveLocation } from '../src/types/execution-error.js';
import { printableLine } from '../src/types/printable.js';
import type { StateReader } from '../src/types/state.js';
import { type Command, programOf } from '../src/types/transaction.js';

const MAX_COMMANDS_SHOWN = 4;
const MAX_FRAMES_SHOWN = 12;
const MAX_LINE_LENGTH = 2000;

function abbreviate(address: string): string {
  const short = shortAddress(address);
  return short.length <= 12 ? short : `${address.slice(0, 6)}…${address.slice(-4)}`;
}

function firstOf<Item>(items: readonly Item[], limit: number, describe: (item: Item) => string): string[] {
  const shown = items.slice(0, limit).map(describe);
  return items.length > limit ? [...shown, `${items.length - limit} more`] : shown;
}

function describeCommand(command: Command): string {
  return command.kind === 'MoveCall'
    ? `${abbreviate(command.package)}::${command.module}::${command.function}`
    : command.kind;
}

function describeFrame(frame: MoveLocation): string {
  return `${abbreviate(frame.package)}::${frame.module}::${frame.functionName ?? frame.function}@${frame.instruction}`;
}

export function printable(text: string): string {
  return printableLine(text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text);
}

/** With its line end. A failure's source takes further lines, unless it has to be `oneLine`. */
export function describeTransaction(
  state: StateReader,
  record: TransactionRecord,
  { oneLine = false } = {},
): string {
  const { transaction, effects, failureDetail } = record;
  const failure = locateFailure(state, record);
  const commands = firstOf(
    programOf(transaction.data.kind)?.commands ?? [],
    MAX_COMMANDS_SHOWN,
    describeCommand,
  );
  const sender = abbreviate(transaction.data.sender);
  const head = `tx ${transaction.digest} ${failure ? 'FAILED' : 'ok'} from ${sender} gas ${netGas(effects.gasUsed)}: ${commands.join(', ')}`;
  if (!failure) return `${head}\n`;

  const parts = [
    printable(head),
    printable(causeOf(failure)),
    failure.command === undefined ? undefined : `in command ${failure.command}`,
    oneLine && stackLine(failure),
    printable(firstOf(failureDetail?.callStack ?? [], MAX_FRAMES_SHOWN, describeFrame).join(' < ')),
  ];
  return `${parts.filter(Boolean).join(' | ')}${oneLine ? '' : stackText(failure)}\n`;
}
