import { SUI_FRAMEWORK, SUI_SYSTEM } from './address.js';
import { isStruct, type StructTag, structTag, type TypeTag } from './type-tag.js';

export const MIST_PER_SUI = 1_000_000_000n;
export const SUI_TOTAL_SUPPLY = 10_000_000_000n * MIST_PER_SUI;

export function frameworkType(module: string, name: string, ...typeArguments: TypeTag[]): StructTag {
  return structTag(SUI_FRAMEWORK, module, name, ...typeArguments);
}

export function coinOf(coinType: TypeTag): StructTag {
  return frameworkType('coin', 'Coin', coinType);
}

export function balanceOf(coinType: TypeTag): StructTag {
  return frameworkType('balance', 'Balance', coinType);
}

export function dynamicFieldOf(name: TypeTag, value: TypeTag): StructTag {
  return frameworkType('dynamic_field', 'Field', name, value);
}

/** The name of the field of the accumulator root that holds an address's balance of `coinType`. */
export function addressBalanceKeyOf(coinType: TypeTag): StructTag {
  return frameworkType('accumulator', 'Key', balanceOf(coinType));
}

export function addressBalanceFieldOf(coinType: TypeTag): StructTag {
  return dynamicFieldOf(addressBalanceKeyOf(coinType), frameworkType('accumulator', 'U128'));
}

export const SUI_TYPE: StructTag = frameworkType('sui', 'SUI');
export const GAS_COIN_TYPE: StructTag = coinOf(SUI_TYPE);
export const STAKED_SUI_TYPE: StructTag = structTag(SUI_SYSTEM, 'staking_pool', 'StakedSui');

/** The type arguments of `0x2::module::name<…>`; `undefined` for any other type. */
export function frameworkTypeArguments(
  type: TypeTag | undefined,
  module: string,
  name: string,
): readonly TypeTag[] | undefined {
  return type?.kind === 'struct' && isStruct(type, SUI_FRAMEWORK, module, name)
    ? type.typeArguments
    : undefined;
}

/** `T` for `Coin<T>`. */
export function coinTypeOf(type: TypeTag): TypeTag | undefined {
  return frameworkTypeArguments(type, 'coin', 'Coin')?.[0];
}

/** `T` for the field that holds an address's balance of `T`. */
export function addressBalanceCoinTypeOf(type: TypeTag): TypeTag | undefined {
  const [name, value] = frameworkTypeArguments(type, 'dynamic_field', 'Field') ?? [];
  if (!frameworkTypeArguments(value, 'accumulator', 'U128')) return undefined;
  const accumulated = frameworkTypeArguments(name, 'accumulator', 'Key')?.[0];
  return frameworkTypeArguments(accumulated, 'balance', 'Balance')?.[0];
}

export function isSui(type: TypeTag): boolean {
  return isStruct(type, SUI_FRAMEWORK, 'sui', 'SUI');
}
