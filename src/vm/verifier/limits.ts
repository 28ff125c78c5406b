import {
  allFields,
  type CompiledModule,
  type FunctionHandle,
  type Signature,
  type SignatureToken,
} from '../bytecode/module.js';
import { childTokens } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';

/** What a module may not exceed on Sui. */
export const VERIFIER_LIMITS = {
  identifierLength: 128,
  datatypes: 200,
  fields: 32,
  typeParameters: 32,
  parameters: 128,
  typeWeight: 256,
  functionTypeWeight: 10_000,
  moduleTypeWeight: 500_000,
  basicBlocks: 1024,
  loopDepth: 5,
  operands: 1024,
  pushesPerBlock: 10_000,
} as const;

const TABLE_SIZES = {
  identifiers: 10_000,
  addresses: 100,
  moduleHandles: 100,
  friends: 100,
  datatypeHandles: 300,
  functionHandles: 1500,
  signatures: 1000,
  constants: 4000,
  functions: 1000,
  functionInstantiations: 750,
  structInstantiations: 100,
  enumInstantiations: 100,
  fieldHandles: 500,
  fieldInstantiations: 250,
  variantHandles: 1024,
  variantInstantiations: 1024,
} as const satisfies Partial<Record<keyof CompiledModule, number>>;

export function checkLimit(what: string, count: number, limit: number): void {
  if (count > limit) throw invalidBytecode(`${what} is ${count}, and Sui allows at most ${limit}`);
}

/** Datatypes and type parameters weigh more, since they stand for larger types. */
function tokenWeight(token: SignatureToken): number {
  const own = token.kind === 'datatype' || token.kind === 'typeParameter' ? 4 : 1;
  return childTokens(token).reduce((sum, child) => sum + tokenWeight(child), own);
}

/** The types that signatures and instructions name, in each function and in all. */
function checkTotalTypeWeights(module: CompiledModule): void {
  const weights = new Map<SignatureToken, number>();
  for (const token of module.signatures.flat()) weights.set(token, tokenWeight(token));
  const weigh = (signature: Signature): number =>
    signature.reduce((sum, token) => sum + (weights.get(token) as number), 0);

  const totals = new Map<FunctionHandle, number>();
  let moduleTotal = 0;
  function charge(handle: FunctionHandle, signature: Signature): void {
    const weight = weigh(signature);
    const total = (totals.get(handle) ?? 0) + weight;
    totals.set(handle, total);
    moduleTotal += weight;
    checkLimit(`the size of the types in ${handle.name}`, total, VERIFIER_LIMITS.functionTypeWeight);
    checkLimit('the size of the types in its functions', moduleTotal, VERIFIER_LIMITS.moduleTypeWeight);
  }

  for (const handle of module.functionHandles) charge(handle, [...handle.parameters, ...handle.returns]);
  for (const { handle, code } of module.functions) {
    if (!code) continue;
    charge(handle, code.locals.slice(handle.parameters.length));
    for (const instruction of code.instructions) {
      if ('use' in instruction) charge(handle, instruction.use.typeArguments);
      if ('element' in instruction) charge(handle, [instruction.element]);
    }
  }
}

export function checkLimits(module: CompiledModule): void {
  const limits = VERIFIER_LIMITS;
  for (const table of Object.keys(TABLE_SIZES) as (keyof typeof TABLE_SIZES)[]) {
    const words = table.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    checkLimit(`the number of ${words}`, module[table].length, TABLE_SIZES[table]);
  }
  for (const name of module.identifiers)
    checkLimit('the length of a name', name.length, limits.identifierLength);
  for (const { name, typeParameters } of [...module.datatypeHandles, ...module.functionHandles]) {
    checkLimit(`the number of type parameters of ${name}`, typeParameters.length, limits.typeParameters);
  }
  for (const { name, parameters } of module.functionHandles) {
    checkLimit(`the number of parameters of ${name}`, parameters.length, limits.parameters);
  }
  const datatypes = [...module.structs, ...module.enums];
  checkLimit('the number of structs and enums', datatypes.length, limits.datatypes);
  for (const datatype of datatypes) {
    checkLimit(`the number of fields of ${datatype.handle.name}`, allFields(datatype).length, limits.fields);
  }
  const typed = [...module.constants, ...datatypes.flatMap(allFields)];
  for (const token of [...module.signatures.flat(), ...typed.map(({ type }) => type)]) {
    checkLimit('the size of a type', tokenWeight(token), limits.typeWeight);
  }
  checkTotalTypeWeights(module);
}
