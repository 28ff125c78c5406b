import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Address, ZERO_ADDRESS } from '../../types/address.js';
import { readTextFile } from '../support/text.js';
import { TomlTable } from '../support/toml.js';
import { addressInManifest } from './addresses.js';
import type { SourcePackage } from './package-graph.js';

/** Where the Sui CLI records a package's first ID in each environment, since and before 1.63. */
const RECORDS = [
  { file: 'Published.toml', section: 'published', key: 'original-id' },
  { file: 'Move.lock', section: 'env', key: 'original-published-id' },
];

/**
 * The address that a package has under `sui move test`, if it is published in its environment. Code that
 * compares type names with mainnet's can only be tested there.
 */
export function recordedAddress(current: SourcePackage): Address | undefined {
  if (current.replacedAddress) return current.replacedAddress;
  for (const { file, section, key } of RECORDS) {
    const path = join(current.dir, file);
    if (!existsSync(path)) continue;
    const record = TomlTable.parse(readTextFile(path), path)
      .table(section)
      .table(current.manifest.environment);
    const address = record.address(key);
    if (address !== undefined && address !== ZERO_ADDRESS) return address;
  }
  return addressInManifest(current);
}
