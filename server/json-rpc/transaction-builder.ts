import { pureParameterType } from '../../src/queries/abi.js';
import { layoutOf } from '../../src/queries/move-values.js';
import { ownedObjectsById } from '../../src/queries/objects.js';
import { type Address, type ObjectId, parseAddress } from '../../src/types/address.js';
import { GAS_COIN_TYPE } from '../../src/types/framework-types.js';
import { coinValue, type ObjectRef, refOf } from '../../src/types/object.js';
import { TRANSACTION_LIMITS } from '../../src/types/protocol.js';
import {
  type Argument,
  inputObjectId,
  type MoveCall,
  type TransactionData,
} from '../../src/types/transaction.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { dereferenced, formatToken, type SignatureToken } from '../../src/vm/index.js';
import { useOf } from '../resolver/inputs.js';
import { ProgramResolver } from '../resolver/program-resolver.js';
import { type Callee, parametersOf } from '../resolver/signatures.js';
import { callFailed } from './errors.js';
import { ArgumentError, encodeJsonArgument } from './json-arguments.js';

/** What Sui's `unsafe_` methods add to the resolver: their layout of commands, their JSON and their gas. */
export class TransactionBuilder extends ProgramResolver {
  transferObject(id: ObjectId, recipient: Address): void {
    const address = this.address(recipient);
    this.command({ kind: 'TransferObjects', objects: [this.objectAt(id)], address });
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
      amounts: amounts.map((amount) => this.u64(amount)),
    });
    for (const recipient of new Set(recipients)) {
      const objects = recipients.flatMap((each, result): Argument[] =>
        each === recipient ? [{ kind: 'NestedResult', command, result }] : [],
      );
      this.command({ kind: 'TransferObjects', objects, address: this.address(recipient) });
    }
  }

  /** A call whose arguments are JSON, read by the function's signature. */
  moveCall(call: Callee, values: readonly unknown[]): void {
    const parameters = parametersOf(this.node, call, values.length);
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
    const pureType = pureParameterType(dereferenced(token), typeArguments);
    if (pureType)
      return this.input({
        kind: 'Pure',
        bytes: encodeJsonArgument(value, layoutOf(this.node.ledger, pureType)),
      });
    if (token.kind === 'vector') {
      if (!Array.isArray(value)) throw new ArgumentError('Expected an array of object IDs');
      const elements = value.map((each) => this.objectAt(objectIdFrom(each), 'immutable'));
      return this.command({ kind: 'MakeMoveVec', type: undefined, elements });
    }
    return this.objectAt(objectIdFrom(value), useOf(token));
  }

  /** Gas is the named coin, or else the sender's first by ID that covers the budget and is not an input. */
  finish(sender: Address, budget: bigint, gasCoin: ObjectId | undefined): TransactionData {
    const price = this.node.epoch.referenceGasPrice;
    if (budget < price) {
      throw callFailed(
        `Gas budget ${budget} is less than the reference gas price ${price}. The gas budget must be at least the current reference gas price of ${price}.`,
      );
    }
    if (gasCoin) return this.finishWith(sender, budget, [refOf(this.read(gasCoin))]);
    const inputIds = new Set(this.inputs.map(inputObjectId));
    for (const coin of ownedObjectsById(this.node.ledger, sender, undefined, [
      canonicalType(GAS_COIN_TYPE),
    ])) {
      if (!inputIds.has(coin.id) && coinValue(coin) >= budget)
        return this.finishWith(sender, budget, [refOf(coin)]);
    }
    throw callFailed(
      `Cannot find gas coin for signer address ${sender} with amount sufficient for the required gas budget ${budget}.`,
    );
  }

  finishWith(sender: Address, budget: bigint, payment: readonly ObjectRef[]): TransactionData {
    return {
      kind: { kind: 'ProgrammableTransaction', inputs: this.inputs, commands: this.commands },
      sender,
      gas: { payment, owner: sender, price: this.node.epoch.referenceGasPrice, budget },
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
