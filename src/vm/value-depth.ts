import { allFields, type SignatureToken } from './bytecode/module.js';
import { VmError } from './errors.js';
import { RUNTIME_LIMITS } from './limits.js';
import type { Datatype, RuntimeType } from './runtime-type.js';

/** How deep a datatype's values are: `own`, or a type argument's depth plus its offset if that is more. */
interface DepthFormula {
  own: number;
  /** By the index of each type parameter that the fields hold. */
  readonly offsets: Map<number, number>;
}

const formulas = new WeakMap<Datatype, DepthFormula>();

export function valueTooDeep(): VmError {
  return new VmError('ValueTooDeep', `Values may be nested at most ${RUNTIME_LIMITS.valueDepth} deep`);
}

/** A formula stands in for unfolding the fields, whose instances can be exponentially many. */
function formulaOf(datatype: Datatype, enclosing: number): DepthFormula {
  const known = formulas.get(datatype);
  if (known) return known;
  const formula: DepthFormula = { own: 1, offsets: new Map() };

  function include(token: SignatureToken, above: number): void {
    if (enclosing + above > RUNTIME_LIMITS.valueDepth) throw valueTooDeep();
    if (token.kind === 'typeParameter') {
      formula.offsets.set(token.index, Math.max(above, formula.offsets.get(token.index) ?? 0));
    } else if (token.kind === 'vector') {
      include(token.element, above + 1);
    } else if (token.kind === 'datatype') {
      const inner = formulaOf(datatype.definingPackage.resolveHandle(token.handle), enclosing + above);
      formula.own = Math.max(formula.own, above + inner.own);
      for (const [index, offset] of inner.offsets)
        include(token.typeArguments[index] as SignatureToken, above + offset);
    } else {
      formula.own = Math.max(formula.own, above + 1);
    }
  }

  for (const field of allFields(datatype.definition)) include(field.type, 1);
  formulas.set(datatype, formula);
  return formula;
}

/** The depth of the deepest value of this type. Throws if that is more than Sui lets code build. */
export function checkValueDepth(type: RuntimeType): number {
  const argumentDepths = type.typeArguments.map(checkValueDepth);
  let depth = 1 + (argumentDepths[0] ?? 0);
  if (type.datatype) {
    const { own, offsets } = formulaOf(type.datatype, 0);
    depth = Math.max(
      own,
      ...Array.from(offsets, ([index, offset]) => offset + (argumentDepths[index] as number)),
    );
  }
  if (depth > RUNTIME_LIMITS.valueDepth) throw valueTooDeep();
  return depth;
}
