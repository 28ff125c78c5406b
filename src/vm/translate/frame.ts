import type { CodeUnit, FunctionHandle } from '../bytecode/module.js';
import { takesArgumentArray } from './calling-convention.js';

// A Move frame can have 255 locals and 1,024 operands, and 1,025 frames must fit on the host's stack. So only
// this many live in JavaScript variables, and the rest in arrays on the heap.
const LOCAL_VARIABLES = 20;
const OPERAND_VARIABLES = 8;

/** Where a translated function keeps its locals and operands. */
export class Frame {
  readonly #handle: FunctionHandle;
  readonly #variables: ReadonlySet<number>;
  /** The position in the array `cells` of each local that is not a variable. */
  readonly #cells = new Map<number, number>();
  #operandCount = 0;

  constructor(handle: FunctionHandle, code: CodeUnit) {
    this.#handle = handle;
    const uses = new Map<number, number>();
    // A `Reference` needs a container, so a local that is borrowed mutably cannot be a variable.
    const borrowed = new Set<number>();
    for (const instruction of code.instructions) {
      if (!('local' in instruction)) continue;
      uses.set(instruction.local, (uses.get(instruction.local) ?? 0) + 1);
      if (instruction.op === 'MutBorrowLoc') borrowed.add(instruction.local);
    }
    const busiestFirst = [...uses].sort((left, right) => right[1] - left[1]).map(([local]) => local);
    this.#variables = new Set(busiestFirst.filter((local) => !borrowed.has(local)).slice(0, LOCAL_VARIABLES));
    for (const local of uses.keys())
      if (!this.#variables.has(local)) this.#cells.set(local, this.#cells.size);
  }

  local(index: number): string {
    return this.#variables.has(index) ? `local${index}` : `cells[${this.#cells.get(index)}]`;
  }

  referenceToLocal(index: number): string {
    return `new Reference(cells,${this.#cells.get(index)})`;
  }

  operand(position: number): string {
    this.#operandCount = Math.max(this.#operandCount, position + 1);
    return position < OPERAND_VARIABLES ? `s${position}` : `operands[${position - OPERAND_VARIABLES}]`;
  }

  get parameters(): string[] {
    return takesArgumentArray(this.#handle)
      ? ['args']
      : this.#handle.parameters.map((_, index) => `arg${index}`);
  }

  /** Call this last: it declares the operands that were asked for. */
  declarations(): string {
    const operands = Math.min(this.#operandCount, OPERAND_VARIABLES);
    const names = [
      ...Array.from(this.#variables, (local) => this.local(local)),
      ...Array.from({ length: operands }, (_, position) => this.operand(position)),
    ];
    if (this.#cells.size > 0) names.push(`cells=new Array(${this.#cells.size})`);
    if (this.#operandCount > operands) names.push('operands=[]');
    const stores = this.#handle.parameters.map((_, index) => {
      if (!this.#variables.has(index) && !this.#cells.has(index)) return '';
      return `${this.local(index)}=${takesArgumentArray(this.#handle) ? `args[${index}]` : `arg${index}`};`;
    });
    return (names.length > 0 ? `let ${names.join()};` : '') + stores.join('');
  }
}
