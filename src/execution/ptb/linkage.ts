import { type ObjectId, SYSTEM_PACKAGE_IDS } from '../../types/address.js';
import type { ExecutionFailure } from '../../types/execution-error.js';
import type { LoadedPackage, RuntimeType } from '../../vm/index.js';
import { failure } from './failures.js';

interface Requirement {
  readonly version: LoadedPackage;
  /** Otherwise any later version will do. */
  readonly isExact: boolean;
}

function conflict(exact: LoadedPackage, other: Requirement): ExecutionFailure {
  const name = ({ id, object }: LoadedPackage): string => `version ${object.version} (${id})`;
  const need = `${other.isExact ? 'exactly' : 'at least'} ${name(other.version)}`;
  return failure(
    { kind: 'InvalidLinkage' },
    `A transaction runs one version of package ${exact.originalId}, but needs exactly ${name(exact)} and ${need}`,
  );
}

function unify(first: Requirement, second: Requirement): Requirement {
  if (!first.isExact && !second.isExact) {
    return first.version.object.version > second.version.object.version ? first : second;
  }
  const [exact, other] = first.isExact ? [first, second] : [second, first];
  const fits = other.isExact
    ? other.version === exact.version
    : other.version.object.version <= exact.version.object.version;
  if (!fits) throw conflict(exact.version, other);
  return exact;
}

function dependenciesOf(dependent: LoadedPackage): LoadedPackage[] {
  return Array.from(dependent.object.linkage.keys(), (id) => dependent.findDependency(id) as LoadedPackage);
}

/** Chooses one version of each package. System packages have only one, so they are left out. */
export class LinkageTable {
  /** By original ID. */
  readonly #requirements = new Map<ObjectId, Requirement>();

  /** The number of packages that Sui charges for. */
  get size(): number {
    return this.#requirements.size + SYSTEM_PACKAGE_IDS.length;
  }

  require(version: LoadedPackage, isExact: boolean): void {
    if (SYSTEM_PACKAGE_IDS.includes(version.id)) return;
    const earlier = this.#requirements.get(version.originalId);
    const requirement = { version, isExact };
    this.#requirements.set(version.originalId, earlier ? unify(earlier, requirement) : requirement);
  }

  has(originalId: ObjectId): boolean {
    return this.#requirements.has(originalId);
  }

  /** Keeps the version chosen so far, if there is one. */
  freeze(originalId: ObjectId): void {
    const chosen = this.#requirements.get(originalId);
    if (chosen) this.require(chosen.version, true);
  }

  /** Only a public function may run against later versions of its dependencies. */
  addCall(target: LoadedPackage, isPublic: boolean, typeArguments: readonly RuntimeType[]): void {
    this.#addPackage(target, true, !isPublic);
    for (const type of typeArguments) this.addType(type);
  }

  addType(type: RuntimeType): void {
    if (type.datatype) this.#addPackage(type.datatype.definingPackage, false, false);
    for (const argument of type.typeArguments) this.addType(argument);
  }

  /** The IDs of the chosen versions. */
  get packageIds(): ObjectId[] {
    return Array.from(this.#requirements.values(), ({ version }) => version.id).sort();
  }

  /** Whether `target` runs against a later dependency than it was published with. */
  relinks(target: LoadedPackage): boolean {
    if (SYSTEM_PACKAGE_IDS.includes(target.id)) return false;
    return dependenciesOf(target).some(
      (dependency) => (this.#requirements.get(dependency.originalId)?.version ?? dependency) !== dependency,
    );
  }

  #addPackage(version: LoadedPackage, isExact: boolean, areDependenciesExact: boolean): void {
    if (SYSTEM_PACKAGE_IDS.includes(version.id)) return;
    this.require(version, isExact);
    for (const dependency of dependenciesOf(version)) this.require(dependency, areDependenciesExact);
  }
}
