import type { LedgerReader } from '../../../src/ledger/reader.js';
import {
  type CoinMetadata,
  type Currency,
  decodeCoinMetadata,
  decodeRegulatedCoinMetadata,
  decodeTreasury,
  findLegacyObject,
  readCurrency,
} from '../../../src/queries/currency.js';
import { isSui, SUI_TOTAL_SUPPLY } from '../../../src/types/framework-types.js';
import type { StructTag } from '../../../src/types/type-tag.js';
import { Proto, spacedType } from '../../proto/messages.js';

const Supply = Proto.CoinTreasury_SupplyState;
const Regulated = Proto.RegulatedCoinMetadata_CoinRegulatedState;
const CAP_STATES = {
  claimed: Proto.CoinMetadata_MetadataCapState.CLAIMED,
  unclaimed: Proto.CoinMetadata_MetadataCapState.UNCLAIMED,
  deleted: Proto.CoinMetadata_MetadataCapState.DELETED,
} as const;

function metadataProto(metadata: CoinMetadata, cap?: Currency['metadataCap']): Proto.CoinMetadata {
  const { id, decimals, name, symbol, description, iconUrl } = metadata;
  return {
    id,
    decimals,
    name,
    symbol,
    description,
    iconUrl,
    metadataCapState: cap && CAP_STATES[cap.state],
    metadataCapId: cap?.state === 'claimed' ? cap.id : undefined,
  };
}

function treasuryProto(
  ledger: LedgerReader,
  coinType: StructTag,
  currency?: Currency,
): Proto.CoinTreasury | undefined {
  if (isSui(coinType)) return { totalSupply: SUI_TOTAL_SUPPLY, supplyState: Supply.FIXED };
  if (currency && currency.supply.state !== 'unknown') {
    const supplyState = currency.supply.state === 'fixed' ? Supply.FIXED : Supply.BURN_ONLY;
    return { id: currency.treasuryCapId, totalSupply: currency.supply.total, supplyState };
  }
  const cap = currency?.treasuryCapId
    ? ledger.getObject(currency.treasuryCapId)
    : findLegacyObject(ledger, 'TreasuryCap', coinType);
  if (cap?.kind !== 'move') return undefined;
  const { id, total, isLocked } = decodeTreasury(cap);
  return { id, totalSupply: total, supplyState: isLocked ? Supply.FIXED : Supply.SUPPLY_STATE_UNKNOWN };
}

function regulationProto(
  ledger: LedgerReader,
  coinType: StructTag,
  currency?: Currency,
): Proto.RegulatedCoinMetadata {
  if (currency?.regulated.state === 'regulated') {
    const { denyCapId, allowGlobalPause, variant } = currency.regulated;
    return { denyCapObject: denyCapId, allowGlobalPause, variant, coinRegulatedState: Regulated.REGULATED };
  }
  const legacy =
    currency?.regulated.state !== 'unregulated' &&
    findLegacyObject(ledger, 'RegulatedCoinMetadata', coinType);
  if (!legacy) return { coinRegulatedState: Regulated.UNREGULATED };
  const { id, coinMetadataId, denyCapId } = decodeRegulatedCoinMetadata(legacy);
  return {
    id,
    coinMetadataObject: coinMetadataId,
    denyCapObject: denyCapId,
    coinRegulatedState: Regulated.REGULATED,
  };
}

/** The registry's entry comes first; the objects of `sui::coin` fill in what it does not know. */
export function coinInfoProto(
  ledger: LedgerReader,
  coinType: StructTag,
): Proto.GetCoinInfoResponse | undefined {
  const currency = readCurrency(ledger, coinType);
  const legacy = currency ? undefined : findLegacyObject(ledger, 'CoinMetadata', coinType);
  const described = currency ?? (legacy && decodeCoinMetadata(legacy));
  const treasury = treasuryProto(ledger, coinType, currency);
  const regulatedMetadata = regulationProto(ledger, coinType, currency);
  if (!described && !treasury && !regulatedMetadata.id) return undefined;
  const metadata = described && metadataProto(described, currency?.metadataCap);
  return { coinType: spacedType(coinType), metadata, treasury, regulatedMetadata };
}
