/** The version of Sui's protocol whose rules and numbers this node follows. */
export const PROTOCOL_VERSION = 137;
/** The release of Sui that brought that version. */
export const PROTOCOL_RELEASE = '1.80.0';

/** Limits on a transaction as it is sent and on what it writes. Sizes are in bytes. */
export const TRANSACTION_LIMITS = {
  maxSize: 131_072,
  maxInputObjects: 2048,
  maxGasPaymentObjects: 256,
  maxCommands: 1024,
  maxArguments: 512,
  maxTypeArguments: 16,
  maxTypeArgumentDepth: 16,
  maxPureArgumentSize: 16_384,
  maxModulesInPublish: 64,
  maxPackageDependencies: 32,
  maxPublishCommands: 5,
  maxWithdrawals: 10,
  maxAccumulatorTypeNodes: 16,
  maxWrittenSize: 5_000_000,
  maxEffectsSize: 524_288,
} as const;

export const GAS = {
  maxBudget: 50_000_000_000_000n,
  maxPrice: 50_000_000_000n,
  /** In gas units, so the smallest budget is this times the gas price. */
  baseTransactionCost: 1000n,
  maxComputationUnits: 5_000_000n,
  /** The fewest units that are charged. */
  minComputationUnits: 1000n,
  /** An aborted transaction pays at most this multiple of the reference gas price. */
  abortedPriceFactor: 100n,
  /** In the meter's internal units, of which a gas unit has a thousand. */
  readCostPerByte: 15,
  publishCostPerByte: 80,
  storageUnitsPerByte: 100n,
  storagePrice: 76n,
  /** In basis points, as is the next. */
  storageRebateRate: 9900n,
  storageFundReinvestRate: 500n,
  rewardSlashingRate: 10_000n,
  /** What the storage fund holds back for each address balance. */
  addressBalanceStorageCost: 7600n,
} as const;
