// What the public RPC can tell about a coin, whether or not it is in the coin registry.
import type {
  CoinMetadata,
  CoinSupply,
  DynamicFieldPage,
  PaginatedObjectsResponse,
  PaginatedTransactionResponse,
  SuiObjectResponse,
  SuiTransactionBlockResponse,
} from '@mysten/sui/jsonRpc';
import { rpc } from './connection.js';
import {
  formatInteger,
  formatUnits,
  longId,
  normalType,
  parseType,
  SUI_TYPE,
  typeArgumentOf,
} from './format.js';

const REGISTRY = longId('0xc');
const MAX_PAGES = 20;

interface RegistryEntry {
  readonly treasuryCapId: string | null;
  readonly supply: { readonly state: 'fixed' | 'burnOnly' | 'unknown'; readonly total: string | null };
  readonly regulated: {
    readonly state: 'regulated' | 'unregulated' | 'unknown';
    readonly denyCapId?: string | null;
    readonly allowGlobalPause?: boolean | null;
    readonly paused?: boolean | null;
  };
}

export interface Currency extends RegistryEntry {
  readonly coinType: string;
  readonly metadata: CoinMetadata;
  readonly isRegistered: boolean;
}

export function readMetadata(coinType: string): Promise<CoinMetadata | undefined> {
  return rpc.find('suix_getCoinMetadata', coinType);
}

export function formatAmount(amount: string, metadata: CoinMetadata | undefined): string {
  return metadata
    ? `${formatUnits(amount, metadata.decimals)} ${metadata.symbol}`
    : `${formatInteger(amount).replace('-', '−')} units`;
}

function createdInstances({ objectChanges }: SuiTransactionBlockResponse, generic: string): string[] {
  return (objectChanges ?? []).flatMap(
    (change) => (change.type === 'created' && typeArgumentOf(change.objectType, generic)) || [],
  );
}

async function wasPublishedRegulated(coinType: string): Promise<boolean> {
  const options = { showPreviousTransaction: true };
  const { data } = await rpc.call<SuiObjectResponse>('sui_getObject', parseType(coinType)?.address, options);
  if (!data) return false;
  const published = await rpc.find<SuiTransactionBlockResponse>(
    'sui_getTransactionBlock',
    data.previousTransaction,
    {
      showObjectChanges: true,
    },
  );
  const regulated = published ? createdInstances(published, '0x2::coin::RegulatedCoinMetadata') : [];
  return regulated.map(normalType).includes(normalType(coinType));
}

export async function readCurrency(coinType: string): Promise<Currency | undefined> {
  const [metadata, entry, supply] = await Promise.all([
    readMetadata(coinType),
    rpc.find<RegistryEntry>('suix_getCurrency', coinType),
    rpc.find<CoinSupply>('suix_getTotalSupply', coinType),
  ]);
  if (!metadata) return undefined;
  const total = entry?.supply.total ?? supply?.value ?? null;
  if (entry) return { ...entry, supply: { ...entry.supply, total }, coinType, metadata, isRegistered: true };
  return {
    coinType,
    metadata,
    isRegistered: false,
    treasuryCapId: null,
    supply: { state: 'unknown', total },
    regulated: { state: (await wasPublishedRegulated(coinType)) ? 'regulated' : 'unknown' },
  };
}

export interface CoinTypes {
  readonly known: readonly string[];
  /** Sent to the registry, which does not describe them until `finalize_registration` is called. */
  readonly pending: readonly { readonly coinType: string; readonly objectId: string }[];
  readonly isComplete: boolean;
}

/** No method lists coins, so they are gathered from the registry and from what publishing created. */
export async function listCoinTypes(): Promise<CoinTypes> {
  let isComplete = true;
  async function readAll<Page extends { data: unknown[]; hasNextPage: boolean; nextCursor?: unknown }>(
    method: string,
    paramsAt: (cursor: unknown) => unknown[],
  ): Promise<Page[]> {
    const pages: Page[] = [];
    while (pages.length < MAX_PAGES) {
      const page = await rpc.page<Page>(method, ...paramsAt(pages.at(-1)?.nextCursor ?? null));
      if (!page) break;
      pages.push(page);
      if (!page.hasNextPage) return pages;
    }
    isComplete = false;
    return pages;
  }
  const currenciesAmong = (objects: readonly SuiObjectResponse[]): CoinTypes['pending'] =>
    objects.flatMap(({ data }) => {
      const coinType = data?.type && typeArgumentOf(data.type, '0x2::coin_registry::Currency');
      return data && coinType ? [{ coinType, objectId: data.objectId }] : [];
    });

  const [claims, received, publishes] = await Promise.all([
    readAll<DynamicFieldPage>('suix_getDynamicFields', (cursor) => [REGISTRY, cursor]),
    readAll<PaginatedObjectsResponse>('suix_getOwnedObjects', (cursor) => [
      REGISTRY,
      { options: { showType: true } },
      cursor,
    ]),
    // Every package depends on the standard library, and little else has it as an input.
    // A fork lists its history only from the newest.
    readAll<PaginatedTransactionResponse>('suix_queryTransactionBlocks', (cursor) => [
      { filter: { InputObject: '0x1' }, options: { showObjectChanges: true } },
      cursor,
      null,
      true,
    ]),
  ]);
  // The registry marks each derived ID that it has given out with a `Claimed(ID)` field.
  const registered = await Promise.all(
    claims.map(({ data }) => {
      const ids = data.flatMap(({ name }) => (name.value as { pos0?: string } | null)?.pos0 ?? []);
      return ids.length > 0
        ? rpc.call<SuiObjectResponse[]>('sui_multiGetObjects', ids, { showType: true })
        : [];
    }),
  );
  const legacy = publishes
    .flatMap(({ data }) => data)
    .reverse()
    .flatMap((each) => createdInstances(each, '0x2::coin::CoinMetadata'));
  const known = [SUI_TYPE, ...currenciesAmong(registered.flat()).map(({ coinType }) => coinType), ...legacy];
  return {
    known: [...new Map(known.map((coinType) => [normalType(coinType), coinType])).values()],
    pending: currenciesAmong(received.flatMap(({ data }) => data)),
    isComplete,
  };
}
