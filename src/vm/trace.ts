import type { ObjectId } from '../types/address.js';
import type { DecodedValue } from '../types/layout.js';
import type { TypeTag } from '../types/type-tag.js';
import type { MoveFunction, SignatureType } from './move-function.js';
import { argumentList, type Runner, resultList } from './translate/calling-convention.js';
import { toDecodedValue } from './value-decoding.js';
import { abstractSize } from './value-size.js';
import type { MoveValue, Reference } from './values.js';

export interface TracedValue {
  /** For a reference, the type it refers to. */
  readonly type: TypeTag;
  readonly reference: 'mutable' | 'immutable' | undefined;
  /** As it was when the call began or returned. Left out once the trace is full. */
  readonly value: DecodedValue | undefined;
}

export interface CallTrace {
  /** The version of the package that ran. */
  readonly package: ObjectId;
  readonly module: string;
  readonly function: string;
  readonly isNative: boolean;
  readonly typeArguments: readonly TypeTag[];
  readonly arguments: readonly TracedValue[];
  /** `undefined` if the call failed. */
  results: readonly TracedValue[] | undefined;
  /** In internal units, with its callees. */
  gasUsed: number;
  readonly calls: CallTrace[];
}

/** A transaction can make millions of calls and pass large values by reference for free. */
export const TRACE_LIMITS = {
  calls: 20_000,
  typeNodes: 200_000,
  valueSize: 1_000_000,
  outputLength: 1_000_000,
} as const;

/** Collects the call tree of every call in a session. */
export class Tracer {
  /** The outermost calls, in order. */
  readonly calls: CallTrace[] = [];
  /** What `std::debug` printed, one entry for each call of it. */
  readonly output: string[] = [];
  /** Whether calls, values or output were left out because of `TRACE_LIMITS`. */
  truncated = false;
  /** The functions now running, outermost first. */
  readonly stack: MoveFunction[] = [];
  readonly #open: CallTrace[] = [];
  #callsLeft: number = TRACE_LIMITS.calls;
  #typeNodesLeft: number = TRACE_LIMITS.typeNodes;
  #valueSizeLeft: number = TRACE_LIMITS.valueSize;
  #outputLeft: number = TRACE_LIMITS.outputLength;

  /** Calls `render` while there is room for output. It gives `undefined` for what could not fit in `room`. */
  print(render: (room: number) => string | undefined): void {
    const text = this.#outputLeft > 0 ? render(this.#outputLeft) : undefined;
    if (text === undefined || text.length > this.#outputLeft) {
      this.truncated = true;
      this.#outputLeft = 0;
      return;
    }
    this.output.push(text);
    this.#outputLeft -= text.length;
  }

  enter(callee: MoveFunction, args: readonly MoveValue[]): CallTrace | undefined {
    this.stack.push(callee);
    if (this.#callsLeft-- <= 0 || !this.#hasRoomForTypes(callee)) {
      this.truncated = true;
      return undefined;
    }
    const { handle, code } = callee.definition;
    const call: CallTrace = {
      package: callee.owner.id,
      module: handle.module.name,
      function: handle.name,
      isNative: code === undefined,
      typeArguments: callee.typeArguments.map((type) => type.tag),
      arguments: this.#capture(callee.parameters, args),
      results: undefined,
      gasUsed: 0,
      calls: [],
    };
    (this.#open.at(-1)?.calls ?? this.calls).push(call);
    this.#open.push(call);
    return call;
  }

  leave(call: CallTrace | undefined, results: readonly MoveValue[] | undefined, gasUsed: number): void {
    const callee = this.stack.pop() as MoveFunction;
    if (!call) return;
    this.#open.pop();
    call.results = results && this.#capture(callee.returns, results);
    call.gasUsed = gasUsed;
  }

  #hasRoomForTypes({ typeArguments, parameters, returns }: MoveFunction): boolean {
    for (const type of typeArguments) this.#typeNodesLeft -= type.nodeCount;
    for (const { type } of [...parameters, ...returns]) this.#typeNodesLeft -= type.nodeCount;
    if (this.#typeNodesLeft < 0) this.#callsLeft = 0;
    return this.#typeNodesLeft >= 0;
  }

  #capture(types: readonly SignatureType[], values: readonly MoveValue[]): TracedValue[] {
    return types.map(({ type, reference }, index) => {
      const passed = values[index] as MoveValue;
      const value = reference === 'mutable' ? (passed as Reference).value : passed;
      if (this.#valueSizeLeft >= 0) this.#valueSizeLeft -= abstractSize(type, value);
      const fits = this.#valueSizeLeft >= 0;
      this.truncated ||= !fits;
      return { type: type.tag, reference, value: fits ? toDecodedValue(type, value) : undefined };
    });
  }
}

/** The same translated code runs inside, so a trace cannot differ from the execution it explains. */
export function tracedRunner(runner: Runner): Runner {
  return (session, self, depth, height, ...passed) => {
    const { handle } = self.definition;
    const tracer = session.tracer as Tracer;
    const usedBefore = session.meter.used;
    const call = tracer.enter(self, argumentList(handle, passed));
    let results: MoveValue[] | undefined;
    try {
      const result = runner(session, self, depth, height, ...passed);
      results = resultList(handle, result);
      return result;
    } finally {
      tracer.leave(call, results, session.meter.used - usedBefore);
    }
  };
}
