import { ZERO_ADDRESS } from './address.js';
import { BcsError, type BcsReader, decodeBcs } from './bcs-reader.js';
import { type BcsWriter, encodeBcs } from './bcs-writer.js';
import { bytesEqual, lastingCopy } from './bytes.js';
import { digestOf, ZERO_DIGEST } from './digest.js';
import { readActiveJwk, writeActiveJwk } from './jwk.js';
import { readBareObject, readObjectRef, writeBareObject, writeObjectRef } from './object-bcs.js';
import { readProgram, writeProgram } from './program-bcs.js';
import {
  readChangeEpoch,
  readEpochStep,
  readPrologue,
  writeChangeEpoch,
  writeEpochStep,
  writePrologue,
} from './system-kinds-bcs.js';
import type {
  AllowedProposers,
  Expiration,
  Transaction,
  TransactionData,
  TransactionKind,
  ValidityWindow,
} from './transaction.js';

const TRANSACTION_KINDS = [
  'ProgrammableTransaction',
  'ChangeEpoch',
  'Genesis',
  'ConsensusCommitPrologue',
  'AuthenticatorStateUpdate',
  'EndOfEpochTransaction',
  'RandomnessStateUpdate',
  'ConsensusCommitPrologueV2',
  'ConsensusCommitPrologueV3',
  'ConsensusCommitPrologueV4',
  'ProgrammableSystemTransaction',
] as const;
const EXPIRATION_KINDS = ['None', 'Epoch', 'ValidDuring', 'Validity'] as const;

/** The intent (scope, version, application) in front of a transaction that is signed. */
export const TRANSACTION_INTENT: Uint8Array = Uint8Array.of(0, 0, 0);

export function writeTransactionKind(writer: BcsWriter, kind: TransactionKind): void {
  writer.uleb(TRANSACTION_KINDS.indexOf(kind.kind));
  switch (kind.kind) {
    case 'ProgrammableTransaction':
    case 'ProgrammableSystemTransaction':
      writeProgram(writer, kind);
      break;
    case 'Genesis':
      writer.vector(kind.objects, (_, object) => writeBareObject(writer.uleb(0), object));
      break;
    case 'ChangeEpoch':
      writeChangeEpoch(writer, kind);
      break;
    case 'EndOfEpochTransaction':
      writer.vector(kind.steps, writeEpochStep);
      break;
    case 'AuthenticatorStateUpdate':
      writer.u64(kind.epoch).u64(kind.round).vector(kind.newActiveJwks, writeActiveJwk);
      writer.u64(kind.authenticatorInitialSharedVersion);
      break;
    case 'RandomnessStateUpdate':
      writer.u64(kind.epoch).u64(kind.round).bytes(kind.randomBytes).u64(kind.randomInitialSharedVersion);
      break;
    default:
      writePrologue(writer, kind);
  }
}

export function readTransactionKind(reader: BcsReader): TransactionKind {
  const kind = reader.variantOf(TRANSACTION_KINDS);
  switch (kind) {
    case 'ProgrammableTransaction':
    case 'ProgrammableSystemTransaction':
      return { kind, ...readProgram(reader) };
    case 'Genesis':
      return {
        kind,
        objects: reader.vector(() => {
          reader.variant(1);
          return readBareObject(reader);
        }),
      };
    case 'EndOfEpochTransaction':
      return { kind, steps: reader.vector(readEpochStep) };
    case 'ChangeEpoch':
      return { kind, ...readChangeEpoch(reader) };
    case 'AuthenticatorStateUpdate':
      return {
        kind,
        epoch: reader.u64(),
        round: reader.u64(),
        newActiveJwks: reader.vector(readActiveJwk),
        authenticatorInitialSharedVersion: reader.u64(),
      };
    case 'RandomnessStateUpdate':
      return {
        kind,
        epoch: reader.u64(),
        round: reader.u64(),
        randomBytes: reader.bytes(),
        randomInitialSharedVersion: reader.u64(),
      };
    default:
      return readPrologue(reader, kind);
  }
}

function writeExpiration(writer: BcsWriter, expiration: Expiration): void {
  writer.uleb(EXPIRATION_KINDS.indexOf(expiration.kind));
  if (expiration.kind === 'Epoch') writer.u64(expiration.epoch);
  if (!('nonce' in expiration)) return;
  for (const bound of [
    expiration.minEpoch,
    expiration.maxEpoch,
    expiration.minTimestamp,
    expiration.maxTimestamp,
  ]) {
    writer.option(bound, (_, value) => writer.u64(value));
  }
  writer.digest(expiration.chain).u32(expiration.nonce);
  if (expiration.kind !== 'Validity') return;
  writer.option(expiration.allowedProposers, (_, allowed) =>
    writer.u64(allowed.epoch).vector(allowed.proposers, (_, proposer) => writer.u32(proposer)),
  );
}

function readAllowedProposers(reader: BcsReader): AllowedProposers {
  const allowed = { epoch: reader.u64(), proposers: reader.vector(() => reader.u32()) };
  if (allowed.proposers.length === 0) throw new BcsError('empty vector');
  return allowed;
}

function readExpiration(reader: BcsReader): Expiration {
  const kind = reader.variantOf(EXPIRATION_KINDS);
  if (kind === 'None') return { kind };
  if (kind === 'Epoch') return { kind, epoch: reader.u64() };
  const bound = (): bigint | undefined => reader.option(() => reader.u64());
  const window: ValidityWindow = {
    minEpoch: bound(),
    maxEpoch: bound(),
    minTimestamp: bound(),
    maxTimestamp: bound(),
    chain: reader.digest(),
    nonce: reader.u32(),
  };
  if (kind === 'ValidDuring') return { kind, ...window };
  return { kind, ...window, allowedProposers: reader.option(readAllowedProposers) };
}

export function encodeTransactionData({ kind, sender, gas, expiration }: TransactionData): Uint8Array {
  return encodeBcs((writer) => {
    writeTransactionKind(writer.uleb(0), kind);
    writer
      .address(sender)
      .vector(gas.payment, writeObjectRef)
      .address(gas.owner)
      .u64(gas.price)
      .u64(gas.budget);
    writeExpiration(writer, expiration);
  });
}

export function readTransactionData(reader: BcsReader): TransactionData {
  reader.variant(1);
  return {
    kind: readTransactionKind(reader),
    sender: reader.address(),
    gas: {
      payment: reader.vector(readObjectRef),
      owner: reader.address(),
      price: reader.u64(),
      budget: reader.u64(),
    },
    expiration: readExpiration(reader),
  };
}

export function decodeTransactionData(bytes: Uint8Array): TransactionData {
  return decodeBcs(bytes, readTransactionData);
}

export function decodeTransactionKind(bytes: Uint8Array): TransactionKind {
  return decodeBcs(bytes, readTransactionKind);
}

/** Throws `BcsError`. */
export function decodeTransaction(given: Uint8Array, signatures: readonly Uint8Array[] = []): Transaction {
  const bytes = lastingCopy(given);
  return {
    data: decodeTransactionData(bytes),
    bytes,
    digest: digestOf('TransactionData', bytes),
    signatures: signatures.map(lastingCopy),
  };
}

export function sealTransaction(data: TransactionData, signatures: readonly Uint8Array[] = []): Transaction {
  const bytes = lastingCopy(encodeTransactionData(data));
  return { data, bytes, digest: digestOf('TransactionData', bytes), signatures };
}

// An Ed25519 flag, signature and key of all zeros.
const SYSTEM_SIGNATURES = [new Uint8Array(97)];

/** With the placeholder sender, gas and signature that Sui gives its system transactions. */
export function sealSystemTransaction(kind: TransactionKind): Transaction {
  const payment = [{ id: ZERO_ADDRESS, version: 0n, digest: ZERO_DIGEST }];
  const gas = { payment, owner: ZERO_ADDRESS, price: 1n, budget: 0n };
  return sealTransaction(
    { kind, sender: ZERO_ADDRESS, gas, expiration: { kind: 'None' } },
    SYSTEM_SIGNATURES,
  );
}

/** Sui's `SenderSignedData`, which JSON-RPC calls the raw transaction. */
export function encodeSignedTransaction({ bytes, signatures }: Transaction): Uint8Array {
  return encodeBcs((writer) => {
    writer.uleb(1).fixedBytes(TRANSACTION_INTENT).fixedBytes(bytes);
    writer.vector(signatures, (_, signature) => writer.bytes(signature));
  });
}

export function decodeSignedTransaction(bytes: Uint8Array): Transaction {
  return decodeBcs(bytes, (reader) => {
    if (
      reader.length() !== 1 ||
      !bytesEqual(reader.fixedBytes(TRANSACTION_INTENT.length), TRANSACTION_INTENT)
    )
      throw new BcsError('expected one transaction and its intent');
    return sealTransaction(
      readTransactionData(reader),
      reader.vector(() => reader.bytes()),
    );
  });
}
