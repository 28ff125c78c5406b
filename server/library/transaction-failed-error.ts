/** A transaction of `runAs` ran and failed. It is on the chain, so `traceTransaction(digest)` explains it. */
export class TransactionFailedError extends Error {
  override readonly name = 'TransactionFailedError';

  constructor(
    message: string,
    readonly digest: string,
  ) {
    super(message);
  }
}
