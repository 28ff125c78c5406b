import { TRANSACTION_LIMITS } from '../../src/types/protocol.js';

/** The defaults of Sui's GraphQL service, under the names that `serviceConfig` gives them. */
export const LIMITS = {
  maxQueryDepth: 20,
  maxQueryNodes: 300,
  maxOutputNodes: 1_000_000,
  maxQueryPayloadSize: 5000,
  maxTransactionPayloadSize: Math.ceil((TRANSACTION_LIMITS.maxSize * 4) / 3),
  maxMultiGetSize: 200,
  maxRichQueries: 21,
  maxMoveValueBound: 2 ** 20,
  maxMoveValueDepth: 128,
  maxTypeArgumentDepth: 16,
  maxTypeArgumentWidth: 32,
  maxTypeNodes: 256,
  maxDisassembledModuleSize: 2 ** 20,
  queryTimeoutMs: 40_000,
  mutationTimeoutMs: 74_000,
} as const;

/** Ours: each error costs far more than a value, and a query can fail once for each output node. */
export const MAX_ERRORS = 1000;

export interface PageLimits {
  readonly default: number;
  readonly max: number;
}

const LARGER_PAGES = new Map([
  ['TransactionEffects.objectChanges', 1024],
  ['Query.packages', 200],
]);

/** `coordinate` is `Type.field`. */
export function pageLimits(coordinate: string): PageLimits {
  const size = LARGER_PAGES.get(coordinate);
  return { default: size ?? 20, max: size ?? 50 };
}
