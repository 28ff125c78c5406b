import type { Instruction, LocalOp, Signature } from '../bytecode/module.js';
import type { StackEffect } from '../bytecode/stack-effect.js';
import { isMutableReference } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';
import { BorrowGraph, FRAME, isMutable, pathStep, type ReferenceId, referenceId } from './borrow-graph.js';
import { analyse, type FunctionBody } from './function-body.js';

/** `undefined` for a value that is not a reference, and for an empty local. */
type Slot = ReferenceId | undefined;

/** Between blocks, a reference's serial number is the index of the local that holds it. */
interface Borrows {
  readonly locals: readonly Slot[];
  readonly graph: BorrowGraph;
}

const FIRST_TEMPORARY = 256;
const FIELDS_PER_VARIANT = 256;

function references(slots: readonly Slot[]): ReferenceId[] {
  return slots.filter((slot) => slot !== undefined);
}

/** Follows the references through one block. */
class BlockChecker {
  readonly #locals: Slot[];
  readonly #graph: BorrowGraph;
  readonly #stack: Slot[] = [];
  #nextSerial = FIRST_TEMPORARY;

  constructor({ locals, graph }: Borrows) {
    this.#locals = [...locals];
    this.#graph = graph.copy();
  }

  step(instruction: Instruction, { pops, pushes }: StackEffect): void {
    const operands = this.#stack.splice(this.#stack.length - pops.length);
    if ('local' in instruction) {
      this.#stack.push(this.#accessLocal(instruction.op, instruction.local, operands[0]));
      if (instruction.op === 'StLoc') this.#stack.pop();
      return;
    }
    const consumed = references(operands);
    const results = this.#freshSlots(pushes);
    this.#apply(instruction, consumed, references(results));
    for (const id of consumed) this.#graph.release(id);
    this.#stack.push(...results);
  }

  finish(): Borrows {
    const names = new Map<ReferenceId, ReferenceId>();
    const locals = this.#locals.map((id, local) => {
      if (id === undefined) return undefined;
      names.set(id, referenceId(local, isMutable(id)));
      return names.get(id);
    });
    this.#graph.rename(names);
    return { locals, graph: this.#graph };
  }

  #fresh(mutable: boolean): ReferenceId {
    return referenceId(this.#nextSerial++, mutable);
  }

  #freshSlots(types: Signature): Slot[] {
    return types.map((type) => (type.kind === 'reference' ? this.#fresh(type.mutable) : undefined));
  }

  #checkWritable(id: ReferenceId): void {
    if (isMutable(id) && this.#graph.borrowers(id).length > 0) {
      throw invalidBytecode('a mutable reference is used while it is still borrowed');
    }
  }

  #checkReadable(id: ReferenceId, step?: string): void {
    if (isMutable(id) && this.#graph.borrowers(id, step).some(isMutable)) {
      throw invalidBytecode('a reference is read while it is still borrowed mutably');
    }
  }

  #accessLocal(op: LocalOp, local: number, stored: Slot): Slot {
    const graph = this.#graph;
    const held = this.#locals[local];
    if (op === 'StLoc' || op === 'MoveLoc') this.#locals[local] = stored;
    if (held !== undefined) {
      if (op === 'StLoc') graph.release(held);
      if (op !== 'CopyLoc') return held;
      const copy = this.#fresh(isMutable(held));
      graph.borrowExactly(held, '', copy);
      return copy;
    }

    const borrowers = graph.borrowers(FRAME, pathStep(local));
    const isReplaced = op === 'StLoc' || op === 'MoveLoc';
    const conflicts = isReplaced
      ? borrowers.length > 0
      : graph.isBorrowedWhole(FRAME) || (op !== 'MutBorrowLoc' && borrowers.some(isMutable));
    if (conflicts) throw invalidBytecode(`${op} of local ${local} conflicts with a reference to it`);
    if (isReplaced || op === 'CopyLoc') return undefined;
    const borrow = this.#fresh(op === 'MutBorrowLoc');
    graph.borrowExactly(FRAME, pathStep(local), borrow);
    return borrow;
  }

  #checkFieldsBorrowable(parent: ReferenceId, mutably: boolean, step?: string): void {
    if (!mutably) this.#checkReadable(parent, step);
    else if (this.#graph.isBorrowedWhole(parent)) {
      throw invalidBytecode('a field is borrowed mutably while its whole value is borrowed');
    }
  }

  /** Checks an instruction that consumes the references `consumed`, and ties `produced` to them. */
  #apply(instruction: Instruction, consumed: readonly ReferenceId[], produced: readonly ReferenceId[]): void {
    const graph = this.#graph;
    const parent = consumed[0] as ReferenceId;
    const child = produced[0] as ReferenceId;
    switch (instruction.op) {
      case 'ReadRef':
      case 'Eq':
      case 'Neq':
        for (const id of consumed) this.#checkReadable(id);
        break;
      case 'FreezeRef':
        this.#checkReadable(parent);
        graph.borrowExactly(parent, '', child);
        break;
      case 'ImmBorrowField':
      case 'MutBorrowField':
        this.#checkFieldsBorrowable(parent, isMutable(child), pathStep(instruction.use.field));
        graph.borrowExactly(parent, pathStep(instruction.use.field), child);
        break;
      case 'UnpackVariantImmRef':
      case 'UnpackVariantMutRef':
        this.#checkFieldsBorrowable(parent, instruction.op === 'UnpackVariantMutRef');
        produced.forEach((field, index) => {
          graph.borrowExactly(parent, pathStep(instruction.use.tag * FIELDS_PER_VARIANT + index), field);
        });
        break;
      case 'VecImmBorrow':
        // Sui skips this check, which compiled code always passes. Our `&T` would miss a later write.
        this.#checkReadable(parent);
        graph.borrowSomewhere(parent, child);
        break;
      case 'WriteRef':
      case 'VecPushBack':
      case 'VecPopBack':
      case 'VecSwap':
      case 'VecMutBorrow':
      case 'Call':
        for (const id of consumed) this.#checkWritable(id);
        for (const result of produced) {
          for (const id of consumed)
            if (isMutable(id) || !isMutable(result)) graph.borrowSomewhere(id, result);
        }
        break;
      case 'Ret':
        for (const id of references(this.#locals)) graph.release(id);
        if (graph.borrowers(FRAME).length > 0)
          throw invalidBytecode('a reference to a local outlives the function');
        for (const id of consumed) this.#checkWritable(id);
        break;
      default:
        // The rest only drop a reference or look at a length or a tag, which no borrower can be changing.
        break;
    }
  }
}

/** A reference that is live on one path only can no longer be used, so both sides let go of it. */
function joinBorrows(known: Borrows, incoming: Borrows): Borrows | undefined {
  const graph = known.graph.copy();
  const other = incoming.graph.copy();
  let changed = false;
  const locals = known.locals.map((id, local) => {
    const otherId = incoming.locals[local];
    if (id === otherId) return id;
    if (otherId !== undefined) other.release(otherId);
    if (id !== undefined) graph.release(id);
    changed ||= id !== undefined;
    return undefined;
  });
  return graph.absorb(other) || changed ? { locals, graph } : undefined;
}

/** No reference dangles, and nothing changes while another reference can see it. */
export function checkReferences(body: FunctionBody): void {
  const { handle, code, meter } = body;
  const locals = code.locals.map((type, local) =>
    local < handle.parameters.length && type.kind === 'reference'
      ? referenceId(local, isMutableReference(type))
      : undefined,
  );
  analyse<Borrows>(body, {
    entry: { locals, graph: new BorrowGraph(meter) },
    transfer(state, run) {
      const checker = new BlockChecker(state);
      run((instruction, effect) => checker.step(instruction, effect));
      return checker.finish();
    },
    join: joinBorrows,
  });
}
