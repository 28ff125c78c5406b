import { Transaction, type TransactionArgument } from '@mysten/sui/transactions';
import { deriveObjectID } from '@mysten/sui/utils';
import { expect } from 'vitest';
import { compileFixture } from '../support/move.js';
import type { Executed, TestNode } from '../support/node.js';

/** What every coin of test/packages/mint_house starts with. */
export const METADATA = {
  decimals: 6,
  name: 'Name',
  symbol: 'SYM',
  description: 'About',
  iconUrl: 'https://example.com/icon.png',
};

export const NOT_REGULATED = { denyCapId: null, allowGlobalPause: null, paused: null };

/** The explicit codes of the errors of `coin_registry`, from Sui's documentation of it. */
const CODES = {
  EMetadataCapAlreadyClaimed: 0,
  ENotSystemAddress: 1,
  ECurrencyAlreadyExists: 2,
  EDenyListStateAlreadySet: 3,
  ECannotUpdateManagedMetadata: 5,
  EInvalidSymbol: 6,
  EDenyCapAlreadyCreated: 7,
  ECurrencyAlreadyRegistered: 8,
  EEmptySupply: 9,
  ESupplyNotBurnOnly: 10,
  EDeletionNotSupported: 12,
  ENotOneTimeWitness: 13,
  EBorrowLegacyMetadata: 14,
  EDuplicateBorrow: 15,
};

export function abortIn(target: string, code: number) {
  const [address, module, name] = target.split('::');
  const moduleId = new RegExp(`^0x0*${address.slice(2)}::${module}$`);
  return { abortError: { module_id: expect.stringMatching(moduleId), function: name, error_code: code } };
}

export const registryAbort = (name: string, error: keyof typeof CODES) =>
  abortIn(`0x2::coin_registry::${name}`, CODES[error]);

/** A string is an object's ID. */
type Argument = string | TransactionArgument;
type Steps = (calls: Calls) => unknown;

/** Calls on one coin type. */
export class Calls {
  constructor(
    readonly tx: Transaction,
    private readonly type: string,
    private readonly owner: string,
  ) {}

  registry = (name: string, ...args: Argument[]) => this.call(`0x2::coin_registry::${name}`, args);
  coin = (name: string, ...args: Argument[]) => this.call(`0x2::coin::${name}`, args);
  text = (value: string) => this.tx.pure.string(value);
  mint = (treasury: Argument, amount: number) => this.coin('mint', treasury, this.tx.pure.u64(amount));
  keep = (...objects: any[]) => this.tx.transferObjects(objects, this.owner);

  private call(target: string, args: Argument[]) {
    const inputs = args.map((each) => (typeof each === 'string' ? this.tx.object(each) : each));
    return this.tx.moveCall({ target, typeArguments: [this.type], arguments: inputs });
  }
}

export class TestCoin {
  readonly currencyId: string;
  private readonly created = new Map<string, string>();

  constructor(
    private readonly node: TestNode,
    readonly type: string,
  ) {
    this.currencyId = deriveObjectID('0xc', `0x2::coin_registry::CurrencyKey<${type}>`, Uint8Array.of(0));
  }

  /** The latest object of this coin that has the struct name, such as `TreasuryCap`. */
  id(struct: string) {
    const id = this.created.get(struct);
    if (!id) throw new Error(`No ${struct} was created for ${this.type}`);
    return id;
  }

  remember(result: Executed) {
    const withoutZeros = (type: string) => type.replace(/0x0+/g, '0x');
    for (const change of result.objectChanges ?? []) {
      if (change.type !== 'created') continue;
      const [, struct, coin = ''] = /^0x2::\w+::(\w+)<(.*)>$/.exec(change.objectType) ?? [];
      if (withoutZeros(coin) === withoutZeros(this.type)) this.created.set(struct, change.objectId);
    }
    return result;
  }

  async run(steps: Steps, account = 0) {
    return this.remember(await this.node.execute(this.build(steps, account), this.node.signers[account]));
  }

  /** The effects of a transaction that may fail. */
  async attempt(steps: Steps) {
    return (await this.node.attempt(this.build(steps, 0))).effects!;
  }

  /** The BCS of each command's first result. */
  async inspect(steps: Steps) {
    const sender = this.node.accounts[0].address;
    const { results, error } = await this.node.client.devInspectTransactionBlock({
      sender,
      transactionBlock: this.build(steps, 0),
    });
    expect(error).toBeFalsy();
    return results!.map(({ returnValues }) => Uint8Array.from(returnValues?.[0]?.[0] ?? []));
  }

  currency = () => this.node.call('suix_getCurrency', this.type);
  metadata = () => this.node.client.getCoinMetadata({ coinType: this.type });
  supply = async () => (await this.node.client.getTotalSupply({ coinType: this.type })).value;

  private build(steps: Steps, account: number) {
    const tx = new Transaction();
    steps(new Calls(tx, this.type, this.node.accounts[account].address));
    return tx;
  }
}

/** A fresh copy of the package, so that no two tests share a coin type. */
export async function publishMintHouse(node: TestNode) {
  const published = await node.publishBuilt(await compileFixture('test/packages/mint_house'));
  const { packageId } = published;
  return {
    /** The coin that a module's `init` made. */
    coinOf(module: string) {
      const coin = new TestCoin(node, `${packageId}::${module}::${module.toUpperCase()}`);
      coin.remember(published);
      return coin;
    },
    token: new TestCoin(node, `${packageId}::token::Token<u8>`),
    /** Gives the initializer and the treasury cap of `token`. */
    start: ({ tx, text }: Calls, { symbol, iconUrl } = METADATA) =>
      tx.moveCall({
        target: `${packageId}::token::start`,
        typeArguments: ['u8'],
        arguments: [tx.object('0xc'), text(symbol), text(iconUrl)],
      }),
  };
}

/** A registered currency whose capabilities account 0 holds. */
export async function createToken(node: TestNode, metadata = METADATA) {
  const { token, start } = await publishMintHouse(node);
  await token.run((calls) => {
    const [builder, treasury] = start(calls, metadata);
    calls.keep(treasury, calls.registry('finalize', builder));
  });
  return token;
}
