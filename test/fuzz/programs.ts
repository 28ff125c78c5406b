import { bcs } from '@mysten/sui/bcs';
import { toBase64 } from '@mysten/sui/utils';
import type { ChainNode } from '../../src/node/node.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import { Ability, PackageLoader, type RuntimeType, type SignatureType, VmError } from '../../src/vm/index.js';
import type { Dice } from './dice.js';
import { liveObjects, modulesOn, typeText, valueBytes } from './move-values.js';

const COMMON_TYPES = [
  'u8',
  'u64',
  'address',
  'vector<u8>',
  '0x1::string::String',
  '0x2::sui::SUI',
  '0x2::sui::SUI',
  '0x2::coin::Coin<0x2::sui::SUI>',
  '0x2::balance::Balance<0x2::sui::SUI>',
];

const refOf = ({ id, version, digest }) => ({ objectId: id, version: String(version), digest });

/**
 * A well-typed program over every function on the chain, in the SDK's BCS form. `unchecked` is for
 * dev-inspect: private functions, anyone's objects, and any value made from plain bytes.
 */
export class ProgramMaker {
  readonly inputs: any[] = [];
  readonly commands: any[] = [];
  readonly #results: { type: RuntimeType; argument: object }[] = [];
  readonly #inputOf = new Map<string, object>();
  readonly #loader: PackageLoader;
  readonly #objects;
  readonly #functions;
  readonly #gas;

  constructor(
    readonly dice: Dice,
    readonly chain: ChainNode,
    readonly sender: string,
    readonly unchecked: boolean,
  ) {
    this.#loader = new PackageLoader(chain.ledger);
    const objects = liveObjects(chain).filter((object) => object.kind === 'move');
    [this.#gas] = objects.filter(
      ({ type, owner }) =>
        type.name === 'Coin' && (owner as any).address === sender && canonicalType(type).endsWith('::SUI>'),
    );
    this.#objects = objects.filter((object) => object !== this.#gas);
    this.#functions = modulesOn(chain).flatMap(({ id, module }) =>
      module.functions
        .filter(({ visibility, isEntry }) => unchecked || isEntry || visibility === 'public')
        .map(({ handle, code }) => ({ id, handle, isNative: !code })),
    );
  }

  make() {
    const { dice } = this;
    // Natives are few, and they are where a value that breaks its invariants meets JavaScript.
    const targets =
      this.unchecked && dice.oneIn(2) ? this.#functions.filter(({ isNative }) => isNative) : this.#functions;
    const wanted = 1 + dice.below(3);
    for (let tries = 0; this.commands.length < wanted && tries < 30; tries++)
      this.#tryCall(dice.pick(targets), 0);
    const leftOver = this.#results.filter(({ type }) => type.has(Ability.Key | Ability.Store));
    if (leftOver.length > 0) {
      const address = this.#pure(bcs.Address.serialize(this.sender).toBytes());
      this.commands.push({ TransferObjects: { objects: leftOver.map(({ argument }) => argument), address } });
    }
    return { ProgrammableTransaction: { inputs: this.inputs, commands: this.commands } };
  }

  /** The whole transaction. */
  data() {
    const payment = this.#gas ? [refOf(this.#gas)] : [];
    const gasData = { payment, owner: this.sender, price: '1000', budget: '200000000' };
    return { V1: { kind: this.make(), sender: this.sender, gasData, expiration: { None: true } } };
  }

  #input(input: object) {
    return { Input: this.inputs.push(input) - 1 };
  }

  #pure(bytes: Uint8Array) {
    return this.#input({
      Pure: { bytes: toBase64(this.dice.oneIn(40) ? this.dice.damageBytes(bytes) : bytes) },
    });
  }

  #typeArgument(constraints: number) {
    for (let tries = 0; ; tries++) {
      const text = this.dice.oneIn(4) ? typeText(this.dice, this.chain, 1) : this.dice.pick(COMMON_TYPES);
      const type = this.#loader.resolveType(parseTypeTag(text));
      if (type.has(constraints) || tries > 8) return type;
    }
  }

  /** Adds nothing unless every argument can be had. */
  #tryCall({ id, handle }, depth: number, types?: readonly RuntimeType[]) {
    const marks = [this.inputs.length, this.commands.length];
    const [results, inputOf] = [[...this.#results], [...this.#inputOf]];
    try {
      const typeArguments = types ?? handle.typeParameters.map((each) => this.#typeArgument(each));
      const callee = this.#loader.getFunction(id, handle.module.name, handle.name, typeArguments);
      const args = callee.parameters
        .filter(({ type }) => type.datatype?.definition.handle.name !== 'TxContext')
        .map((parameter) => this.#argument(parameter, depth));
      if (!args.includes(undefined)) {
        const target = { package: id, module: handle.module.name, function: handle.name };
        const call = { ...target, typeArguments: typeArguments.map(String), arguments: args };
        const command = this.commands.push({ MoveCall: call }) - 1;
        for (const [index, { type }] of callee.returns.entries())
          this.#results.push({ type, argument: { NestedResult: [command, index] } });
        return;
      }
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
    }
    [this.inputs.length, this.commands.length] = marks;
    this.#results.splice(0, this.#results.length, ...results);
    this.#inputOf.clear();
    for (const [key, input] of inputOf) this.#inputOf.set(key, input);
  }

  #argument({ type, reference }: SignatureType, depth: number): object | undefined {
    const { dice } = this;
    const earlier = () => {
      const index = this.#results.findIndex((result) => result.type === type);
      return index < 0
        ? undefined
        : (reference ? this.#results[index] : this.#results.splice(index, 1)[0]).argument;
    };
    const forged = () =>
      this.#pure(valueBytes(dice, type.layout, [this.sender, ...this.#objects.map(({ id }) => id)]));
    if (
      /^(vector<)*(u\d+|bool|address|0x0*[12]::(string::String|ascii::String|object::ID))>*$/.test(
        String(type),
      )
    )
      return earlier() ?? forged();
    const found = earlier() ?? this.#object(type, reference !== 'immutable');
    if (found) return found;
    if (this.unchecked && (depth > 1 || dice.oneIn(2))) return forged();
    if (type.kind === 'vector') {
      const elements = dice.list(2, () => this.#argument({ type: type.element } as SignatureType, depth + 1));
      const MakeMoveVec = { type: String(type.element), elements: elements.filter(Boolean) };
      return { Result: this.commands.push({ MakeMoveVec }) - 1 };
    }
    const makers = this.#functions.filter(
      ({ handle }) =>
        handle.returns[0]?.kind === 'datatype' &&
        handle.returns[0].handle.name === type.datatype?.definition.handle.name,
    );
    if (makers.length > 0 && depth < 2) this.#tryCall(dice.pick(makers), depth + 1, type.typeArguments);
    return earlier() ?? (this.unchecked ? forged() : undefined);
  }

  #object(type: RuntimeType, mutable: boolean) {
    const { dice } = this;
    if (!type.has(Ability.Key)) return undefined;
    const name = String(type);
    if (/::Coin<0x0*2::sui::SUI>$/.test(name) && !dice.oneIn(3)) {
      const amount = this.#pure(
        bcs
          .u64()
          .serialize(dice.pick([0, 5, 2_000_000_000]))
          .toBytes(),
      );
      return {
        Result: this.commands.push({ SplitCoins: { coin: { GasCoin: true }, amounts: [amount] } }) - 1,
      };
    }
    const usable = this.#objects.filter(
      ({ type: own, owner }) =>
        canonicalType(own) === name &&
        (this.unchecked || !('address' in owner) || owner.address === this.sender),
    );
    if (usable.length === 0) return undefined;
    const object = dice.pick(usable);
    const { id, owner } = object;
    const input =
      owner.kind === 'shared'
        ? {
            SharedObject: { objectId: id, initialSharedVersion: String(owner.initialSharedVersion), mutable },
          }
        : { ImmOrOwnedObject: refOf(object) };
    if (!this.#inputOf.has(id)) this.#inputOf.set(id, this.#input({ Object: input }));
    return this.#inputOf.get(id);
  }
}

/** `undefined` when a mutation has left something that the SDK cannot encode. */
export function encoded(type: { serialize(value: any): { toBytes(): Uint8Array } }, value: unknown) {
  try {
    return type.serialize(value).toBytes();
  } catch {
    return undefined;
  }
}
