import type { Address } from '../../types/address.js';
import type { FrameworkPackage } from './framework.js';
import type { Manifest } from './manifest.js';
import type { Sources } from './sources.js';

export interface SourcePackage {
  /** The manifest's name, with `_1`, `_2`… where several packages of one graph share it. */
  name: string;
  dir: string;
  manifest: Manifest;
  sources: Sources;
  /** Direct dependencies, by the names this package gives them. */
  dependencies: Map<string, SourcePackage>;
  frameworkDependencies: Map<string, FrameworkPackage>;
  /** The addresses that a dependent's `[dep-replacements]` give it. */
  replacement?: { originalId: Address; latestId: Address };
}
