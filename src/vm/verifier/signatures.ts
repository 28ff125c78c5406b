import {
  type AbilitySet,
  abilityNames,
  allFields,
  type CompiledModule,
  type DatatypeDefinition,
  type DatatypeHandle,
  hasAbilities,
  type Instruction,
  type Signature,
  type SignatureToken,
} from '../bytecode/module.js';
import {
  childTokens,
  dereferenced,
  formatToken,
  instanceAbilities,
  PRIMITIVE_ABILITIES,
  requiredOfContents,
  tokenAbilities,
  walkToken,
} from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';

const ALL_ABILITIES = 0b1111;

/** The constraints of the type parameters in scope. */
type Scope = readonly AbilitySet[];

export function requireAbilities(
  token: SignatureToken,
  actual: AbilitySet,
  required: AbilitySet,
  reason: string,
): void {
  if (hasAbilities(actual, required)) return;
  const missing = abilityNames(required & ~actual);
  throw invalidBytecode(
    `${formatToken(token)} lacks ${missing.join(' + ').toLowerCase()}, which ${reason} requires`,
  );
}

function constraintsOf(handle: DatatypeHandle): Scope {
  return handle.typeParameters.map((parameter) => parameter.constraints);
}

function checkTypeArguments(
  owner: string,
  constraints: Scope,
  typeArguments: Signature,
  scope: Scope,
): AbilitySet[] {
  if (typeArguments.length !== constraints.length) {
    throw invalidBytecode(`${owner} is given the wrong number of type arguments`);
  }
  return typeArguments.map((argument, index) => {
    const abilities = checkValueType(argument, scope);
    requireAbilities(argument, abilities, constraints[index] as AbilitySet, owner);
    return abilities;
  });
}

function rejectReference(token: SignatureToken): void {
  if (token.kind === 'reference')
    throw invalidBytecode(`${formatToken(token)} is used where no reference can be`);
}

/** Checks that a type is well formed and holds no reference, and gives its abilities. */
function checkValueType(token: SignatureToken, scope: Scope): AbilitySet {
  rejectReference(token);
  if (token.kind === 'vector') return checkValueType(token.element, scope) & PRIMITIVE_ABILITIES;
  if (token.kind === 'datatype') {
    const { handle, typeArguments } = token;
    return instanceAbilities(
      handle,
      checkTypeArguments(handle.name, constraintsOf(handle), typeArguments, scope),
    );
  }
  if (token.kind === 'typeParameter' && token.index >= scope.length) {
    throw invalidBytecode(`type parameter ${token.index} is not declared`);
  }
  return tokenAbilities(token, scope);
}

export function checkSignature(signature: Signature, scope: Scope): void {
  for (const token of signature) checkValueType(dereferenced(token), scope);
}

export function checkInstructionTypes(instruction: Instruction, scope: Scope): void {
  if ('element' in instruction) checkValueType(instruction.element, scope);
  if (!('use' in instruction)) return;
  const { use } = instruction;
  if ('function' in use) {
    checkTypeArguments(use.function.name, use.function.typeParameters, use.typeArguments, scope);
  } else {
    const { handle } = 'struct' in use ? use.struct : use.enum;
    checkTypeArguments(handle.name, constraintsOf(handle), use.typeArguments, scope);
  }
}

function checkPhantomUse(token: SignatureToken, owner: DatatypeHandle, inPhantomPosition: boolean): void {
  if (token.kind === 'typeParameter' && owner.typeParameters[token.index]?.isPhantom && !inPhantomPosition) {
    throw invalidBytecode(`${owner.name} holds a value of a phantom type parameter`);
  }
  childTokens(token).forEach((child, index) => {
    checkPhantomUse(
      child,
      owner,
      token.kind === 'datatype' && token.handle.typeParameters[index]?.isPhantom === true,
    );
  });
}

function checkFields(definition: DatatypeDefinition): void {
  const { handle } = definition;
  // An instance loses the abilities that its type arguments lack, so here they count as having all.
  const bestCase = handle.typeParameters.map(() => ALL_ABILITIES);
  for (const { name, type } of allFields(definition)) {
    checkValueType(type, constraintsOf(handle));
    checkPhantomUse(type, handle, false);
    const required = requiredOfContents(handle.abilities);
    requireAbilities(type, tokenAbilities(type, bestCase), required, `field ${name} of ${handle.name}`);
  }
}

/** The types outside function bodies. */
export function checkDeclaredTypes(module: CompiledModule): void {
  for (const token of module.signatures.flat()) walkToken(dereferenced(token), rejectReference);
  for (const { parameters, returns, typeParameters } of module.functionHandles) {
    checkSignature([...parameters, ...returns], typeParameters);
  }
  for (const definition of module.datatypesByName.values()) checkFields(definition);
}
