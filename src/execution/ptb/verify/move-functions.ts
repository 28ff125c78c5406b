import { shortAddress } from '../../../types/address.js';
import type { ExecutionFailure } from '../../../types/execution-error.js';
import type { MoveFunction } from '../../../vm/index.js';
import { argumentFailure, failure, forEachCommand } from '../failures.js';
import { isTxContext } from '../framework-types.js';
import type { TypedProgram } from '../typed-program.js';

/** Only the module that defines their type argument may call these. Some have a twin that anyone may call. */
const PRIVATE_GENERICS: ReadonlyMap<string, string | undefined> = new Map([
  ['0x1::internal::permit', undefined],
  ['0x2::event::emit', undefined],
  ['0x2::event::emit_authenticated', undefined],
  ['0x2::coin_registry::new_currency', undefined],
  ['0x2::transfer::transfer', 'public_transfer'],
  ['0x2::transfer::freeze_object', 'public_freeze_object'],
  ['0x2::transfer::share_object', 'public_share_object'],
  ['0x2::transfer::receive', 'public_receive'],
  ['0x2::transfer::party_transfer', 'public_party_transfer'],
]);

function checkReturnsNoReference({ returns }: MoveFunction): void {
  const idx = returns.findIndex(({ reference }) => reference);
  if (idx < 0) return;
  throw failure({ kind: 'InvalidPublicFunctionReturnType', idx }, 'A command cannot return a reference');
}

function checkTxContext({ parameters, returns }: MoveFunction): void {
  const invalid = (index: number, message: string): ExecutionFailure =>
    argumentFailure(index, { kind: 'InvalidTxContext' }, message);
  const taken = parameters.findIndex(({ type, reference }) => !reference && isTxContext(type));
  if (taken >= 0) throw invalid(taken, 'TxContext cannot be taken by value');

  const mutable: number[] = [];
  let count = 0;
  parameters.forEach(({ type, reference }, index) => {
    if (!isTxContext(type)) return;
    count++;
    if (reference === 'mutable') mutable.push(index);
  });
  const shared = count > 1 ? (mutable[1] ?? mutable[0]) : undefined;
  if (shared !== undefined) throw invalid(shared, 'A function that takes &mut TxContext can take no other');

  const returned = returns.findIndex(({ type }) => isTxContext(type));
  if (returned >= 0) throw invalid(returned, 'A command cannot return TxContext');
}

function checkPrivateGenerics({ definition: { handle } }: MoveFunction): void {
  const name = `${shortAddress(handle.module.address)}::${handle.module.name}::${handle.name}`;
  if (!PRIVATE_GENERICS.has(name)) return;
  const twin = PRIVATE_GENERICS.get(name);
  const advice = twin ? `. Use ${twin} instead` : '';
  throw failure({ kind: 'NonEntryFunctionInvoked' }, `A command cannot call ${name}${advice}`);
}

function checkVisibility({ definition }: MoveFunction): void {
  if (definition.visibility === 'Public' || definition.isEntry) return;
  throw failure({ kind: 'NonEntryFunctionInvoked' }, 'Can only call `entry` or `public` functions');
}

export function checkMoveFunctions({ commands }: TypedProgram, isChecked: boolean): void {
  forEachCommand(commands, ({ operation }) => {
    if (operation.kind !== 'MoveCall') return;
    if (isChecked) checkReturnsNoReference(operation.callee);
    checkTxContext(operation.callee);
    checkPrivateGenerics(operation.callee);
    if (isChecked) checkVisibility(operation.callee);
  });
}
