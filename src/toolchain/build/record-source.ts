import { realpathSync } from 'node:fs';
import { noteBuiltSource } from '../../sources/built-sources.js';
import type { PackageSource } from '../../sources/package-source.js';
import type { SourceMaps } from '../../types/source-map.js';
import { writeCacheFile } from '../compiler/cache.js';
import type { SourcePackage } from '../packages/source-package.js';
import { contentHash } from '../support/files.js';
import { compilerName } from './link.js';

/** Lets a node that is given these modules, in this process or another, show their source. */
export function recordSource(
  outputs: readonly { modules: string[]; sourceMaps: SourceMaps }[],
  graph: readonly SourcePackage[],
): void {
  const modules = outputs.flatMap(({ sourceMaps }) => sourceMaps.modules);
  const files = Object.fromEntries(outputs.flatMap(({ sourceMaps }) => Object.entries(sourceMaps.files)));
  const folders = Object.fromEntries(
    graph.map((current) => [compilerName(current), realpathSync(current.dir)]),
  );
  const source: PackageSource = { id: contentHash([modules, files, folders]), modules, files, folders };
  const bytecode = outputs.flatMap((output) => output.modules).map((module) => Buffer.from(module, 'base64'));
  writeCacheFile(noteBuiltSource(bytecode, source), source);
}
