import { Ability } from '../../../vm/index.js';
import { argumentFailure, forEachCommand } from '../failures.js';
import type { Slot, TypedArgument, TypedCommand, TypedProgram } from '../typed-program.js';

/** Values that have met in a command, directly or through others. */
interface Clique {
  mergedInto: Clique | undefined;
  /** Its unconsumed hot potatoes. Infinite once it has taken a shared object by value. */
  heat: number;
}

function isHotPotato({ type, source }: Slot): boolean {
  return source.kind === 'result' && !type.has(Ability.Drop) && !type.has(Ability.Store);
}

function isRestricted({ operation }: TypedCommand): boolean {
  if (operation.kind !== 'MoveCall') return false;
  const { isEntry, visibility } = operation.callee.definition;
  return isEntry && visibility !== 'Public';
}

/**
 * A non-public `entry` function cannot take a value that is tied to an outstanding obligation, such as a
 * flash loan: one whose clique holds a hot potato, or has taken a shared object by value.
 */
export function checkHotPotatoes({ commands }: TypedProgram): void {
  if (!commands.some(isRestricted)) return;
  const cliques = new Map<Slot, Clique>();
  const vectorsOfShared = new Set<Slot>();

  const cliqueOf = (slot: Slot): Clique => {
    let clique = cliques.get(slot) ?? { mergedInto: undefined, heat: 0 };
    while (clique.mergedInto) clique = clique.mergedInto;
    cliques.set(slot, clique);
    return clique;
  };
  const takesShared = ({ slot, use, reference }: TypedArgument): boolean =>
    slot.source.kind === 'object'
      ? use === 'move' && slot.source.object.owner.kind === 'shared'
      : reference !== 'immutable' && vectorsOfShared.has(slot);

  forEachCommand(commands, (command) => {
    const args = command.arguments.filter(({ slot }) => slot.source.kind !== 'txContext');
    for (const { slot, use } of args) if (use === 'move' && isHotPotato(slot)) cliqueOf(slot).heat--;

    const hot = isRestricted(command) && args.find(({ slot }) => cliqueOf(slot).heat > 0);
    if (hot) {
      const message = 'The argument is tied to a hot potato, or to a shared object that was taken by value';
      throw argumentFailure(hot.index, { kind: 'InvalidArgumentToPrivateEntryFunction' }, message);
    }

    const merged: Clique = { mergedInto: undefined, heat: 0 };
    for (const clique of new Set(args.map(({ slot }) => cliqueOf(slot)))) {
      merged.heat += clique.heat;
      clique.mergedInto = merged;
    }
    if (args.some(takesShared)) {
      if (command.operation.kind === 'MakeMoveVec') vectorsOfShared.add(command.results[0] as Slot);
      else merged.heat = Number.POSITIVE_INFINITY;
    }
    for (const result of command.results) {
      cliques.set(result, merged);
      if (isHotPotato(result)) merged.heat++;
    }
  });
}
