import { isSystemPackage, type ObjectId } from '../types/address.js';
import type { PackageObject } from '../types/object.js';
import type { CompiledModule, DatatypeHandle, SignatureToken } from './bytecode/module.js';
import { readModule } from './bytecode/read-module.js';
import { formatMember } from './bytecode/tokens.js';
import { VmError } from './errors.js';
import { Datatype, PRIMITIVE_TYPES, type RuntimeType } from './runtime-type.js';

/** A package together with the exact packages it names. Modules are decoded on first use. */
export class LoadedPackage {
  readonly id: ObjectId;
  readonly #datatypes = new Map<string, Datatype>();
  readonly #handles = new Map<DatatypeHandle, Datatype>();
  #originalId: ObjectId | undefined;

  constructor(
    readonly object: PackageObject,
    /** By ID: what its linkage table names, and its earlier versions that define types. */
    readonly related: ReadonlyMap<ObjectId, LoadedPackage>,
  ) {
    this.id = object.id;
  }

  /** The ID of its first version, which is the address of its modules. */
  get originalId(): ObjectId {
    if (this.#originalId) return this.#originalId;
    const [first] = this.object.modules.values();
    this.#originalId = !first || isSystemPackage(this.id) ? this.id : readModule(first).self.address;
    return this.#originalId;
  }

  findModule(name: string): CompiledModule | undefined {
    const bytes = this.object.modules.get(name);
    return bytes && readModule(bytes);
  }

  /** The version of a dependency that this package was linked against, or this package itself. */
  findDependency(originalId: ObjectId): LoadedPackage | undefined {
    if (originalId === this.originalId) return this;
    const linked = this.object.linkage.get(originalId);
    return linked && this.related.get(linked.id);
  }

  /** The same `Datatype` through every version of the package that has it. */
  findDatatype(module: string, name: string): Datatype | undefined {
    const key = `${module}::${name}`;
    let datatype = this.#datatypes.get(key);
    if (datatype) return datatype;
    const definition = this.findModule(module)?.datatypesByName.get(name);
    if (!definition) return undefined;
    const origin = this.object.typeOrigins.find((each) => each.name === name && each.module === module);
    const earlier = origin && this.related.get(origin.package);
    datatype = earlier ? earlier.findDatatype(module, name) : new Datatype(this, definition);
    if (datatype) this.#datatypes.set(key, datatype);
    return datatype;
  }

  /** For a handle in one of this package's modules. */
  resolveHandle(handle: DatatypeHandle): Datatype {
    let datatype = this.#handles.get(handle);
    if (datatype) return datatype;
    datatype = this.findDependency(handle.module.address)?.findDatatype(handle.module.name, handle.name);
    if (!datatype)
      throw new VmError('LinkerError', `Package ${this.id} cannot find type ${formatMember(handle)}`);
    this.#handles.set(handle, datatype);
    return datatype;
  }

  /** For a token in one of this package's modules. A reference gives the type it refers to. */
  resolveToken(token: SignatureToken, typeArguments: readonly RuntimeType[]): RuntimeType {
    switch (token.kind) {
      case 'typeParameter':
        return typeArguments[token.index] as RuntimeType;
      case 'reference':
        return this.resolveToken(token.referent, typeArguments);
      case 'vector':
        return this.resolveToken(token.element, typeArguments).vector;
      case 'datatype':
        return this.resolveHandle(token.handle).instantiate(
          token.typeArguments.map((argument) => this.resolveToken(argument, typeArguments)),
        );
      default:
        return PRIMITIVE_TYPES[token.kind];
    }
  }
}
