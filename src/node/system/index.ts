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
