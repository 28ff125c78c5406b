// The kinds of option. An option that is made here takes its value in all the ways that people write one.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { StartError } from '../../src/types/start-error.js';
import { unwrapped, userPath } from '../../src/types/user-path.js';
import { readDuration, readWhole, within } from './numbers.js';
import { doubtAboutTime, readTime, TIME_FORMS } from './time.js';
import { warn } from './warnings.js';

/** Returns the value in its plain form, or `undefined` if it is not acceptable. */
export type Reader<Value> = (given: unknown) => Value | undefined;

export interface OptionSpec<Value> {
  /** What `--help` shows after the flag. A switch has none. */
  readonly placeholder?: string;
  readonly help: string;
  readonly expected: string;
  readonly read: Reader<Value>;
  /** A warning about a value that is acceptable, to follow the option's name and the value. */
  doubt?(value: Value, given: unknown): string | undefined;
  readonly repeatable?: true;
}

/** One whose placeholder is `MS` also takes units. */
export function integer(placeholder: string, min: number, max: number, help: string): OptionSpec<number> {
  const isDuration = placeholder === 'MS';
  return {
    placeholder,
    help,
    expected: `a whole number from ${min} to ${max}${isDuration ? ', or a duration such as 200ms or 1.5s' : ''}`,
    read: (given) => within(isDuration ? readDuration(given) : readWhole(given), min, max),
  };
}

export const readText: Reader<string> = (given) =>
  typeof given === 'string' && given !== '' ? given : undefined;

const readPath: Reader<string> = (given) => {
  if (given instanceof URL) return given.protocol === 'file:' ? fileURLToPath(given) : undefined;
  return typeof given === 'string' ? readText(userPath(given)) : undefined;
};

function doubtAboutPath(path: string): string | undefined {
  const isUnexpanded = /^~|(^|[\\/])(\$\{?[A-Z_]+\}?|%[A-Z_]+%)([\\/]|$)/.test(path);
  const isOfWindows = process.platform !== 'win32' && /^[a-z]:\//i.test(path);
  return isUnexpanded || isOfWindows ? `is taken as written, which makes it ${resolve(path)}` : undefined;
}

/** One whose placeholder is `DIR`, `FILE` or `SOURCE` is read as a path. */
export function text(placeholder: string, help: string): OptionSpec<string> {
  const expected = 'text that is not empty';
  return ['DIR', 'FILE', 'SOURCE'].includes(placeholder)
    ? { placeholder, help, expected, read: readPath, doubt: doubtAboutPath }
    : { placeholder, help, expected, read: readText };
}

/** Takes one value or a list, and may be repeated. */
export function repeated<Value>(spec: OptionSpec<Value>): OptionSpec<Value[]> {
  const { placeholder, help, expected } = spec;
  const read: Reader<Value[]> = (given) => {
    const values = [given].flat().map((item) => readValue(spec, item));
    return values.includes(undefined) ? undefined : (values as Value[]);
  };
  return { placeholder, help, expected, read, repeatable: true };
}

export function paths(placeholder: string, help: string): OptionSpec<string[]> {
  return repeated({ placeholder, help, expected: 'a path or a list of paths', read: readPath });
}

export function time(help: string): OptionSpec<number> {
  return { placeholder: 'TIME', help, expected: TIME_FORMS, read: readTime, doubt: doubtAboutTime };
}

export const readSwitch: Reader<boolean> = (given) => {
  if (/^(true|1|yes|on)$/i.test(String(given))) return true;
  return /^(false|0|no|off)$/i.test(String(given)) ? false : undefined;
};

export function toggle(help: string): OptionSpec<boolean> {
  return { help, expected: 'true or false', read: readSwitch };
}

function readValue<Value>({ read }: OptionSpec<Value>, given: unknown): Value | undefined {
  return read(given) ?? (typeof given === 'string' ? read(unwrapped(given)) : undefined);
}

/** `label` is the option as the user spelled it: a flag, a variable or a property. */
export function readOption<Value>(spec: OptionSpec<Value>, given: unknown, label: string): Value {
  const value = readValue(spec, given);
  const shown = [given]
    .flat()
    .map((item) => (typeof item === 'string' ? JSON.stringify(item) : String(item)))
    .join(', ');
  if (value === undefined) throw new StartError(`${label} must be ${spec.expected}, not ${shown}`);
  const doubt = spec.doubt?.(value, typeof given === 'string' ? unwrapped(given) : given);
  if (doubt) warn(`${label} ${shown} ${doubt}.`);
  return value;
}
