/** Turns one word of the command line into its value. What it throws becomes the reason of a usage error. */
export type ValueReader<Value> = (word: string) => Value;

/** How an argument is spelled. Each trait stands for an attribute of clap, the parser of Sui's CLI. */
export interface Traits {
  readonly help?: string;
  /** Without its dashes. Default: the argument's key in kebab case. */
  readonly long?: string;
  readonly short?: string;
  /** More long names. */
  readonly aliases?: readonly string[];
  /** Given by its place, in the order of the keys. */
  readonly positional?: boolean;
  /** Also accepted after a subcommand. */
  readonly global?: boolean;
  /** The value when the flag stands alone. Any other value must then follow `=`. */
  readonly bare?: string;
  /** Takes every word up to the next flag: `num_args(1..)` or `num_args(0..)`. */
  readonly many?: 'one or more' | 'any';
  /** As `bare`, but the next word is the value unless it is a flag. */
  readonly alone?: string;
  /** Splits each word into several values. */
  readonly delimiter?: string;
  /** A value may start with a dash. */
  readonly hyphenValues?: boolean;
  /** Keys of arguments that cannot be given with this one. */
  readonly conflicts?: readonly string[];
  /** Keys of arguments that must be given with this one. */
  readonly requires?: readonly string[];
}

export interface Argument<Value> extends Traits {
  /** A switch has none. */
  readonly read?: ValueReader<unknown>;
  readonly required?: boolean;
  readonly repeatable?: boolean;
  /** Makes the result from the values that were given, in order. */
  readonly collect: (values: unknown[]) => Value;
}

export type Arguments = Readonly<Record<string, Argument<unknown>>>;
export type Values<Declared extends Arguments> = {
  readonly [Key in keyof Declared]: ReturnType<Declared[Key]['collect']>;
};

export function flag(traits: Traits = {}): Argument<boolean> {
  return { ...traits, collect: (values) => values.length > 0 };
}

export function optional<Value>(read: ValueReader<Value>, traits: Traits = {}): Argument<Value | undefined> {
  return { ...traits, read, collect: ([value]) => value as Value | undefined };
}

export function required<Value>(read: ValueReader<Value>, traits: Traits = {}): Argument<Value> {
  return { ...traits, read, required: true, collect: ([value]) => value as Value };
}

/** May be repeated, and is empty when it is not given. */
export function list<Value>(
  read: ValueReader<Value>,
  traits: Traits & { readonly required?: boolean } = {},
): Argument<Value[]> {
  return { ...traits, read, repeatable: true, collect: (values) => values as Value[] };
}
