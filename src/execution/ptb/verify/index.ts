import type { PackageLoader } from '../../../vm/index.js';
import { returnReservation } from '../coin-reservations.js';
import type { ProgramRun } from '../run.js';
import { lastUses, type Slot, type TypedProgram } from '../typed-program.js';
import { checkDropSafety } from './drop-safety.js';
import { checkHotPotatoes } from './hot-potatoes.js';
import { checkObjectUses, checkPureInputs, checkReceivingInputs } from './input-arguments.js';
import { checkMemorySafety } from './memory-safety.js';
import { checkMoveFunctions } from './move-functions.js';

/**
 * Each check covers the whole program before the next begins, in Sui's order, which decides the error that
 * a program with several faults reports. Adds the commands that give back unused coin reservations.
 */
export function verifyProgram(run: ProgramRun, packages: PackageLoader, program: TypedProgram): void {
  const isChecked = run.mode === 'normal';
  if (isChecked) checkPureInputs(program);
  checkReceivingInputs(program);
  checkObjectUses(program);
  checkMoveFunctions(program, isChecked);

  const uses = lastUses(program.commands);
  checkMemorySafety(program, uses, run.gas !== undefined);
  const isMoved = (slot: Slot): boolean => uses.get(slot)?.use === 'move';
  for (const reservation of program.reservations) {
    if (isMoved(reservation.coin)) continue;
    const command = returnReservation(packages, reservation, program.commands.length - 1);
    program.commands.push(command);
    for (const argument of command.arguments) uses.set(argument.slot, argument);
  }

  if (!isChecked) return;
  checkDropSafety(program, isMoved);
  checkHotPotatoes(program);
}
