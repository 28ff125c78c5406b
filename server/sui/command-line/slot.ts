import { CommandLineError } from '../errors.js';
import type { Argument, Arguments } from './arguments.js';

/** One argument of a command, and the values that the command line has given it so far. */
export class Slot {
  readonly long: string | undefined;
  readonly #values: unknown[] = [];
  #isGiven = false;

  constructor(
    readonly key: string,
    readonly argument: Argument<unknown>,
  ) {
    this.long = argument.positional ? undefined : (argument.long ?? this.#joined('-'));
  }

  get isGiven(): boolean {
    return this.#isGiven;
  }

  get value(): unknown {
    return this.argument.collect(this.#values);
  }

  /** As help and errors show it: `--gas-budget <GAS_BUDGET>`. */
  get label(): string {
    const { read, bare, many, positional, repeatable, required } = this.argument;
    const name = this.#joined('_').toUpperCase();
    if (positional) return `${required ? `<${name}>` : `[${name}]`}${repeatable ? '...' : ''}`;
    if (!read) return `--${this.long}`;
    return bare === undefined ? `--${this.long} <${name}>${many ? '...' : ''}` : `--${this.long}[=<${name}>]`;
  }

  /** One appearance on the command line. A global flag may appear again after a subcommand, and the last wins. */
  give(words: readonly string[], mayReplace = false): void {
    const { read, repeatable, delimiter } = this.argument;
    if (this.#isGiven && !repeatable) {
      if (!mayReplace)
        throw new CommandLineError(`the argument '${this.label}' cannot be used multiple times`);
      this.#values.length = 0;
    }
    this.#isGiven = true;
    if (!read) {
      this.#values.push(true);
      return;
    }
    for (const word of words.flatMap((given) => (delimiter ? given.split(delimiter) : given))) {
      try {
        this.#values.push(read(word));
      } catch (cause) {
        if (cause instanceof CommandLineError) throw cause;
        throw new CommandLineError(
          `invalid value '${word}' for '${this.label}': ${(cause as Error).message}`,
        );
      }
    }
  }

  #joined(separator: string): string {
    return this.key.replace(/[A-Z]/g, (letter) => `${separator}${letter.toLowerCase()}`);
  }
}

export function slotsOf(declared: Arguments): Slot[] {
  return Object.entries(declared).map(([key, argument]) => new Slot(key, argument));
}
