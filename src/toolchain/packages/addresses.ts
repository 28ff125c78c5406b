import { type Address, ZERO_ADDRESS } from '../../types/address.js';
import { ToolchainError } from '../support/errors.js';
import type { Mode } from './framework.js';
import { ownAddressNames } from './own-names.js';
import { frameworkPackagesOf, inDependencyOrder, type SourcePackage } from './package-graph.js';

export type AddressOf = (current: SourcePackage) => Address;

/** The address that an old-style manifest gives its own package, unless that is still 0x0. */
export function addressInManifest(current: SourcePackage): Address | undefined {
  return ownAddressNames(current)
    .map((name) => current.manifest.addresses.get(name))
    .find((address) => address !== undefined && address !== ZERO_ADDRESS);
}

/** Every name that `current` may use, with its value. `graph` is in dependency order. */
export function namedAddresses(
  current: SourcePackage,
  graph: SourcePackage[],
  addressOf: AddressOf,
  mode: Mode,
): Record<string, string> {
  const entries = current.manifest.isOldStyle
    ? oldStyleAddresses(current, graph, addressOf, mode)
    : newStyleAddresses(current, addressOf);
  return Object.fromEntries(entries);
}

function newStyleAddresses(current: SourcePackage, addressOf: AddressOf): Map<string, string> {
  const addresses = new Map<string, string>();
  for (const [name, { address }] of current.frameworkDependencies) addresses.set(name, address);
  for (const [name, dependency] of current.dependencies) addresses.set(name, addressOf(dependency));
  return addresses.set(current.manifest.name, addressOf(current));
}

/** An old-style package sees the names of all packages beneath it. */
function oldStyleAddresses(
  current: SourcePackage,
  graph: SourcePackage[],
  addressOf: AddressOf,
  mode: Mode,
): Map<string, string> {
  const visible = inDependencyOrder(current);
  const addresses = new Map<string, string>();
  for (const name of visible.flatMap(({ manifest }) => [...manifest.addresses.keys()])) {
    const value = assignedValue(
      name,
      [...graph.filter((other) => !visible.includes(other)), ...visible],
      mode,
    );
    if (value !== undefined) addresses.set(name, value);
  }
  // A package's real address wins over any value written for it, which may be from another network.
  const owners = new Map<string, SourcePackage>();
  for (const owner of visible) {
    for (const name of ownAddressNames(owner)) {
      const rival = owners.get(name);
      if (rival) {
        throw new ToolchainError(
          `${current.name} sees two packages at the address name "${name}": ${rival.dir} and ${owner.dir}. ` +
            'If they are versions of one package, depend on one of them with override = true.',
        );
      }
      owners.set(name, owner);
      addresses.set(name, addressOf(owner));
    }
  }
  for (const { addressName, address } of frameworkPackagesOf(visible)) addresses.set(addressName, address);
  return addresses;
}

/** The last package that assigns the name decides. `[dev-addresses]` fill in what tests would lack. */
function assignedValue(name: string, packages: SourcePackage[], mode: Mode): Address | undefined {
  const lastIn = (section: 'addresses' | 'devAddresses'): Address | undefined =>
    packages.map(({ manifest }) => manifest[section].get(name)).findLast(Boolean);
  return lastIn('addresses') ?? (mode === 'test' ? lastIn('devAddresses') : undefined);
}
