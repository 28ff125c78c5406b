/**
 * A read needs history that the ledger does not keep. Only a read that would otherwise give a wrong
 * answer throws it: as on Sui, a look-up by key finds nothing, and a scan starts at what is kept.
 */
export class PrunedError extends Error {
  override readonly name = 'PrunedError';

  /** `subject` begins the sentence, as in "Requested checkpoint 7". */
  constructor(
    subject: string,
    readonly lowestCheckpoint: number,
  ) {
    super(`${subject} has been pruned. Lowest available checkpoint is ${lowestCheckpoint}`);
  }
}
