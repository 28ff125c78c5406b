import type { FunctionUse, SignatureToken } from '../bytecode/module.js';
import { isPrimitive } from '../bytecode/tokens.js';
import { CONTAINER_SIZE, PACKED_SIZES, primitiveSize, REFERENCE_SIZE } from '../value-size.js';
import type { MoveValue } from '../values.js';

/** Collects a function's statements, and the gas of each straight run of them. */
export class Emitter {
  /** What the text refers to by index, so that nothing a module wrote becomes code. */
  readonly table: (MoveValue | SignatureToken | FunctionUse)[] = [];
  /** The offset of the instruction being translated. */
  offset = 0;
  #text = '';
  #run = { start: 0, text: '', instructions: 0, pushes: 0, size: 0, peak: 0 };
  #callees = 0;
  #types = 0;

  get text(): string {
    return this.#text;
  }

  /** Counts an instruction that pushes `pushes` values while the stack holds `height`. */
  count(pushes: number, height: number): void {
    const run = this.#run;
    if (run.instructions++ === 0) run.start = this.offset;
    run.pushes += pushes;
    run.peak = Math.max(run.peak, height);
  }

  emit(statements: string): void {
    this.#run.text += statements;
  }

  /** For statements that can throw: the frame must know where it is. */
  emitFallible(statements: string): void {
    this.emit(`pc=${this.offset};${statements}`);
  }

  /** Charges the run up front. Runs end at calls too, so that a callee that aborts pays for nothing after it. */
  endRun(): void {
    const { start, text, instructions, pushes, size, peak } = this.#run;
    if (instructions > 0)
      this.#text += `pc=${start};meter.chargeBlock(${instructions},${pushes},${size},height+${peak});`;
    this.#text += `${text}\n`;
    this.#run = { start: 0, text: '', instructions: 0, pushes: 0, size: 0, peak: 0 };
  }

  startBlock(): void {
    this.#text += `case ${this.offset}:`;
  }

  chargeSize(size: number): void {
    this.#run.size += size;
  }

  /** Charges for the size of `value`, which is known now unless its type holds a vector or a datatype. */
  chargeValue(type: SignatureToken, value: string): void {
    if (type.kind === 'reference') {
      this.chargeSize(REFERENCE_SIZE);
    } else if (isPrimitive(type)) {
      this.chargeSize(primitiveSize(type.kind));
    } else if (type.kind === 'vector' && isPrimitive(type.element)) {
      this.emitFallible(
        `meter.charge(0,0,${CONTAINER_SIZE}+${value}.length*${PACKED_SIZES[type.element.kind]});`,
      );
    } else {
      this.emitFallible(`meter.charge(0,0,abstractSize(${this.#type('linkType', type)},${value}));`);
    }
  }

  /** Applies the limits on a type that a value is about to be built of. */
  checkPackedType(type: SignatureToken): void {
    this.emitFallible(`${this.#type('linkPackedType', type)};`);
  }

  callee(use: FunctionUse): string {
    const slot = this.#callees++;
    return `self.callees[${slot}]??self.linkCallee(${slot},${this.tableEntry(use)})`;
  }

  tableEntry(entry: MoveValue | SignatureToken | FunctionUse): string {
    return `table[${this.table.push(entry) - 1}]`;
  }

  #type(link: 'linkType' | 'linkPackedType', token: SignatureToken): string {
    const slot = this.#types++;
    return `self.types[${slot}]??self.${link}(${slot},${this.tableEntry(token)})`;
  }
}
