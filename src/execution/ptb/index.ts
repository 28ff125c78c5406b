export type { TransactionContext } from '../../natives/sui/transaction-context.js';
export type * from './run.js';
