import type { Address } from '../../types/address.js';
import type { PrimitiveKind } from '../../types/type-tag.js';

/** A set of abilities, as the bit mask the binary format uses. */
export type AbilitySet = number;

export const Ability = { Copy: 1, Drop: 2, Store: 4, Key: 8 } as const;
export type AbilityName = keyof typeof Ability;

export function abilityNames(set: AbilitySet): AbilityName[] {
  return (Object.keys(Ability) as AbilityName[]).filter((name) => set & Ability[name]);
}

export function hasAbilities(set: AbilitySet, required: AbilitySet): boolean {
  return (set & required) === required;
}

/** Inside bytecode, a module's address is always the original ID of its package. */
export interface ModuleId {
  readonly address: Address;
  readonly name: string;
}

export interface DatatypeParameter {
  readonly constraints: AbilitySet;
  readonly isPhantom: boolean;
}

export interface DatatypeHandle {
  readonly module: ModuleId;
  readonly name: string;
  readonly abilities: AbilitySet;
  readonly typeParameters: readonly DatatypeParameter[];
}

export type IntegerKind = 'u8' | 'u16' | 'u32' | 'u64' | 'u128' | 'u256';

export interface DatatypeToken {
  readonly kind: 'datatype';
  readonly handle: DatatypeHandle;
  readonly typeArguments: Signature;
}

export interface ReferenceToken {
  readonly kind: 'reference';
  readonly mutable: boolean;
  readonly referent: SignatureToken;
}

/** A type as bytecode writes it: it may mention type parameters. */
export type SignatureToken =
  | { readonly kind: PrimitiveKind }
  | { readonly kind: 'vector'; readonly element: SignatureToken }
  | { readonly kind: 'typeParameter'; readonly index: number }
  | ReferenceToken
  | DatatypeToken;

export type Signature = readonly SignatureToken[];

export interface FunctionHandle {
  readonly module: ModuleId;
  readonly name: string;
  readonly typeParameters: readonly AbilitySet[];
  readonly parameters: Signature;
  readonly returns: Signature;
}

export interface FieldDefinition {
  readonly name: string;
  readonly type: SignatureToken;
}

export interface StructDefinition {
  readonly kind: 'struct';
  readonly handle: DatatypeHandle;
  readonly fields: readonly FieldDefinition[];
  readonly isNative: boolean;
}

export interface VariantDefinition {
  readonly name: string;
  readonly fields: readonly FieldDefinition[];
}

export interface EnumDefinition {
  readonly kind: 'enum';
  readonly handle: DatatypeHandle;
  readonly variants: readonly VariantDefinition[];
}

export type DatatypeDefinition = StructDefinition | EnumDefinition;

export interface Constant {
  readonly type: SignatureToken;
  /** The value in BCS. */
  readonly data: Uint8Array;
}

export interface FunctionUse {
  readonly function: FunctionHandle;
  readonly typeArguments: Signature;
}

export interface StructUse {
  readonly struct: StructDefinition;
  readonly typeArguments: Signature;
}

export interface FieldUse extends StructUse {
  readonly field: number;
}

export interface EnumUse {
  readonly enum: EnumDefinition;
  readonly typeArguments: Signature;
}

export interface VariantUse extends EnumUse {
  readonly tag: number;
}

export interface JumpTable {
  readonly enum: EnumDefinition;
  readonly targets: readonly number[];
}

export type ArithmeticOp = 'Add' | 'Sub' | 'Mul' | 'Div' | 'Mod' | 'BitOr' | 'BitAnd' | 'Xor';

export type OperandlessOp =
  | ArithmeticOp
  | ('Shl' | 'Shr' | 'Lt' | 'Gt' | 'Le' | 'Ge' | 'Eq' | 'Neq' | 'Or' | 'And' | 'Not')
  | ('Pop' | 'Ret' | 'Abort' | 'Nop' | 'LdTrue' | 'LdFalse' | 'ReadRef' | 'WriteRef' | 'FreezeRef');

export type VectorOp = 'VecLen' | 'VecImmBorrow' | 'VecMutBorrow' | 'VecPushBack' | 'VecPopBack' | 'VecSwap';
export type LocalOp = 'CopyLoc' | 'MoveLoc' | 'StLoc' | 'MutBorrowLoc' | 'ImmBorrowLoc';
export type VariantOp = 'PackVariant' | 'UnpackVariant' | 'UnpackVariantImmRef' | 'UnpackVariantMutRef';

/** An instruction with its table indexes resolved. A generic opcode is its plain twin with type arguments. */
export type Instruction =
  | { readonly op: OperandlessOp }
  | { readonly op: 'Branch' | 'BrTrue' | 'BrFalse'; readonly target: number }
  | { readonly op: 'LdInteger'; readonly kind: IntegerKind; readonly value: bigint }
  | { readonly op: 'Cast'; readonly kind: IntegerKind }
  | { readonly op: 'LdConst'; readonly constant: Constant }
  | { readonly op: LocalOp; readonly local: number }
  | { readonly op: 'MutBorrowField' | 'ImmBorrowField'; readonly use: FieldUse }
  | { readonly op: 'Call'; readonly use: FunctionUse }
  | { readonly op: 'Pack' | 'Unpack'; readonly use: StructUse }
  | { readonly op: VariantOp; readonly use: VariantUse }
  | { readonly op: 'VariantSwitch'; readonly table: JumpTable }
  | { readonly op: VectorOp; readonly element: SignatureToken }
  | { readonly op: 'VecPack' | 'VecUnpack'; readonly element: SignatureToken; readonly count: number };

export interface CodeUnit {
  /** The parameters, then the other locals. */
  readonly locals: Signature;
  readonly instructions: readonly Instruction[];
  readonly jumpTables: readonly JumpTable[];
}

export type Visibility = 'Private' | 'Public' | 'Friend';

export interface FunctionDefinition {
  /** The position in the module, which abort locations report. */
  readonly index: number;
  readonly handle: FunctionHandle;
  readonly visibility: Visibility;
  readonly isEntry: boolean;
  /** Absent for a native function. */
  readonly code: CodeUnit | undefined;
}

/** A module whose indexes are all in bounds and have been replaced by what they point at. */
export interface CompiledModule {
  readonly version: number;
  readonly self: ModuleId;
  /** Where the 32 bytes of the module's own address lie in the binary. */
  readonly selfAddressOffset: number;
  readonly identifiers: readonly string[];
  readonly addresses: readonly Address[];
  readonly moduleHandles: readonly ModuleId[];
  readonly friends: readonly ModuleId[];
  readonly datatypeHandles: readonly DatatypeHandle[];
  readonly functionHandles: readonly FunctionHandle[];
  readonly signatures: readonly Signature[];
  readonly constants: readonly Constant[];
  readonly structs: readonly StructDefinition[];
  readonly enums: readonly EnumDefinition[];
  readonly functions: readonly FunctionDefinition[];
  readonly functionInstantiations: readonly FunctionUse[];
  readonly structInstantiations: readonly StructUse[];
  readonly enumInstantiations: readonly EnumUse[];
  readonly fieldHandles: readonly FieldUse[];
  readonly fieldInstantiations: readonly FieldUse[];
  readonly variantHandles: readonly VariantUse[];
  readonly variantInstantiations: readonly VariantUse[];
  readonly functionsByName: ReadonlyMap<string, FunctionDefinition>;
  readonly datatypesByName: ReadonlyMap<string, DatatypeDefinition>;
}

export function sameModule(left: ModuleId, right: ModuleId): boolean {
  return left.name === right.name && left.address === right.address;
}

/** The fields of a struct, or of all an enum's variants. */
export function allFields(definition: DatatypeDefinition): readonly FieldDefinition[] {
  return definition.kind === 'struct'
    ? definition.fields
    : definition.variants.flatMap((each) => each.fields);
}

export function variantFields(use: VariantUse): readonly FieldDefinition[] {
  return (use.enum.variants[use.tag] as VariantDefinition).fields;
}
