import { nearestName } from '../../src/types/nearest-name.js';
import { unwrapped } from '../../src/types/user-path.js';
import { warn } from './warnings.js';

export const PREFIX = 'SUI_MOCK_NODE_';
const LIKE_PREFIX = /^SUI[-_]?MOCK(?:[-_]?NODE)?[-_]*/i;

/** The variables that stand for no flag of `start`. */
export const OTHER_VARIABLES = ['CACHE_DIR', 'URL', 'PRIVATE_KEY', 'SUI_VERSION'].map(
  (name) => PREFIX + name,
);

/** Kubernetes and Docker links describe a service that is named sui-mock-node in variables with our prefix. */
function describesService(name: string, value: string): boolean {
  return (
    /_(SERVICE_(HOST|PORT)(_|$)|PORT_\d+_)/.test(name) ||
    (name.endsWith('_PORT') && /^(tcp|udp):/.test(value))
  );
}

/** An empty variable counts as unset, which is how Compose passes one on. */
export function variable(name: string, environment: NodeJS.ProcessEnv = process.env): string | undefined {
  const value = environment[name] ?? '';
  return unwrapped(value) === '' || describesService(name, value) ? undefined : value;
}

/** A misspelled variable would otherwise go unnoticed, and a chain that was to be stored would be lost. */
export function warnOfUnknownVariables(ofFlags: readonly string[], environment: NodeJS.ProcessEnv): void {
  const known = [...ofFlags, ...OTHER_VARIABLES];
  for (const name of Object.keys(environment)) {
    // Windows finds a variable whatever its case.
    const isKnown = known.includes(process.platform === 'win32' ? name.toUpperCase() : name);
    if (isKnown || !LIKE_PREFIX.test(name) || variable(name, environment) === undefined) continue;
    const meant = nearestName(
      name.replace(LIKE_PREFIX, ''),
      known.map((other) => other.slice(PREFIX.length)),
    );
    // Its value stays out of the log, since it may be a key.
    warn(`${name} is ignored: ${meant ? `did you mean ${PREFIX}${meant}?` : 'there is no such setting.'}`);
  }
}
