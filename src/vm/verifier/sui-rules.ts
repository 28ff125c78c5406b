import { SUI_FRAMEWORK } from '../../types/address.js';
import {
  Ability,
  type CompiledModule,
  type FunctionDefinition,
  type FunctionUse,
  type StructDefinition,
} from '../bytecode/module.js';
import { formatMember, formatModule, formatToken, isDatatypeToken } from '../bytecode/tokens.js';
import { VmError } from '../errors.js';

/** Functions whose type argument must be a type that the calling module defines. */
const INTERNAL_FUNCTIONS: ReadonlySet<string> = new Set([
  '0x1::internal::permit',
  '0x2::coin_registry::new_currency',
  '0x2::event::emit',
  '0x2::event::emit_authenticated',
  '0x2::transfer::freeze_object',
  '0x2::transfer::party_transfer',
  '0x2::transfer::receive',
  '0x2::transfer::share_object',
  '0x2::transfer::transfer',
]);

export function brokenRule(message: string): VmError {
  return new VmError('SuiRuleBroken', message);
}

export function checkObjectTypes(module: CompiledModule): void {
  for (const definition of module.datatypesByName.values()) {
    const { name, abilities } = definition.handle;
    if (!(abilities & Ability.Key)) continue;
    if (definition.kind === 'enum') throw brokenRule(`enum ${name} cannot have key`);
    const [first] = definition.fields;
    if (first?.name !== 'id' || !isDatatypeToken(first.type, SUI_FRAMEWORK, 'object', 'UID')) {
      throw brokenRule(`${name} has key, so its first field must be id: 0x2::object::UID`);
    }
  }
}

function checkCall(
  module: CompiledModule,
  caller: string,
  { function: callee, typeArguments }: FunctionUse,
): void {
  if (callee.name === 'init') throw brokenRule(`${caller} calls init, which only publishing may do`);
  const [type] = typeArguments;
  if (!type || (type.kind === 'datatype' && type.handle.module === module.self)) return;
  if (INTERNAL_FUNCTIONS.has(formatMember(callee))) {
    throw brokenRule(
      `${caller} calls ${formatMember(callee)} with ${formatToken(type)}, a type this module does not define`,
    );
  }
}

/** The struct named as its module in capitals, if it has nothing but one `bool`, as an empty struct does. */
function findOneTimeWitness(module: CompiledModule): StructDefinition | undefined {
  // SUI's witness is older than the rule, and is made by hand at genesis.
  if (formatModule(module.self) === '0x2::sui') return undefined;
  const candidate = module.datatypesByName.get(module.self.name.toUpperCase());
  if (candidate?.kind !== 'struct' || candidate.fields.length !== 1) return undefined;
  return candidate.fields[0]?.type.kind === 'bool' ? candidate : undefined;
}

function checkInit(
  { handle, visibility, isEntry }: FunctionDefinition,
  witness: StructDefinition | undefined,
): void {
  if (visibility !== 'Private' || isEntry) throw brokenRule('init must be private and not an entry function');
  if (handle.typeParameters.length > 0) throw brokenRule('init cannot have type parameters');
  if (handle.returns.length > 0) throw brokenRule('init cannot return values');
  const [first] = handle.parameters;
  const last = handle.parameters.at(-1);
  if (
    last?.kind !== 'reference' ||
    !isDatatypeToken(last.referent, SUI_FRAMEWORK, 'tx_context', 'TxContext')
  ) {
    throw brokenRule('the last parameter of init must be &TxContext or &mut TxContext');
  }
  if (!witness) {
    if (handle.parameters.length > 1)
      throw brokenRule('init may take only a one-time witness before its TxContext');
  } else if (
    handle.parameters.length !== 2 ||
    first?.kind !== 'datatype' ||
    first.handle !== witness.handle
  ) {
    throw brokenRule(`init must take the one-time witness ${witness.handle.name} and then its TxContext`);
  }
}

/** The rules on `init`, one-time witnesses and private generics. Entry functions may have any signature. */
export function checkSuiFunctions(module: CompiledModule): void {
  const witness = findOneTimeWitness(module);
  if (witness && (witness.handle.abilities !== Ability.Drop || witness.handle.typeParameters.length > 0)) {
    throw brokenRule(
      `the one-time witness ${witness.handle.name} must have only drop, and no type parameters`,
    );
  }
  const init = module.functionsByName.get('init');
  if (init) checkInit(init, witness);
  for (const { handle, code } of module.functions) {
    for (const instruction of code?.instructions ?? []) {
      if (instruction.op === 'Call') checkCall(module, handle.name, instruction.use);
      if (instruction.op === 'Pack' && instruction.use.struct === witness) {
        throw brokenRule(`${handle.name} builds the one-time witness ${witness.handle.name}`);
      }
    }
  }
}
