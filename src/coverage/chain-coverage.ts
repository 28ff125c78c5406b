import { createHash } from 'node:crypto';
import { findSource } from '../sources/chain-sources.js';
import { mappedModule, type PackageSource, pathOf } from '../sources/package-source.js';
import { isSystemPackage } from '../types/address.js';
import { encodeBcs } from '../types/bcs-writer.js';
import type { PackageObject } from '../types/object.js';
import type { Transaction } from '../types/transaction.js';
import { writeTransactionKind } from '../types/transaction-bcs.js';
import type { HitCounter, MappedModule } from '../vm/index.js';
import { addCoverage, type Coverage } from './coverage.js';
import { coverageFromHits } from './from-hits.js';
import { addHits, type Hits, hitKey } from './hits.js';
import { type CoverageReport, reportOf, summarize, summaryTable } from './summary.js';

const REHEARSALS_REMEMBERED = 10_000;

/** One build of a package, wherever and however often it was published. */
interface CountedBuild {
  readonly source: PackageSource;
  readonly modules: ReadonlyMap<string, MappedModule>;
  readonly hits: Hits;
}

/** What the transactions of a node ran. It is no part of the ledger, so a revert leaves it as it is. */
export class ChainCoverage {
  /** By the source's ID, the last published last. */
  readonly #builds = new Map<string, CountedBuild>();
  readonly #packages = new WeakMap<PackageObject, CountedBuild | undefined>();
  /** Simulations that are counted, and that no execution has repeated yet. */
  readonly #rehearsals = new Set<string>();
  onChange: () => void = () => {};

  /** A package shows in the report from now on, though none of it may have run. */
  notePackage(object: PackageObject): void {
    const build = this.#buildOf(object);
    if (!build) return;
    this.#builds.delete(build.source.id);
    this.#builds.set(build.source.id, build);
    this.onChange();
  }

  /**
   * A simulation counts, since an SDK finds most aborts while it estimates gas, and never sends them. Runs of one
   * program along one path count once, up to and with the execution that they prepare.
   */
  add({ data }: Transaction, counter: HitCounter, isSimulation: boolean): void {
    const counted = [...counter.functions].flatMap(([{ handle, index }, { owner, hits }]) => {
      const build = this.#buildOf(owner.object);
      const module = build?.modules.get(handle.module.name);
      return build && module ? { build, key: hitKey(module.sourceMap, index), hits } : [];
    });
    if (counted.length === 0) return;
    const hash = createHash('sha256').update(data.sender);
    hash.update(encodeBcs((writer) => writeTransactionKind(writer, data.kind)));
    for (const { key, hits } of counted) hash.update(key).update(hits);
    const run = hash.digest('base64');
    const isCounted = this.#rehearsals.delete(run);
    if (isSimulation) this.#rehearsals.add(run);
    if (this.#rehearsals.size > REHEARSALS_REMEMBERED)
      this.#rehearsals.delete(this.#rehearsals.values().next().value as string);
    if (isCounted) return;
    for (const { build, key, hits } of counted) addHits(build.hits, [[key, hits]]);
    this.onChange();
  }

  get files(): Coverage {
    const total: Coverage = new Map();
    const builds = [...this.#builds.values()].map(({ source, modules, hits }) =>
      coverageFromHits([...modules.values()], hits, (file) =>
        Object.hasOwn(source.folders, file.package) ? pathOf(source, file) : undefined,
      ),
    );
    // Counts of an earlier text of a file belong to other lines.
    const newest = new Map(builds.flatMap((build) => [...build]));
    for (const build of builds)
      addCoverage(total, new Map([...build].filter(([path, { text }]) => text === newest.get(path)?.text)));
    return total;
  }

  report(): CoverageReport {
    return reportOf(this.files);
  }

  table(): string {
    return summaryTable(summarize(this.files)).join('\n');
  }

  #buildOf(object: PackageObject): CountedBuild | undefined {
    if (this.#packages.has(object) || isSystemPackage(object.id)) return this.#packages.get(object);
    const source = findSource(object);
    if (source && !this.#builds.has(source.id)) {
      const modules = Array.from(
        object.modules,
        ([name, bytes]) => [name, mappedModule(source, bytes) as MappedModule] as const,
      );
      this.#builds.set(source.id, { source, modules: new Map(modules), hits: new Map() });
    }
    const build = source && this.#builds.get(source.id);
    this.#packages.set(object, build);
    return build;
  }
}
