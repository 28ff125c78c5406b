import { RANDOM_ID } from '../../types/address.js';
import { argumentsOf, namedPackages, typeArgumentsOf, visitType } from '../../types/commands.js';
import { balanceOf } from '../../types/framework-types.js';
import { TRANSACTION_LIMITS as LIMITS } from '../../types/protocol.js';
import { reject } from '../../types/rejection.js';
import { type Command, type Input, inputObjectId, type Program } from '../../types/transaction.js';
import { isIdentifier, type TypeTag } from '../../types/type-tag.js';
import { isCoinReservation } from '../coin-reservations.js';

export function checkAtMost(count: number, limit: number, name: string): void {
  if (count > limit) reject({ kind: 'SizeLimitExceeded', limit: name, value: String(limit) });
}

/** Most of Sui's limits are exclusive, whatever their names say. */
function checkBelow(count: number, limit: number, name: string): void {
  checkAtMost(count + 1, limit, name);
}

function checkIdentifier(text: string, reported = text): void {
  if (!isIdentifier(text)) reject({ kind: 'InvalidIdentifier', error: reported });
}

function checkTypeArguments(typeArguments: readonly TypeTag[]): void {
  let count = 0;
  for (const argument of typeArguments) {
    visitType(argument, (type, depth) => {
      checkBelow(++count, LIMITS.maxTypeArguments, 'maximum type arguments in a call transaction');
      checkBelow(depth, LIMITS.maxTypeArgumentDepth, 'maximum type argument depth in a call transaction');
      if (type.kind !== 'struct') return;
      checkIdentifier(type.module);
      checkIdentifier(type.name);
    });
  }
}

function checkOperands(count: number, mayBeEmpty = false): void {
  if (count === 0 && !mayBeEmpty) reject({ kind: 'EmptyCommandInput' });
  checkBelow(count, LIMITS.maxArguments, 'maximum arguments in a programmable transaction command');
}

function checkCommand(command: Command): void {
  checkTypeArguments(typeArgumentsOf(command));
  switch (command.kind) {
    case 'MoveCall':
      checkBelow(command.arguments.length, LIMITS.maxArguments, 'maximum arguments in a move call');
      checkIdentifier(command.module);
      // Sui names the module when the function is at fault.
      checkIdentifier(command.function, command.module);
      break;
    case 'TransferObjects':
      checkOperands(command.objects.length);
      break;
    case 'SplitCoins':
      checkOperands(command.amounts.length);
      break;
    case 'MergeCoins':
      checkOperands(command.sources.length);
      break;
    case 'MakeMoveVec':
      checkOperands(command.elements.length, command.type !== undefined);
      break;
    case 'Publish':
    case 'Upgrade':
      if (command.modules.length === 0) reject({ kind: 'EmptyCommandInput' });
      checkBelow(
        command.modules.length,
        LIMITS.maxModulesInPublish,
        'maximum modules in a programmable transaction upgrade command',
      );
      checkBelow(command.dependencies.length, LIMITS.maxPackageDependencies, 'maximum package dependencies');
      break;
  }
}

function checkInput(input: Input): void {
  if (input.kind === 'Pure') {
    checkBelow(input.bytes.length, LIMITS.maxPureArgumentSize, 'maximum pure argument size');
  } else if (input.kind === 'SharedObject' && input.mutability === 'NonExclusiveWrite') {
    reject({
      kind: 'Unsupported',
      error: 'User transactions cannot use SharedObjectMutability::NonExclusiveWrite',
    });
  } else if (input.kind === 'FundsWithdrawal') {
    let nodes = 0;
    visitType(balanceOf(input.coinType), () => nodes++);
    checkAtMost(nodes, LIMITS.maxAccumulatorTypeNodes, 'maximum type nodes in a funds accumulator type');
  }
}

function checkObjectCount({ inputs, commands }: Program): void {
  const ids = new Set<string>();
  let receiving = 0;
  for (const input of inputs) {
    const id = inputObjectId(input);
    if (id === undefined || (input.kind === 'ImmOrOwnedObject' && isCoinReservation(input.ref))) continue;
    if (input.kind === 'Receiving') receiving++;
    else if (ids.has(id)) reject({ kind: 'DuplicateObjectRefInput' });
    else ids.add(id);
  }
  checkAtMost(
    ids.size + receiving + namedPackages(commands).length,
    LIMITS.maxInputObjects,
    'maximum input + receiving objects in a transaction',
  );
}

/** Later commands could otherwise look at a random result and abort when they dislike it. */
function checkCommandsAfterRandom({ inputs, commands }: Program): void {
  const random = inputs.findIndex((input) => input.kind === 'SharedObject' && input.id === RANDOM_ID);
  if (random < 0) return;
  const firstUse = commands.findIndex((command) =>
    argumentsOf(command).some((argument) => argument.kind === 'Input' && argument.index === random),
  );
  if (firstUse < 0) return;
  if (commands.slice(firstUse + 1).some(({ kind }) => kind !== 'TransferObjects' && kind !== 'MergeCoins')) {
    reject({ kind: 'PostRandomCommandRestrictions' });
  }
}

/** What can be said of a program without looking at the chain. */
export function checkProgram(program: Program): void {
  const { inputs, commands } = program;
  checkBelow(commands.length, LIMITS.maxCommands, 'maximum commands in a programmable transaction');
  checkObjectCount(program);
  inputs.forEach(checkInput);
  const publishCount = commands.filter((command) => 'modules' in command).length;
  if (publishCount > LIMITS.maxPublishCommands) {
    reject({ kind: 'MaxPublishCountExceeded', maxPublishCommands: LIMITS.maxPublishCommands, publishCount });
  }
  commands.forEach(checkCommand);
  checkCommandsAfterRandom(program);
}
