export { readAddressBalance } from './address-balances.js';
export { coinReservationRef, isCoinReservation, parseCoinReservation } from './coin-reservations.js';
export { isAddressDenied, isCoinPaused } from './deny-list.js';
export { type ExecutionOptions, executeTransaction, MOCK_GAS_COIN_ID } from './execute.js';
export { meteredSize } from './object-size.js';
export * from './signatures/index.js';
export type { SystemSession } from './system-session.js';
export { executeSystemTransaction } from './system-transaction.js';
