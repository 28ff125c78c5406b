import { existsSync } from 'node:fs';
import { isPureType, pureParameterType } from '../../../../src/queries/abi.js';
import { type Address, SUI_FRAMEWORK } from '../../../../src/types/address.js';
import type { SuiObject } from '../../../../src/types/object.js';
import { isExplained } from '../../../../src/types/start-error.js';
import type { TransactionKind } from '../../../../src/types/transaction.js';
import { canonicalType } from '../../../../src/types/type-tag.js';
import { dereferenced, isDatatypeToken, readModule, type SignatureToken } from '../../../../src/vm/index.js';
import { withoutOptions } from '../../../json-rpc/render/program.js';
import type { PlainCommand, PlainReference } from '../../../resolver/plain-types.js';
import { upgradeCommands } from '../../../resolver/upgrade.js';
import { SuiError } from '../../errors.js';
import { note } from '../../output.js';
import { kindOfCommands } from '../building.js';
import { CallRefused, MethodRefused } from '../connection.js';
import type { Session } from '../session.js';
import { PtbError, type Span, spanning, suggestion } from './diagnostics.js';
import { type Place, Scope } from './scope.js';
import type { Member, Step, Value } from './syntax.js';

/** Turns steps into the plain commands of the node's resolver, which looks up their objects. */
class Translator {
  readonly commands: PlainCommand[] = [];
  /** Where each command came from. */
  readonly spans: Span[] = [];
  readonly #scope: Scope;
  readonly #packages = new Map<Address, SuiObject>();
  /** The command whose result `--assign NAME` would take. */
  #unassigned: number | undefined;

  constructor(private readonly session: Session) {
    this.#scope = new Scope(session.wallet.keystore.keys.map(({ alias, key }) => [alias, key.address]));
  }

  async add(step: Step & Span): Promise<void> {
    if (step.kind === 'assign') return this.#assign(step);
    for (const command of await this.#commandsOf(step)) {
      this.#unassigned = this.commands.push(command) - 1;
      this.spans.push(step);
    }
  }

  #assign({ name, value }: Step & { kind: 'assign' }): void {
    if (value) {
      this.#scope.bindValue(name.text, value);
      return;
    }
    if (this.#unassigned === undefined)
      throw new PtbError(
        name,
        'Cannot assign a value to this variable.',
        'No command before it has a result to take.',
      );
    this.#scope.bindResult(name.text, this.#unassigned);
    this.#unassigned = undefined;
  }

  async #commandsOf(step: Exclude<Step, { kind: 'assign' }>): Promise<PlainCommand[]> {
    const one = (value: Value, place: Place = 'an object'): PlainReference =>
      this.#scope.argument(value, place);
    const all = (values: readonly Value[], place?: Place): PlainReference[] =>
      values.map((each) => one(each, place));
    switch (step.kind) {
      case 'transfer-objects':
        return [
          {
            transferObjects: {
              address: one(step.recipient, { kind: 'address' }),
              objects: all(step.objects),
            },
          },
        ];
      case 'split-coins':
        return [{ splitCoins: { coin: one(step.coin), amounts: all(step.items, { kind: 'u64' }) } }];
      case 'merge-coins':
        return [{ mergeCoins: { destination: one(step.coin), sources: all(step.items) } }];
      case 'make-move-vec': {
        const type = this.#scope.type(step.type);
        const elements = all(step.items, isPureType(type) ? type : 'an object');
        return [{ makeMoveVec: { type: canonicalType(type), elements } }];
      }
      case 'move-call':
        return [await this.#call(step.target, step.items)];
      default:
        return this.#package(step).catch((error: unknown) => {
          throw error instanceof SuiError || isExplained(error)
            ? new PtbError(step.path, (error as Error).message)
            : error;
        });
    }
  }

  async #parameters(id: Address, { address, module, name }: Member): Promise<SignatureToken[]> {
    const object =
      this.#packages.get(id) ??
      (await this.session.object(id).catch((error: unknown) => {
        throw error instanceof CallRefused ? new PtbError(address, error.reason) : error;
      }));
    this.#packages.set(id, object);
    if (object.kind !== 'package')
      throw new PtbError(address, `BCS field in object '${id}' is missing or not a package.`);
    const bytes = object.modules.get(module.text);
    if (!bytes)
      throw new PtbError(
        module,
        `Module not found in package: ${module.text}.`,
        suggestion(module.text, object.modules.keys()),
      );
    const functions = readModule(bytes).functionsByName;
    const parameters = functions.get(name.text)?.handle.parameters;
    if (!parameters) {
      const message = `Could not resolve function '${name.text}' in module '${module.text}'`;
      throw new PtbError(name, message, suggestion(name.text, functions.keys()));
    }
    return parameters.filter(
      (token) => !isDatatypeToken(dereferenced(token), SUI_FRAMEWORK, 'tx_context', 'TxContext'),
    );
  }

  async #call(target: Member, values: readonly Value[]): Promise<PlainCommand> {
    const id = this.#scope.address(target.address);
    const types = target.typeArguments.map((type) => this.#scope.type(type));
    const parameters = await this.#parameters(id, target);
    if (parameters.length !== values.length) {
      throw new PtbError(
        spanning(values[0] ?? target.address, values.at(-1) ?? target.name),
        `Expected ${parameters.length} argument${parameters.length === 1 ? '' : 's'}, but got ${values.length}`,
      );
    }
    const args = parameters.map((token, index) => {
      const object = token.kind === 'reference' && !token.mutable ? 'a borrowed object' : 'an object';
      const type = pureParameterType(dereferenced(token), types);
      // To a call, an option is the vector that it is made of.
      return this.#scope.argument(values[index] as Value, type ? withoutOptions(type) : object);
    });
    const path = `${id}::${target.module.text}::${target.name.text}`;
    return { moveCall: { target: path, typeArguments: types.map(canonicalType), arguments: args } };
  }

  /** As in Sui's CLI, nothing is recorded in the package. */
  async #package(step: Step & { kind: 'publish' | 'upgrade' }): Promise<PlainCommand[]> {
    const { session } = this;
    if (!existsSync(step.path.text)) throw new SuiError(`Package path '${step.path.text}' does not exist`);
    const { compile, compileNew, currentVersion, openLasting, fetchPolicy } = await import(
      '../publishing.js'
    );
    const subject = await openLasting(session, step.path.text);
    const options = { lint: 'default', onWarning: note } as const;
    if (step.kind === 'publish') {
      const { modules, dependencies } = await compileNew(subject, options);
      return [{ publish: { modules, dependencies } }];
    }
    const cap = this.#scope.addressIn(step.cap);
    if (!cap) throw new PtbError(step.cap, 'Expected upgrade capability object ID');
    const built = await compile(subject.project, options);
    const packageId = (await currentVersion(session, subject.project)).id;
    return upgradeCommands(
      { cap, policy: await fetchPolicy(session, cap), packageId, built },
      this.commands.length,
    );
  }
}

/** The program, or else each step's mistake. */
export async function translate(
  session: Session,
  sender: Address,
  steps: readonly (Step & Span)[],
): Promise<TransactionKind | PtbError[]> {
  const translator = new Translator(session);
  const errors: PtbError[] = [];
  for (const step of steps) {
    await translator.add(step).catch((error: unknown) => {
      if (!(error instanceof PtbError)) throw error;
      errors.push(error);
    });
  }
  if (errors.length > 0) return errors;
  return kindOfCommands(session, sender, translator.commands).catch((error: unknown) => {
    const command =
      error instanceof MethodRefused && (error.data as { command?: number } | undefined)?.command;
    const span = typeof command === 'number' && translator.spans[command];
    if (!span) throw error;
    return [new PtbError(span, (error as Error).message)];
  });
}
