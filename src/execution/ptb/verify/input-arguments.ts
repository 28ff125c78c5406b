import { SUI_FRAMEWORK } from '../../../types/address.js';
import { shortType } from '../../../types/type-tag.js';
import { Ability } from '../../../vm/index.js';
import { argumentFailure, forEachCommand, inCommand } from '../failures.js';
import { isSendFunds, type TypedCommand, type TypedProgram } from '../typed-program.js';
import { checkPureBytes } from './pure-bytes.js';

export function checkPureInputs({ inferredInputs }: TypedProgram): void {
  for (const { source, type } of inferredInputs) {
    if (source.kind !== 'pure') continue;
    try {
      checkPureBytes(source.bytes, type, source.firstUse.argument);
    } catch (error) {
      throw inCommand(error, source.firstUse.command);
    }
  }
}

export function checkReceivingInputs({ inferredInputs }: TypedProgram): void {
  for (const { source, type } of inferredInputs) {
    if (source.kind !== 'receiving') continue;
    if (type.is(SUI_FRAMEWORK, 'transfer', 'Receiving') && type.element.has(Ability.Key)) continue;
    const message = `Expected ${shortType(type.tag)}, but found an object to receive`;
    const error = argumentFailure(source.firstUse.argument, { kind: 'TypeMismatch' }, message);
    throw inCommand(error, source.firstUse.command);
  }
}

function checkReadOnlyObjects(command: TypedCommand): void {
  for (const { index, slot, use, reference } of command.arguments) {
    const { source } = slot;
    if (source.kind !== 'object' || source.isMutable || reference === 'immutable') continue;
    const reason = source.object.owner.kind === 'immutable' ? 'is immutable' : 'was passed as read-only';
    const kind = use === 'borrow' ? 'InvalidObjectByMutRef' : 'InvalidObjectByValue';
    throw argumentFailure(index, { kind }, `Object ${source.object.id} ${reason}`);
  }
}

function checkGasCoin({ operation, arguments: args }: TypedCommand): void {
  const taken = args.find(({ slot, use }) => slot.source.kind === 'gas' && use === 'move');
  if (!taken || operation.kind === 'TransferObjects' || isSendFunds(operation)) return;
  const message = 'Only TransferObjects and coin::send_funds can take the gas coin by value';
  throw argumentFailure(taken.index, { kind: 'InvalidGasCoinUsage' }, message);
}

export function checkObjectUses({ commands }: TypedProgram): void {
  forEachCommand(commands, (command) => {
    checkReadOnlyObjects(command);
    checkGasCoin(command);
  });
}
