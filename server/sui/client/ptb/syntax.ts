import { type Address, shortAddress } from '../../../../src/types/address.js';
import type { IntegerKind } from '../../../../src/vm/index.js';
import type { Span } from './diagnostics.js';

export type Value = Span &
  (
    | { readonly kind: 'bool'; readonly value: boolean }
    /** Without a suffix it takes the type of its parameter. */
    | { readonly kind: 'number'; readonly value: bigint; readonly suffix: IntegerKind | undefined }
    | { readonly kind: 'string'; readonly value: string }
    | { readonly kind: 'address'; readonly value: Address }
    /** An option has one item or none. */
    | { readonly kind: 'vector' | 'option'; readonly items: readonly Value[] }
    | { readonly kind: 'gas' }
    /** From the sender's address balance; of SUI without a type. */
    | { readonly kind: 'withdrawal'; readonly amount: bigint; readonly type: Type | undefined }
    | { readonly kind: 'variable'; readonly name: string; readonly fields: readonly string[] }
  );

export interface Name extends Span {
  readonly text: string;
}

/** A function or a struct. `address` is a name, or starts with `0x`. */
export interface Member {
  readonly address: Name;
  readonly module: Name;
  readonly name: Name;
  readonly typeArguments: readonly Type[];
}

export type Type =
  | { readonly kind: IntegerKind | 'bool' | 'address' }
  | { readonly kind: 'vector'; readonly element: Type }
  | ({ readonly kind: 'struct' } & Member);

export type Step =
  | { readonly kind: 'transfer-objects'; readonly objects: readonly Value[]; readonly recipient: Value }
  | { readonly kind: 'split-coins' | 'merge-coins'; readonly coin: Value; readonly items: readonly Value[] }
  | { readonly kind: 'make-move-vec'; readonly type: Type; readonly items: readonly Value[] }
  | { readonly kind: 'move-call'; readonly target: Member; readonly items: readonly Value[] }
  | { readonly kind: 'assign'; readonly name: Name; readonly value: Value | undefined }
  | { readonly kind: 'publish'; readonly path: Name }
  | { readonly kind: 'upgrade'; readonly path: Name; readonly cap: Value };

export const SWITCHES = [
  'json',
  'summary',
  'warn-shadows',
  'preview',
  'dry-run',
  'dev-inspect',
  'tx-digest',
  'skip-signing',
  'serialize-unsigned-transaction',
  'serialize-signed-transaction',
] as const;

export type Switch = (typeof SWITCHES)[number];

export interface Settings {
  'gas-budget'?: bigint;
  'gas-price'?: bigint;
  'gas-sponsor'?: Address;
  'gas-coin'?: Address[];
  sender?: Address;
}

export interface Ptb {
  readonly steps: (Step & Span)[];
  readonly switches: Set<Switch>;
  readonly settings: Settings;
}

const listText = (items: readonly Value[]): string => `[${items.map(valueText).join(', ')}]`;

export function valueText(value: Value): string {
  switch (value.kind) {
    case 'bool':
      return String(value.value);
    case 'number':
      return `${value.value}${value.suffix ?? ''}`;
    case 'string':
      return JSON.stringify(value.value);
    case 'address':
      return `@${shortAddress(value.value)}`;
    case 'vector':
      return `vector${listText(value.items)}`;
    case 'option':
      return value.items[0] ? `some(${valueText(value.items[0])})` : 'none';
    case 'gas':
      return 'gas';
    case 'withdrawal':
      return `withdrawal${value.type ? `<${typeText(value.type)}>` : ''}(${value.amount})`;
    case 'variable':
      return [value.name, ...value.fields].join('.');
  }
}

function memberText({ address, module, name, typeArguments }: Member): string {
  const path = [address, module, name].map(({ text }) => text).join('::');
  return typeArguments.length === 0 ? path : `${path}<${typeArguments.map(typeText).join(', ')}>`;
}

function typeText(type: Type): string {
  if (type.kind === 'struct') return memberText(type);
  return type.kind === 'vector' ? `vector<${typeText(type.element)}>` : type.kind;
}

/** What follows the command's name. */
export function stepText(step: Step): string {
  switch (step.kind) {
    case 'transfer-objects':
      return `${listText(step.objects)} ${valueText(step.recipient)}`;
    case 'split-coins':
    case 'merge-coins':
      return `${valueText(step.coin)} ${listText(step.items)}`;
    case 'make-move-vec':
      return `<${typeText(step.type)}> ${listText(step.items)}`;
    case 'move-call':
      return [memberText(step.target), ...step.items.map(valueText)].join(' ');
    case 'assign':
      return step.value ? `${step.name.text} ${valueText(step.value)}` : step.name.text;
    case 'publish':
      return step.path.text;
    case 'upgrade':
      return `${step.path.text} ${valueText(step.cap)}`;
  }
}
