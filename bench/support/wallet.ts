import assert from 'node:assert/strict';
import { accountKey, DEFAULT_SEED } from '../../src/node/accounts.js';
import { type Address, addressToBytes, type ObjectId } from '../../src/types/address.js';
import { encodeBcs } from '../../src/types/bcs-writer.js';
import { toBase64 } from '../../src/types/bytes.js';
import { MIST_PER_SUI } from '../../src/types/framework-types.js';
import { packagePath } from '../../src/types/package-root.js';
import type { Command, Input, Program } from '../../src/types/transaction.js';
import { sealTransaction } from '../../src/types/transaction-bcs.js';
import type { Call, RpcClient } from './client.js';
import { range } from './rounds.js';

export const WORKLOAD_DIR: string = packagePath('bench', 'workload');
export const RECIPIENT: Address = `0x${'ab'.repeat(32)}`;
export const TRANSFER_AMOUNT = 1000n;
/** How many transactions can be signed beforehand, since each needs a gas coin of its own. */
export const GAS_COINS = 500;

export const KEY = accountKey(DEFAULT_SEED, 0);
const GAS_COIN_VALUE = 100n * MIST_PER_SUI;

interface Reference {
  readonly objectId: ObjectId;
  readonly version: number | string;
  readonly digest: string;
}

export interface Effects {
  readonly transactionDigest: string;
  readonly status: { readonly status: string; readonly error?: string };
  readonly gasObject: { readonly reference: Reference };
  readonly created?: readonly { readonly reference: Reference }[];
}

export interface Signed {
  readonly call: Call;
  readonly digest: string;
}

function u64(value: bigint | number): Input {
  return { kind: 'Pure', bytes: encodeBcs((writer) => writer.u64(value)) };
}

/** Splits `count` coins off the gas coin and sends them, as an SDK's transfer does. */
export function payment(recipient: Address, amount: bigint, count: number): Program {
  return {
    inputs: [u64(amount), { kind: 'Pure', bytes: addressToBytes(recipient) }],
    commands: [
      {
        kind: 'SplitCoins',
        coin: { kind: 'GasCoin' },
        amounts: range(count).map(() => ({ kind: 'Input', index: 0 })),
      },
      {
        kind: 'TransferObjects',
        objects: range(count).map((result) => ({ kind: 'NestedResult', command: 0, result })),
        address: { kind: 'Input', index: 1 },
      },
    ],
  };
}

export const TRANSFER: Program = payment(RECIPIENT, TRANSFER_AMOUNT, 1);

export function workloadCall(packageId: ObjectId, name: string, argument: number): Program {
  const call: Command = {
    kind: 'MoveCall',
    package: packageId,
    module: 'workload',
    function: name,
    typeArguments: [],
    arguments: [{ kind: 'Input', index: 0 }],
  };
  return { inputs: [u64(argument)], commands: [call] };
}

function sign(program: Program, { objectId, version, digest }: Reference): Signed {
  const sender = KEY.account.address;
  const coin = { id: objectId, version: BigInt(version), digest };
  const transaction = sealTransaction({
    kind: { kind: 'ProgrammableTransaction', ...program },
    sender,
    gas: { payment: [coin], owner: sender, price: 1000n, budget: MIST_PER_SUI },
    expiration: { kind: 'None' },
  });
  const signature = toBase64(KEY.signTransaction(transaction.bytes));
  return {
    call: ['sui_executeTransactionBlock', toBase64(transaction.bytes), [signature], { showEffects: true }],
    digest: transaction.digest,
  };
}

async function firstCoin(client: RpcClient): Promise<Reference> {
  const owned = await client.call<{ data: [{ data: Reference }] }>(
    'suix_getOwnedObjects',
    KEY.account.address,
  );
  return owned.data[0].data;
}

function checkedEffects({ digest }: Signed, { effects }: { effects: Effects }): Effects {
  assert.equal(effects.status.status, 'success', effects.status.error);
  assert.equal(effects.transactionDigest, digest);
  return effects;
}

export async function sendSigned(client: RpcClient, signed: Signed): Promise<Effects> {
  return checkedEffects(signed, await client.call(...signed.call));
}

/** The node's first account, with enough gas coins to sign many transactions before any is sent. */
export class Wallet {
  /** Least recently used first. */
  #idleCoins: Reference[] = [];

  private constructor(readonly client: RpcClient) {}

  static async open(client: RpcClient, coins = GAS_COINS): Promise<Wallet> {
    const wallet = new Wallet(client);
    const { address } = KEY.account;
    const split = sign(payment(address, GAS_COIN_VALUE, coins), await firstCoin(client));
    const { created = [] } = await wallet.send(split);
    wallet.#idleCoins = created.map(({ reference }) => reference);
    return wallet;
  }

  sign(program: Program): Signed {
    const coin = this.#idleCoins.shift();
    assert(coin, `No more than ${GAS_COINS} transactions can wait to be sent`);
    return sign(program, coin);
  }

  async send(signed: Signed): Promise<Effects> {
    return this.#settle(signed, await this.client.call(...signed.call));
  }

  /** Sends in batches, to fill a node quickly. */
  async fill(count: number, programAt: (index: number) => Program): Promise<void> {
    for (let done = 0; done < count; done += GAS_COINS) {
      const batch = range(Math.min(GAS_COINS, count - done)).map((index) =>
        this.sign(programAt(done + index)),
      );
      const replies = await this.client.batch<{ effects: Effects }>(batch.map(({ call }) => call));
      for (const [index, reply] of replies.entries()) this.#settle(batch[index] as Signed, reply);
    }
  }

  /** Publishes `bench/workload`. */
  async publishWorkload(built: { modules: string[]; dependencies: string[] }): Promise<ObjectId> {
    const modules = built.modules.map((module) => Buffer.from(module, 'base64'));
    const { created = [] } = await this.send(
      this.sign({
        inputs: [{ kind: 'Pure', bytes: addressToBytes(KEY.account.address) }],
        commands: [
          { kind: 'Publish', modules, dependencies: built.dependencies },
          {
            kind: 'TransferObjects',
            objects: [{ kind: 'Result', command: 0 }],
            address: { kind: 'Input', index: 0 },
          },
        ],
      }),
    );
    // A new package has version 1, and its UpgradeCap the transaction's.
    const published = created.find(({ reference }) => reference.version === 1);
    assert(published, 'No package was published');
    return published.reference.objectId;
  }

  /** Returns the function that takes the wallet back to now, for use after a revert. */
  snapshot(): () => void {
    const coins = [...this.#idleCoins];
    return () => {
      this.#idleCoins = [...coins];
    };
  }

  #settle(signed: Signed, reply: { effects: Effects }): Effects {
    const effects = checkedEffects(signed, reply);
    this.#idleCoins.push(effects.gasObject.reference);
    return effects;
  }
}

/** Transfers that any new node takes in this order. Each pays with the gas coin as the one before left it. */
export async function rehearseTransfers(newNode: RpcClient, count: number): Promise<Signed[]> {
  const transfers: Signed[] = [];
  let coin = await firstCoin(newNode);
  for (const _ of range(count)) {
    const signed = sign(TRANSFER, coin);
    transfers.push(signed);
    coin = (await sendSigned(newNode, signed)).gasObject.reference;
  }
  return transfers;
}

/** Checks the balance that `count` transfers must have left with the recipient. */
export async function checkReceived(client: RpcClient, count: number): Promise<void> {
  const balance = await client.call<{ totalBalance: string; coinObjectCount: number }>(
    'suix_getBalance',
    RECIPIENT,
  );
  assert.equal(balance.coinObjectCount, count);
  assert.equal(BigInt(balance.totalBalance), BigInt(count) * TRANSFER_AMOUNT);
}
