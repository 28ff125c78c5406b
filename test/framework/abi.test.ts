import { readFileSync } from 'node:fs';
import { bcs } from '@mysten/bcs';
import { describe, expect, test } from 'vitest';
import { FRAMEWORK_PACKAGES } from '../../src/toolchain/packages/framework.js';
import { shortAddress } from '../../src/types/address.js';
import { packagePath } from '../../src/types/package-root.js';
import { abilityNames, type CompiledModule, readModule, type SignatureToken } from '../../src/vm/index.js';

// @typemove/sui records the framework as Sui's gRPC API describes it, with these numbers for its enums.
const ABILITIES = ['', 'Copy', 'Drop', 'Store', 'Key'];
const TYPES = ['', 'address', 'bool', 'u8', 'u16', 'u32', 'u64', 'u128', 'u256', 'vector'];
const REFERENCES = ['', '&', '&mut '];
const VISIBILITIES = ['', 'Private', 'Public', 'Friend'];
const ENUM_KIND = 2;

interface TypeParameter {
  abilities: string[];
  isPhantom?: boolean;
}

const angled = (items: string[]) => (items.length > 0 ? `<${items.join(', ')}>` : '');
const braced = (items: string[]) => `{ ${items.join(', ')} }`;

function generics(parameters: TypeParameter[]) {
  return angled(
    parameters.map(
      ({ abilities, isPhantom }, index) =>
        `${isPhantom ? 'phantom ' : ''}T${index}: ${abilities.join('+') || '_'}`,
    ),
  );
}

function functionLine(
  { name, visibility, isEntry }: { name: string; visibility: string; isEntry: boolean },
  typeParameters: TypeParameter[],
  parameters: string[],
  returns: string[],
) {
  if (visibility !== 'Public' && !isEntry) return [];
  const signature = `${generics(typeParameters)}(${parameters.join(', ')}): (${returns.join(', ')})`;
  return [`fun ${name}${signature} ${visibility}${isEntry ? ' entry' : ''}`];
}

function datatypeLine(
  kind: string,
  name: string,
  typeParameters: TypeParameter[],
  abilities: string[],
  members: string[],
) {
  return `${kind} ${name}${generics(typeParameters)} has ${abilities.join('+') || '_'} ${braced(members)}`;
}

function suiInterface(module: any): string[] {
  const abilities = (numbers: number[]) => numbers.toSorted().map((number) => ABILITIES[number]!);
  const parameters = (list: any[]) =>
    list.map((each) => ({ ...each, abilities: abilities(each.constraints) }));
  const type = (body: any): string => {
    if (body.typeParameter !== undefined) return `T${body.typeParameter}`;
    const name = body.typeName?.replace(/^0x0+/, '0x') ?? TYPES[body.type];
    return name + angled(body.typeParameterInstantiation.map(type));
  };
  const value = ({ reference = 0, body }: any) => REFERENCES[reference] + type(body);
  const fields = (list: any[]) => list.map((field) => `${field.name}: ${type(field.type)}`);
  return [
    ...module.datatypes.map((each: any) =>
      datatypeLine(
        each.kind === ENUM_KIND ? 'enum' : 'struct',
        each.name,
        parameters(each.typeParameters),
        abilities(each.abilities),
        [
          ...fields(each.fields),
          ...each.variants.map((variant: any) => `${variant.name} ${braced(fields(variant.fields))}`),
        ],
      ),
    ),
    ...module.functions.flatMap((each: any) =>
      functionLine(
        { ...each, visibility: VISIBILITIES[each.visibility] },
        parameters(each.typeParameters),
        each.parameters.map(value),
        each.returns.map(value),
      ),
    ),
  ];
}

function ourInterface(module: CompiledModule): string[] {
  const type = (token: SignatureToken): string => {
    if (token.kind === 'typeParameter') return `T${token.index}`;
    if (token.kind === 'vector') return `vector<${type(token.element)}>`;
    if (token.kind === 'reference') return (token.mutable ? '&mut ' : '&') + type(token.referent);
    if (token.kind !== 'datatype') return token.kind;
    const { module: home, name } = token.handle;
    return `${shortAddress(home.address)}::${home.name}::${name}${angled(token.typeArguments.map(type))}`;
  };
  const fields = (list: readonly { name: string; type: SignatureToken }[]) =>
    list.map((field) => `${field.name}: ${type(field.type)}`);
  return [
    ...[...module.structs, ...module.enums].map((each) =>
      datatypeLine(
        each.kind,
        each.handle.name,
        each.handle.typeParameters.map(({ constraints, isPhantom }) => ({
          abilities: abilityNames(constraints),
          isPhantom,
        })),
        abilityNames(each.handle.abilities),
        each.kind === 'struct'
          ? fields(each.fields)
          : each.variants.map((variant) => `${variant.name} ${braced(fields(variant.fields))}`),
      ),
    ),
    ...module.functions.flatMap(({ handle, visibility, isEntry }) =>
      functionLine(
        { name: handle.name, visibility, isEntry },
        handle.typeParameters.map((constraints) => ({ abilities: abilityNames(constraints) })),
        handle.parameters.map(type),
        handle.returns.map(type),
      ),
    ),
  ];
}

describe.each(FRAMEWORK_PACKAGES)('$address', ({ folder, address }) => {
  const abiPath = packagePath('node_modules/@typemove/sui/src/abis', `${address}.json`);
  const theirs = JSON.parse(readFileSync(abiPath, 'utf8')).map((entry: any) => entry.module);
  const ours = bcs
    .vector(bcs.byteVector())
    .parse(readFileSync(packagePath('generated/framework', folder)))
    .map((bytes) => readModule(bytes));

  test("has Sui's modules and no others", () => {
    expect(ours.map(({ self }) => self.name).sort()).toEqual(theirs.map(({ name }: any) => name).sort());
  });

  // An extra function is a fault too: code that calls it would not link on Sui.
  test("has Sui's datatypes and public and entry functions, and no others", () => {
    const differences = ours.flatMap((module) => {
      const match = theirs.find(({ name }: any) => name === module.self.name);
      const [expected, actual] = [match ? suiInterface(match) : [], ourInterface(module)];
      const only = (side: string, lines: string[], others: string[]) =>
        lines
          .filter((line) => !others.includes(line))
          .map((line) => `${module.self.name}: ${line}  <- only ${side}`);
      return [...only('on Sui', expected, actual), ...only('here', actual, expected)].sort();
    });
    expect(differences.join('\n')).toBe('');
  });
});
