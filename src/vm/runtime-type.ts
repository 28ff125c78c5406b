import type { TypeLayout } from '../types/layout.js';
import { canonicalType, PRIMITIVE_KINDS, type PrimitiveKind, type TypeTag } from '../types/type-tag.js';
import {
  Ability,
  type AbilitySet,
  type DatatypeDefinition,
  type FieldDefinition,
  hasAbilities,
} from './bytecode/module.js';
import { instanceAbilities, PRIMITIVE_ABILITIES } from './bytecode/tokens.js';
import { InstanceCache } from './instance-cache.js';
import type { LoadedPackage } from './loaded-package.js';
import { layoutOf } from './type-layout.js';

export interface RuntimeField {
  readonly name: string;
  readonly type: RuntimeType;
}

export interface RuntimeVariant {
  readonly name: string;
  readonly fields: readonly RuntimeField[];
}

/** A struct or an enum, as held by the version of its package that first defined it. */
export class Datatype {
  readonly #instances = new InstanceCache<RuntimeType>();

  constructor(
    readonly definingPackage: LoadedPackage,
    readonly definition: DatatypeDefinition,
  ) {}

  /** Does not check the arguments against the parameters: verified code has done so. */
  instantiate(typeArguments: readonly RuntimeType[]): RuntimeType {
    return this.#instances.get(typeArguments, () => {
      const abilities = typeArguments.map((argument) => argument.abilities);
      const { kind, handle } = this.definition;
      return new RuntimeType(kind, instanceAbilities(handle, abilities), [...typeArguments], this);
    });
  }
}

/** A type with no parameters left. Interned: two types from one `PackageLoader` are equal if `===`. */
export class RuntimeType {
  /** The nodes of its tag. */
  readonly nodeCount: number;
  #vector: RuntimeType | undefined;
  #tag: TypeTag | undefined;
  #originalTag: TypeTag | undefined;
  #fields: readonly RuntimeField[] | undefined;
  #variants: readonly RuntimeVariant[] | undefined;
  #layout: TypeLayout | undefined;

  /** Types come from `PRIMITIVE_TYPES`, `vector`, `Datatype.instantiate` and `PackageLoader.resolveType`. */
  constructor(
    readonly kind: PrimitiveKind | 'vector' | 'struct' | 'enum',
    readonly abilities: AbilitySet,
    /** For a vector, its element. */
    readonly typeArguments: readonly RuntimeType[] = [],
    readonly datatype: Datatype | undefined = undefined,
  ) {
    this.nodeCount = typeArguments.reduce((sum, argument) => sum + argument.nodeCount, 1);
  }

  has(abilities: AbilitySet): boolean {
    return hasAbilities(this.abilities, abilities);
  }

  /** Whether this is `address::module::name`, whatever its type arguments. `address` is the defining ID. */
  is(address: string, module: string, name: string): boolean {
    if (!this.datatype) return false;
    const { handle } = this.datatype.definition;
    return (
      handle.name === name && handle.module.name === module && this.datatype.definingPackage.id === address
    );
  }

  /** `vector<this>`. */
  get vector(): RuntimeType {
    this.#vector ??= new RuntimeType('vector', this.abilities & PRIMITIVE_ABILITIES, [this]);
    return this.#vector;
  }

  /** Of a vector. */
  get element(): RuntimeType {
    return this.typeArguments[0] as RuntimeType;
  }

  /** With defining IDs, as objects and events carry it. */
  get tag(): TypeTag {
    this.#tag ??= this.#makeTag(this.datatype?.definingPackage.id, (argument) => argument.tag);
    return this.#tag;
  }

  /** With the ID of each package's first version. */
  get originalTag(): TypeTag {
    this.#originalTag ??= this.#makeTag(
      this.datatype?.definition.handle.module.address,
      (argument) => argument.originalTag,
    );
    return this.#originalTag;
  }

  /** Empty unless this is a struct. */
  get fields(): readonly RuntimeField[] {
    if (this.#fields) return this.#fields;
    const definition = this.datatype?.definition;
    this.#fields = definition?.kind === 'struct' ? this.#resolveFields(definition.fields) : [];
    return this.#fields;
  }

  /** Empty unless this is an enum. */
  get variants(): readonly RuntimeVariant[] {
    if (this.#variants) return this.#variants;
    const definition = this.datatype?.definition;
    const variants = definition?.kind === 'enum' ? definition.variants : [];
    this.#variants = variants.map(({ name, fields }) => ({ name, fields: this.#resolveFields(fields) }));
    return this.#variants;
  }

  /** Throws a `VmError` for a type too large or too deep for Sui to serialise. */
  get layout(): TypeLayout {
    this.#layout ??= layoutOf(this);
    return this.#layout;
  }

  toString(): string {
    return canonicalType(this.tag);
  }

  #resolveFields(fields: readonly FieldDefinition[]): RuntimeField[] {
    const { definingPackage } = this.datatype as Datatype;
    return fields.map(({ name, type }) => ({
      name,
      type: definingPackage.resolveToken(type, this.typeArguments),
    }));
  }

  #makeTag(address: string | undefined, tagOf: (argument: RuntimeType) => TypeTag): TypeTag {
    if (this.kind === 'vector') return { kind: 'vector', element: tagOf(this.element) };
    if (this.kind !== 'struct' && this.kind !== 'enum') return { kind: this.kind };
    const { module, name } = (this.datatype as Datatype).definition.handle;
    const typeArguments = this.typeArguments.map(tagOf);
    return { kind: 'struct', address: address as string, module: module.name, name, typeArguments };
  }
}

export const PRIMITIVE_TYPES = Object.fromEntries(
  PRIMITIVE_KINDS.map((kind) => [
    kind,
    new RuntimeType(kind, kind === 'signer' ? Ability.Drop : PRIMITIVE_ABILITIES),
  ]),
) as Readonly<Record<PrimitiveKind, RuntimeType>>;
