import { newObjectId, type SuiHost } from '../../natives/sui/host.js';
import type { IdValue, UidValue } from '../../natives/sui/object-values.js';
import { takeFreshId } from '../../natives/sui/transaction-context.js';
import type { ObjectId } from '../../types/address.js';
import { bytesEqual, toHex } from '../../types/bytes.js';
import type { PackageObject } from '../../types/object.js';
import { packageDigest } from '../../types/package-digest.js';
import { type CompiledModule, type MoveFunction, readModule, vectorToBytes } from '../../vm/index.js';
import { findIncompatibility, type UpgradePolicy, verifyPackage } from '../../vm/verifier/index.js';
import { upgradeFailure } from './failures.js';
import { hasInit, type PackagePayload, requirePackage } from './loading.js';
import { buildPackage, relocate } from './package-builder.js';

type UpgradeCap = [id: UidValue, packageId: IdValue, version: bigint, policy: number];
export type UpgradeTicket = [cap: IdValue, packageId: IdValue, policy: number, digest: number[]];
type UpgradeReceipt = [cap: IdValue, packageId: IdValue];

const COMPATIBLE = 0;
export const UPGRADE_POLICIES: ReadonlyMap<number, UpgradePolicy> = new Map([
  [COMPATIBLE, 'compatible'],
  [128, 'additive'],
  [192, 'dependenciesOnly'],
]);

function checkPolicy(previous: PackageObject, modules: readonly CompiledModule[], code: number): void {
  const policy = UPGRADE_POLICIES.get(code);
  if (!policy) {
    throw upgradeFailure(
      { kind: 'UnknownUpgradePolicy', policy: code },
      `There is no upgrade policy ${code}`,
    );
  }
  const previousModules = Array.from(previous.modules.values(), (bytes) => readModule(bytes));
  const cause = findIncompatibility(previousModules, modules, policy);
  if (cause) throw upgradeFailure({ kind: 'IncompatibleUpgrade' }, cause);
}

/** Runs a program's Publish and Upgrade commands. */
export class Publisher {
  readonly published: PackageObject[] = [];

  constructor(
    readonly host: SuiHost,
    readonly isSystem: boolean,
    readonly runInit: (init: MoveFunction) => void,
  ) {}

  /** The package takes the first fresh ID, and its cap the one after all that `init` used. */
  publish(payload: PackagePayload): [] | [UpgradeCap] {
    if (this.isSystem) {
      this.#install(
        (payload.modules[0] as CompiledModule).self.address,
        payload.bytecode,
        payload.dependencies,
      );
      return [];
    }
    const id = takeFreshId(this.host.context);
    this.#install(id, relocate(payload, id), payload.dependencies);
    return [[[[newObjectId(this.host)]], [id], 1n, COMPATIBLE]];
  }

  upgrade(payload: PackagePayload, packageId: ObjectId, ticket: UpgradeTicket): UpgradeReceipt {
    const [cap, [ticketId], policy, authorized] = ticket;
    if (ticketId !== packageId) {
      const message = `The ticket is for package ${ticketId}, not ${packageId}`;
      throw upgradeFailure({ kind: 'PackageIDDoesNotMatch', packageId, ticketId }, message);
    }
    const digest = packageDigest(payload.bytecode, payload.dependencies);
    if (!bytesEqual(digest, vectorToBytes(authorized))) {
      const message = `The ticket does not name this package's digest, which is 0x${toHex(digest)}`;
      throw upgradeFailure({ kind: 'DigestDoesNotMatch', digest }, message);
    }
    const current = requirePackage(this.host.packages, packageId);
    const bytecode = relocate(payload, current.originalId);
    const id = takeFreshId(this.host.context);
    this.#install(id, bytecode, payload.dependencies, { previous: current.object, policy });
    return [cap, [id]];
  }

  #install(
    id: ObjectId,
    bytecode: readonly Uint8Array[],
    dependencyIds: readonly ObjectId[],
    upgrade?: { previous: PackageObject; policy: number },
  ): void {
    const { packages } = this.host;
    const dependencies = [...new Set(dependencyIds)].sort().map((each) => requirePackage(packages, each));
    const built = buildPackage({ id, bytecode, dependencies, previous: upgrade?.previous }, this.isSystem);
    const modules = bytecode.map((bytes) => readModule(bytes));
    verifyPackage(
      modules,
      ({ address, name }) => dependencies.find(({ originalId }) => originalId === address)?.findModule(name),
      this.host.objects.meter.host,
    );
    if (upgrade) checkPolicy(upgrade.previous, modules, upgrade.policy);

    packages.addPackage(built);
    for (const { self } of modules.filter(hasInit)) {
      if (!upgrade?.previous.modules.has(self.name))
        this.runInit(packages.getFunction(id, self.name, 'init'));
    }
    this.published.push(built);
  }
}
