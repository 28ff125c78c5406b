import type { Signer } from '@mysten/sui/cryptography';
import { ownPart } from '../../src/ledger/reader.js';
import type { Account } from '../../src/node/accounts.js';
import type { PublishedAt } from '../../src/toolchain/build/link.js';
import { type Address, parseAddress } from '../../src/types/address.js';
import type { MoveObject } from '../../src/types/object.js';
import { createFetch } from '../http/fetch.js';
import type { Instance } from '../launch.js';
import type { Publication } from '../publisher.js';
import { type Controls, createControls } from './controls.js';
import { type CreatedObjects, createdObjects, latestOf, type ObjectInfo } from './objects.js';
import type { RunResult, TransactionSource } from './run-types.js';

export interface PublishOptions {
  /** Any address; it gets the UpgradeCap and whatever `init` sends to the sender. Default `accounts[0]`. */
  readonly sender?: string;
  /** Dependencies that are already on the node, by name. */
  readonly publishedAt?: PublishedAt;
  /** Whose `[dep-replacements]` apply, as `--build-env` chooses. */
  readonly environment?: string;
  /** Puts the modules of dependencies that `publishedAt` lacks into the package, instead of publishing each. */
  readonly withUnpublishedDependencies?: boolean;
}

export interface UpgradeOptions extends Omit<PublishOptions, 'sender'> {
  /** Any version of the package. Default: the last one of this name that the node published from source. */
  readonly packageId?: string;
}

export interface PublishResult extends CreatedObjects {
  readonly packageId: string;
  readonly digest: string;
  /** The package and its dependencies, by name. `buildPackage` takes it to build an upgrade. */
  readonly publishedAt: PublishedAt;
}

export interface ZkLoginOptions {
  /** The user. With `aud` it decides the address, which is the one that the login page gives. */
  readonly sub: string;
  /** The app's client ID. Default `sui-mock-node`. */
  readonly aud?: string;
  /** The last epoch in which the signer's signatures hold. Default: ten after the current one. */
  readonly maxEpoch?: number | bigint | string;
}

const LOGIN_EPOCHS = 10;

export interface MockNode extends Controls {
  readonly chainId: string;
  readonly accounts: readonly Account[];
  /** The ID of each package that `publish` and `fixture` options published, by name. */
  readonly packages: Readonly<Record<string, string>>;
  /** Answered in this process, whatever the URL's host. Every SDK client takes one. */
  readonly fetch: typeof fetch;
  /** Compiles and publishes a Move package, after the dependencies that the chain lacks. The faucet pays. */
  publish(dir: string, options?: PublishOptions): Promise<PublishResult>;
  /**
   * Upgrades a package to the source in `dir`, as the holder of its UpgradeCap. Its dependencies are those that
   * it was published with, each at its newest version. The faucet pays.
   */
  upgrade(dir: string, options?: UpgradeOptions): Promise<PublishResult>;
  /**
   * Runs a transaction as any sender, with no signature, and tops up a sender who cannot pay for gas.
   * Throws `TransactionFailedError` if it fails, and `NodeCallError` if it is refused.
   */
  runAs(sender: string, transaction: TransactionSource): Promise<RunResult>;
  /** The object of this type that `owner` most recently got or used. See `CreatedObjects` for `type`. */
  latestObject(owner: string, type: string): Promise<ObjectInfo>;
  /** The shared object of this type that was most recently created or changed. */
  latestSharedObject(type: string): Promise<ObjectInfo>;
  /** Logs a user in with the mock issuer, and gives a signer for any SDK client. It holds no SUI yet. */
  zkLogin(options: ZkLoginOptions): Promise<Signer>;
  /** Stops timers, connections and storage. Closing twice is safe. */
  close(): Promise<void>;
}

function addressOf(text: string): Address {
  const address = typeof text === 'string' ? parseAddress(text) : undefined;
  if (!address) throw new TypeError(`${JSON.stringify(text)} is not an address`);
  return address;
}

function publishResult({ packageId, record, publishedAt }: Publication): PublishResult {
  return { packageId, digest: record.transaction.digest, publishedAt, ...createdObjects(record) };
}

export function createMockNode(instance: Instance, close: () => Promise<void>): MockNode {
  const { node, rpc, routes } = instance;
  const { ledger, accounts } = node;
  const fetch = createFetch(node, routes.all);
  return {
    ...createControls(rpc),
    chainId: node.chainId,
    // Copies, since the nodes of a process share their genesis.
    accounts: accounts.map((account) => ({ ...account })),
    packages: { ...node.packages },
    fetch,
    close,
    async publish(dir, { sender = (accounts[0] as Account).address, ...buildOptions } = {}) {
      const { publishSource } = await import('../publisher.js');
      return publishResult(await publishSource(node, dir, addressOf(sender), buildOptions));
    },
    async upgrade(dir, { packageId, ...buildOptions } = {}) {
      const { upgradeSource } = await import('../upgrader.js');
      const options = {
        ...buildOptions,
        packageId: packageId === undefined ? undefined : addressOf(packageId),
      };
      return publishResult(await upgradeSource(node, dir, options));
    },
    runAs: async (sender, transaction) =>
      (await import('./run-as.js')).runAs(node, fetch, addressOf(sender), transaction),
    zkLogin: async ({ sub, aud, maxEpoch = node.epoch.epoch + LOGIN_EPOCHS }) =>
      (await import('../zklogin/signer.js')).logIn({ sub, aud, maxEpoch }),
    latestObject: async (owner, type) =>
      node.attempt(() => latestOf(ledger, [...ledger.objects.ownedBy(addressOf(owner))], type, owner)),
    async latestSharedObject(type) {
      const shared = [...ownPart(ledger).objects.ofType()].filter(({ owner }) => owner.kind === 'shared');
      return latestOf(
        ledger,
        shared as MoveObject[],
        type,
        ledger.fork ? 'The shared state written since the fork' : 'The shared state',
      );
    },
  };
}
