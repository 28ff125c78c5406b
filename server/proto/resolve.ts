import { isCoinReservation, parseCoinReservation } from '../../src/execution/index.js';
import type { Address, ObjectId } from '../../src/types/address.js';
import type { Digest } from '../../src/types/digest.js';
import type { EpochContext } from '../../src/types/epoch.js';
import { GAS_COIN_TYPE } from '../../src/types/framework-types.js';
import { coinValue, type ObjectRef, refOf, type SuiObject } from '../../src/types/object.js';
import { GAS } from '../../src/types/protocol.js';
import type { StateReader } from '../../src/types/state.js';
import type { GasData, Input, TransactionData } from '../../src/types/transaction.js';
import { typesEqual } from '../../src/types/type-tag.js';
import { objectInput } from '../resolver/inputs.js';
import { readAddress, readDigest, readFullAddress, readWithin } from './fields.js';
import { InputUses } from './input-uses.js';
import { encodeLiteral } from './literals.js';
import { Proto } from './messages.js';
import { readCommand, readExpiration, readWithdrawal } from './read-transaction.js';
import { invalidArgument, invalidField, missingField, notFound } from './status.js';

interface PartialRef {
  readonly id: ObjectId;
  readonly version: bigint | undefined;
  readonly digest: Digest | undefined;
}

const Kind = Proto.Input_InputKind;

function readPartialRef({ objectId, version, digest }: Proto.ObjectReference): PartialRef {
  return {
    id: readAddress('object_id', objectId),
    version,
    digest: digest === undefined ? undefined : readDigest('digest', digest),
  };
}

/** It names no stored object, so it is passed on as it is. */
function asCoinReservation({ id, version = 0n, digest }: PartialRef): ObjectRef | undefined {
  const ref = digest === undefined ? undefined : { id, version, digest };
  return ref && isCoinReservation(ref) ? ref : undefined;
}

function requireObject(state: StateReader, id: ObjectId): SuiObject {
  const object = state.getObject(id);
  if (!object) throw notFound(`Object ${id} not found`);
  return object;
}

function completeRef(object: SuiObject, given: PartialRef): ObjectRef {
  if (object.owner.kind !== 'address' && object.owner.kind !== 'immutable')
    throw invalidArgument(`object ${object.id} is not Immutable or AddressOwned`);
  for (const part of ['version', 'digest'] as const) {
    if (given[part] === undefined || given[part] === object[part]) continue;
    throw invalidArgument(
      `provided ${part} doesn't match for object ${object.id}, provided: ${given[part]} actual: ${object[part]}`,
    );
  }
  return refOf(object);
}

/** The commands decide the mutability, whatever the client asked for. */
function sharedInput(object: SuiObject, isMutable: () => boolean): Input {
  const { id, owner } = object;
  if (owner.kind !== 'shared' && owner.kind !== 'consensusAddress')
    throw invalidArgument(`object ${id} is not a shared or consensus object`);
  return objectInput(object, isMutable() ? 'mutable' : 'immutable');
}

function resolveObject(state: StateReader, uses: InputUses, input: Proto.Input, index: number): Input {
  const given = readPartialRef(input);
  const ownedKind = input.kind === Kind.RECEIVING ? 'Receiving' : 'ImmOrOwnedObject';
  const reservation = asCoinReservation(given);
  if (reservation) return { kind: ownedKind, ref: reservation };
  const object = requireObject(state, given.id);
  const isMutable = (): boolean => uses.needsMutableAccess(index);
  if (input.kind === Kind.SHARED) return sharedInput(object, isMutable);
  if (input.kind !== undefined) return { kind: ownedKind, ref: completeRef(object, given) };
  switch (object.owner.kind) {
    case 'object':
      throw invalidArgument(`object ${object.id} is object owned and cannot be used as an input`);
    case 'immutable':
      return { kind: 'ImmOrOwnedObject', ref: completeRef(object, given) };
    case 'address': {
      const ref = completeRef(object, given);
      return { kind: uses.isReceiving(index) ? 'Receiving' : 'ImmOrOwnedObject', ref };
    }
    default:
      return sharedInput(object, isMutable);
  }
}

const INPUT_FIELDS = [
  'pure',
  'literal',
  'fundsWithdrawal',
  'objectId',
  'version',
  'digest',
  'mutable',
] as const;
type InputField = (typeof INPUT_FIELDS)[number];

/** The fields that an object input may have, by the kind it states. */
const OBJECT_FIELDS = new Map<number | undefined, readonly InputField[]>([
  [undefined, ['objectId', 'version', 'digest', 'mutable']],
  [Kind.IMMUTABLE_OR_OWNED, ['objectId', 'version', 'digest']],
  [Kind.RECEIVING, ['objectId', 'version', 'digest']],
  [Kind.SHARED, ['objectId', 'version', 'mutable']],
]);

function resolveInput(state: StateReader, uses: InputUses, input: Proto.Input, index: number): Input {
  const { kind, pure, literal, fundsWithdrawal, objectId } = input;
  const hasOnly = (...allowed: readonly InputField[]): boolean =>
    INPUT_FIELDS.every((field) => input[field] === undefined || allowed.includes(field));
  if (pure && hasOnly('pure') && (kind ?? Kind.PURE) === Kind.PURE)
    return { kind: 'Pure', bytes: Buffer.from(pure) };
  if (literal && hasOnly('literal') && kind === undefined)
    return { kind: 'Pure', bytes: encodeLiteral(uses.literalType(index), literal) };
  if (
    fundsWithdrawal &&
    hasOnly('fundsWithdrawal') &&
    (kind ?? Kind.FUNDS_WITHDRAWAL) === Kind.FUNDS_WITHDRAWAL
  ) {
    const source = fundsWithdrawal.source || Proto.FundsWithdrawal_Source.SENDER;
    return readWithdrawal({ ...fundsWithdrawal, source });
  }
  if (objectId !== undefined && hasOnly(...(OBJECT_FIELDS.get(kind) ?? [])))
    return resolveObject(state, uses, input, index);
  throw invalidArgument('invalid unresolved input argument');
}

function resolveGasCoin(
  state: StateReader,
  { chain }: EpochContext,
  reference: Proto.ObjectReference,
): { ref: ObjectRef; value: bigint } {
  const given = readPartialRef(reference);
  const reservation = asCoinReservation(given);
  if (reservation) return { ref: reservation, value: parseCoinReservation(reservation, chain)?.amount ?? 0n };
  const coin = requireObject(state, given.id);
  if (coin.kind !== 'move' || !typesEqual(coin.type, GAS_COIN_TYPE))
    throw invalidField('payment', `object ${coin.id} is not a valid gas coin`);
  return { ref: completeRef(coin, given), value: coinValue(coin) };
}

/** A budget that is left out becomes the most that the payment allows. */
function resolveGas(
  state: StateReader,
  epoch: EpochContext,
  sender: Address,
  gas: Proto.GasPayment | undefined,
): GasData {
  const coins = gas?.objects.map((reference) => resolveGasCoin(state, epoch, reference)) ?? [];
  const total = coins.reduce((sum, { value }) => sum + value, 0n);
  return {
    payment: coins.map(({ ref }) => ref),
    owner: gas ? readFullAddress('owner', gas.owner) : sender,
    price: gas?.price ?? epoch.referenceGasPrice,
    budget: gas?.budget ?? (coins.length > 0 && total < GAS.maxBudget ? total : GAS.maxBudget),
  };
}

/** Fills in what a client left out: the versions and kinds of objects, the bytes of literals, the gas price. */
export function resolveTransaction(
  state: StateReader,
  epoch: EpochContext,
  message: Proto.Transaction,
): TransactionData {
  const sender = readAddress('transaction.sender', message.sender);
  const { kind, gasPayment, expiration } = message;
  if (kind?.data.oneofKind !== 'programmableTransaction')
    throw missingField('transaction.kind.programmable_transaction');
  const program = kind.data.programmableTransaction;
  const commands = readWithin('commands', 'command', () => program.commands.map(readCommand));
  for (const command of commands) {
    if (command.kind === 'MoveCall' && requireObject(state, command.package).kind !== 'package')
      throw invalidArgument(`object ${command.package} is not a package`);
  }
  const gas = resolveGas(state, epoch, sender, gasPayment);
  const uses = new InputUses(state, commands);
  const inputs = program.inputs.map((input, index) => resolveInput(state, uses, input, index));
  return {
    kind: { kind: 'ProgrammableTransaction', inputs, commands },
    sender,
    gas,
    expiration: expiration
      ? readWithin('expiration', 'expiration', () => readExpiration(expiration))
      : { kind: 'None' },
  };
}
