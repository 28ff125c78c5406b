import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/types/package-root.js';
import { SuiError } from './errors.js';

/** The release of Sui that our compiler is from, since scripts read the version to learn what Move it builds. */
export const SUI_RELEASE = '1.71.1';
const LATEST_RELEASE = '1.82.0';
const VARIABLE = 'SUI_MOCK_NODE_SUI_VERSION';

/** Changes that scripts notice, each with its first release 1.x, reckoned from the date of Sui's pull request. */
const FIRST_MINOR = {
  readsOverGrpc: 66, // #25177
  decodedObject: 69, // #25862
  publishRefusesBuildEnv: 69, // Undated, so the earliest that it can be.
  balanceTotals: 75, // #26999
  chainDigest: 76, // #27183
  nodeChoosesGas: 77, // #27291
  gasShowsAddressBalance: 77, // #27490
} as const;

/** The release that the command acts as. */
function chosenRelease(): string {
  const chosen = process.env[VARIABLE]?.trim() || SUI_RELEASE;
  if (chosen === 'latest') return LATEST_RELEASE;
  const [, minor, patch = '0'] = /^v?1\.(\d+)(?:\.(\d+))?$/.exec(chosen) ?? [];
  if (minor) return `1.${minor}.${patch}`;
  throw new SuiError(`${VARIABLE} must be a release such as 1.62, or latest, not ${JSON.stringify(chosen)}`);
}

export function releaseHas(change: keyof typeof FIRST_MINOR): boolean {
  return Number(chosenRelease().split('.')[1]) >= FIRST_MINOR[change];
}

/** Sui prints its release, a dash and a git revision. Scripts cut at the space and at the dash. */
export function versionLine(): string {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  return `sui ${chosenRelease()}-mock${version.replace(/\W/g, '')}`;
}
