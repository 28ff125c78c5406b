import {
  abstractSize,
  type MoveValue,
  moveAbort,
  type NativeModule,
  Reference,
  VmError,
} from '../../vm/index.js';
import {
  checkedIndex,
  expectLength,
  popElement,
  pushElement,
  swapElements,
} from '../../vm/translate/support.js';

const BASE_COST = 52;
const COST_PER_SIZE_UNIT = 2;

type VectorReference = Reference<MoveValue[]>;

/** What is a runtime error in a vector instruction is an abort in the native. */
function aborting<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof VmError ? moveAbort(error.code) : error;
  }
}

/** The compiler turns these calls into instructions, so only a transaction's own commands reach them. */
export const vectorNatives: NativeModule = {
  empty(call): MoveValue[] {
    call.charge(BASE_COST);
    return [];
  },

  length(call, vector: MoveValue[]): bigint {
    call.charge(BASE_COST);
    return BigInt(vector.length);
  },

  borrow(call, vector: MoveValue[], index: bigint): MoveValue {
    call.charge(BASE_COST);
    return vector[aborting(() => checkedIndex(vector, index))] as MoveValue;
  },

  borrow_mut(call, { value: vector }: VectorReference, index: bigint): Reference {
    call.charge(BASE_COST);
    return new Reference(
      vector,
      aborting(() => checkedIndex(vector, index)),
    );
  },

  push_back(call, vector: VectorReference, element: MoveValue): void {
    call.charge(BASE_COST + COST_PER_SIZE_UNIT * abstractSize(call.typeArgument(), element));
    pushElement(vector.value, element);
  },

  pop_back(call, vector: VectorReference): MoveValue {
    call.charge(BASE_COST);
    return aborting(() => popElement(vector.value));
  },

  destroy_empty(call, vector: MoveValue[]): void {
    call.charge(BASE_COST);
    aborting(() => expectLength(vector, 0));
  },

  swap(call, vector: VectorReference, left: bigint, right: bigint): void {
    call.charge(BASE_COST);
    aborting(() => swapElements(vector.value, left, right));
  },
};
