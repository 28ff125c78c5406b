import { spendOnReply } from '../../src/queries/reply-budget.js';
import type {
  Argument,
  Command,
  Expiration,
  Input,
  Program,
  Transaction,
  TransactionKind,
  WithdrawalSource,
} from '../../src/types/transaction.js';
import {
  bcsProto,
  Proto,
  type ProtoTimestamp,
  referenceProto,
  spacedType,
  timestampProto,
} from './messages.js';
import { bareObjectProto } from './object.js';
import { ReadMask } from './read-mask.js';
import { changeEpochProto, epochStepProto, prologueProto } from './system-kinds.js';

export function argumentProto(argument: Argument): Proto.Argument {
  const Kind = Proto.Argument_ArgumentKind;
  switch (argument.kind) {
    case 'GasCoin':
      return { kind: Kind.GAS };
    case 'Input':
      return { kind: Kind.INPUT, input: argument.index };
    case 'Result':
      return { kind: Kind.RESULT, result: argument.command };
    case 'NestedResult':
      return { kind: Kind.RESULT, result: argument.command, subresult: argument.result };
  }
}

export const MUTABILITIES = {
  Immutable: Proto.Input_Mutability.IMMUTABLE,
  Mutable: Proto.Input_Mutability.MUTABLE,
  NonExclusiveWrite: Proto.Input_Mutability.NON_EXCLUSIVE_WRITE,
} as const;

function withdrawalSourceProto(source: WithdrawalSource): Proto.FundsWithdrawal {
  const Source = Proto.FundsWithdrawal_Source;
  if (source.kind !== 'SenderAllowance')
    return { source: source.kind === 'Sender' ? Source.SENDER : Source.SPONSOR };
  return { source: Source.SENDER_ALLOWANCE, funder: source.funder, allowance: source.allowance };
}

function inputProto(input: Input): Proto.Input {
  const Kind = Proto.Input_InputKind;
  switch (input.kind) {
    case 'Pure':
      return { kind: Kind.PURE, pure: input.bytes };
    case 'ImmOrOwnedObject':
      return { kind: Kind.IMMUTABLE_OR_OWNED, ...referenceProto(input.ref) };
    case 'Receiving':
      return { kind: Kind.RECEIVING, ...referenceProto(input.ref) };
    case 'SharedObject':
      return {
        kind: Kind.SHARED,
        objectId: input.id,
        version: input.initialSharedVersion,
        mutable: input.mutability === 'Mutable',
        mutability: MUTABILITIES[input.mutability],
      };
    case 'FundsWithdrawal': {
      const { amount, coinType, source } = input;
      return {
        kind: Kind.FUNDS_WITHDRAWAL,
        fundsWithdrawal: { amount, coinType: spacedType(coinType), ...withdrawalSourceProto(source) },
      };
    }
  }
}

function commandVariant(command: Command): Proto.Command['command'] {
  switch (command.kind) {
    case 'MoveCall':
      return {
        oneofKind: 'moveCall',
        moveCall: {
          package: command.package,
          module: command.module,
          function: command.function,
          typeArguments: command.typeArguments.map(spacedType),
          arguments: command.arguments.map(argumentProto),
        },
      };
    case 'TransferObjects':
      return {
        oneofKind: 'transferObjects',
        transferObjects: {
          objects: command.objects.map(argumentProto),
          address: argumentProto(command.address),
        },
      };
    case 'SplitCoins':
      return {
        oneofKind: 'splitCoins',
        splitCoins: { coin: argumentProto(command.coin), amounts: command.amounts.map(argumentProto) },
      };
    case 'MergeCoins':
      return {
        oneofKind: 'mergeCoins',
        mergeCoins: {
          coin: argumentProto(command.destination),
          coinsToMerge: command.sources.map(argumentProto),
        },
      };
    case 'Publish':
      return {
        oneofKind: 'publish',
        publish: { modules: [...command.modules], dependencies: [...command.dependencies] },
      };
    case 'MakeMoveVec':
      return {
        oneofKind: 'makeMoveVector',
        makeMoveVector: {
          elementType: command.type && spacedType(command.type),
          elements: command.elements.map(argumentProto),
        },
      };
    case 'Upgrade':
      return {
        oneofKind: 'upgrade',
        upgrade: {
          modules: [...command.modules],
          dependencies: [...command.dependencies],
          package: command.package,
          ticket: argumentProto(command.ticket),
        },
      };
  }
}

function programVariant({ inputs, commands }: Program): Proto.TransactionKind['data'] {
  return {
    oneofKind: 'programmableTransaction',
    programmableTransaction: {
      inputs: inputs.map(inputProto),
      commands: commands.map((command) => ({ command: commandVariant(command) })),
    },
  };
}

function kindProto(kind: TransactionKind): Proto.TransactionKind {
  const Kind = Proto.TransactionKind_Kind;
  switch (kind.kind) {
    case 'ProgrammableTransaction':
      return { kind: Kind.PROGRAMMABLE_TRANSACTION, data: programVariant(kind) };
    case 'ProgrammableSystemTransaction':
      return { kind: Kind.PROGRAMMABLE_SYSTEM_TRANSACTION, data: programVariant(kind) };
    case 'Genesis': {
      const objects = kind.objects.map((object) => bareObjectProto(object));
      return { kind: Kind.GENESIS, data: { oneofKind: 'genesis', genesis: { objects } } };
    }
    case 'ChangeEpoch':
      return {
        kind: Kind.CHANGE_EPOCH,
        data: { oneofKind: 'changeEpoch', changeEpoch: changeEpochProto(kind) },
      };
    case 'EndOfEpochTransaction': {
      const transactions = kind.steps.map(epochStepProto);
      return { kind: Kind.END_OF_EPOCH, data: { oneofKind: 'endOfEpoch', endOfEpoch: { transactions } } };
    }
    case 'AuthenticatorStateUpdate': {
      const authenticatorStateUpdate = {
        epoch: kind.epoch,
        round: kind.round,
        newActiveJwks: kind.newActiveJwks.map(({ iss, kid, epoch, ...jwk }) => ({
          id: { iss, kid },
          jwk,
          epoch,
        })),
        authenticatorObjectInitialSharedVersion: kind.authenticatorInitialSharedVersion,
      };
      return {
        kind: Kind.AUTHENTICATOR_STATE_UPDATE,
        data: { oneofKind: 'authenticatorStateUpdate', authenticatorStateUpdate },
      };
    }
    case 'RandomnessStateUpdate': {
      const randomnessStateUpdate = {
        epoch: kind.epoch,
        randomnessRound: kind.round,
        randomBytes: kind.randomBytes,
        randomnessObjectInitialSharedVersion: kind.randomInitialSharedVersion,
      };
      return {
        kind: Kind.RANDOMNESS_STATE_UPDATE,
        data: { oneofKind: 'randomnessStateUpdate', randomnessStateUpdate },
      };
    }
    default:
      return prologueProto(kind);
  }
}

function expirationProto(expiration: Expiration): Proto.TransactionExpiration {
  const Kind = Proto.TransactionExpiration_TransactionExpirationKind;
  if (expiration.kind === 'None') return { kind: Kind.NONE };
  if (expiration.kind === 'Epoch') return { kind: Kind.EPOCH, epoch: expiration.epoch };
  const timeOf = (milliseconds: bigint | undefined): ProtoTimestamp | undefined =>
    milliseconds === undefined ? undefined : timestampProto(milliseconds);
  const allowed = expiration.kind === 'Validity' ? expiration.allowedProposers : undefined;
  return {
    kind: expiration.kind === 'Validity' ? Kind.VALIDITY : Kind.VALID_DURING,
    minEpoch: expiration.minEpoch,
    epoch: expiration.maxEpoch,
    minTimestamp: timeOf(expiration.minTimestamp),
    maxTimestamp: timeOf(expiration.maxTimestamp),
    chain: expiration.chain,
    nonce: expiration.nonce,
    allowedProposers: allowed && { epoch: allowed.epoch, proposers: [...allowed.proposers] },
  };
}

export function transactionProto(
  { data, bytes, digest }: Transaction,
  mask = ReadMask.ALL,
): Proto.Transaction {
  const { payment, owner, price, budget } = data.gas;
  return mask.fill<Proto.Transaction>(
    {},
    {
      bcs: () => bcsProto('TransactionData', bytes),
      digest: () => digest,
      version: () => 1,
      kind() {
        spendOnReply(bytes.length);
        return kindProto(data.kind);
      },
      sender: () => data.sender,
      gasPayment: () => ({ objects: payment.map(referenceProto), owner, price, budget }),
      expiration: () => expirationProto(data.expiration),
    },
  );
}
