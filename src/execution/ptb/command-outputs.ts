import type { CommandOutput, TypedBytes } from '../../types/outcome.js';
import type { Argument } from '../../types/transaction.js';
import { type MoveValue, serializeValue } from '../../vm/index.js';
import type { SlotValues } from './slot-values.js';
import type { TypedCommand } from './typed-program.js';

/** What a command returned and what it left in its mutable arguments, read just after it ran. */
export function commandOutput(command: TypedCommand, values: SlotValues): CommandOutput {
  const mutatedArguments: (TypedBytes & { argument: Argument })[] = [];
  for (const { slot, reference } of command.arguments) {
    const value = values.peek(slot);
    if (reference !== 'mutable' || !slot.argument || value === undefined) continue;
    mutatedArguments.push({
      argument: slot.argument,
      type: slot.type.tag,
      bytes: serializeValue(slot.type, value),
    });
  }
  const returnValues = command.results.map((slot) => ({
    type: slot.type.tag,
    bytes: serializeValue(slot.type, values.peek(slot) as MoveValue),
  }));
  return { returnValues, mutatedArguments };
}
