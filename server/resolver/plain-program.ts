import type { ChainNode } from '../../src/node/node.js';
import { findModule } from '../../src/queries/abi.js';
import { orNearest } from '../../src/queries/advice.js';
import { SUI_FRAMEWORK } from '../../src/types/address.js';
import { frameworkType } from '../../src/types/framework-types.js';
import type { Argument, Command, Program } from '../../src/types/transaction.js';
import { isStruct } from '../../src/types/type-tag.js';
import { parseStructTag, parseTypeTag, TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { PackageLoader, PRIMITIVE_TYPES, type SignatureType, VmError } from '../../src/vm/index.js';
import { byValue, describeExpected, type Expected, PlainArguments } from './plain-arguments.js';
import type { PlainCommand, PlainPackage } from './plain-types.js';
import { addressFrom, base64From, refuse } from './plain-values.js';
import { ProgramResolver } from './program-resolver.js';
import { type ArgumentPlace, ResolutionError } from './resolution-error.js';
import type { Callee } from './signatures.js';

export interface PlainProgram extends Program {
  /** For each of the caller's commands, its index in the program, where others may come between them. */
  readonly commandIndexes: readonly number[];
}

function nameOf(command: PlainCommand): string {
  return 'moveCall' in command ? command.moveCall.target.slice(0, 200) : (Object.keys(command)[0] as string);
}

function packageOf({ modules, dependencies }: PlainPackage): Omit<Command & { kind: 'Publish' }, 'kind'> {
  return {
    modules: modules.map(base64From),
    dependencies: dependencies.map((id) => addressFrom(id, "a package's ID")),
  };
}

function missing(what: string, given: string, names: Iterable<string>): never {
  throw new ResolutionError(`${what} ${given}${orNearest(given, names)}`);
}

class PlainResolver {
  readonly #program: ProgramResolver;
  readonly #loader: PackageLoader;
  readonly #commandIndexes: number[] = [];
  readonly #arguments: PlainArguments;
  /** What is being read, for an error to name. */
  #place: Omit<ArgumentPlace, 'command'> = {};

  constructor(node: ChainNode) {
    this.#program = new ProgramResolver(node);
    this.#loader = new PackageLoader(node.ledger);
    this.#arguments = new PlainArguments(this.#program, this.#commandIndexes);
  }

  resolve(commands: readonly PlainCommand[]): PlainProgram {
    for (const [index, command] of commands.entries()) {
      try {
        this.#commandIndexes.push(this.#program.command(this.#command(command)).command);
      } catch (error) {
        const isCallers = [ResolutionError, TypeSyntaxError, VmError].some((kind) => error instanceof kind);
        if (!isCallers) throw error;
        const { argument, expected } = this.#place;
        const position = typeof argument === 'number' ? `argument ${argument}` : argument;
        const wanted = expected ? `, ${position} must be ${expected}` : '';
        throw new ResolutionError(
          `Command ${index} (${nameOf(command)})${wanted}: ${(error as Error).message}`,
          { command: index, ...this.#place },
          { cause: error },
        );
      }
    }
    const { inputs, commands: resolved } = this.#program;
    return { inputs, commands: resolved, commandIndexes: this.#commandIndexes };
  }

  #argument(argument: number | string, value: unknown, expected: Expected): Argument {
    this.#place = { argument, expected: describeExpected(expected) };
    const resolved = this.#arguments.resolve(value, expected);
    this.#place = {};
    return resolved;
  }

  #list(name: string, values: readonly unknown[], expected: Expected): Argument[] {
    return values.map((value, index) => this.#argument(`${name}[${index}]`, value, expected));
  }

  #command(command: PlainCommand): Command {
    if ('moveCall' in command) {
      const { target, typeArguments = [], arguments: values = [] } = command.moveCall;
      const callee = this.#callee(target, typeArguments);
      const parameters = this.#parameters(callee, values.length);
      const args = parameters.map((parameter, index) => this.#argument(index, values[index], parameter));
      return { kind: 'MoveCall', ...callee, arguments: args };
    }
    if ('splitCoins' in command) {
      const coin = this.#argument('coin', command.splitCoins.coin, 'a coin');
      const amounts = this.#list('amounts', command.splitCoins.amounts, byValue(PRIMITIVE_TYPES.u64));
      return { kind: 'SplitCoins', coin, amounts };
    }
    if ('mergeCoins' in command) {
      const destination = this.#argument('destination', command.mergeCoins.destination, 'a coin');
      const sources = this.#list('sources', command.mergeCoins.sources, 'a coin');
      return { kind: 'MergeCoins', destination, sources };
    }
    if ('transferObjects' in command) {
      const given = command.transferObjects;
      const address = this.#argument('address', given.address, byValue(PRIMITIVE_TYPES.address));
      return { kind: 'TransferObjects', objects: this.#list('objects', given.objects, 'an object'), address };
    }
    if ('makeMoveVec' in command) {
      const given = command.makeMoveVec;
      const type = typeof given.type === 'string' ? parseTypeTag(given.type) : undefined;
      const expected = type ? byValue(this.#loader.resolveType(type)) : 'an object';
      return { kind: 'MakeMoveVec', type, elements: this.#list('elements', given.elements, expected) };
    }
    if ('publish' in command) return { kind: 'Publish', ...packageOf(command.publish) };
    const { upgrade } = command;
    const ticketType = this.#loader.resolveType(frameworkType('package', 'UpgradeTicket'));
    return {
      kind: 'Upgrade',
      ...packageOf(upgrade),
      package: addressFrom(upgrade.package, "a package's ID"),
      ticket: this.#argument('ticket', upgrade.ticket, byValue(ticketType)),
    };
  }

  #callee(target: string, typeArguments: readonly string[]): Callee {
    if (!/^\w+::\w+::\w+$/.test(target))
      refuse(target, 'of the form package::module::function; types go in typeArguments');
    const { address, module, name } = parseStructTag(target);
    const { modules } = this.#loader.getPackage(address).object;
    const functions = findModule(this.#program.node.ledger, address, module)?.functionsByName;
    if (!functions) missing('the package has no module', module, modules.keys());
    if (!functions.has(name)) missing('the module has no function', name, functions.keys());
    return { package: address, module, function: name, typeArguments: typeArguments.map(parseTypeTag) };
  }

  #parameters(callee: Callee, count: number): SignatureType[] {
    const typeArguments = callee.typeArguments.map((type) => this.#loader.resolveType(type));
    const parameters = this.#loader
      .getFunction(callee.package, callee.module, callee.function, typeArguments)
      .parameters.filter(({ type }) => !isStruct(type.tag, SUI_FRAMEWORK, 'tx_context', 'TxContext'));
    if (parameters.length === count) return parameters;
    throw new ResolutionError(
      `it takes (${parameters.map(describeExpected).join(', ')}), and was given ${count} argument${count === 1 ? '' : 's'}`,
    );
  }
}

/** Reads each argument by the signature of its function. A wrong one is named by command, position and type. */
export function resolvePlainProgram(node: ChainNode, commands: readonly PlainCommand[]): PlainProgram {
  return new PlainResolver(node).resolve(commands);
}
