import { type ParseArgsConfig, parseArgs } from 'node:util';
import { StartError } from '../../src/types/start-error.js';
import { type AnyOptionSpec, OPTIONS, readOption, type Settings, toggle } from '../options.js';

export type StartSettings = Settings & { json?: boolean };

const SPECS: readonly (readonly [string, AnyOptionSpec])[] = Object.entries({
  ...OPTIONS,
  json: toggle('when ready, print one line of JSON; logs go to stderr'),
});

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const variableOf = (name: string): string =>
  `SUI_MOCK_NODE_${flagOf(name).replaceAll('-', '_').toUpperCase()}`;

export function flagHelp(): string {
  const rows = SPECS.map(
    ([name, spec]) => `  ${`--${flagOf(name)} ${spec.placeholder ?? ''}`.padEnd(30)}${spec.help}`,
  );
  return `${rows.join('\n')}\n\nEvery flag has an environment variable, such as ${variableOf('frozenClock')}=true.`;
}

function parseFlags(args: string[]): Record<string, unknown> {
  const options: NonNullable<ParseArgsConfig['options']> = {};
  for (const [name, spec] of SPECS) {
    options[flagOf(name)] = {
      type: spec.placeholder ? 'string' : 'boolean',
      multiple: spec.repeatable ?? false,
    };
  }
  try {
    return parseArgs({ args, options }).values;
  } catch (cause) {
    throw new StartError(`${(cause as Error).message}\nRun sui-mock-node --help for the flags.`, { cause });
  }
}

/** A flag wins over its variable. An empty variable counts as unset, which is how Compose passes one on. */
export function readGivenSettings(args: string[], environment: NodeJS.ProcessEnv): StartSettings {
  const flags = parseFlags(args);
  const settings: Record<string, unknown> = {};
  for (const [name, spec] of SPECS) {
    const flag = flags[flagOf(name)];
    const variable = environment[variableOf(name)];
    if (flag !== undefined) settings[name] = readOption(spec, flag, `--${flagOf(name)}`);
    else if (variable)
      settings[name] = readOption(spec, spec.repeatable ? variable.split(',') : variable, variableOf(name));
  }
  return settings as StartSettings;
}

/** Where the SDKs look for a local network. */
export const SDK_PORTS = { port: 9000, faucetPort: 9123, graphqlPort: 9125 } as const;

export function readStartSettings(args: string[], environment: NodeJS.ProcessEnv): StartSettings {
  const settings = readGivenSettings(args, environment);
  return { ...(settings.port === undefined ? SDK_PORTS : {}), ...settings };
}
