import type { Address, ObjectId } from '../../../src/types/address.js';
import { decodeBcs } from '../../../src/types/bcs-reader.js';
import { GAS_COIN_TYPE } from '../../../src/types/framework-types.js';
import type { MoveObject, SuiObject } from '../../../src/types/object.js';
import { readObject, sealObject } from '../../../src/types/object-bcs.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { Proto } from '../../proto/messages.js';
import { openWallet } from '../config/open-wallet.js';
import type { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { releaseHas } from '../version.js';
import { type Connection, connect } from './connection.js';
import type { ClientOptions } from './options.js';

const PAGE_SIZE = 1000;

export function objectFrom(message: Proto.Object | undefined): SuiObject {
  return sealObject(decodeBcs(message?.bcs?.value ?? new Uint8Array(), readObject));
}

/** The wallet, and the node of its active environment. */
export class Session {
  private constructor(
    readonly wallet: Wallet,
    readonly node: Connection,
  ) {}

  static async open(options: ClientOptions): Promise<Session> {
    const wallet = await openWallet(options);
    const env = wallet.activeEnv();
    const node = await connect(env);
    // `sui move` finds its environment by this, with no node running.
    if (env.chain_id !== node.chainId)
      wallet.update((config) => config.updateEnv(env.alias, { chain_id: node.chainId }));
    return new Session(wallet, node);
  }

  async objectMessage(objectId: ObjectId, ...paths: string[]): Promise<Proto.Object | undefined> {
    const types = [Proto.GetObjectRequest, Proto.GetObjectResponse] as const;
    return (await this.node.grpc('LedgerService/GetObject', types, { objectId, readMask: { paths } })).object;
  }

  async object(id: ObjectId): Promise<SuiObject> {
    return objectFrom(await this.objectMessage(id, 'bcs'));
  }

  async ownedObjects(owner: Address, objectType?: string): Promise<MoveObject[]> {
    const types = [Proto.ListOwnedObjectsRequest, Proto.ListOwnedObjectsResponse] as const;
    const request = { owner, objectType, pageSize: PAGE_SIZE, readMask: { paths: ['bcs'] } };
    const objects: MoveObject[] = [];
    let pageToken: Uint8Array | undefined;
    do {
      const page = await this.node.grpc('StateService/ListOwnedObjects', types, { ...request, pageToken });
      objects.push(...(page.objects.map(objectFrom) as MoveObject[]));
      pageToken = page.nextPageToken;
    } while (pageToken);
    return objects;
  }

  /** The largest first, or by ID as JSON-RPC lists them. */
  async gasCoins(owner: Address): Promise<MoveObject[]> {
    const coins = await this.ownedObjects(owner, canonicalType(GAS_COIN_TYPE));
    return releaseHas('readsOverGrpc') ? coins : coins.sort((left, right) => (left.id < right.id ? -1 : 1));
  }

  async balance(owner: Address, coinType: string): Promise<Proto.Balance> {
    const types = [Proto.GetBalanceRequest, Proto.GetBalanceResponse] as const;
    return (await this.node.grpc('StateService/GetBalance', types, { owner, coinType })).balance ?? {};
  }

  async ownerOf(id: ObjectId): Promise<Address> {
    const { owner } = await this.object(id);
    if ('address' in owner) return owner.address;
    throw new SuiError(`Expecting a single owner, shared ownership found: ${id} is ${owner.kind}`);
  }

  /** The owner of the gas coins, or without any the active address. */
  async senderPaying(gas: readonly ObjectId[]): Promise<Address> {
    const [owner, another] = new Set(await Promise.all(gas.map((id) => this.ownerOf(id))));
    if (another) throw new SuiError('Cannot infer sender, not all gas objects have the same owner.');
    return owner ?? this.wallet.activeAddress();
  }
}
