import { executeSystemTransaction, type SystemSession } from '../../execution/index.js';
import type { LedgerReader } from '../../ledger/reader.js';
import type { EpochContext } from '../../types/epoch.js';
import type { Outcome } from '../../types/outcome.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import type { TypeTag } from '../../types/type-tag.js';
import { PackageLoader, type RuntimeType, VmError } from '../../vm/index.js';
import { ControlError } from '../control-error.js';
import { ProgramBuilder } from '../program-builder.js';

/**
 * Writes what no Move code would, as a system transaction, so that versions, indexes and history
 * stay whole. Its inputs only describe the edit, which also makes its digest unique.
 */
export function editState(
  ledger: LedgerReader,
  epoch: EpochContext,
  description: readonly string[],
  edit: (session: SystemSession) => void,
): Outcome {
  const program = new ProgramBuilder();
  for (const text of description) program.pure((writer) => writer.string(text));
  program.u64(ledger.transactions.length);
  const transaction = sealSystemTransaction({
    kind: 'ProgrammableSystemTransaction',
    inputs: program.inputs,
    commands: [],
  });
  return executeSystemTransaction(ledger, epoch, transaction, edit);
}

/** A type that a control was given, which must exist and be small enough to store. */
export function requestedType(ledger: LedgerReader, tag: TypeTag): RuntimeType {
  try {
    const type = new PackageLoader(ledger).resolveType(tag);
    void type.layout;
    return type;
  } catch (error) {
    throw error instanceof VmError ? new ControlError(error.message) : error;
  }
}
