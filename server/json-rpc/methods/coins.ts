import { isCoinPaused } from '../../../src/execution/index.js';
import { type Holding, withoutPartyCoins } from '../../../src/ledger/balances.js';
import { type CoinPosition, type ListedCoin, scanCoins } from '../../../src/queries/coins.js';
import {
  decodeCoinMetadata,
  decodeTreasury,
  findPublishedObject,
  readCurrency,
} from '../../../src/queries/currency.js';
import { compareText, takePage } from '../../../src/queries/page.js';
import type { Address } from '../../../src/types/address.js';
import { parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { frameworkType, isSui, SUI_TOTAL_SUPPLY, SUI_TYPE } from '../../../src/types/framework-types.js';
import { coinValue } from '../../../src/types/object.js';
import { type StructTag, shortType, type TypeTag } from '../../../src/types/type-tag.js';
import { invalidRequest } from '../errors.js';
import { addressOf, cappedLimit, coinTypeOf } from '../params.js';
import { renderPage, rpcType } from '../render/basics.js';
import type { Context, Methods } from './context.js';

interface CoinsParams {
  owner: string;
  coin_type?: string;
  cursor?: string;
  limit?: number;
}

interface Cursor extends CoinPosition {
  /** In `shortType` form. */
  readonly coinType: string;
}

/** For types in `shortType` form, which Sui's index of coins stores behind its length. */
function compareCoinTypes(left: string, right: string): number {
  return left.length - right.length || compareText(left, right);
}

function encodeCursor({ coinType, position: { after, passedReservation } }: ListedCoin): string {
  const place = after ? `${after.balance}:${after.id}` : '';
  return toBase64(Buffer.from(`${Number(passedReservation)}/${place}/${shortType(coinType)}`));
}

function decodeCursor(text: string): Cursor {
  const decoded = Buffer.from(parseBase64(text) ?? []).toString();
  const [, passed, balance, id, coinType] =
    /^([01])\/(?:(\d{1,20}):(0x[0-9a-f]{64}))?\/(.+)$/.exec(decoded) ?? [];
  if (!coinType) throw invalidRequest('invalid cursor');
  return {
    coinType,
    after: balance && id ? { balance: BigInt(balance), id } : undefined,
    passedReservation: passed === '1',
  };
}

function coinPage(
  { node, ledger }: Context,
  owner: Address,
  types: readonly TypeTag[],
  cursor: Cursor | undefined,
  limit: number | undefined,
): object {
  function* coins(): Generator<ListedCoin> {
    for (const type of types) {
      const order = cursor ? compareCoinTypes(shortType(type), cursor.coinType) : 1;
      if (order >= 0) yield* scanCoins(ledger, node.epoch, owner, type, order === 0 ? cursor : undefined);
    }
  }
  const { items, hasMore } = takePage(coins(), cappedLimit(limit));
  const data = items.map(({ coin, coinType }) => ({
    coinType: shortType(coinType),
    coinObjectId: coin.id,
    version: String(coin.version),
    digest: coin.digest,
    balance: String(coinValue(coin)),
    previousTransaction: coin.previousTransaction,
  }));
  const last = items.at(-1);
  return renderPage(data, hasMore && last ? encodeCursor(last) : undefined, hasMore);
}

function renderBalance({ coinType, coinBalance, coinCount, addressBalance }: Holding): object {
  return {
    coinType: shortType(coinType),
    coinObjectCount: coinCount + (addressBalance > 0n ? 1 : 0),
    totalBalance: String(coinBalance + addressBalance),
    lockedBalance: {},
    fundsInAddressBalance: String(addressBalance),
  };
}

function typeOrSui(text: string | undefined): StructTag {
  return text === undefined ? SUI_TYPE : coinTypeOf(text);
}

export const coinMethods: Methods = {
  suix_getCoins({ owner, coin_type, cursor, limit }: CoinsParams, context): object {
    const type = typeOrSui(coin_type);
    const start = cursor === undefined ? undefined : decodeCursor(cursor);
    if (start && start.coinType !== shortType(type)) throw invalidRequest('invalid cursor');
    return coinPage(context, addressOf(owner), [type], start, limit);
  },

  suix_getAllCoins({ owner, cursor, limit }: CoinsParams, context): object {
    const types = context.ledger.objects.holdings(addressOf(owner)).map(({ coinType }) => coinType);
    types.sort((left, right) => compareCoinTypes(shortType(left), shortType(right)));
    return coinPage(
      context,
      addressOf(owner),
      types,
      cursor === undefined ? undefined : decodeCursor(cursor),
      limit,
    );
  },

  suix_getBalance({ owner, coin_type }: CoinsParams, { ledger }): object {
    return renderBalance(withoutPartyCoins(ledger.objects.holding(addressOf(owner), typeOrSui(coin_type))));
  },

  suix_getAllBalances({ owner }: CoinsParams, { ledger }): object[] {
    return ledger.objects
      .holdings(addressOf(owner))
      .map(withoutPartyCoins)
      .filter(({ coinCount, addressBalance }) => coinCount > 0 || addressBalance > 0n)
      .map(renderBalance);
  },

  suix_getCoinMetadata({ coin_type }: { coin_type: string }, { ledger }): object | null {
    const type = coinTypeOf(coin_type);
    const legacy = findPublishedObject(ledger, 'CoinMetadata', type);
    const metadata = readCurrency(ledger, type) ?? (legacy && decodeCoinMetadata(legacy));
    if (!metadata) return null;
    const { decimals, name, symbol, description, iconUrl = null, id } = metadata;
    return { decimals, name, symbol, description, iconUrl, id };
  },

  suix_getTotalSupply({ coin_type }: { coin_type: string }, { ledger }): object {
    const type = coinTypeOf(coin_type);
    const cap = findPublishedObject(ledger, 'TreasuryCap', type);
    const total = isSui(type)
      ? SUI_TOTAL_SUPPLY
      : (readCurrency(ledger, type)?.supply.total ?? (cap && decodeTreasury(cap).total));
    if (total !== undefined) return { value: String(total) };
    if (!ledger.getObject(type.address)) {
      throw invalidRequest(
        `Error checking transaction input objects: Could not find the referenced object ${type.address} at version None`,
      );
    }
    const capType = shortType(frameworkType('coin', 'TreasuryCap', type));
    throw invalidRequest(
      `Cannot find object with type [${capType}] from [${type.address}] package created objects.`,
    );
  },

  suix_getCurrency({ coin_type }: { coin_type: string }, { ledger }): object | null {
    const type = coinTypeOf(coin_type);
    const currency = readCurrency(ledger, type);
    if (!currency) return null;
    const {
      id,
      decimals,
      name,
      symbol,
      description,
      iconUrl,
      treasuryCapId = null,
      supply,
      regulated,
      metadataCap,
    } = currency;
    const rules = regulated.state === 'regulated' ? regulated : undefined;
    return {
      id,
      coinType: rpcType(type),
      decimals,
      name,
      symbol,
      description,
      iconUrl,
      treasuryCapId,
      supply: { state: supply.state, total: supply.total?.toString() ?? null },
      regulated: {
        state: regulated.state,
        denyCapId: rules?.denyCapId ?? null,
        allowGlobalPause: rules?.allowGlobalPause ?? null,
        paused: rules ? isCoinPaused(ledger, type) : null,
      },
      metadataCap: { state: metadataCap.state, id: 'id' in metadataCap ? metadataCap.id : null },
    };
  },
};
