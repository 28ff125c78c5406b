import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { TransactionRecord } from '../../../src/ledger/records.js';
import { stateAfterOutcome } from '../../../src/queries/objects.js';
import { compareText } from '../../../src/queries/page.js';
import { isLive, type SuiObject } from '../../../src/types/object.js';
import type { Outcome } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import { programOf } from '../../../src/types/transaction.js';
import { balanceChangesProto, effectsProto } from '../../proto/effects.js';
import { Proto, timestampProto } from '../../proto/messages.js';
import { objectProto } from '../../proto/object.js';
import { ReadMask } from '../../proto/read-mask.js';
import type { Simulation } from '../../proto/simulate.js';
import { transactionProto } from '../../proto/transaction.js';
import { eventsProto } from './events.js';
import { signatureProto } from './signature.js';

type ObjectsOf = (ledger: LedgerReader, outcome: Outcome) => SuiObject[];

export function readTransactionMask(
  mask: { paths: string[] } | undefined,
  defaultPaths = ['digest'],
): ReadMask {
  return ReadMask.read(Proto.ExecutedTransaction, mask, defaultPaths);
}

const changedObjects: ObjectsOf = (_, { replaced, written }) => [...replaced.values(), ...written.values()];

/** Every version of an object that the transaction read or wrote, but for the packages it called. */
export const touchedObjects: ObjectsOf = (ledger, outcome) => {
  const inputs = programOf(outcome.transaction.data.kind)?.inputs ?? [];
  const read = [
    ...inputs.flatMap((input) => (input.kind === 'ImmOrOwnedObject' ? [input.ref] : [])),
    ...outcome.effects.unchangedConsensusObjects.filter((object) => object.kind === 'ReadOnlyRoot'),
  ].map(({ id, version }) => ledger.objectAtOrBefore(id, version));
  return [...changedObjects(ledger, outcome), ...read.filter(isLive), ...outcome.unchangedLoaded];
};

/** Each version once, by ID and then by version. */
export function objectSetProto(
  ledger: LedgerReader,
  objects: () => readonly SuiObject[],
  mask: ReadMask,
  types: StateReader = ledger,
): Proto.ObjectSet | undefined {
  const objectMask = mask.within('objects');
  if (!objectMask) return undefined;
  const versions = new Map(objects().map((object) => [`${object.id} ${object.version}`, object]));
  return {
    objects: [...versions.values()]
      .sort((left, right) => compareText(left.id, right.id) || Number(left.version - right.version))
      .map((object) => objectProto(ledger, object, objectMask, types)),
  };
}

function outcomeProto(
  ledger: LedgerReader,
  outcome: Outcome,
  mask: ReadMask,
  objectsOf: ObjectsOf,
  state: StateReader = ledger,
): Proto.ExecutedTransaction {
  const objects = (): SuiObject[] => objectsOf(ledger, outcome);
  const { effects, unchangedLoaded } = outcome;
  return mask.fill<Proto.ExecutedTransaction>(
    { signatures: [], balanceChanges: [] },
    {
      effects: (inner) => effectsProto(effects, { state, objects, unchangedLoaded }, inner),
      events: (inner) => eventsProto(state, outcome, inner),
      balanceChanges: () => balanceChangesProto(outcome),
      objects: (inner) => objectSetProto(ledger, objects, inner, state),
    },
  );
}

function signedProto(
  ledger: LedgerReader,
  outcome: Outcome,
  mask: ReadMask,
  objectsOf: ObjectsOf,
): Proto.ExecutedTransaction {
  const { transaction } = outcome;
  return mask.fill<Proto.ExecutedTransaction>(outcomeProto(ledger, outcome, mask, objectsOf), {
    digest: () => transaction.digest,
    transaction: (inner) => transactionProto(transaction, inner),
    signatures: (inner) => transaction.signatures.map((signature) => signatureProto(signature, inner)),
  });
}

/** A transaction that is in a checkpoint. */
export function recordProto(
  ledger: LedgerReader,
  record: TransactionRecord,
  mask: ReadMask,
): Proto.ExecutedTransaction {
  const checkpoint = ledger.checkpointOf(record);
  const message = signedProto(ledger, ledger.outcomeOf(record), mask, touchedObjects);
  return mask.fill<Proto.ExecutedTransaction>(message, {
    checkpoint: () => checkpoint && BigInt(checkpoint.sequenceNumber),
    timestamp: () => checkpoint && timestampProto(checkpoint.timestampMs),
    transactionIndex: () => checkpoint && BigInt(record.sequence - checkpoint.firstTransaction),
  });
}

/** Sui answers an execution before the checkpoint, and knows only the objects that changed. */
export function executionProto(
  ledger: LedgerReader,
  record: TransactionRecord,
  mask: ReadMask,
): Proto.ExecutedTransaction {
  return signedProto(ledger, ledger.outcomeOf({ ...record, unchangedLoaded: [] }), mask, changedObjects);
}

export function simulationProto(
  ledger: LedgerReader,
  { transaction, outcome }: Simulation,
  mask: ReadMask,
): Proto.ExecutedTransaction {
  const message = outcomeProto(ledger, outcome, mask, touchedObjects, stateAfterOutcome(ledger, outcome));
  return mask.fill<Proto.ExecutedTransaction>(message, {
    transaction: (inner) => transactionProto(transaction, inner),
  });
}
