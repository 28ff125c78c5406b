import { constantValue } from '../bytecode/constants.js';
import type { Constant, FunctionUse, Instruction, IntegerKind, SignatureToken } from '../bytecode/module.js';
import type { StackEffect } from '../bytecode/stack-effect.js';
import { dereferenced, isInteger, isMutableReference, isPrimitive } from '../bytecode/tokens.js';
import { arrayBytes } from '../host-budget.js';
import { CONTAINER_SIZE, REFERENCE_SIZE } from '../value-size.js';
import { takesArgumentArray } from './calling-convention.js';
import type { Emitter } from './emitter.js';
import type { Frame } from './frame.js';
import { arithmetic, cast, integerLiteral, shift } from './integers.js';

/** Sui charges a primitive that an instruction computes as one unit of size, whatever its width. */
const COMPUTED_SIZE = 1;
const EMPTY_VECTOR_SIZE = 8;

const OPERATORS = { Lt: '<', Gt: '>', Le: '<=', Ge: '>=', Or: '||', And: '&&' } as const;

function copyOf(type: SignatureToken, value: string): string {
  if (type.kind === 'reference' || isPrimitive(type)) return value;
  const copy = type.kind === 'vector' && isPrimitive(type.element) ? 'copyFlat' : 'copyValue';
  return `${copy}(${value},meter.host)`;
}

/** Translates one instruction whose operands start at position `base` of the stack. */
export class InstructionWriter {
  readonly #out: Emitter;
  readonly #frame: Frame;
  readonly #effect: StackEffect;
  readonly #base: number;

  constructor(out: Emitter, frame: Frame, effect: StackEffect, base: number) {
    this.#out = out;
    this.#frame = frame;
    this.#effect = effect;
    this.#base = base;
  }

  write(instruction: Instruction): void {
    if ('use' in instruction) this.#member(instruction);
    else if ('element' in instruction) this.#vector(instruction);
    else if ('local' in instruction) this.#local(instruction);
    else if (!this.#control(instruction) && !this.#data(instruction)) this.#compute(instruction);
  }

  /** For coverage. `firstOutcome` is given for an instruction that decides. */
  count({ op }: Instruction, firstOutcome: number | undefined): void {
    this.#out.emit(`hits[${this.#out.offset}]++;`);
    if (firstOutcome === undefined) return;
    const outcome = op === 'VariantSwitch' ? `${this.#referent(0)}[0]` : `(${this.#slot(0)}?0:1)`;
    this.#out.emit(`hits[${firstOutcome}+${outcome}]++;`);
  }

  /** An operand, and the place of the result with the same index. */
  #slot(index: number): string {
    return this.#frame.operand(this.#base + index);
  }

  get #operands(): string[] {
    return this.#effect.pops.map((_, index) => this.#slot(index));
  }

  #operandType(index: number): SignatureToken {
    return this.#effect.pops[index] as SignatureToken;
  }

  get #resultType(): SignatureToken {
    return this.#effect.pushes[0] as SignatureToken;
  }

  /** The value of an operand, through a reference if it is one. */
  #referent(index: number): string {
    return isMutableReference(this.#operandType(index)) ? `${this.#slot(index)}.value` : this.#slot(index);
  }

  #push(expression: string, size: number): void {
    this.#out.chargeSize(size);
    this.#out.emit(`${this.#slot(0)}=${expression};`);
  }

  #pushArray(elements: readonly (string | number)[], size: number): void {
    this.#out.emit(`meter.host.allocate(${arrayBytes(elements.length)});`);
    this.#push(`[${elements}]`, size);
  }

  #pushCopy(value: string): void {
    this.#out.chargeValue(this.#resultType, value);
    this.#push(copyOf(this.#resultType, value), 0);
  }

  /** Fills the results from `temp`, which holds them from index `first` on. */
  #spread(first: number, asReferences = false): void {
    this.#effect.pushes.forEach((_, index) => {
      const element = asReferences ? `new Reference(temp,${first + index})` : `temp[${first + index}]`;
      this.#out.emit(`${this.#slot(index)}=${element};`);
    });
  }

  #control(instruction: Instruction): boolean {
    const out = this.#out;
    switch (instruction.op) {
      case 'Branch':
        out.emit(`block=${instruction.target};continue;`);
        return true;
      case 'BrTrue':
      case 'BrFalse':
        out.emit(
          `if(${instruction.op === 'BrFalse' ? '!' : ''}${this.#slot(0)}){block=${instruction.target};continue}`,
        );
        return true;
      case 'VariantSwitch':
        out.emit(
          `block=${out.tableEntry([...instruction.table.targets])}[${this.#referent(0)}[0]];continue;`,
        );
        return true;
      case 'Ret': {
        const results = this.#operands;
        out.emit(`return ${results.length > 1 ? `[${results}]` : results};`);
        return true;
      }
      case 'Abort':
        out.emitFallible(`throw moveAbort(${this.#slot(0)});`);
        return true;
      default:
        return instruction.op === 'Nop' || instruction.op === 'Pop';
    }
  }

  #data(instruction: Instruction): boolean {
    switch (instruction.op) {
      case 'LdTrue':
      case 'LdFalse':
        this.#push(String(instruction.op === 'LdTrue'), COMPUTED_SIZE);
        return true;
      case 'LdInteger':
        this.#push(integerLiteral(instruction.kind, instruction.value), COMPUTED_SIZE);
        return true;
      case 'LdConst':
        this.#push(this.#constant(instruction.constant), instruction.constant.data.length);
        return true;
      case 'FreezeRef':
        this.#push(this.#referent(0), REFERENCE_SIZE);
        return true;
      case 'ReadRef':
        this.#push(this.#referent(0), REFERENCE_SIZE);
        this.#pushCopy(this.#slot(0));
        return true;
      case 'WriteRef':
        this.#out.chargeValue(this.#operandType(0), this.#slot(0));
        this.#out.emit(`${this.#referent(1)}=${this.#slot(0)};`);
        return true;
      case 'Eq':
      case 'Neq':
        this.#equality(instruction.op === 'Neq');
        return true;
      default:
        return false;
    }
  }

  #constant(constant: Constant): string {
    const value = constantValue(constant);
    if (isInteger(constant.type)) return integerLiteral(constant.type.kind, BigInt(value as number | bigint));
    return copyOf(constant.type, this.#out.tableEntry(value));
  }

  #equality(negated: boolean): void {
    const type = dereferenced(this.#operandType(0));
    const [left, right] = [this.#referent(0), this.#referent(1)];
    this.#out.chargeValue(type, left);
    this.#out.chargeValue(type, right);
    const equal = isPrimitive(type) ? `(${left}===${right})` : `valuesEqual(${left},${right})`;
    const references = this.#operandType(0).kind === 'reference' ? 2 * REFERENCE_SIZE : 0;
    this.#push(negated ? `!${equal}` : equal, COMPUTED_SIZE + references);
  }

  #compute(instruction: Instruction): void {
    const out = this.#out;
    const kind = this.#operandType(0).kind as IntegerKind;
    const [left, right] = this.#operands as [string, string];
    const fail = (error: string): string => `{pc=${out.offset};throw ${error}()}`;
    out.chargeSize(COMPUTED_SIZE);
    switch (instruction.op) {
      case 'Not':
        out.emit(`${left}=!${left};`);
        break;
      case 'Lt':
      case 'Gt':
      case 'Le':
      case 'Ge':
      case 'Or':
      case 'And':
        out.emit(`${left}=${left}${OPERATORS[instruction.op]}${right};`);
        break;
      case 'Cast':
        out.emit(cast(kind, instruction.kind, left, fail));
        break;
      case 'Shl':
      case 'Shr':
        out.emit(shift(instruction.op, kind, left, right, fail));
        break;
      case 'Add':
      case 'Sub':
      case 'Mul':
      case 'Div':
      case 'Mod':
      case 'BitOr':
      case 'BitAnd':
      case 'Xor':
        out.emit(arithmetic(instruction.op, kind, left, right, fail));
        break;
      default:
        throw new TypeError(`${instruction.op} has no translation`);
    }
  }

  #local({ op, local }: Extract<Instruction, { local: number }>): void {
    const place = this.#frame.local(local);
    if (op === 'StLoc') this.#out.emit(`${place}=${this.#slot(0)};`);
    else if (op === 'CopyLoc') this.#pushCopy(place);
    else this.#push(op === 'MutBorrowLoc' ? this.#frame.referenceToLocal(local) : place, REFERENCE_SIZE);
  }

  #member(instruction: Extract<Instruction, { use: unknown }>): void {
    const out = this.#out;
    switch (instruction.op) {
      case 'Call':
        this.#call(instruction.use);
        break;
      case 'ImmBorrowField':
        this.#push(`${this.#referent(0)}[${instruction.use.field}]`, REFERENCE_SIZE);
        break;
      case 'MutBorrowField':
        this.#push(`new Reference(${this.#referent(0)},${instruction.use.field})`, REFERENCE_SIZE);
        break;
      case 'Pack':
      case 'PackVariant': {
        const tag = 'tag' in instruction.use ? [instruction.use.tag] : [];
        out.checkPackedType(this.#resultType);
        this.#pushArray([...tag, ...this.#operands], CONTAINER_SIZE);
        break;
      }
      case 'Unpack':
        out.emit(`temp=${this.#slot(0)};`);
        this.#spread(0);
        break;
      default:
        out.emitFallible(`temp=${this.#referent(0)};expectVariant(temp,${instruction.use.tag});`);
        this.#spread(1, instruction.op === 'UnpackVariantMutRef');
    }
  }

  #call(use: FunctionUse): void {
    const out = this.#out;
    const passed = takesArgumentArray(use.function) ? [`[${this.#operands}]`] : this.#operands;
    const call = `temp.run(${['session', 'temp', 'depth+1', `height+${this.#base}`, ...passed]})`;
    const resultCount = this.#effect.pushes.length;
    out.emitFallible(`temp=${out.callee(use)};${resultCount === 1 ? this.#slot(0) : 'temp'}=${call};`);
    if (resultCount > 1) this.#spread(0);
    out.endRun();
  }

  #vector(instruction: Extract<Instruction, { element: SignatureToken }>): void {
    const out = this.#out;
    if (instruction.op === 'VecPack') {
      if (!isPrimitive(instruction.element)) out.checkPackedType(this.#resultType);
      this.#pushArray(this.#operands, EMPTY_VECTOR_SIZE);
      return;
    }
    const [first, second, third] = this.#operands;
    out.emitFallible(`temp=${this.#referent(0)};`);
    switch (instruction.op) {
      case 'VecLen':
        this.#push('BigInt(temp.length)', COMPUTED_SIZE);
        break;
      case 'VecImmBorrow':
        this.#push(`temp[checkedIndex(temp,${second})]`, REFERENCE_SIZE);
        break;
      case 'VecMutBorrow':
        this.#push(`new Reference(temp,checkedIndex(temp,${second}))`, REFERENCE_SIZE);
        break;
      case 'VecPushBack':
        out.emit(`pushElement(temp,${second});`);
        break;
      case 'VecPopBack':
        out.emit(`${first}=popElement(temp);`);
        break;
      case 'VecSwap':
        out.emit(`swapElements(temp,${second},${third});`);
        break;
      case 'VecUnpack':
        out.emit(`expectLength(temp,${instruction.count});`);
        this.#spread(0);
    }
  }
}
