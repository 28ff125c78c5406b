import { SUI_FRAMEWORK } from '../../types/address.js';
import type { LoadedPackage, PackageLoader, RuntimeType } from '../../vm/index.js';

/** A type that every build of the framework has, so a miss is not the transaction's fault. */
export function frameworkType(
  packages: PackageLoader,
  module: string,
  name: string,
  ...typeArguments: RuntimeType[]
): RuntimeType {
  const datatype = (packages.findPackage(SUI_FRAMEWORK) as LoadedPackage).findDatatype(module, name);
  if (!datatype) throw new TypeError(`The framework has no type 0x2::${module}::${name}`);
  return datatype.instantiate(typeArguments);
}

export function isTxContext(type: RuntimeType): boolean {
  return type.is(SUI_FRAMEWORK, 'tx_context', 'TxContext');
}

export function isCoin(type: RuntimeType): boolean {
  return type.is(SUI_FRAMEWORK, 'coin', 'Coin');
}
