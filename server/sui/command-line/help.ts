import { type Command, loadCommand } from './command.js';
import type { Slot } from './slot.js';

/** A command as the command line reached it. */
export interface Level {
  /** With the enclosing commands: `sui client gas`. */
  readonly name: string;
  readonly command: Command<never>;
  readonly slots: readonly Slot[];
  /** The global flags of the enclosing commands. */
  readonly inherited: readonly Slot[];
}

type Row = readonly [label: string, help: string];

export function usageOf({ name, command, slots, inherited }: Level): string {
  const hasOptions = [...slots, ...inherited].some(
    ({ argument }) => !argument.positional && !argument.required,
  );
  const words = [
    name,
    ...(hasOptions ? ['[OPTIONS]'] : []),
    ...slots.filter(({ argument }) => argument.required && !argument.positional).map((slot) => slot.label),
    ...slots.filter(({ argument }) => argument.positional).map((slot) => slot.label),
    ...(command.subcommands ? ['<COMMAND>'] : []),
  ];
  return `Usage: ${words.join(' ')}`;
}

function section(title: string, rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  const lines = rows.map(([label, help]) => `  ${label.padEnd(width)}  ${help}`.trimEnd());
  return rows.length === 0 ? [] : [`${title}:\n${lines.join('\n')}`];
}

function rowOf({ argument: { positional, short, help = '' }, label }: Slot): Row {
  return [positional ? label : `${short ? `-${short},` : '   '} ${label}`, help];
}

export async function helpOf(level: Level): Promise<string> {
  const { command, slots, inherited } = level;
  const commands = await Promise.all(
    Object.entries(command.subcommands ?? {}).map(
      async ([name, entry]): Promise<Row> => [name, (await loadCommand(entry)).about],
    ),
  );
  const options = [...slots, ...inherited].filter(({ argument }) => !argument.positional).map(rowOf);
  return [
    command.about,
    usageOf(level),
    ...section('Commands', commands),
    ...section('Arguments', slots.filter(({ argument }) => argument.positional).map(rowOf)),
    ...section('Options', [...options, ['-h, --help', 'Print help'], ['-V, --version', 'Print version']]),
  ].join('\n\n');
}
