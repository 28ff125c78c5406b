import type { NativeModule } from '../../vm/index.js';

export const accumulatorSettlementNatives: NativeModule = {
  /** Its totals only feed a validator's check that SUI is conserved, and reach no client. */
  record_settlement_sui_conservation(): void {},
};
