import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/types/package-root.js';

/** The release of Sui that our compiler is from, since scripts read the version to learn what Move it builds. */
export const SUI_RELEASE = '1.71.1';

/** Sui prints its release, a dash and a git revision. Scripts cut at the space and at the dash. */
export function versionLine(): string {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  return `sui ${SUI_RELEASE}-mock${version.replace(/\W/g, '')}`;
}
