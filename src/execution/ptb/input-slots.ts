import type { Address } from '../../types/address.js';
import type { MoveObject } from '../../types/object.js';
import type { Input, WithdrawalSource } from '../../types/transaction.js';
import type { PackageLoader } from '../../vm/index.js';
import { failure } from './failures.js';
import { frameworkType } from './framework-types.js';
import type { ProgramRun } from './run.js';
import { type Slot, valueSlot } from './typed-program.js';

function withdrawalOwner({ context }: ProgramRun, source: WithdrawalSource): Address {
  if (source.kind === 'SenderAllowance') {
    throw failure({ kind: 'FeatureNotYetSupported' }, 'Withdrawals under an allowance are not supported');
  }
  return source.kind === 'Sponsor' ? (context.sponsor ?? context.sender) : context.sender;
}

function inputSlot(run: ProgramRun, packages: PackageLoader, input: Input, index: number): Slot | undefined {
  if (input.kind === 'Pure' || input.kind === 'Receiving') return undefined;
  const argument = { kind: 'Input', index } as const;
  if (input.kind === 'FundsWithdrawal') {
    const balance = frameworkType(packages, 'balance', 'Balance', packages.resolveType(input.coinType));
    const type = frameworkType(packages, 'funds_accumulator', 'Withdrawal', balance);
    const owner = withdrawalOwner(run, input.source);
    return valueSlot(type, { kind: 'withdrawal', owner, limit: input.amount }, argument);
  }
  const isShared = input.kind === 'SharedObject';
  const object = run.inputObjects.get(isShared ? input.id : input.ref.id) as MoveObject;
  const isMutable = isShared ? input.mutability !== 'Immutable' : object.owner.kind !== 'immutable';
  return valueSlot(packages.resolveType(object.type), { kind: 'object', object, isMutable }, argument);
}

/** A slot for each input whose type is known before any command uses it. */
export function loadInputs(run: ProgramRun, packages: PackageLoader): (Slot | undefined)[] {
  return run.program.inputs.map((input, index) => inputSlot(run, packages, input, index));
}
