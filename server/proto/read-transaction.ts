import { BcsError } from '../../src/types/bcs-reader.js';
import type { ObjectRef } from '../../src/types/object.js';
import type {
  Argument,
  Command,
  Expiration,
  Input,
  SharedMutability,
  Transaction,
  TransactionKind,
  WithdrawalSource,
} from '../../src/types/transaction.js';
import { decodeTransaction, sealTransaction } from '../../src/types/transaction-bcs.js';
import { isIdentifier } from '../../src/types/type-tag.js';
import { readAddress, readDigest, readType, readWithin, required } from './fields.js';
import { Proto, type ProtoTimestamp } from './messages.js';
import { invalidField, missingField } from './status.js';
import { MUTABILITIES } from './transaction.js';

const MAX_INDEX = 0xffff;

function readIndex(field: string, index: number | undefined): number {
  const value = required(field, index);
  if (value > MAX_INDEX) throw invalidField(field, `${value} is above ${MAX_INDEX}`);
  return value;
}

function readIdentifier(field: string, text: string | undefined): string {
  const name = required(field, text);
  if (!isIdentifier(name)) throw invalidField(field, `${JSON.stringify(name)} is not an identifier`);
  return name;
}

function readArgument(argument: Proto.Argument): Argument {
  const Kind = Proto.Argument_ArgumentKind;
  if (argument.kind === Kind.GAS) return { kind: 'GasCoin' };
  if (argument.kind === Kind.INPUT) return { kind: 'Input', index: readIndex('input', argument.input) };
  if (argument.kind !== Kind.RESULT) throw invalidField('kind', 'unknown ArgumentKind');
  const command = readIndex('result', argument.result);
  return argument.subresult === undefined
    ? { kind: 'Result', command }
    : { kind: 'NestedResult', command, result: readIndex('subresult', argument.subresult) };
}

function readCode({ modules, dependencies }: Proto.Publish): {
  modules: Uint8Array[];
  dependencies: string[];
} {
  return {
    // A copy, so that the ledger does not keep the whole request alive.
    modules: modules.map((module) => Buffer.from(module)),
    dependencies: dependencies.map((id) => readAddress('dependencies', id)),
  };
}

export function readCommand({ command }: Proto.Command): Command {
  switch (command.oneofKind) {
    case 'moveCall': {
      const call = command.moveCall;
      return {
        kind: 'MoveCall',
        package: readAddress('package', call.package),
        module: readIdentifier('module', call.module),
        function: readIdentifier('function', call.function),
        typeArguments: call.typeArguments.map((type) => readType('type_arguments', type)),
        arguments: call.arguments.map(readArgument),
      };
    }
    case 'transferObjects': {
      const { objects, address } = command.transferObjects;
      return {
        kind: 'TransferObjects',
        objects: objects.map(readArgument),
        address: readArgument(required('address', address)),
      };
    }
    case 'splitCoins': {
      const { coin, amounts } = command.splitCoins;
      return {
        kind: 'SplitCoins',
        coin: readArgument(required('coin', coin)),
        amounts: amounts.map(readArgument),
      };
    }
    case 'mergeCoins': {
      const { coin, coinsToMerge } = command.mergeCoins;
      return {
        kind: 'MergeCoins',
        destination: readArgument(required('coin', coin)),
        sources: coinsToMerge.map(readArgument),
      };
    }
    case 'publish':
      return { kind: 'Publish', ...readCode(command.publish) };
    case 'makeMoveVector': {
      const { elementType, elements } = command.makeMoveVector;
      const type = elementType === undefined ? undefined : readType('element_type', elementType);
      return { kind: 'MakeMoveVec', type, elements: elements.map(readArgument) };
    }
    case 'upgrade':
      return {
        kind: 'Upgrade',
        ...readCode(command.upgrade),
        package: readAddress('package', command.upgrade.package),
        ticket: readArgument(required('ticket', command.upgrade.ticket)),
      };
    default:
      throw missingField('command');
  }
}

function readReference({ objectId, version, digest }: Proto.ObjectReference): ObjectRef {
  return {
    id: readAddress('object_id', objectId),
    version: required('version', version),
    digest: readDigest('digest', digest),
  };
}

function readWithdrawalSource({ source, funder, allowance }: Proto.FundsWithdrawal): WithdrawalSource {
  const Source = Proto.FundsWithdrawal_Source;
  if (source === Source.SENDER) return { kind: 'Sender' };
  if (source === Source.SPONSOR) return { kind: 'Sponsor' };
  if (source !== Source.SENDER_ALLOWANCE) throw invalidField('source', 'unknown source');
  return {
    kind: 'SenderAllowance',
    funder: readAddress('funder', funder),
    allowance: readAddress('allowance', allowance),
  };
}

export function readWithdrawal(withdrawal: Proto.FundsWithdrawal): Input {
  return {
    kind: 'FundsWithdrawal',
    amount: required('amount', withdrawal.amount),
    coinType: readType('coin_type', withdrawal.coinType),
    source: readWithdrawalSource(withdrawal),
  };
}

function readMutability({ mutability, mutable }: Proto.Input): SharedMutability {
  const names = Object.keys(MUTABILITIES) as SharedMutability[];
  const named = names.find((name) => MUTABILITIES[name] === mutability);
  return named ?? (required('mutable', mutable) ? 'Mutable' : 'Immutable');
}

function readInput(input: Proto.Input): Input {
  const Kind = Proto.Input_InputKind;
  switch (input.kind) {
    case Kind.PURE:
      return { kind: 'Pure', bytes: Buffer.from(required('pure', input.pure)) };
    case Kind.IMMUTABLE_OR_OWNED:
      return { kind: 'ImmOrOwnedObject', ref: readReference(input) };
    case Kind.RECEIVING:
      return { kind: 'Receiving', ref: readReference(input) };
    case Kind.SHARED:
      return {
        kind: 'SharedObject',
        id: readAddress('object_id', input.objectId),
        initialSharedVersion: required('version', input.version),
        mutability: readMutability(input),
      };
    case Kind.FUNDS_WITHDRAWAL:
      return readWithdrawal(required('funds_withdrawal', input.fundsWithdrawal));
    default:
      throw invalidField('kind', 'unknown InputKind');
  }
}

function readKind({ kind, data }: Proto.TransactionKind): TransactionKind {
  if (!kind) throw invalidField('kind', 'unknown TransactionKind');
  if (kind !== Proto.TransactionKind_Kind.PROGRAMMABLE_TRANSACTION)
    throw invalidField('kind', 'only a programmable transaction can be sent');
  const program = data.oneofKind === 'programmableTransaction' ? data.programmableTransaction : undefined;
  return {
    kind: 'ProgrammableTransaction',
    inputs: program?.inputs.map(readInput) ?? [],
    commands: program?.commands.map(readCommand) ?? [],
  };
}

function readTime(time: ProtoTimestamp | undefined): bigint | undefined {
  return time && BigInt.asUintN(64, time.seconds * 1000n + BigInt(Math.trunc(time.nanos / 1_000_000)));
}

export function readExpiration(expiration: Proto.TransactionExpiration): Expiration {
  const Kind = Proto.TransactionExpiration_TransactionExpirationKind;
  const { kind, epoch, allowedProposers } = expiration;
  if (kind === Kind.NONE) return { kind: 'None' };
  if (kind === Kind.EPOCH) return { kind: 'Epoch', epoch: epoch ?? 0n };
  if (kind !== Kind.VALID_DURING && kind !== Kind.VALIDITY)
    throw invalidField('kind', 'unknown TransactionExpirationKind');
  const window = {
    minEpoch: expiration.minEpoch,
    maxEpoch: epoch,
    minTimestamp: readTime(expiration.minTimestamp),
    maxTimestamp: readTime(expiration.maxTimestamp),
    chain: readDigest('chain', expiration.chain),
    nonce: required('nonce', expiration.nonce),
  };
  if (kind === Kind.VALID_DURING) return { kind: 'ValidDuring', ...window };
  return {
    kind: 'Validity',
    ...window,
    allowedProposers: allowedProposers && { ...allowedProposers, epoch: allowedProposers.epoch ?? 0n },
  };
}

function readBcs({ value = new Uint8Array() }: Proto.Bcs): Transaction {
  try {
    return decodeTransaction(Buffer.from(value));
  } catch (error) {
    throw error instanceof BcsError ? invalidField('bcs', error.message) : error;
  }
}

function readFields({ version, kind, sender, gasPayment, expiration }: Proto.Transaction): Transaction {
  if (version !== 1) {
    const given = version === undefined ? 'None' : `Some(${version})`;
    throw invalidField('version', `unknown Transaction version ${given}`);
  }
  const gas = required('gas_payment', gasPayment);
  return sealTransaction({
    kind: readKind(required('kind', kind)),
    sender: readAddress('sender', sender),
    gas: {
      payment: gas.objects.map(readReference),
      owner: readAddress('owner', gas.owner),
      price: required('price', gas.price),
      budget: required('budget', gas.budget),
    },
    expiration: readExpiration(required('expiration', expiration)),
  });
}

/** A transaction with nothing left to resolve, from its BCS or else from its fields. It has no signatures. */
export function readTransaction(message: Proto.Transaction): Transaction {
  return readWithin('transaction', 'transaction', () =>
    message.bcs ? readBcs(message.bcs) : readFields(message),
  );
}
