import type { ChainNode } from '../../src/node/node.js';
import { findFunction, pureParameterType } from '../../src/queries/abi.js';
import { layoutOf } from '../../src/queries/move-values.js';
import { ownedObjectsById, tombstoneRef } from '../../src/queries/objects.js';
import { type Address, type ObjectId, parseAddress, SUI_FRAMEWORK } from '../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import { toHex } from '../../src/types/bytes.js';
import { GAS_COIN_TYPE } from '../../src/types/framework-types.js';
import { coinValue, type ObjectRef, refOf, type SuiObject } from '../../src/types/object.js';
import { TRANSACTION_LIMITS } from '../../src/types/protocol.js';
import type { Argument, Command, Input, MoveCall, TransactionData } from '../../src/types/transaction.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { dereferenced, formatToken, isDatatypeToken, type SignatureToken } from '../../src/vm/index.js';
import { callFailed } from './errors.js';
import { ArgumentError, encodeJsonArgument } from './json-arguments.js';

/** Lays out inputs and commands as Sui's builder does, so the same call gives the same bytes. */
export class TransactionBuilder {
  readonly #node: ChainNode;
  /** Equal bytes, and one object, make one input. */
  readonly #inputs = new Map<string, { readonly index: number; input: Input }>();
  readonly #commands: Command[] = [];

  constructor(node: ChainNode) {
    this.#node = node;
  }

  read(id: ObjectId): SuiObject {
    const object = this.#node.ledger.getObject(id);
    if (object) return object;
    const tombstone = this.#node.ledger.getTombstone(id);
    if (!tombstone) throw callFailed(`Object ${id} does not exist`);
    const { version, digest } = tombstoneRef(tombstone);
    throw callFailed(
      `Object has been deleted object_id: ${id} at version: SequenceNumber(${version}) in digest o#${digest}`,
    );
  }

  #input(key: string, input: Input): Argument {
    const known = this.#inputs.get(key);
    const index = known?.index ?? this.#inputs.size;
    if (index >= TRANSACTION_LIMITS.maxSize / 4) throw callFailed('The transaction has too many inputs');
    if (known && known.input.kind !== input.kind)
      throw callFailed(`Mismatched Object argument kind for object ${key}.`);
    if (known?.input.kind !== 'SharedObject' || known.input.mutability !== 'Mutable')
      this.#inputs.set(key, { index, input });
    return { kind: 'Input', index };
  }

  #pureBytes(bytes: Uint8Array): Argument {
    return this.#input(toHex(bytes), { kind: 'Pure', bytes });
  }

  pure(write: (writer: BcsWriter) => void): Argument {
    return this.#pureBytes(encodeBcs(write));
  }

  address(address: Address): Argument {
    return this.pure((writer) => writer.address(address));
  }

  object(id: ObjectId, use: 'mutable' | 'immutable' | 'receiving' = 'mutable'): Argument {
    const object = this.read(id);
    const { owner } = object;
    if (use === 'receiving') return this.#input(id, { kind: 'Receiving', ref: refOf(object) });
    if (owner.kind !== 'shared' && owner.kind !== 'consensusAddress') {
      return this.#input(id, { kind: 'ImmOrOwnedObject', ref: refOf(object) });
    }
    const initialSharedVersion = owner.kind === 'shared' ? owner.initialSharedVersion : owner.startVersion;
    const mutability = use === 'mutable' ? 'Mutable' : 'Immutable';
    return this.#input(id, { kind: 'SharedObject', id, initialSharedVersion, mutability });
  }

  command(command: Command): Argument & { kind: 'Result' } {
    if (this.#commands.length >= TRANSACTION_LIMITS.maxCommands) {
      throw callFailed(`A transaction may have at most ${TRANSACTION_LIMITS.maxCommands} commands`);
    }
    return { kind: 'Result', command: this.#commands.push(command) - 1 };
  }

  transferObject(id: ObjectId, recipient: Address): void {
    const address = this.address(recipient);
    this.command({ kind: 'TransferObjects', objects: [this.object(id)], address });
  }

  /** One split, then one transfer for each different recipient. */
  pay(coin: Argument, recipients: readonly Address[], amounts: readonly bigint[]): void {
    if (recipients.length !== amounts.length) {
      throw callFailed(
        `Recipients and amounts mismatch. Got ${recipients.length} recipients but ${amounts.length} amounts`,
      );
    }
    if (amounts.length === 0) return;
    if (amounts.length > TRANSACTION_LIMITS.maxArguments) {
      throw callFailed(`A transaction may pay at most ${TRANSACTION_LIMITS.maxArguments} amounts`);
    }
    const { command } = this.command({
      kind: 'SplitCoins',
      coin,
      amounts: amounts.map((amount) => this.pure((writer) => writer.u64(amount))),
    });
    for (const recipient of new Set(recipients)) {
      const objects = recipients.flatMap((each, result): Argument[] =>
        each === recipient ? [{ kind: 'NestedResult', command, result }] : [],
      );
      this.command({ kind: 'TransferObjects', objects, address: this.address(recipient) });
    }
  }

  /** A call whose arguments are JSON, read by the function's signature. */
  moveCall(call: Omit<MoveCall, 'kind' | 'arguments'>, values: readonly unknown[]): void {
    if (this.read(call.package).kind !== 'package') {
      throw callFailed(`Bcs field in object [${call.package}] is missing or not a package.`);
    }
    const definition = findFunction(this.#node.ledger, call);
    if (!definition) throw callFailed(`Could not resolve function ${call.function} in module ${call.module}`);
    const parameters = definition.handle.parameters.filter(
      (token) => !isDatatypeToken(dereferenced(token), SUI_FRAMEWORK, 'tx_context', 'TxContext'),
    );
    if (values.length !== parameters.length)
      throw callFailed(`Expected ${parameters.length} args, found ${values.length}`);
    const args = parameters.map((token, index) => {
      try {
        return this.#argument(token, values[index], call.typeArguments);
      } catch (error) {
        if (!(error instanceof ArgumentError)) throw error;
        throw callFailed(
          `Could not serialize argument of type ${formatToken(token)} at ${index}. Got error: ${error.message}`,
        );
      }
    });
    this.command({ kind: 'MoveCall', ...call, arguments: args });
  }

  #argument(token: SignatureToken, value: unknown, typeArguments: MoveCall['typeArguments']): Argument {
    const pureType = pureParameterType(token, typeArguments);
    if (pureType) return this.#pureBytes(encodeJsonArgument(value, layoutOf(this.#node.ledger, pureType)));
    if (token.kind === 'vector') {
      if (!Array.isArray(value)) throw new ArgumentError('Expected an array of object IDs');
      const elements = value.map((each) => this.object(objectIdFrom(each), 'immutable'));
      return this.command({ kind: 'MakeMoveVec', type: undefined, elements });
    }
    if (isDatatypeToken(dereferenced(token), SUI_FRAMEWORK, 'transfer', 'Receiving')) {
      return this.object(objectIdFrom(value), 'receiving');
    }
    return this.object(
      objectIdFrom(value),
      token.kind === 'reference' && !token.mutable ? 'immutable' : 'mutable',
    );
  }

  /** Gas is the named coin, or else the sender's first by ID that covers the budget and is not an input. */
  finish(sender: Address, budget: bigint, gasCoin: ObjectId | undefined): TransactionData {
    const price = this.#node.epoch.referenceGasPrice;
    if (budget < price) {
      throw callFailed(
        `Gas budget ${budget} is less than the reference gas price ${price}. The gas budget must be at least the current reference gas price of ${price}.`,
      );
    }
    if (gasCoin) return this.finishWith(sender, budget, [refOf(this.read(gasCoin))]);
    for (const coin of ownedObjectsById(this.#node.ledger, sender, undefined, [
      canonicalType(GAS_COIN_TYPE),
    ])) {
      if (!this.#inputs.has(coin.id) && coinValue(coin) >= budget)
        return this.finishWith(sender, budget, [refOf(coin)]);
    }
    throw callFailed(
      `Cannot find gas coin for signer address ${sender} with amount sufficient for the required gas budget ${budget}.`,
    );
  }

  finishWith(sender: Address, budget: bigint, payment: readonly ObjectRef[]): TransactionData {
    const inputs = Array.from(this.#inputs.values(), ({ input }) => input);
    return {
      kind: { kind: 'ProgrammableTransaction', inputs, commands: this.#commands },
      sender,
      gas: { payment, owner: sender, price: this.#node.epoch.referenceGasPrice, budget },
      expiration: { kind: 'None' },
    };
  }
}

function objectIdFrom(value: unknown): ObjectId {
  const text = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const id = text.startsWith('0x') ? parseAddress(text) : undefined;
  if (!id) throw new ArgumentError('Expected an object ID: a hex string that starts with 0x');
  return id;
}
