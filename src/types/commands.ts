import type { ObjectId } from './address.js';
import type { Argument, Command } from './transaction.js';
import type { TypeTag } from './type-tag.js';

export function argumentsOf(command: Command): readonly Argument[] {
  switch (command.kind) {
    case 'MoveCall':
      return command.arguments;
    case 'TransferObjects':
      return [...command.objects, command.address];
    case 'SplitCoins':
      return [command.coin, ...command.amounts];
    case 'MergeCoins':
      return [command.destination, ...command.sources];
    case 'MakeMoveVec':
      return command.elements;
    case 'Upgrade':
      return [command.ticket];
    case 'Publish':
      return [];
  }
}

export function typeArgumentsOf(command: Command): readonly TypeTag[] {
  if (command.kind === 'MoveCall') return command.typeArguments;
  return command.kind === 'MakeMoveVec' && command.type ? [command.type] : [];
}

/** Calls `visit` on the type and on each type within it. The outermost has depth 1. */
export function visitType(type: TypeTag, visit: (type: TypeTag, depth: number) => void, depth = 1): void {
  visit(type, depth);
  if (type.kind === 'vector') visitType(type.element, visit, depth + 1);
  if (type.kind === 'struct')
    for (const argument of type.typeArguments) visitType(argument, visit, depth + 1);
}

/** The packages that the commands name, sorted. Sui counts them among a transaction's inputs. */
export function namedPackages(commands: readonly Command[]): ObjectId[] {
  const ids = new Set<ObjectId>();
  for (const command of commands) {
    if ('package' in command) ids.add(command.package);
    if ('dependencies' in command) for (const id of command.dependencies) ids.add(id);
    for (const argument of typeArgumentsOf(command)) {
      visitType(argument, (type) => {
        if (type.kind === 'struct') ids.add(type.address);
      });
    }
  }
  return [...ids].sort();
}
