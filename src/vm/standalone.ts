import type { Address } from '../types/address.js';
import { ZERO_DIGEST } from '../types/digest.js';
import type { PackageObject } from '../types/object.js';
import type { CompiledModule, ModuleId } from './bytecode/module.js';
import { VmError } from './errors.js';
import { shouldDropInstances } from './instance-cache.js';
import { Linkage } from './linkage.js';
import { LoadedPackage } from './loaded-package.js';
import type { MoveFunction } from './move-function.js';

/**
 * Modules that were compiled together and never published, as those of unit tests are. Each address is a
 * package that sees all the others, even in a circle.
 */
export class StandaloneModules {
  readonly #packages: PackageObject[];
  #linkage: Linkage;

  constructor(modules: readonly (ModuleId & { bytes: Uint8Array })[]) {
    const ids = new Set(modules.map(({ address }) => address));
    const linkage = new Map(Array.from(ids, (id) => [id, { id, version: 1n }]));
    this.#packages = Array.from(ids, (id) => ({
      kind: 'package',
      id,
      version: 1n,
      digest: ZERO_DIGEST,
      owner: { kind: 'immutable' },
      previousTransaction: ZERO_DIGEST,
      storageRebate: 0n,
      modules: new Map(
        modules.filter(({ address }) => address === id).map(({ name, bytes }) => [name, bytes]),
      ),
      typeOrigins: [],
      linkage,
    }));
    this.#linkage = this.#link();
  }

  findModule({ address, name }: ModuleId): CompiledModule | undefined {
    return this.#linkage.packages.get(address)?.findModule(name);
  }

  /** A function without type parameters. Types of an earlier call must not meet those of this one. */
  getFunction(module: ModuleId, name: string): MoveFunction {
    if (shouldDropInstances()) this.#linkage = this.#link();
    const found = this.#linkage.findDefinition(module, name);
    if (!found) throw new VmError('FunctionNotFound', `Function ${module.name}::${name} does not exist`);
    if (found.definition.handle.typeParameters.length > 0) {
      throw new VmError('TypeArityMismatch', `${name} has type parameters, and is given no type arguments`);
    }
    return this.#linkage.instantiate(found, []);
  }

  #link(): Linkage {
    const loaded = new Map<Address, LoadedPackage>();
    for (const object of this.#packages) loaded.set(object.id, new LoadedPackage(object, loaded));
    return new Linkage(loaded);
  }
}
