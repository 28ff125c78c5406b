import type { Arguments, Values } from './arguments.js';

/** A number is the exit code. */
// biome-ignore lint/suspicious/noConfusingVoidType: most commands return nothing
export type Outcome = number | void;

/** `Outer` is what the enclosing commands read from the command line, such as `json`. */
export interface Command<Outer = object> {
  readonly about: string;
  readonly arguments: Arguments;
  readonly subcommands?: Subcommands<never>;
  /** Other names of subcommands. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Lets the subcommand be left out: this runs, and then the help is the answer and no usage error. */
  readonly whenAlone?: (values: never) => Promise<void>;
  /** Takes the words after its own flags as they are. */
  readonly isRaw?: boolean;
  readonly run?: (values: never, outer: Outer, words: string[]) => Outcome | Promise<Outcome>;
}

/** A function loads its command on first use. */
export type Subcommands<Outer> = Readonly<Record<string, Command<Outer> | (() => Promise<Command<Outer>>)>>;

export function command<Declared extends Arguments, Outer = object>(definition: {
  about: string;
  arguments: Declared;
  run: (values: Values<Declared>, outer: Outer) => Outcome | Promise<Outcome>;
}): Command<Outer> {
  return definition;
}

/**
 * A command with a language of its own. As in clap, flags of the enclosing commands are read up to the first
 * word that is none of them; from there on, and for `--help`, every word is the command's.
 */
export function rawCommand<Outer = object>(definition: {
  about: string;
  run: (words: string[], outer: Outer) => Outcome | Promise<Outcome>;
}): Command<Outer> {
  return {
    about: definition.about,
    arguments: {},
    isRaw: true,
    run: (_values, outer, words) => definition.run(words, outer),
  };
}

export function group<Declared extends Arguments>(definition: {
  about: string;
  arguments: Declared;
  subcommands: Subcommands<NoInfer<Values<Declared>>>;
  aliases?: Readonly<Record<string, string>>;
  whenAlone?: (values: NoInfer<Values<Declared>>) => Promise<void>;
}): Command {
  return definition;
}

export async function loadCommand(entry: Subcommands<never>[string]): Promise<Command<never>> {
  return typeof entry === 'function' ? entry() : entry;
}
