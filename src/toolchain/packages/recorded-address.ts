import { join } from 'node:path';
import { type Address, type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { TomlTable } from '../support/toml.js';
import { addressInManifest } from './addresses.js';
import { isSameChain } from './environments.js';
import type { SourcePackage } from './package-graph.js';

/** What the Sui CLI remembers of a package on one network. */
export interface PublicationRecord {
  originalId: ObjectId;
  latestId: ObjectId;
  version?: number;
  upgradeCap?: ObjectId;
}

export interface FoundRecord extends PublicationRecord {
  /** Where it stands, for messages. */
  file: string;
}

/** Reads an entry of `Published.toml` or of a pubfile. */
export function readRecord(entry: TomlTable): PublicationRecord | undefined {
  const originalId = entry.address('original-id');
  if (originalId === undefined || originalId === ZERO_ADDRESS) return undefined;
  return {
    originalId,
    latestId: entry.address('published-at') ?? originalId,
    version: entry.number('version'),
    upgradeCap: entry.address('upgrade-capability'),
  };
}

function readLockRecord(entry: TomlTable): PublicationRecord | undefined {
  const originalId = entry.address('original-published-id');
  if (originalId === undefined || originalId === ZERO_ADDRESS) return undefined;
  return { originalId, latestId: entry.address('latest-published-id') ?? originalId };
}

/** Where the Sui CLI keeps a record for each environment, since and before 1.63. */
const RECORD_FILES = [
  { file: 'Published.toml', section: 'published', read: readRecord },
  { file: 'Move.lock', section: 'env', read: readLockRecord },
];

/**
 * Where a package's own files say that it is published: on the chain with this identifier, or else in the
 * environment it was loaded for. The addresses of an old-style manifest name no network, so they count for any.
 */
export function recordedPublication(current: SourcePackage, chainId?: string): FoundRecord | undefined {
  if (current.replacement) return { ...current.replacement, file: '[dep-replacements]' };
  for (const { file, section, read } of RECORD_FILES) {
    const entries = TomlTable.read(join(current.dir, file)).table(section);
    const environment =
      chainId === undefined
        ? current.manifest.environment
        : entries.keys().find((name) => isSameChain(entries.table(name).string('chain-id') ?? '', chainId));
    const record = environment === undefined ? undefined : read(entries.table(environment));
    if (record) return { ...record, file };
  }
  const originalId = addressInManifest(current);
  if (originalId === undefined) return undefined;
  const { publishedAt = ZERO_ADDRESS } = current.manifest;
  return { originalId, latestId: publishedAt === ZERO_ADDRESS ? originalId : publishedAt, file: 'Move.toml' };
}

/**
 * The address that a package has under `sui move test`, if it is published in its environment. Code that
 * compares type names with mainnet's can only be tested there.
 */
export function recordedAddress(current: SourcePackage): Address | undefined {
  return recordedPublication(current)?.originalId;
}
