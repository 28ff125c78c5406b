// A build leaves its source in the cache under a hash of its bytecode, where a node in any process finds it.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { cacheDir, readCacheFile } from '../types/cache.js';
import { readHeader } from '../vm/bytecode/read-header.js';
import type { PackageSource } from './package-source.js';

/** Raise it when `PackageSource` changes. */
const FORMAT = 1;
const KEPT_IN_MEMORY = 64;

/** This process's own builds, which need no cache and which another process's cannot displace. */
const builtHere = new Map<string, PackageSource>();
/** Lets the packages that were published from one build share its source. */
const lastRead = new Map<string, PackageSource>();

function keep(kept: Map<string, PackageSource>, key: string, source: PackageSource): PackageSource {
  const known = kept.get(key);
  const shared = known?.id === source.id ? known : source;
  kept.delete(key);
  kept.set(key, shared);
  if (kept.size > KEPT_IN_MEMORY) kept.delete(kept.keys().next().value as string);
  return shared;
}

/** Leaves out the table of addresses, which publishing and linking rewrite. */
function moduleHash(bytes: Uint8Array): string {
  const { start = 0, end = 0 } = readHeader(bytes).tables.get('addresses') ?? {};
  return createHash('sha256').update(bytes.subarray(0, start)).update(bytes.subarray(end)).digest('hex');
}

function keyOf(modules: readonly Uint8Array[]): string {
  return createHash('sha256')
    .update(`${FORMAT} ${modules.map(moduleHash).sort()}`)
    .digest('hex');
}

function fileOf(key: string): string {
  return join(cacheDir(), 'sources', `${key}.json`);
}

/** Gives the file in which other processes will look for it. */
export function noteBuiltSource(modules: readonly Uint8Array[], source: PackageSource): string {
  const key = keyOf(modules);
  keep(builtHere, key, source);
  return fileOf(key);
}

/** Of the last build that gave these modules. */
export function findBuiltSource(modules: readonly Uint8Array[]): PackageSource | undefined {
  const key = keyOf(modules);
  const own = builtHere.get(key);
  if (own) return own;
  const stored = readCacheFile<PackageSource>(fileOf(key));
  return stored && keep(lastRead, key, stored);
}
