// Functions, structs and enums, written as Move. Bytecode keeps no names of parameters.
import type {
  SuiMoveAbilitySet,
  SuiMoveNormalizedEnum,
  SuiMoveNormalizedField,
  SuiMoveNormalizedFunction,
  SuiMoveNormalizedStruct,
  SuiMoveNormalizedType,
} from '@mysten/sui/jsonRpc';
import type { ComponentChildren, VNode } from 'preact';
import { href } from '../route.js';

const VISIBILITY = { Public: 'public ', Friend: 'public(package) ', Private: '' } as const;

export function commaSeparated(items: readonly ComponentChildren[]): ComponentChildren[] {
  return items.flatMap((item, index) => (index > 0 ? [', ', item] : [item]));
}

export function angled(items: readonly ComponentChildren[]): ComponentChildren {
  return items.length > 0 && ['<', commaSeparated(items), '>'];
}

function signatureType(type: SuiMoveNormalizedType): ComponentChildren {
  if (typeof type === 'string') return type.toLowerCase();
  if ('TypeParameter' in type) return `T${type.TypeParameter}`;
  if ('Vector' in type) return ['vector', angled([signatureType(type.Vector)])];
  if ('Reference' in type) return ['&', signatureType(type.Reference)];
  if ('MutableReference' in type) return ['&mut ', signatureType(type.MutableReference)];
  const { address, module, name, typeArguments } = type.Struct;
  const path = `${address}::${module}::${name}`;
  return (
    <>
      <a href={href('type', path)} title={path}>
        {name}
      </a>
      {angled(typeArguments.map(signatureType))}
    </>
  );
}

const abilityNames = ({ abilities }: SuiMoveAbilitySet): string[] =>
  abilities.map((name) => name.toLowerCase());

function typeParameter(constraints: SuiMoveAbilitySet, index: number): string {
  return [`T${index}`, abilityNames(constraints).join(' + ')].filter(Boolean).join(': ');
}

const field = ({ name, type }: SuiMoveNormalizedField): ComponentChildren => [
  name,
  ': ',
  signatureType(type),
];

export function FunctionDeclaration({ name, of }: { name: string; of: SuiMoveNormalizedFunction }): VNode {
  const results = commaSeparated(of.return.map(signatureType));
  return (
    <li class="declaration">
      <span class="keyword">{`${VISIBILITY[of.visibility]}${of.isEntry ? 'entry ' : ''}fun `}</span>
      <b>{name}</b>
      {angled(of.typeParameters.map(typeParameter))}(<wbr />
      {commaSeparated(of.parameters.map(signatureType))})
      {of.return.length > 0 && [': ', of.return.length > 1 ? ['(', results, ')'] : results]}
    </li>
  );
}

export function TypeDeclaration({
  name,
  of,
}: {
  name: string;
  of: SuiMoveNormalizedStruct | SuiMoveNormalizedEnum;
}): VNode {
  const members =
    'fields' in of
      ? of.fields.map(field)
      : (of.variantDeclarationOrder ?? Object.keys(of.variants)).map((variant) => {
          const fields = of.variants[variant] ?? [];
          return [variant, fields.length > 0 && [' { ', commaSeparated(fields.map(field)), ' }']];
        });
  const parameters = of.typeParameters.map(
    ({ constraints, isPhantom }, index) =>
      `${isPhantom ? 'phantom ' : ''}${typeParameter(constraints, index)}`,
  );
  const abilities = abilityNames(of.abilities).join(', ');
  return (
    <li class="declaration block">
      <span class="keyword">{'fields' in of ? 'struct ' : 'enum '}</span>
      <b>{name}</b>
      {angled(parameters)}
      {abilities && <span class="keyword"> has {abilities}</span>}
      {[' {\n', members.map((member) => ['  ', member, ',\n']), '}']}
    </li>
  );
}
