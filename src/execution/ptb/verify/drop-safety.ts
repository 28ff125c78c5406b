import { shortType } from '../../../types/type-tag.js';
import { Ability } from '../../../vm/index.js';
import { failure } from '../failures.js';
import type { Slot, TypedProgram } from '../typed-program.js';

/** Every result must be moved into a later command, unless it has `drop`. */
export function checkDropSafety({ commands }: TypedProgram, isMoved: (slot: Slot) => boolean): void {
  commands.forEach(({ results }, resultIdx) => {
    results.forEach((slot, secondaryIdx) => {
      if (slot.type.has(Ability.Drop) || isMoved(slot)) return;
      throw failure(
        { kind: 'UnusedValueWithoutDrop', resultIdx, secondaryIdx },
        `A result of type ${shortType(slot.type.tag)} has no drop ability, and no command takes it by value`,
      );
    });
  });
}
