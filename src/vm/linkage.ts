import { isSystemPackage, type ObjectId } from '../types/address.js';
import type { FunctionDefinition, ModuleId } from './bytecode/module.js';
import { InstanceCache } from './instance-cache.js';
import type { LoadedPackage } from './loaded-package.js';
import { MoveFunction } from './move-function.js';
import type { RuntimeType } from './runtime-type.js';

export interface LinkedDefinition {
  readonly owner: LoadedPackage;
  readonly definition: FunctionDefinition;
}

/** One version of each package, which all the calls of a transaction use. */
export class Linkage {
  readonly #functions = new Map<FunctionDefinition, InstanceCache<MoveFunction>>();
  readonly #twins: Linkage[] = [];

  constructor(
    /** By original ID. */
    readonly packages: ReadonlyMap<ObjectId, LoadedPackage>,
    readonly isTraced = false,
    readonly isCounted = false,
  ) {}

  /** One whose functions report to a tracer or count their hits, so that ordinary calls never check for either. */
  twin(isTraced: boolean, isCounted: boolean): Linkage {
    const index = Number(isTraced) + 2 * Number(isCounted);
    this.#twins[index] ??= new Linkage(this.packages, isTraced, isCounted);
    return this.#twins[index];
  }

  findDefinition(module: ModuleId, name: string): LinkedDefinition | undefined {
    const owner = this.packages.get(module.address);
    const definition = owner?.findModule(module.name)?.functionsByName.get(name);
    return owner && definition && { owner, definition };
  }

  instantiate({ owner, definition }: LinkedDefinition, typeArguments: readonly RuntimeType[]): MoveFunction {
    let instances = this.#functions.get(definition);
    if (!instances) {
      instances = new InstanceCache();
      this.#functions.set(definition, instances);
    }
    return instances.get(typeArguments, () => new MoveFunction(this, owner, definition, [...typeArguments]));
  }
}

/** Each linkage is kept by one of its packages, and goes when that package does. */
const linkages = new WeakMap<LoadedPackage, Map<string, Linkage>>();
const LINKAGES_PER_PACKAGE = 64;

/** The same `Linkage` for the same packages in the same order, so that calls stay linked between transactions. */
export function linkageOf(packages: readonly LoadedPackage[]): Linkage {
  const keeper = packages.find(({ id }) => !isSystemPackage(id)) ?? packages[0];
  if (!keeper) return new Linkage(new Map());
  const known = linkages.get(keeper) ?? new Map<string, Linkage>();
  const key = packages.map(({ id }) => id).join();
  const cached = known.get(key);
  if (cached && packages.every((each) => cached.packages.get(each.originalId) === each)) return cached;

  const linkage = new Linkage(new Map(packages.map((each) => [each.originalId, each])));
  if (known.size >= LINKAGES_PER_PACKAGE) known.clear();
  linkages.set(keeper, known.set(key, linkage));
  return linkage;
}
