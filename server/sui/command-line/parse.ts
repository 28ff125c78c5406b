import { CommandLineError, unsupported } from '../errors.js';
import { type Command, loadCommand, type Outcome } from './command.js';
import { helpOf, type Level, usageOf } from './help.js';
import { type Slot, slotsOf } from './slot.js';

/** What the command line asks for. */
export type Request =
  | { readonly kind: 'run'; readonly run: () => Outcome | Promise<Outcome> }
  | { readonly kind: 'help'; readonly text: string; readonly isError: boolean }
  | { readonly kind: 'version' };

const isFlag = (word: string): boolean => word.startsWith('-') && word !== '-';
const valuesOf = (slots: readonly Slot[]): object =>
  Object.fromEntries(slots.map((slot) => [slot.key, slot.value]));

/** Reads a command line by the rules of clap. Node's parser and commander lack its optional and multiple values. */
class Parser {
  readonly #words: string[];
  readonly #outer: Level[] = [];
  #level: Level;
  #givenAtThisLevel = new Set<Slot>();
  #isAfterDashes = false;

  constructor(name: string, root: Command, words: readonly string[]) {
    this.#words = [...words];
    this.#level = { name, command: root, slots: slotsOf(root.arguments), inherited: [] };
  }

  get usage(): string {
    return usageOf(this.#level);
  }

  async parse(): Promise<Request> {
    for (let word = this.#words[0]; word !== undefined; word = this.#words[0]) {
      const { command } = this.#level;
      if (command.isRaw && !this.#slotOfFlag(word)) break;
      this.#words.shift();
      if (this.#isAfterDashes) this.#takePositional(word);
      else if (word === '--') this.#isAfterDashes = true;
      else if (this.#slotOfFlag(word)) this.#takeFlag(word);
      else if (word === '--help' || word === '-h') return this.#help(false);
      else if (word === '--version' || word === '-V') return { kind: 'version' };
      else if (isFlag(word) && !this.#nextPositional()?.argument.hyphenValues)
        throw unsupported(`the argument '${word.split('=')[0]}' of '${this.#level.name}'`);
      else if (!command.subcommands) this.#takePositional(word);
      else if (word === 'help') return this.#helpOfSubcommand();
      else await this.#enter(word);
    }
    const { command, slots } = this.#level;
    const { run } = command;
    if (!run) {
      await command.whenAlone?.(valuesOf(slots) as never);
      return this.#help(!command.whenAlone);
    }
    const outerSlots = this.#outer.flatMap((level) => level.slots);
    checkPresence([...outerSlots, ...slots]);
    return {
      kind: 'run',
      run: () => run(valuesOf(slots) as never, valuesOf(outerSlots) as never, this.#words),
    };
  }

  async #help(isError: boolean): Promise<Request> {
    return { kind: 'help', text: await helpOf(this.#level), isError };
  }

  async #helpOfSubcommand(): Promise<Request> {
    for (const name of this.#words) await this.#enter(name);
    return this.#help(false);
  }

  async #enter(word: string): Promise<void> {
    const { name: outerName, command: outer, slots, inherited } = this.#level;
    const { subcommands = {}, aliases = {} } = outer;
    const name = Object.hasOwn(aliases, word) ? (aliases[word] as string) : word;
    const entry = Object.hasOwn(subcommands, name) ? subcommands[name] : undefined;
    if (!entry) throw unsupported(`the command '${outerName} ${word}'`);
    const command = await loadCommand(entry);
    this.#outer.push(this.#level);
    this.#givenAtThisLevel = new Set();
    this.#level = {
      name: `${outerName} ${name}`,
      command,
      slots: slotsOf(command.arguments),
      inherited: [...slots.filter((slot) => slot.argument.global), ...inherited],
    };
  }

  #slotOfFlag(word: string): Slot | undefined {
    if (!isFlag(word)) return undefined;
    const candidates = [...this.#level.slots, ...this.#level.inherited];
    if (!word.startsWith('--')) return candidates.find((slot) => slot.argument.short === word[1]);
    const name = word.slice(2).split('=')[0] as string;
    return candidates.find((slot) => slot.long === name || slot.argument.aliases?.includes(name));
  }

  #takeFlag(word: string): void {
    const slot = this.#slotOfFlag(word) as Slot;
    const isLong = word.startsWith('--');
    const rest = isLong ? word.replace(/^[^=]*/, '') : word.slice(2);
    const hasEquals = rest.startsWith('=');
    const attached = hasEquals ? rest.slice(1) : rest || undefined;
    const { read, bare } = slot.argument;
    if (!read && hasEquals)
      throw new CommandLineError(
        `unexpected value '${attached}' for '${slot.label}' found; no more were expected`,
      );
    // In `-yq`, the letters after a switch are more flags.
    if (!read && attached) this.#words.unshift(`-${attached}`);
    const given = attached ?? bare;
    const words = !read ? [] : given === undefined ? this.#takeValues(slot) : [given];
    slot.give(words, !this.#givenAtThisLevel.has(slot));
    this.#givenAtThisLevel.add(slot);
  }

  #takeValues(slot: Slot): string[] {
    const { many, alone, hyphenValues } = slot.argument;
    const end = this.#words.findIndex((word) => isFlag(word) && !hyphenValues);
    const available = end < 0 ? this.#words.length : end;
    if (available === 0 && alone !== undefined) return [alone];
    if (available === 0 && many !== 'any')
      throw new CommandLineError(`a value is required for '${slot.label}' but none was supplied`);
    return this.#words.splice(0, many ? available : 1);
  }

  #nextPositional(): Slot | undefined {
    return this.#level.slots.find(
      ({ argument, isGiven }) => argument.positional && (!isGiven || argument.repeatable),
    );
  }

  #takePositional(word: string): void {
    const slot = this.#nextPositional();
    if (!slot) throw new CommandLineError(`unexpected argument '${word}' found`);
    slot.give([word]);
  }
}

function checkPresence(slots: readonly Slot[]): void {
  const given = slots.filter((slot) => slot.isGiven);
  for (const slot of given) {
    const other = given.find(({ key }) => slot.argument.conflicts?.includes(key));
    if (other)
      throw new CommandLineError(`the argument '${slot.label}' cannot be used with '${other.label}'`);
  }
  const isNeeded = ({ key, argument }: Slot): boolean =>
    argument.required || given.some((slot) => slot.argument.requires?.includes(key));
  const missing = slots.filter((slot) => !slot.isGiven && isNeeded(slot)).map((slot) => `\n  ${slot.label}`);
  if (missing.length > 0)
    throw new CommandLineError(`the following required arguments were not provided:${missing.join('')}`);
}

export async function parseCommandLine(
  name: string,
  root: Command,
  words: readonly string[],
): Promise<Request> {
  const parser = new Parser(name, root, words);
  try {
    return await parser.parse();
  } catch (error) {
    if (!(error instanceof CommandLineError)) throw error;
    throw new CommandLineError(`${error.message}\n\n${parser.usage}\n\nFor more information, try '--help'.`);
  }
}
