import { decodeSuiPrivateKey, type Keypair } from '@mysten/sui/cryptography';
import { requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { type ObjectOwner, SuiJsonRpcClient, type SuiTransactionBlockResponse } from '@mysten/sui/jsonRpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { Transaction } from '@mysten/sui/transactions';
import { accountKey, DEFAULT_SEED } from '../../src/node/accounts.js';
import type { ForkedNetwork } from '../../src/toolchain/index.js';
import { type BuiltPackage, ToolchainError } from '../../src/toolchain/index.js';
import { messageOf } from '../../src/toolchain/support/errors.js';
import type { NodeStatus } from '../library/controls.js';
import { UsageError } from './package-command.js';

export interface PublishReceipt {
  name: string;
  packageId: string;
  upgradeCapId: string | null;
  modules: string[];
  sender: string;
  digest: string;
  created: { objectId: string; type: string; owner: ObjectOwner }[];
}

/** Publishes over JSON-RPC, as any client would. */
export class RemotePublisher {
  private readonly client: SuiJsonRpcClient;
  private readonly signer: Keypair;
  private readonly sender: string;

  constructor(
    private readonly url: string,
    privateKey = accountKey(DEFAULT_SEED, 0).account.privateKey,
  ) {
    this.client = new SuiJsonRpcClient({ url, network: 'localnet' });
    this.signer = toKeypair(privateKey);
    this.sender = this.signer.toSuiAddress();
  }

  async publish(name: string, { modules, dependencies }: BuiltPackage): Promise<PublishReceipt> {
    await this.fundIfEmpty();
    const transaction = new Transaction();
    transaction.transferObjects([transaction.publish({ modules, dependencies })], this.sender);
    const response = await this.client
      .signAndExecuteTransaction({
        transaction,
        signer: this.signer,
        options: { showEffects: true, showObjectChanges: true },
      })
      .catch(async (cause: unknown) => {
        const reason = (await this.explainFailure(modules, dependencies)) ?? messageOf(cause);
        throw new ToolchainError(`Publishing ${name} failed: ${reason}`, { cause });
      });
    // On a node that lags, the next package would otherwise be given a gas coin that is already spent.
    await this.client.waitForTransaction({ digest: response.digest, pollInterval: 50 });
    return this.toReceipt(name, response);
  }

  /** `undefined` unless the node is a fork. If none answers, publishing says so. */
  async forkedNetwork(): Promise<ForkedNetwork | undefined> {
    const status = await this.client.call<NodeStatus>('mock_status', []).catch(() => undefined);
    if (status?.forkedAtCheckpoint === undefined) return undefined;
    const linksOf = async (id: string): Promise<string[] | undefined> => {
      const { data } = await this.client
        .getObject({ id, options: { showBcs: true } })
        .catch((cause: unknown) => {
          throw new ToolchainError(`Cannot read the package ${id}: ${messageOf(cause)}`, { cause });
        });
      return data?.bcs?.dataType === 'package' ? Object.keys(data.bcs.linkageTable) : undefined;
    };
    return { chainId: status.chainId, linksOf };
  }

  /** Our node can say where in the source an `init` failed. The SDK's error has only Sui's debug text. */
  private async explainFailure(modules: string[], dependencies: string[]): Promise<string | undefined> {
    const commands = [
      { publish: { modules, dependencies } },
      { transferObjects: { objects: [{ result: 0 }], address: this.sender } },
    ];
    const request = { sender: this.sender, commands, dryRun: true };
    return (
      await this.client.call<{ error?: string }>('mock_runTransaction', [request]).catch(() => undefined)
    )?.error;
  }

  private async fundIfEmpty(): Promise<void> {
    const { totalBalance } = await this.client.getBalance({ owner: this.sender }).catch((cause: Error) => {
      throw new ToolchainError(
        `No Sui node answers at ${this.url} (${messageOf(cause.cause ?? cause)}). Start one with: sui-mock-node start`,
        { cause },
      );
    });
    if (totalBalance !== '0') return;
    await requestSuiFromFaucetV2({ host: this.url, recipient: this.sender }).catch((cause: unknown) => {
      throw new ToolchainError(
        `${this.sender} has no SUI, and ${this.url} gave none from a faucet. Pass a funded --private-key.`,
        { cause },
      );
    });
  }

  private toReceipt(
    name: string,
    { digest, effects, objectChanges }: SuiTransactionBlockResponse,
  ): PublishReceipt {
    const changes = objectChanges ?? [];
    const published = changes.find((change) => change.type === 'published');
    if (!published) {
      const reason = effects?.status.error ?? 'the node reported no package';
      throw new ToolchainError(`Publishing ${name} failed in transaction ${digest}: ${reason}`);
    }
    const created = changes
      .filter((change) => change.type === 'created')
      .map(({ objectId, objectType, owner }) => ({ objectId, type: objectType, owner }));
    const upgradeCap = created.find(({ type }) => /^0x0*2::package::UpgradeCap$/.test(type));
    const { packageId, modules } = published;
    return {
      name,
      packageId,
      upgradeCapId: upgradeCap?.objectId ?? null,
      modules,
      sender: this.sender,
      digest,
      created,
    };
  }
}

function toKeypair(privateKey: string): Keypair {
  try {
    const { scheme, secretKey } = decodeSuiPrivateKey(privateKey.trim());
    if (scheme === 'Secp256k1') return Secp256k1Keypair.fromSecretKey(secretKey);
    if (scheme === 'Secp256r1') return Secp256r1Keypair.fromSecretKey(secretKey);
    return Ed25519Keypair.fromSecretKey(privateKey.trim());
  } catch {
    // The decoder's own message quotes the key.
    throw new UsageError('The private key is not a valid key in the suiprivkey1… form');
  }
}
