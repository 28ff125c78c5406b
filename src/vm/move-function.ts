import type { CompiledModule, FunctionDefinition, FunctionUse, SignatureToken } from './bytecode/module.js';
import { countNodes, formatMember } from './bytecode/tokens.js';
import { decodeCleverError, describeCleverError } from './clever-error.js';
import { VmError } from './errors.js';
import { RUNTIME_LIMITS } from './limits.js';
import type { Linkage } from './linkage.js';
import type { LoadedPackage } from './loaded-package.js';
import { nativeRunner } from './native.js';
import type { RuntimeType } from './runtime-type.js';
import { tracedRunner } from './trace.js';
import type { Runner } from './translate/calling-convention.js';
import { translate } from './translate/translate.js';
import { checkValueDepth } from './value-depth.js';

/** A parameter or a result. */
export interface SignatureType {
  /** For a reference, the type it refers to. */
  readonly type: RuntimeType;
  readonly reference: 'mutable' | 'immutable' | undefined;
}

const prepareAndRun: Runner = (session, self, ...rest) => {
  const { definition, linkage } = self;
  const runner = definition.code
    ? translate(definition, definition.code, linkage.isCounted)
    : nativeRunner(definition.handle);
  self.run = linkage.isTraced ? tracedRunner(runner) : runner;
  return self.run(session, self, ...rest);
};

/**
 * A function with its type arguments, under one linkage. Translated code is shared by all instances of a
 * function and keeps what differs between them here, in slots that it fills on first use.
 */
export class MoveFunction {
  run: Runner = prepareAndRun;
  readonly callees: (MoveFunction | undefined)[] = [];
  readonly types: (RuntimeType | undefined)[] = [];
  #parameters: readonly SignatureType[] | undefined;
  #returns: readonly SignatureType[] | undefined;

  constructor(
    readonly linkage: Linkage,
    readonly owner: LoadedPackage,
    readonly definition: FunctionDefinition,
    readonly typeArguments: readonly RuntimeType[],
  ) {}

  get module(): CompiledModule {
    return this.owner.findModule(this.definition.handle.module.name) as CompiledModule;
  }

  get parameters(): readonly SignatureType[] {
    this.#parameters ??= this.definition.handle.parameters.map((token) => this.#signatureType(token));
    return this.#parameters;
  }

  get returns(): readonly SignatureType[] {
    this.#returns ??= this.definition.handle.returns.map((token) => this.#signatureType(token));
    return this.#returns;
  }

  linkCallee(slot: number, use: FunctionUse): MoveFunction {
    const typeArguments = use.typeArguments.map((token) =>
      this.owner.resolveToken(token, this.typeArguments),
    );
    if (typeArguments.length > 0) this.#checkInstantiation(typeArguments.map((type) => type.nodeCount));
    const found = this.linkage.findDefinition(use.function.module, use.function.name);
    if (!found) throw new VmError('LinkerError', `Function ${formatMember(use.function)} cannot be found`);
    const callee = this.linkage.instantiate(found, typeArguments);
    this.callees[slot] = callee;
    return callee;
  }

  linkType(slot: number, token: SignatureToken): RuntimeType {
    const type = this.owner.resolveToken(token, this.typeArguments);
    this.types[slot] = type;
    return type;
  }

  /** For a type that code is about to build a value of, which is when Sui applies its limits. */
  linkPackedType(slot: number, token: SignatureToken): RuntimeType {
    const isDatatype = token.kind === 'datatype';
    if (isDatatype && token.typeArguments.length > 0)
      this.#checkInstantiation(token.typeArguments.map(countNodes));
    const type = this.owner.resolveToken(token, this.typeArguments);
    checkValueDepth(isDatatype ? type : type.element);
    this.types[slot] = type;
    return type;
  }

  /** Adds this frame to a Move failure that is leaving it. Anything else is our own bug, and passes as it is. */
  unwind(error: unknown, instruction: number): unknown {
    if (!(error instanceof VmError)) return error;
    const { index, handle } = this.definition;
    if (error.status === 'Aborted' && error.callStack.length === 0) {
      const clever = decodeCleverError(this.module, error.code);
      if (clever) error.explain(describeCleverError(clever));
    }
    error.passThrough(
      {
        package: this.owner.id,
        module: handle.module.name,
        function: index,
        instruction,
        functionName: handle.name,
      },
      handle.module.address,
    );
    return error;
  }

  #signatureType(token: SignatureToken): SignatureType {
    const type = this.owner.resolveToken(token, this.typeArguments);
    if (token.kind !== 'reference') return { type, reference: undefined };
    return { type, reference: token.mutable ? 'mutable' : 'immutable' };
  }

  /** Sui counts this function's own type arguments along with the new ones. */
  #checkInstantiation(nodeCounts: readonly number[]): void {
    const own = this.typeArguments.reduce((sum, type) => sum + type.nodeCount, 1);
    const limit = RUNTIME_LIMITS.typeInstantiationNodes;
    if (nodeCounts.reduce((sum, count) => sum + count, own) > limit) {
      throw new VmError(
        'TooManyTypeNodes',
        `The type arguments of an instantiation have more than ${limit} nodes`,
      );
    }
  }
}
