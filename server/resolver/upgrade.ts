import type { ObjectId } from '../../src/types/address.js';
import type { MoveObject } from '../../src/types/object.js';
import type { PlainCommand, PlainPackage } from './plain-types.js';

export interface Upgrade {
  readonly cap: ObjectId;
  readonly policy: number;
  /** The version that is replaced. */
  readonly packageId: ObjectId;
  readonly built: PlainPackage & { readonly digest: readonly number[] };
}

/** It is the last field of an `UpgradeCap`. */
export function policyOf(cap: MoveObject): number {
  return cap.contents.at(-1) as number;
}

/** `first` is the place of these commands in their program. */
export function upgradeCommands({ cap, policy, packageId, built }: Upgrade, first: number): PlainCommand[] {
  const { modules, dependencies, digest } = built;
  return [
    { moveCall: { target: '0x2::package::authorize_upgrade', arguments: [cap, policy, digest] } },
    { upgrade: { modules, dependencies, package: packageId, ticket: { result: first } } },
    { moveCall: { target: '0x2::package::commit_upgrade', arguments: [cap, { result: first + 1 }] } },
  ];
}
