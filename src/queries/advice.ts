// Why an answer that is Sui's own may not be what the caller expected. None of it changes an answer.
import { PACKAGE_TYPE } from '../ledger/object-index.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { ChainNode } from '../node/node.js';
import { MOVE_STDLIB, type ObjectId, SUI_FRAMEWORK, SUI_SYSTEM, shortAddress } from '../types/address.js';
import { coinTypeOf } from '../types/framework-types.js';
import { nearestName } from '../types/nearest-name.js';
import { type StructTag, shortType, typesEqual } from '../types/type-tag.js';
import { PackageLoader, VmError } from '../vm/index.js';
import { findModule } from './abi.js';
import { findLegacyObject, pendingCurrency } from './currency.js';

const SYSTEM_NAMES = new Map([
  ['std', MOVE_STDLIB],
  ['sui', SUI_FRAMEWORK],
  ['sui_system', SUI_SYSTEM],
]);
const MAX_PACKAGES_NAMED = 3;

export function orNearest(given: string, names: Iterable<string>): string {
  const nearest = nearestName(given, names);
  return nearest ? `; did you mean ${nearest}?` : '';
}

/** For `path`, which has a package's name, or nothing, in place of its address. */
export function adviceOnPath({ ledger, packages }: ChainNode, path: readonly string[]): string | undefined {
  const [name = '', module, packageName = ''] = path.toReversed();
  const named = Object.hasOwn(packages, packageName) ? packages[packageName] : SYSTEM_NAMES.get(packageName);
  if (named) return `The package ${packageName} is ${shortAddress(named)}`;
  // The chain keeps no names, so any other package is known by what it defines.
  const found: string[] = [];
  for (const object of ledger.objects.ofType(PACKAGE_TYPE)) {
    if (object.kind !== 'package') continue;
    const origins = object.typeOrigins.filter(
      (origin) => origin.package === object.id && origin.name === name,
    );
    const modules = origins.map((origin) => origin.module).filter((each) => each === (module ?? each));
    if (module && findModule(ledger, object.id, module)?.functionsByName.has(name)) modules.push(module);
    found.push(...modules.map((each) => `${shortAddress(object.id)}::${each}::${name}`));
  }
  return found.length > 0 ? `The chain has ${found.slice(0, MAX_PACKAGES_NAMED).join(', ')}` : undefined;
}

export function adviceOnModule(
  ledger: LedgerReader,
  packageId: ObjectId,
  module?: string,
): string | undefined {
  const object = ledger.getObject(packageId);
  if (object?.kind !== 'package') return `there is no package ${shortAddress(packageId)}`;
  if (module === undefined || object.modules.has(module)) return undefined;
  return `the package has no module ${module}${orNearest(module, object.modules.keys())}`;
}

/** Why nothing on the chain can have this type. `isPattern` lets it leave out its type arguments. */
export function adviceOnType(ledger: LedgerReader, type: StructTag, isPattern = false): string | undefined {
  const datatypes = findModule(ledger, type.address, type.module)?.datatypesByName;
  if (!datatypes) return adviceOnModule(ledger, type.address, type.module);
  const parameters = datatypes.get(type.name)?.handle.typeParameters;
  if (!parameters) return `the module has no type ${type.name}${orNearest(type.name, datatypes.keys())}`;
  if (parameters.length > 0 && type.typeArguments.length === 0) {
    const generic = `${shortType(type)}<${parameters.map((_, index) => `T${index || ''}`).join(', ')}>`;
    return isPattern ? undefined : `the type is ${generic}, and matches only with its type arguments`;
  }
  try {
    const { tag } = new PackageLoader(ledger).resolveType(type);
    if (typesEqual(tag, type)) return undefined;
    return `a type keeps the ID of the package version that first defined it: ${shortType(tag)}`;
  } catch (error) {
    if (error instanceof VmError) return error.message;
    throw error;
  }
}

export function adviceOnCoinType(ledger: LedgerReader, type: StructTag): string | undefined {
  const inner = coinTypeOf(type);
  return inner ? `a coin's type is ${shortType(inner)}, without Coin<…>` : adviceOnType(ledger, type);
}

export function registrationDue(coinType: string): string {
  return `${coinType} is not in the coin registry until someone calls 0x2::coin_registry::finalize_registration, which mock_finalizeCurrency does`;
}

/** Why the registry has no entry for a coin. */
export function adviceOnCurrency(ledger: LedgerReader, type: StructTag): string | undefined {
  if (pendingCurrency(ledger, type)) return registrationDue(shortType(type));
  if (!findLegacyObject(ledger, 'CoinMetadata', type)) return adviceOnCoinType(ledger, type);
  return 'the coin has only a CoinMetadata, which suix_getCoinMetadata reads; 0x2::coin_registry::migrate_legacy_metadata registers it';
}
