import type { Address } from '../../../src/types/address.js';
import { coinOf, coinTypeOf, SUI_TYPE } from '../../../src/types/framework-types.js';
import { coinValue, type MoveObject } from '../../../src/types/object.js';
import { canonicalType, shortType, type TypeTag } from '../../../src/types/type-tag.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';
import { Proto } from '../../proto/messages.js';
import { flag, optional } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { identity } from '../command-line/values.js';
import { printResult } from '../output.js';
import { table } from '../tables.js';
import { releaseHas } from '../version.js';
import { CallRefused } from './connection.js';
import type { ClientOptions } from './options.js';
import { Session } from './session.js';

interface Holding {
  readonly balance: Proto.Balance;
  readonly info: Proto.GetCoinInfoResponse | undefined;
  readonly coins: readonly MoveObject[];
}

const SUI = canonicalType(SUI_TYPE);
const SUI_DECIMALS = 9;
const MAGNITUDES = [
  ['B', 9],
  ['M', 6],
  ['K', 3],
] as const;
const MOST_COINS_WITHOUT_COUNT = 10;

/** Two decimals, cut off and not rounded, of units, thousands, millions or billions. */
function formatAmount(value: bigint, decimals: number): string {
  const [suffix, extra] = MAGNITUDES.find(([, zeros]) => value > 10n ** BigInt(decimals + zeros)) ?? ['', 0];
  const unit = 10n ** BigInt(decimals + extra);
  return `${value / unit}.${String(value % unit)
    .padStart(decimals + extra, '0')
    .slice(0, 2)}${suffix}`;
}

export const gas = command({
  about: 'List the SUI coins of an address',
  arguments: { ownerAddress: optional(identity, { positional: true, help: 'An address or an alias' }) },
  async run({ ownerAddress }, options: ClientOptions) {
    const session = await Session.open(options);
    const owner = session.wallet.addressOf(ownerAddress);
    const coins = await session.gasCoins(owner);
    const showsBalance = releaseHas('gasShowsAddressBalance');
    const { addressBalance = 0n } = showsBalance ? await session.balance(owner, SUI) : {};
    const gasCoins = coins.map((coin) => ({
      gasCoinId: coin.id,
      mistBalance: coinValue(coin),
      suiBalance: formatAmount(coinValue(coin), SUI_DECIMALS),
    }));
    const addressSuiBalance = formatAmount(addressBalance, SUI_DECIMALS);
    const json = showsBalance
      ? { gasCoins, addressMistBalance: addressBalance, addressSuiBalance }
      : gasCoins;
    printResult(options, json, () => {
      if (coins.length === 0 && addressBalance === 0n) return 'No gas coins are owned by this address';
      const rows = [
        ['gasCoinId', 'mistBalance (MIST)', 'suiBalance (SUI)'],
        ...gasCoins.map((coin) => Object.values(coin).map(String)),
        ...(showsBalance ? [['address balance', String(addressBalance), addressSuiBalance]] : []),
      ];
      if (coins.length <= MOST_COINS_WITHOUT_COUNT) return table(rows);
      const total = `Showing ${coins.length} gas coins and their balances.`;
      return table([total, ...rows, total], { rulesAfter: [0, 1, rows.length] });
    });
  },
});

async function allBalances({ node }: Session, owner: Address): Promise<Proto.Balance[]> {
  const types = [Proto.ListBalancesRequest, Proto.ListBalancesResponse] as const;
  const balances: Proto.Balance[] = [];
  let pageToken: Uint8Array | undefined;
  do {
    const page = await node.grpc('StateService/ListBalances', types, { owner, pageToken });
    balances.push(...page.balances);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return balances.sort((left, right) => Number(right.coinType === SUI) - Number(left.coinType === SUI));
}

async function holdingOf(
  session: Session,
  owner: Address,
  balance: Proto.Balance,
  withCoins: boolean,
): Promise<Holding> {
  const { coinType = '' } = balance;
  const info = await session.node
    .grpc('StateService/GetCoinInfo', [Proto.GetCoinInfoRequest, Proto.GetCoinInfoResponse], { coinType })
    .catch((error: unknown) => {
      if (error instanceof CallRefused) return undefined;
      throw error;
    });
  const coins = withCoins
    ? await session.ownedObjects(owner, canonicalType(coinOf(parseTypeTag(coinType))))
    : [];
  return { balance, info, coins };
}

async function holdingJson({ node }: Session, { balance, info, coins }: Holding): Promise<object> {
  const isGrpc = releaseHas('readsOverGrpc');
  const listed = coins.map((coin) => ({
    coinType: (isGrpc ? canonicalType : shortType)(coinTypeOf(coin.type) as TypeTag),
    coinObjectId: coin.id,
    version: String(coin.version),
    digest: coin.digest,
    balance: String(coinValue(coin)),
    previousTransaction: coin.previousTransaction,
  }));
  if (!isGrpc) return [await node.jsonRpc('suix_getCoinMetadata', [balance.coinType]), listed];
  const metadata = info ? Proto.GetCoinInfoResponse.toJson(info) : null;
  return releaseHas('balanceTotals')
    ? { metadata, balance: Proto.Balance.toJson(balance), coins: listed }
    : [metadata, listed];
}

/** What a release that knows no address balances sees. */
function onlyCoins(holdings: Holding[]): Holding[] {
  return holdings
    .filter(({ coins }) => coins.length > 0)
    .map((each) => ({
      ...each,
      balance: { coinType: each.balance.coinType, balance: each.balance.coinBalance ?? 0n },
    }));
}

function displayOf({ info }: Holding): { name: string; symbol: string; cells: (value: bigint) => string[] } {
  const unknown = { name: 'unknown', symbol: 'unknown_symbol', decimals: SUI_DECIMALS };
  const { name = '', symbol = '', decimals = 0 } = info ? (info.metadata ?? {}) : unknown;
  return { name, symbol, cells: (value) => [String(value), `${formatAmount(value, decimals)} ${symbol}`] };
}

function coinsTable(holding: Holding): string {
  const {
    coins,
    balance: { balance = 0n, addressBalance },
  } = holding;
  const { name, symbol, cells } = displayOf(holding);
  return table(
    [
      `${name}: ${coins.length} coin${coins.length === 1 ? '' : 's'}, Balance: ${balance} (${cells(balance)[1]} ${symbol})`,
      ['coinId', 'balance (raw)', 'balance'],
      ...coins.map((coin) => [coin.id, ...cells(coinValue(coin))]),
      ...(addressBalance ? [['address balance', ...cells(addressBalance)]] : []),
    ],
    { rulesAfter: [0, 1], columnRules: false },
  );
}

function totalsTable(holdings: Holding[]): string {
  const rows = holdings.map((holding) => {
    const { name, cells } = displayOf(holding);
    return [name, ...cells(holding.balance.balance ?? 0n)];
  });
  return table([['coin', 'balance (raw)', 'balance'], ...rows], { columnRules: false });
}

export const balance = command({
  about: 'Show the balances of an address',
  arguments: {
    address: optional(identity, { positional: true, help: 'An address or an alias' }),
    coinType: optional(parseTypeTag, { help: 'Only this coin, such as 0x2::sui::SUI' }),
    withCoins: flag({ help: 'List each coin too' }),
  },
  async run({ address, coinType, withCoins }, options: ClientOptions) {
    const session = await Session.open(options);
    const owner = session.wallet.addressOf(address);
    const balances = coinType
      ? [await session.balance(owner, canonicalType(coinType))]
      : await allBalances(session, owner);
    const hasTotals = releaseHas('balanceTotals');
    const all = await Promise.all(
      balances.map((each) => holdingOf(session, owner, each, withCoins || !hasTotals)),
    );
    const holdings = hasTotals ? all : onlyCoins(all);
    const json = await Promise.all(holdings.map((each) => holdingJson(session, each)));
    printResult(options, [json, withCoins], () =>
      holdings.length === 0
        ? `No ${hasTotals ? 'balances' : 'coins'} found for this address.`
        : table([
            `${hasTotals ? 'Balances' : 'Balance of coins'} owned by this address`,
            ...(withCoins ? holdings.map(coinsTable) : [totalsTable(holdings)]),
          ]),
    );
  },
});
