// The JSON that `Transaction.toJSON()` writes, in every release of `@mysten/sui`.

import type { Address } from '../../src/types/address.js';
import { parseAddress } from '../../src/types/address.js';
import type { Digest } from '../../src/types/digest.js';
import { isDigest } from '../../src/types/digest.js';
import type { ObjectRef } from '../../src/types/object.js';
import type { Argument, Command, Expiration, Input, ValidityWindow } from '../../src/types/transaction.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import { base64From, integerFrom, refuse } from './plain-values.js';
import { quoted, ResolutionError } from './resolution-error.js';

type U64 = string | number;
type SdkArgument =
  { GasCoin: true } | { Input: number } | { Result: number } | { NestedResult: [number, number] };

export interface SdkRef {
  objectId: string;
  version: U64;
  digest: string;
}

interface SdkPackage {
  modules: string[];
  dependencies: string[];
}

type SdkCommand =
  | {
      MoveCall: {
        package: string;
        module: string;
        function: string;
        typeArguments: string[];
        arguments: SdkArgument[];
      };
    }
  | { TransferObjects: { objects: SdkArgument[]; address: SdkArgument } }
  | { SplitCoins: { coin: SdkArgument; amounts: SdkArgument[] } }
  | { MergeCoins: { destination: SdkArgument; sources: SdkArgument[] } }
  | { MakeMoveVec: { type?: string | null; elements: SdkArgument[] } }
  | { Publish: SdkPackage }
  | { Upgrade: SdkPackage & { package: string; ticket: SdkArgument } }
  | { $Intent: { name: string } };

export interface UnresolvedObject {
  objectId: string;
  version?: U64 | null;
  digest?: string | null;
  initialSharedVersion?: U64 | null;
  mutable?: boolean | null;
}

type SdkObject =
  | { ImmOrOwnedObject: SdkRef }
  | { Receiving: SdkRef }
  | { SharedObject: { objectId: string; initialSharedVersion: U64; mutable: boolean } };

interface SdkWithdrawal {
  reservation: { MaxAmountU64: U64 };
  typeArg: { Balance: string };
  withdrawFrom: { Sponsor?: true; SenderAllowance?: { funder: string; allowance: string } };
}

export type ResolvedSdkInput =
  { Pure: { bytes: string } } | { Object: SdkObject } | { FundsWithdrawal: SdkWithdrawal };
export type SdkInput =
  ResolvedSdkInput | { UnresolvedPure: { value: unknown } } | { UnresolvedObject: UnresolvedObject };

type SdkWindow = Record<'minEpoch' | 'maxEpoch' | 'minTimestamp' | 'maxTimestamp', U64 | null> & {
  chain: string;
  nonce: number;
};

type SdkExpiration =
  | { None: true }
  | { Epoch: U64 }
  | { ValidDuring: SdkWindow }
  | { Validity: SdkWindow & { allowedProposers?: { epoch: U64; proposers: number[] } | null } };

export interface SdkJson {
  sender?: string | null;
  expiration?: SdkExpiration | null;
  gasData: { budget?: U64 | null; price?: U64 | null; owner?: string | null; payment?: SdkRef[] | null };
  inputs: SdkInput[];
  commands: SdkCommand[];
}

export function readAddress(text: string): Address {
  return parseAddress(text) ?? refuse(text, 'an address');
}

export function readOptionalU64(value: U64 | null | undefined): bigint | undefined {
  return value === null || value === undefined ? undefined : integerFrom(value, 'u64');
}

export function readDigest(text: string): Digest {
  return isDigest(text) ? text : refuse(text, 'a digest of 32 bytes');
}

export function readRef({ objectId, version, digest }: SdkRef): ObjectRef {
  return { id: readAddress(objectId), version: integerFrom(version, 'u64'), digest: readDigest(digest) };
}

function readArgument(argument: SdkArgument): Argument {
  const indexOf = (index: number): number => Number(integerFrom(index, 'u16'));
  if ('GasCoin' in argument) return { kind: 'GasCoin' };
  if ('Input' in argument) return { kind: 'Input', index: indexOf(argument.Input) };
  if ('Result' in argument) return { kind: 'Result', command: indexOf(argument.Result) };
  const [command, result] = argument.NestedResult;
  return { kind: 'NestedResult', command: indexOf(command), result: indexOf(result) };
}

function readPackage({ modules, dependencies }: SdkPackage): Omit<Command & { kind: 'Publish' }, 'kind'> {
  return { modules: modules.map(base64From), dependencies: dependencies.map(readAddress) };
}

export function readCommand(command: SdkCommand): Command {
  if ('MoveCall' in command) {
    const call = command.MoveCall;
    return {
      kind: 'MoveCall',
      package: readAddress(call.package),
      module: call.module,
      function: call.function,
      typeArguments: call.typeArguments.map(parseTypeTag),
      arguments: call.arguments.map(readArgument),
    };
  }
  if ('TransferObjects' in command) {
    const { objects, address } = command.TransferObjects;
    return { kind: 'TransferObjects', objects: objects.map(readArgument), address: readArgument(address) };
  }
  if ('SplitCoins' in command) {
    const { coin, amounts } = command.SplitCoins;
    return { kind: 'SplitCoins', coin: readArgument(coin), amounts: amounts.map(readArgument) };
  }
  if ('MergeCoins' in command) {
    const { destination, sources } = command.MergeCoins;
    return { kind: 'MergeCoins', destination: readArgument(destination), sources: sources.map(readArgument) };
  }
  if ('MakeMoveVec' in command) {
    const { type, elements } = command.MakeMoveVec;
    return {
      kind: 'MakeMoveVec',
      type: type ? parseTypeTag(type) : undefined,
      elements: elements.map(readArgument),
    };
  }
  if ('Publish' in command) return { kind: 'Publish', ...readPackage(command.Publish) };
  if ('Upgrade' in command) {
    const { package: id, ticket } = command.Upgrade;
    return {
      kind: 'Upgrade',
      ...readPackage(command.Upgrade),
      package: readAddress(id),
      ticket: readArgument(ticket),
    };
  }
  throw new ResolutionError(
    `Only the SDK can resolve the intent ${quoted(command.$Intent.name)}: call toJSON({ client }), with no supportedIntents`,
  );
}

export function readInput(input: ResolvedSdkInput): Input {
  if ('Pure' in input) return { kind: 'Pure', bytes: base64From(input.Pure.bytes) };
  if ('FundsWithdrawal' in input) {
    const { reservation, typeArg, withdrawFrom } = input.FundsWithdrawal;
    const allowed = withdrawFrom.SenderAllowance;
    return {
      kind: 'FundsWithdrawal',
      amount: integerFrom(reservation.MaxAmountU64, 'u64'),
      coinType: parseTypeTag(typeArg.Balance),
      source: allowed
        ? {
            kind: 'SenderAllowance',
            funder: readAddress(allowed.funder),
            allowance: readAddress(allowed.allowance),
          }
        : { kind: withdrawFrom.Sponsor ? 'Sponsor' : 'Sender' },
    };
  }
  const object = input.Object;
  if ('ImmOrOwnedObject' in object)
    return { kind: 'ImmOrOwnedObject', ref: readRef(object.ImmOrOwnedObject) };
  if ('Receiving' in object) return { kind: 'Receiving', ref: readRef(object.Receiving) };
  const { objectId, initialSharedVersion, mutable } = object.SharedObject;
  return {
    kind: 'SharedObject',
    id: readAddress(objectId),
    initialSharedVersion: integerFrom(initialSharedVersion, 'u64'),
    mutability: mutable ? 'Mutable' : 'Immutable',
  };
}

function readWindow(window: SdkWindow): ValidityWindow {
  return {
    minEpoch: readOptionalU64(window.minEpoch),
    maxEpoch: readOptionalU64(window.maxEpoch),
    minTimestamp: readOptionalU64(window.minTimestamp),
    maxTimestamp: readOptionalU64(window.maxTimestamp),
    chain: readDigest(window.chain),
    nonce: Number(integerFrom(window.nonce, 'u32')),
  };
}

export function readExpiration(expiration: SdkJson['expiration']): Expiration {
  if (!expiration || 'None' in expiration) return { kind: 'None' };
  if ('Epoch' in expiration) return { kind: 'Epoch', epoch: integerFrom(expiration.Epoch, 'u64') };
  if ('ValidDuring' in expiration) return { kind: 'ValidDuring', ...readWindow(expiration.ValidDuring) };
  const allowed = expiration.Validity.allowedProposers ?? undefined;
  const allowedProposers = allowed && {
    epoch: integerFrom(allowed.epoch, 'u64'),
    proposers: allowed.proposers.map((index) => Number(integerFrom(index, 'u32'))),
  };
  return { kind: 'Validity', ...readWindow(expiration.Validity), allowedProposers };
}
