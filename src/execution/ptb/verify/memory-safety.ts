import { argumentFailure, forEachCommand } from '../failures.js';
import type { Slot, TypedArgument, TypedCommand, TypedProgram } from '../typed-program.js';

/** What a reference points at: the value in a slot, or whatever the call that filled the slot returned. */
interface Borrow {
  readonly target: Slot;
  /** The targets that this one may lie inside. Only dev-inspect and system calls return references. */
  readonly within: readonly Slot[];
  readonly isMutable: boolean;
}

/** Applies Move's rules of moves and borrows to a program's slots. */
class BorrowChecker {
  /** The copies made while their slot was borrowed, which therefore cannot become moves. */
  readonly borrowedCopies = new Set<TypedArgument>();
  readonly #moved = new Set<Slot>();
  /** References that earlier commands returned and later ones use. */
  readonly #held = new Map<Slot, Borrow>();
  /** The references that the current command takes, by the position of the argument. */
  #passed: (Borrow | undefined)[] = [];

  constructor(
    readonly lastUses: ReadonlyMap<Slot, TypedArgument>,
    absent: Slot | undefined,
  ) {
    if (absent) this.#moved.add(absent);
  }

  check({ operation, arguments: args, results }: TypedCommand): void {
    this.#passed = [];
    for (const argument of args) this.#passed.push(this.#take(argument));
    if (operation.kind === 'MoveCall') {
      this.#checkExclusive();
      for (const result of results) if (result.reference && this.lastUses.has(result)) this.#hold(result);
    } else if (this.#passed[0] && this.#isExtended(this.#passed[0])) {
      const message = 'The coin cannot change while a reference into it is in use';
      throw argumentFailure(0, { kind: 'CannotWriteToExtendedReference' }, message);
    }
  }

  #take(argument: TypedArgument): Borrow | undefined {
    const { index, slot, use, reference } = argument;
    const isBorrowed = use !== 'borrow' && !slot.reference && this.#isBorrowed(slot);
    if (isBorrowed && use === 'move') {
      throw argumentFailure(index, { kind: 'CannotMoveBorrowedValue' }, 'The value is still borrowed');
    }
    if (this.#moved.has(slot)) {
      const message = 'The argument has no value: it was moved earlier, or there is no gas coin';
      throw argumentFailure(index, { kind: 'ArgumentWithoutValue' }, message);
    }
    if (isBorrowed) this.borrowedCopies.add(argument);
    if (use === 'move') this.#moved.add(slot);

    const held = this.#held.get(slot);
    if (held && this.lastUses.get(slot) === argument) this.#held.delete(slot);
    return (
      reference && {
        target: held?.target ?? slot,
        within: held?.within ?? [],
        isMutable: reference === 'mutable',
      }
    );
  }

  #someLive(test: (borrow: Borrow) => boolean): boolean {
    for (const borrow of this.#held.values()) if (test(borrow)) return true;
    return this.#passed.some((borrow) => borrow && test(borrow));
  }

  #isBorrowed(slot: Slot): boolean {
    return this.#someLive(({ target, within }) => target === slot || within.includes(slot));
  }

  #isExtended({ target }: Borrow): boolean {
    return this.#someLive(({ within }) => within.includes(target));
  }

  /** A call may change what it takes mutably, so nothing else may point at it or into it. */
  #checkExclusive(): void {
    const passed = this.#passed;
    passed.forEach((borrow, position) => {
      if (!borrow) return;
      const overlaps = (other: Borrow | undefined): boolean =>
        other !== undefined &&
        other !== borrow &&
        (other.target === borrow.target || other.within.includes(borrow.target));
      const culprit = borrow.isMutable
        ? (this.#isExtended(borrow) || passed.some(overlaps)) && position
        : passed.findIndex((other) => other?.isMutable && overlaps(other));
      if (culprit === false || culprit < 0) return;
      const message = 'A value that is borrowed mutably cannot be borrowed again at the same time';
      throw argumentFailure(culprit, { kind: 'InvalidReferenceArgument' }, message);
    });
  }

  /** A mutable result comes from a mutable argument; an immutable one may come from any. */
  #hold(result: Slot): void {
    const isMutable = result.reference === 'mutable';
    const within = new Set<Slot>();
    for (const source of this.#passed) {
      if (!source || (isMutable && !source.isMutable)) continue;
      for (const slot of [source.target, ...source.within]) within.add(slot);
    }
    this.#held.set(result, { target: result, within: [...within], isMutable });
  }
}

/** Also turns the last copy of each slot into a move, so that a value with `copy` but no `drop` is used up. */
export function checkMemorySafety(
  program: TypedProgram,
  lastUses: ReadonlyMap<Slot, TypedArgument>,
  hasGasCoin: boolean,
): void {
  const checker = new BorrowChecker(lastUses, hasGasCoin ? undefined : program.gas);
  forEachCommand(program.commands, (command) => checker.check(command));
  for (const argument of lastUses.values()) {
    if (argument.use === 'copy' && !checker.borrowedCopies.has(argument)) argument.use = 'move';
  }
}
