import { bytesEqual } from '../../types/bytes.js';
import {
  Ability,
  type CompiledModule,
  type DatatypeDefinition,
  type FieldDefinition,
  type FunctionDefinition,
  type Instruction,
} from '../bytecode/module.js';
import { formatMember, formatToken, signaturesEqual } from '../bytecode/tokens.js';
import { constraintsSuffice } from './linking.js';

/** `system` is `compatible` for 0x1, 0x2 and 0x3, whose types may also gain any ability but `key`. */
export type UpgradePolicy = 'compatible' | 'additive' | 'dependenciesOnly' | 'system';

// Declarations and code are compared as text, in which table indexes have given way to what they point at.

function describeDatatype(definition: DatatypeDefinition): string {
  const fields = (list: readonly FieldDefinition[]): string[][] =>
    list.map(({ name, type }) => [name, formatToken(type)]);
  const contents =
    definition.kind === 'struct'
      ? fields(definition.fields)
      : definition.variants.map((variant) => [variant.name, fields(variant.fields)]);
  return JSON.stringify([definition.kind, definition.handle.typeParameters, contents]);
}

function keepsAbilities(old: DatatypeDefinition, next: DatatypeDefinition, policy: UpgradePolicy): boolean {
  const [before, after] = [old.handle.abilities, next.handle.abilities];
  const mayGain = policy === 'system' ? ~Ability.Key : 0;
  return after === (before | (after & mayGain));
}

function freezesCode(policy: UpgradePolicy): boolean {
  return policy === 'additive' || policy === 'dependenciesOnly';
}

function describeOperand(instruction: Instruction): unknown[] {
  if ('use' in instruction) {
    const { use } = instruction;
    const typeArguments = use.typeArguments.map(formatToken);
    if ('function' in use) return [formatMember(use.function), typeArguments];
    if ('enum' in use) return [use.enum.handle.name, use.tag, typeArguments];
    return [use.struct.handle.name, 'field' in use && use.field, typeArguments];
  }
  if ('element' in instruction)
    return [formatToken(instruction.element), 'count' in instruction && instruction.count];
  if ('table' in instruction) return [instruction.table.enum.handle.name, instruction.table.targets];
  return 'constant' in instruction ? [formatToken(instruction.constant.type)] : Object.values(instruction);
}

function sameInstruction(old: Instruction, next: Instruction | undefined): boolean {
  if (old.op !== next?.op || describeOperand(old).join(' ') !== describeOperand(next).join(' ')) return false;
  return old.op !== 'LdConst' || next.op !== 'LdConst' || bytesEqual(old.constant.data, next.constant.data);
}

function sameSignature({ handle: old }: FunctionDefinition, { handle: next }: FunctionDefinition): boolean {
  return signaturesEqual(old.parameters, next.parameters) && signaturesEqual(old.returns, next.returns);
}

function isUnchanged(old: FunctionDefinition, next: FunctionDefinition): boolean {
  const [oldCode, nextCode] = [old.code?.instructions ?? [], next.code?.instructions ?? []];
  return (
    old.visibility === next.visibility &&
    old.isEntry === next.isEntry &&
    old.handle.typeParameters.join() === next.handle.typeParameters.join() &&
    sameSignature(old, next) &&
    oldCode.length === nextCode.length &&
    oldCode.every((instruction, offset) => sameInstruction(instruction, nextCode[offset]))
  );
}

function functionChange(
  old: FunctionDefinition,
  next: FunctionDefinition | undefined,
  policy: UpgradePolicy,
): string | undefined {
  if (!freezesCode(policy) && old.visibility !== 'Public') return undefined;
  if (!next) return 'is removed';
  if (freezesCode(policy)) return isUnchanged(old, next) ? undefined : 'is changed';
  if (next.visibility !== 'Public') return 'is no longer public';
  const acceptsOldCalls = constraintsSuffice(old.handle.typeParameters, next.handle.typeParameters);
  return acceptsOldCalls && sameSignature(old, next) ? undefined : 'has another signature';
}

function moduleChange(old: CompiledModule, next: CompiledModule, policy: UpgradePolicy): string | undefined {
  for (const [name, definition] of old.datatypesByName) {
    const successor = next.datatypesByName.get(name);
    if (!successor) return `type ${name} is removed`;
    const keepsLayout = describeDatatype(definition) === describeDatatype(successor);
    if (!keepsLayout || !keepsAbilities(definition, successor, policy)) return `type ${name} is changed`;
  }
  for (const [name, definition] of old.functionsByName) {
    const change = functionChange(definition, next.functionsByName.get(name), policy);
    if (change) return `function ${name} ${change}`;
  }
  if (freezesCode(policy) && next.version < old.version) return 'its bytecode version is lower';
  if (policy !== 'dependenciesOnly') return undefined;
  if (next.datatypesByName.size > old.datatypesByName.size) return 'a type is added';
  if (next.functions.length > old.functions.length) return 'a function is added';
  return next.friends.length === old.friends.length ? undefined : 'its friends are changed';
}

/** Why `policy` forbids an upgrade, or `undefined` if it allows it. Both sides have the original ID as address. */
export function findIncompatibility(
  oldModules: readonly CompiledModule[],
  newModules: readonly CompiledModule[],
  policy: UpgradePolicy,
): string | undefined {
  for (const old of oldModules) {
    const { name } = old.self;
    const next = newModules.find((module) => module.self.name === name);
    if (!next) return `Module ${name} is removed`;
    const change = moduleChange(old, next, policy);
    if (change) return `In module ${name}, ${change}`;
  }
  return policy === 'dependenciesOnly' && newModules.length > oldModules.length
    ? 'A module is added'
    : undefined;
}
