import type { ObjectId } from '../types/address.js';
import type { PackageObject } from '../types/object.js';
import type { StateReader } from '../types/state.js';
import { shortType, type TypeTag } from '../types/type-tag.js';
import { type AbilitySet, abilityNames } from './bytecode/module.js';
import { VmError } from './errors.js';
import { shouldDropInstances } from './instance-cache.js';
import { type Linkage, linkageOf } from './linkage.js';
import { LoadedPackage } from './loaded-package.js';
import type { MoveFunction } from './move-function.js';
import { PRIMITIVE_TYPES, type RuntimeType } from './runtime-type.js';

/** Shared by all nodes in the process. Keyed by identity, so a revert or a dry run leaves nothing stale. */
let loadedPackages = new WeakMap<PackageObject, LoadedPackage>();

function checkTypeArguments(
  owner: string,
  constraints: readonly AbilitySet[],
  typeArguments: readonly RuntimeType[],
): void {
  if (typeArguments.length !== constraints.length) {
    const counts = `${constraints.length} type arguments, but has ${typeArguments.length}`;
    throw new VmError('TypeArityMismatch', `${owner} takes ${counts}`);
  }
  typeArguments.forEach((argument, index) => {
    const missing = (constraints[index] as AbilitySet) & ~argument.abilities;
    if (missing === 0) return;
    const lack = `${shortType(argument.tag)} lacks ${abilityNames(missing).join(' + ').toLowerCase()}`;
    throw new VmError('ConstraintNotSatisfied', `${lack}, which ${owner} requires`, BigInt(index));
  });
}

/** Finds packages, types and functions in one state. Cheap to make: use one for a transaction or a query. */
export class PackageLoader {
  readonly #state: Pick<StateReader, 'getObject'>;
  readonly #packages = new Map<ObjectId, LoadedPackage>();

  constructor(state: Pick<StateReader, 'getObject'>) {
    this.#state = state;
    // Instances hang on loaded packages. Decoded modules and translated code do not, and stay.
    if (shouldDropInstances()) loadedPackages = new WeakMap();
  }

  findPackage(id: ObjectId): LoadedPackage | undefined {
    const known = this.#packages.get(id);
    if (known) return known;
    const object = this.#state.getObject(id);
    return object?.kind === 'package' ? this.addPackage(object) : undefined;
  }

  getPackage(id: ObjectId): LoadedPackage {
    const loaded = this.findPackage(id);
    if (!loaded) throw new VmError('LinkerError', `Package ${id} does not exist`);
    return loaded;
  }

  /** Makes a verified package visible before it is in the state, for its `init` functions. */
  addPackage(object: PackageObject): LoadedPackage {
    let loaded = loadedPackages.get(object);
    if (!loaded || !this.#isCurrent(loaded)) {
      const ids = new Set(object.typeOrigins.map((origin) => origin.package));
      for (const dependency of object.linkage.values()) ids.add(dependency.id);
      ids.delete(object.id);
      loaded = new LoadedPackage(object, new Map(Array.from(ids, (id) => [id, this.getPackage(id)])));
      loadedPackages.set(object, loaded);
    }
    this.#packages.set(object.id, loaded);
    return loaded;
  }

  /**
   * The tag may name any version of a package that has the type. Throws a `VmError` with status
   * `TypeNotFound`, `TypeArityMismatch` or `ConstraintNotSatisfied`.
   */
  resolveType(tag: TypeTag): RuntimeType {
    if (tag.kind === 'vector') return this.resolveType(tag.element).vector;
    if (tag.kind !== 'struct') return PRIMITIVE_TYPES[tag.kind];
    const datatype = this.findPackage(tag.address)?.findDatatype(tag.module, tag.name);
    if (!datatype) {
      throw new VmError('TypeNotFound', `Type ${shortType({ ...tag, typeArguments: [] })} does not exist`);
    }
    const typeArguments = tag.typeArguments.map((argument) => this.resolveType(argument));
    const constraints = datatype.definition.handle.typeParameters.map((parameter) => parameter.constraints);
    checkTypeArguments(tag.name, constraints, typeArguments);
    return datatype.instantiate(typeArguments);
  }

  /** A linkage of exactly these package versions, at most one for each original ID. */
  link(packageIds: Iterable<ObjectId>): Linkage {
    return linkageOf(Array.from(packageIds, (id) => this.getPackage(id)));
  }

  /**
   * A function of any visibility, by default under its package's own linkage table. Throws a `VmError` with
   * status `LinkerError` (no such package), `FunctionNotFound`, `TypeArityMismatch` or
   * `ConstraintNotSatisfied` (whose `code` is the index of the type argument).
   */
  getFunction(
    packageId: ObjectId,
    module: string,
    name: string,
    typeArguments: readonly RuntimeType[] = [],
    linkage: Linkage = this.#ownLinkage(packageId),
  ): MoveFunction {
    const root = this.getPackage(packageId);
    const found = linkage.findDefinition({ address: root.originalId, name: module }, name);
    if (!found)
      throw new VmError('FunctionNotFound', `Function ${packageId}::${module}::${name} does not exist`);
    checkTypeArguments(name, found.definition.handle.typeParameters, typeArguments);
    return linkage.instantiate(found, typeArguments);
  }

  #ownLinkage(packageId: ObjectId): Linkage {
    const dependencies = this.getPackage(packageId).object.linkage.values();
    return this.link([packageId, ...Array.from(dependencies, ({ id }) => id)]);
  }

  /** System packages change in place, and take along whatever was linked against them. */
  #isCurrent(loaded: LoadedPackage): boolean {
    for (const [id, related] of loaded.related) if (this.findPackage(id) !== related) return false;
    return true;
  }
}
