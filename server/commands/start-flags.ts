import { type ParseArgsConfig, parseArgs } from 'node:util';
import { nearestName } from '../../src/types/nearest-name.js';
import { StartError } from '../../src/types/start-error.js';
import { unwrapped } from '../../src/types/user-path.js';
import { readOption, readSwitch, toggle } from '../input/specs.js';
import { PREFIX, variable } from '../input/variables.js';
import { type AnyOptionSpec, OPTIONS, type Settings } from '../options.js';

export type StartSettings = Settings & { json?: boolean };

const SPECS: readonly (readonly [string, AnyOptionSpec])[] = Object.entries({
  ...OPTIONS,
  json: toggle('when ready, print one line of JSON; logs go to stderr'),
});

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const variableOf = (name: string): string => PREFIX + flagOf(name).replaceAll('-', '_').toUpperCase();

export const FLAG_VARIABLES: readonly string[] = SPECS.map(([name]) => variableOf(name));

export function flagHelp(only?: (name: string) => boolean): string {
  const rows = SPECS.filter(([name]) => only?.(name) ?? true).map(
    ([name, spec]) => `  ${`--${flagOf(name)} ${spec.placeholder ?? ''}`.padEnd(30)}${spec.help}`,
  );
  if (only) return rows.join('\n');
  return `${rows.join('\n')}\n\nEvery flag has an environment variable, such as ${variableOf('frozenClock')}=true.`;
}

const SWITCHES = SPECS.filter(([, spec]) => !spec.placeholder).map(([name]) => `--${flagOf(name)}`);

/** Gives every switch its value: `--json`, `--json false` and `--no-json` all become `--json=…`. */
function withSwitchValues(args: readonly string[]): string[] {
  const hasValue = (index: number): boolean =>
    SWITCHES.includes(args[index] ?? '') && readSwitch(args[index + 1]) !== undefined;
  return args.flatMap((arg, index) => {
    if (hasValue(index - 1)) return [];
    if (SWITCHES.includes(arg)) return `${arg}=${hasValue(index) ? args[index + 1] : 'true'}`;
    const negated = arg.replace(/^--no-/, '--');
    return SWITCHES.includes(negated) ? `${negated}=false` : arg;
  });
}

function parseFlags(args: string[]): Record<string, unknown> {
  const options: NonNullable<ParseArgsConfig['options']> = {};
  for (const [name, spec] of SPECS)
    options[flagOf(name)] = { type: 'string', multiple: spec.repeatable ?? false };
  try {
    return parseArgs({ args: withSwitchValues(args), options }).values;
  } catch (cause) {
    const { message } = cause as Error;
    const unknown = /^Unknown option '--(.*)'/.exec(message)?.[1];
    const meant = unknown && nearestName(unknown, Object.keys(options));
    const advice = meant ? `Did you mean --${meant}?` : 'Run sui-mock-node --help for the flags.';
    throw new StartError(`${message}\n${advice}`, { cause });
  }
}

/** A variable's list has commas or line ends between its items, and quotes around each or around all. */
function itemsOf(list: string): string[] {
  const bare = /["'].*["'].*["']/s.test(list) ? list : unwrapped(list);
  return bare.split(/[,\n]/).filter((item) => item.trim() !== '');
}

/** A flag wins over its variable. */
export function readGivenSettings(args: string[], environment: NodeJS.ProcessEnv): StartSettings {
  const flags = parseFlags(args);
  const settings: Record<string, unknown> = {};
  for (const [name, spec] of SPECS) {
    const flag = flags[flagOf(name)];
    const value = variable(variableOf(name), environment);
    if (flag !== undefined) settings[name] = readOption(spec, flag, `--${flagOf(name)}`);
    else if (value)
      settings[name] = readOption(spec, spec.repeatable ? itemsOf(value) : value, variableOf(name));
  }
  return settings as StartSettings;
}

/** Where the SDKs look for a local network. */
export const SDK_PORTS = { port: 9000, faucetPort: 9123, graphqlPort: 9125 } as const;

export function readStartSettings(args: string[], environment: NodeJS.ProcessEnv): StartSettings {
  const settings = readGivenSettings(args, environment);
  return { ...(settings.port === undefined ? SDK_PORTS : {}), ...settings };
}
