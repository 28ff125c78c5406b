import type { TraceFailure } from '../../src/sources/failure-json.js';

/** A transaction of `runAs` ran and failed. It is on the chain, so `traceTransaction(digest)` explains it. */
export class TransactionFailedError extends Error {
  override readonly name = 'TransactionFailedError';

  constructor(
    message: string,
    readonly digest: string,
    /** The abort code, its name and each frame's source, as the trace has them. */
    readonly failure?: TraceFailure,
  ) {
    super(message);
  }
}
