import { type Address, isSystemPackage, type ObjectId } from '../types/address.js';
import { CANCELLATION_VERSIONS, type GasSummary, NO_GAS, netGas } from '../types/effects.js';
import type { EpochContext } from '../types/epoch.js';
import { ExecutionFailure } from '../types/execution-error.js';
import { balanceOf } from '../types/framework-types.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import type { CommandOutput, Outcome } from '../types/outcome.js';
import { GAS } from '../types/protocol.js';
import type { StateReader } from '../types/state.js';
import type { Transaction } from '../types/transaction.js';
import { shortType, type TypeTag } from '../types/type-tag.js';
import type { GasMeter } from '../vm/index.js';
import { findOverdraft, readBalanceField } from './address-balances.js';
import { type Changes, noChanges, touch } from './changes.js';
import type { CheckedTransaction } from './checks/index.js';
import type { Inputs } from './checks/inputs.js';
import { contextOf } from './context.js';
import { computationCost, meterFor, storageCostOf, summarizeGas } from './gas-costs.js';
import { GasPayment, payGas } from './gas-payment.js';
import { meteredSize } from './object-size.js';
import { buildOutcome, type Execution, nextVersion, type SharedUse } from './outcome.js';
import { type GasLocation, type ProgramResult, type ProgramRun, runProgram } from './ptb/index.js';
import { checkRecipients, checkSuiAmounts, checkWrittenSize, recipientsOf } from './result-checks.js';

type RunOptions = Pick<ProgramRun, 'mode' | 'wantsCommandOutputs' | 'trace' | 'counter'>;
type Settlement = Pick<Execution, 'changes' | 'failure' | 'gasUsed' | 'gasCoinId' | 'rebateOf'>;

/** What the commands did, or after a failure what is left of it, with gas still to be charged. */
interface Attempt {
  readonly changes: Changes;
  readonly gasLocation: GasLocation;
  readonly failure: ExecutionFailure | undefined;
}

function outOfGas(message: string): ExecutionFailure {
  return new ExecutionFailure({ kind: 'InsufficientGas' }, { message });
}

/** A cancelled transaction gets no version of any shared input, so it neither reads nor changes one. */
function withoutShared(inputs: Inputs): Inputs {
  const others = (objects: Inputs['objects']): Inputs['objects'] =>
    new Map([...objects].filter(([id]) => !inputs.shared.some((shared) => shared.id === id)));
  return { ...inputs, shared: [], objects: others(inputs.objects), mutable: others(inputs.mutable) };
}

/** One run of a transaction that passed its checks: merge the gas coins, run the commands, charge. */
export class UserTransaction {
  readonly #meter: GasMeter;
  readonly #payment: GasPayment;
  readonly #inputs: Inputs;
  readonly #allInputs: readonly SuiObject[];
  readonly #loadedObjects = new Map<ObjectId, MoveObject>();
  #readDenyList = false;
  #commandOutputs: readonly CommandOutput[] | undefined;

  constructor(
    private readonly state: StateReader,
    private readonly epoch: EpochContext,
    private readonly transaction: Transaction,
    private readonly checked: CheckedTransaction,
    private readonly congested?: readonly ObjectId[],
  ) {
    const inputs = congested ? withoutShared(checked.inputs) : checked.inputs;
    this.#inputs = inputs;
    this.#meter = meterFor(transaction.data.gas);
    this.#payment = new GasPayment(transaction.data.gas, inputs);
    this.#allInputs = [...inputs.objects.values(), ...inputs.gasCoins, ...inputs.packages];
  }

  execute(options: RunOptions): Outcome {
    const settlement = this.#charge(this.#attempt(options));
    const overdraft = settlement.failure
      ? undefined
      : findOverdraft(this.state, settlement.changes.accumulatorWrites, this.checked.reserved);
    return this.#outcome(
      overdraft ? this.#lackingFunds(overdraft.address, overdraft.amount, overdraft.type) : settlement,
    );
  }

  /** The end of a transaction whose withdrawal was accepted, if an earlier one has since taken the funds. */
  refuseSpentFunds(): Outcome | undefined {
    for (const [id, { owner, coinType, amount }] of this.checked.reserved) {
      if (readBalanceField(this.state, id) < amount)
        return this.#outcome(this.#lackingFunds(owner, amount, balanceOf(coinType)));
    }
    return undefined;
  }

  #outcome({ changes, failure, gasUsed, gasCoinId, rebateOf }: Settlement): Outcome {
    const { objects, shared, gasCoins, receiving } = this.#inputs;
    const received = receiving.flatMap(({ id }) => {
      const object = this.#loadedObjects.get(id);
      return object?.owner.kind === 'address' ? [object] : [];
    });
    return buildOutcome({
      transaction: this.transaction,
      epoch: this.epoch.epoch,
      changes,
      // On Sui no field is newer than the input it hangs from, but one that a test control set can be.
      lamportVersion: nextVersion([
        ...objects.values(),
        ...shared,
        ...gasCoins,
        ...receiving,
        ...changes.modified.values(),
      ]),
      failure,
      gasUsed,
      gasCoinId,
      rebateOf,
      dependsOn: [...this.#allInputs, ...shared, ...received],
      sharedInputs: this.#sharedUses(),
      readDenyList: this.#readDenyList,
      loadedObjects: this.#loadedObjects,
      commandOutputs: this.#commandOutputs,
    });
  }

  #sharedUses(): readonly SharedUse[] {
    const { congested } = this;
    const { CONGESTED, CANCELLED_READ } = CANCELLATION_VERSIONS;
    const { shared } = this.checked.inputs;
    if (!congested) return shared;
    return shared.map(({ id }) => ({
      kind: 'Cancelled',
      id,
      version: congested.includes(id) ? CONGESTED : CANCELLED_READ,
    }));
  }

  #attempt(options: RunOptions): Attempt {
    try {
      for (const input of this.#allInputs) {
        if (!isSystemPackage(input.id)) this.#meter.deduct(meteredSize(input) * GAS.readCostPerByte);
      }
      if (this.congested) {
        throw new ExecutionFailure(
          { kind: 'ExecutionCancelledDueToSharedObjectCongestion', congestedObjects: this.congested },
          { message: 'An injected fault cancelled the transaction' },
        );
      }
      const ended = this.#inputs.shared.find(({ kind }) => kind === 'ended');
      if (ended) {
        throw new ExecutionFailure(
          { kind: 'InputObjectDeleted' },
          { message: `Object ${ended.id} was deleted or left its party` },
        );
      }
      const result = this.#runCommands(options);
      const recipients = recipientsOf(result);
      this.#readDenyList = recipients.size > 0;
      checkRecipients(this.state, this.epoch.epoch, recipients, this.#meter);
      const changes = this.#changesAfter(result);
      checkWrittenSize(changes, this.#allInputs.length);
      checkSuiAmounts(changes);
      this.#commandOutputs = result.commandOutputs;
      return { changes, gasLocation: result.gasLocation ?? this.#payment.location, failure: undefined };
    } catch (error) {
      if (!(error instanceof ExecutionFailure)) throw error;
      return this.#undo(error);
    }
  }

  #runCommands({ mode, wantsCommandOutputs, trace, counter }: RunOptions): ProgramResult {
    return runProgram({
      state: this.state,
      program: this.checked.program,
      inputObjects: this.#inputs.objects,
      coinReservations: this.checked.coinReservations,
      gas: this.#payment.source,
      context: contextOf(this.transaction, this.epoch),
      meter: this.#meter,
      mode,
      loadedObjects: this.#loadedObjects,
      wantsCommandOutputs,
      trace,
      counter,
    });
  }

  #changesAfter(result: ProgramResult): Changes {
    const changes = this.#payment.smash();
    for (const [id, earlier] of result.modified) {
      // The program saw the gas coin after the merge, so its earlier state is already recorded.
      if (changes.modified.has(id)) changes.written.delete(id);
      else changes.modified.set(id, earlier);
    }
    for (const [id, object] of result.written) changes.written.set(id, object);
    for (const id of result.createdIds) changes.createdIds.add(id);
    for (const id of result.deletedIds) changes.deletedIds.add(id);
    for (const event of result.events) changes.events.push(event);
    for (const write of result.accumulatorWrites) changes.accumulatorWrites.push(write);
    return touch(changes, this.#inputs.mutable.values());
  }

  #undo(failure: ExecutionFailure): Attempt {
    const changes = touch(this.#payment.smash(), this.#inputs.mutable.values());
    return { changes, gasLocation: this.#payment.location, failure };
  }

  /** Tries to pay for the attempt, then for the inputs alone, and at last takes the budget for no storage. */
  #charge(first: Attempt): Settlement {
    const { budget, price } = this.transaction.data.gas;
    const aborted = first.failure?.error.kind === 'MoveAbort';
    let computation = computationCost(this.#meter, price, this.epoch.referenceGasPrice, aborted);
    let attempt = first;
    const fail = (message: string): Attempt => (attempt.failure ? attempt : this.#undo(outOfGas(message)));
    const summary = (): GasSummary =>
      summarizeGas(computation, attempt.changes.written.values(), attempt.changes.modified.values());

    if (computation >= budget) {
      attempt = fail(`Computation costs ${computation} MIST, which uses up the gas budget of ${budget}`);
      computation = budget;
    }
    let gasUsed = summary();
    if (netGas(gasUsed) > budget) {
      attempt = fail(`The transaction costs ${netGas(gasUsed)} MIST, more than the gas budget of ${budget}`);
      gasUsed = summary();
    }
    const paysForStorage = netGas(gasUsed) <= budget;
    if (!paysForStorage) gasUsed = summarizeGas(budget, [], attempt.changes.modified.values());

    payGas(attempt.changes, attempt.gasLocation, gasUsed);
    const { location } = this.#payment;
    return {
      changes: attempt.changes,
      failure: attempt.failure,
      gasUsed,
      gasCoinId: location.kind === 'coin' ? location.id : undefined,
      rebateOf: paysForStorage ? storageCostOf : () => 0n,
    };
  }

  /** Sui then charges nothing, and only raises the inputs' versions. */
  #lackingFunds(owner: Address, amount: bigint, type: TypeTag): Settlement {
    const { mutable } = this.#inputs;
    const message = `${owner} cannot withdraw ${amount} from its ${shortType(type)}`;
    this.#loadedObjects.clear();
    this.#readDenyList = false;
    return {
      changes: touch(noChanges(), mutable.values()),
      failure: new ExecutionFailure({ kind: 'InsufficientFundsForWithdraw' }, { message }),
      gasUsed: NO_GAS,
      gasCoinId: undefined,
      rebateOf: ({ id }) => mutable.get(id)?.storageRebate ?? 0n,
    };
  }
}
