export { readActiveJwks, updateAuthenticatorState } from './authenticator-state.js';
export { DEFAULT_EPOCH_DURATION_MS, readClock, setClock, startChain } from './clock.js';
export { changeEpoch, type EpochEnd } from './epoch-change.js';
export { type Framework, FrameworkError, frameworkDiffers, loadFramework } from './framework.js';
export { type Allocation, buildGenesis, type GenesisPlan } from './genesis.js';
export { updateRandomness } from './randomness.js';
export { settleAccumulators } from './settlement.js';
export * from './stakes.js';
export {
  committeeOf,
  decodeSystemState,
  readEpochContext,
  readSystemState,
  type StakeSubsidy,
  type SystemParameters,
  type SystemState,
  systemStateField,
  type ValidatorSet,
} from './system-state.js';
