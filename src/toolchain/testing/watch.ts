import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { loadPackageGraph } from '../packages/package-graph.js';
import { TEST_FOLDERS } from '../packages/sources.js';
import { ToolchainError } from '../support/errors.js';
import { buildTests } from './test-build.js';
import type { TestOptions } from './test-options.js';
import type { TestReport } from './test-report.js';
import { linkForTests, runTests } from './unit-tests.js';

/** Polling sees what file events miss: mounts into containers, links, and folders that an editor or git replaces. */
const POLL_INTERVAL_MS = 40;
/** Looking takes at most a twentieth of the time, however many files there are. */
const REST_PER_LOOK = 20;
/** A save may empty a file before it fills it. */
const SETTLE_MS = 10;
const MANIFEST_FILES = ['Move.toml', 'Move.lock', 'Published.toml'];

export interface WatchOptions extends TestOptions {
  signal?: AbortSignal;
  onChange?: () => void;
}

/** Changes whenever a file that a build reads does. */
function fingerprint(dir: string): string {
  const parts: string[] = [];
  const seen = new Set<string>();
  const visit = (path: string, isWanted: boolean): void => {
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isFile() && isWanted) parts.push(path, `${status.ino} ${status.size} ${status.ctimeMs}`);
      if (!status?.isDirectory() || seen.has(`${status.dev} ${status.ino}`)) return;
      seen.add(`${status.dev} ${status.ino}`);
      for (const name of readdirSync(path)) visit(join(path, name), name.endsWith('.move'));
    } catch {
      // It went, or cannot be read. The build says which.
      parts.push(path);
    }
  };
  for (const name of [...MANIFEST_FILES, ...TEST_FOLDERS]) visit(join(dir, name), true);
  return parts.join('\n');
}

function hasChanged(fingerprints: Map<string, string>): boolean {
  return [...fingerprints].some(([dir, before]) => fingerprint(dir) !== before);
}

async function changeIn(fingerprints: Map<string, string>, signal: AbortSignal | undefined): Promise<void> {
  while (!signal?.aborted) {
    const startedAt = performance.now();
    if (hasChanged(fingerprints)) return setTimeout(SETTLE_MS);
    await setTimeout(Math.max(POLL_INTERVAL_MS, REST_PER_LOOK * (performance.now() - startedAt)));
  }
}

/**
 * Gives a report now, and again whenever the package or a dependency changes, until `signal` aborts. A package
 * that cannot be read or compiled gives its error, and is watched on. A run that a save overtook gives nothing,
 * since it may have read half of a file.
 */
export async function* watchTests(
  dir: string,
  options: WatchOptions,
): AsyncGenerator<TestReport | ToolchainError> {
  const { signal } = options;
  while (!signal?.aborted) {
    // Taken before reading, so that a save during a run starts another.
    const fingerprints = new Map<string, string>();
    const onFolder = (folder: string): void => {
      if (!fingerprints.has(folder)) fingerprints.set(folder, fingerprint(folder));
    };
    let outcome: TestReport | ToolchainError;
    try {
      const root = await loadPackageGraph(dir, 'test', options.environment, { onFolder });
      outcome = await runTests(await buildTests(linkForTests(root)), options, dir);
    } catch (error) {
      if (!(error instanceof ToolchainError)) throw error;
      outcome = error;
    }
    if (!hasChanged(fingerprints)) yield outcome;
    await changeIn(fingerprints, signal);
    options.onChange?.();
  }
}
