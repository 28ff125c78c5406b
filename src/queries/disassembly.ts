import { isUtf8 } from 'node:buffer';
import { shortAddress } from '../types/address.js';
import { toHex } from '../types/bytes.js';
import { constantValue } from '../vm/bytecode/constants.js';
import { basicBlocks } from '../vm/bytecode/control-flow.js';
import { substitute, tokensEqual } from '../vm/bytecode/tokens.js';
import {
  type AbilitySet,
  abilityNames,
  type CodeUnit,
  type CompiledModule,
  type Constant,
  type DatatypeHandle,
  type FieldDefinition,
  type FunctionDefinition,
  type Instruction,
  type ModuleId,
  type Signature,
  type SignatureToken,
  sameModule,
} from '../vm/index.js';
import { spendOnReply } from './reply-budget.js';

const PREVIEW_LENGTH = 4;
const TOKEN_LENGTH = 8;

/** Nothing for an empty list. */
function list(items: readonly string[], open: string, separator: string, close = ''): string {
  return items.length === 0 ? '' : open + items.join(separator) + close;
}

/** A module stores a signature once, however many instructions name it. */
function typeText(token: SignatureToken): string {
  spendOnReply(TOKEN_LENGTH + (token.kind === 'datatype' ? token.handle.name.length : 0));
  switch (token.kind) {
    case 'typeParameter':
      return `Ty${token.index}`;
    case 'vector':
      return `vector<${typeText(token.element)}>`;
    case 'reference':
      return `${token.mutable ? '&mut ' : '&'}${typeText(token.referent)}`;
    case 'datatype':
      return token.handle.name + typeArgumentsText(token.typeArguments);
    default:
      return token.kind;
  }
}

function typeArgumentsText(types: Signature): string {
  return list(types.map(typeText), '<', ', ', '>');
}

function abilitiesText(set: AbilitySet, open: string, separator: string): string {
  return list(abilityNames(set), open, separator).toLowerCase();
}

function datatypeHead({ name, typeParameters, abilities }: DatatypeHandle): string {
  const parameters = typeParameters.map(
    ({ isPhantom, constraints }, index) =>
      `${isPhantom ? 'phantom ' : ''}Ty${index}${abilitiesText(constraints, ': ', ' + ')}`,
  );
  return name + list(parameters, '<', ', ', '>') + abilitiesText(abilities, ' has ', ', ');
}

function fieldText({ name, type }: FieldDefinition): string {
  return `${name}: ${typeText(type)}`;
}

function constantText(constant: Constant): string {
  const { type, data } = constant;
  spendOnReply(data.length);
  if (type.kind !== 'vector') return String(constantValue(constant));
  const bytes = type.element.kind === 'u8' ? Buffer.from(constantValue(constant) as number[]) : undefined;
  return bytes && isUtf8(bytes) ? `"${bytes}" // interpreted as UTF8 string` : toHex(data);
}

/** What to put before an instruction, by its function's index and its offset. */
type Margin = (functionIndex: number, offset: number) => string;

class Disassembler {
  readonly #aliases = new Map<ModuleId, string>();

  constructor(
    readonly module: CompiledModule,
    readonly margin: Margin,
  ) {
    const counts = new Map([[module.self.name, 1]]);
    for (const id of module.moduleHandles) {
      if (sameModule(id, module.self)) continue;
      const count = counts.get(id.name) ?? 0;
      counts.set(id.name, count + 1);
      this.#aliases.set(id, count === 0 ? id.name : `${count}${id.name}`);
    }
  }

  text(): string {
    const { version, self, structs, enums, functions, constants } = this.module;
    return [
      `// Move bytecode v${version}\nmodule ${shortAddress(self.address).slice(2)}.${self.name} {\n`,
      ...Array.from(
        this.#aliases,
        ([{ address, name }, alias]) =>
          `use ${address.slice(2)}::${name}${alias === name ? '' : ` as ${alias}`};\n`,
      ),
      '\n',
      ...structs.map(
        ({ handle, fields }) =>
          `struct ${datatypeHead(handle)} {${list(fields.map(fieldText), '\n\t', ',\n\t')}\n}\n\n`,
      ),
      ...enums.map(({ handle, variants }) => {
        const lines = variants.map(
          ({ name, fields }) => `\n\t${name} { ${fields.map(fieldText).join(', ')} }`,
        );
        return `enum ${datatypeHead(handle)} {${lines.join(',')}\n}\n\n`;
      }),
      ...functions.map((definition) => `${this.#function(definition)}\n`),
      list(
        constants.map((each, index) => `\t${index} => ${typeText(each.type)}: ${constantText(each)}\n`),
        'Constants [\n',
        '',
        ']\n',
      ),
      '}\n',
    ].join('');
  }

  #function({ index: functionIndex, handle, visibility, isEntry, code }: FunctionDefinition): string {
    const { name, typeParameters, parameters, returns } = handle;
    const local = (token: SignatureToken, index: number): string =>
      `${index < parameters.length ? `Arg${index}` : `loc${index - parameters.length}`}: ${typeText(token)}`;
    const head = [
      isEntry ? 'entry ' : '',
      code ? '' : 'native ',
      { Private: '', Public: 'public ', Friend: 'public(friend) ' }[visibility],
      name,
      list(
        typeParameters.map((set, index) => `Ty${index}${abilitiesText(set, ': ', ' + ')}`),
        '<',
        ', ',
        '>',
      ),
      `(${parameters.map(local).join(', ')})`,
      list(returns.map(typeText), ': ', ' * '),
    ].join('');
    if (!code) return `${head};\n`;

    const locals = code.locals.map(local);
    const lines = [
      `${head} {`,
      ...locals.map((text, index) => `L${index}:\t${text}`).slice(parameters.length),
    ];
    const blocks = basicBlocks(code);
    let blockCount = 0;
    for (const [offset, instruction] of code.instructions.entries()) {
      if (blocks.has(offset)) lines.push(`B${blockCount++}:`);
      lines.push(
        `${this.margin(functionIndex, offset)}\t${offset}: ${this.#instruction(instruction, code, locals)}`,
      );
    }
    if (code.jumpTables.length > 0) lines.push('Jump tables:');
    for (const [index, { enum: definition, targets }] of code.jumpTables.entries()) {
      const arms = definition.variants.map((variant, tag) => `\t\t${variant.name} => jump ${targets[tag]}`);
      lines.push(`[${index}]:\tvariant_switch ${definition.handle.name} {`, ...arms, '\t}');
    }
    return `${lines.join('\n')}\n}\n`;
  }

  #instruction(instruction: Instruction, code: CodeUnit, locals: readonly string[]): string {
    const { module } = this;
    const { op } = instruction;
    if ('target' in instruction) return `${op}(${instruction.target})`;
    if ('local' in instruction) return `${op}[${instruction.local}](${locals[instruction.local]})`;
    if ('table' in instruction)
      return `${op}(VariantJumpTableIndex(${code.jumpTables.indexOf(instruction.table)}))`;
    if ('kind' in instruction) {
      const kind = instruction.kind.toUpperCase();
      return 'value' in instruction ? `Ld${kind}(${instruction.value})` : `Cast${kind}`;
    }
    if ('element' in instruction) {
      const index = module.signatures.findIndex(
        ([only, ...others]) => only && others.length === 0 && tokensEqual(only, instruction.element),
      );
      return `${op}(${index}${'count' in instruction ? `, ${instruction.count}` : ''})`;
    }
    if ('constant' in instruction) {
      const text = constantText(instruction.constant);
      const preview =
        text.length <= PREVIEW_LENGTH + 2 ? text : `${[...text].slice(0, PREVIEW_LENGTH).join('')}..`;
      return `${op}[${module.constants.indexOf(instruction.constant)}](${typeText(instruction.constant.type)}: ${preview})`;
    }
    if (!('use' in instruction)) return op;

    const { use } = instruction;
    const isGeneric = use.typeArguments.length > 0;
    const typeArguments = typeArgumentsText(use.typeArguments);
    const instantiated = (token: SignatureToken): string => typeText(substitute(token, use.typeArguments));
    if ('function' in use) {
      const { module: home, name, parameters, returns } = use.function;
      const alias = this.#aliases.get(home);
      const signature = `(${parameters.map(instantiated).join(', ')})${list(returns.map(instantiated), ': ', ' * ')}`;
      return `Call ${alias ? `${alias}::` : ''}${name}${typeArguments}${signature}`;
    }
    if ('enum' in use) {
      return isGeneric
        ? `${op.replace('Variant', 'VariantGeneric')}(VariantInstantiationHandleIndex(${module.variantInstantiations.indexOf(use)}))`
        : `${op}(VariantHandleIndex(${module.variantHandles.indexOf(use)}))`;
    }
    const opcode = isGeneric ? `${op}Generic` : op;
    if ('field' in use) {
      const { name, type } = use.struct.fields[use.field] as FieldDefinition;
      const index = (isGeneric ? module.fieldInstantiations : module.fieldHandles).indexOf(use);
      return `${opcode}[${index}](${use.struct.handle.name}.${name}: ${instantiated(type)})`;
    }
    const index = isGeneric ? module.structInstantiations.indexOf(use) : module.structs.indexOf(use.struct);
    return `${opcode}[${index}](${use.struct.handle.name}${typeArguments})`;
  }
}

/** A listing in the format of Move's disassembler. */
export function disassemble(module: CompiledModule, margin: Margin = () => ''): string {
  return new Disassembler(module, margin).text();
}
