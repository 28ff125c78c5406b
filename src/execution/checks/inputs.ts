import type { ObjectId } from '../../types/address.js';
import { namedPackages } from '../../types/commands.js';
import type { Digest } from '../../types/digest.js';
import type { EpochContext } from '../../types/epoch.js';
import type { MoveObject, ObjectRef, PackageObject, SuiObject } from '../../types/object.js';
import { reject } from '../../types/rejection.js';
import type { StateReader } from '../../types/state.js';
import type { Program, TransactionData } from '../../types/transaction.js';
import { parseCoinReservation } from '../coin-reservations.js';
import { preventsReplay } from './expiration.js';
import { checkGasCoins } from './gas.js';
import {
  asMoveObject,
  checkOwnedInput,
  checkReceivingInput,
  checkSharedInput,
  isSharedAt,
  loadAtVersion,
  loadPackage,
  loadReceiving,
  type SharedInput,
} from './objects.js';
import { type EndedInput, findEndedInput, wasJustReceived } from './recent-history.js';

/** The objects that a transaction names. */
export interface Inputs {
  /** The owned, immutable and shared inputs of the program, in its order. */
  readonly objects: ReadonlyMap<ObjectId, MoveObject>;
  /** The shared and party inputs, in the program's order. Those that ended are in no other list. */
  readonly shared: readonly (MoveObject | EndedInput)[];
  readonly gasCoins: readonly MoveObject[];
  /** What the gas owner's address balance adds to the gas coins. */
  readonly reservedGas: bigint;
  /** The inputs and gas coins that get a new version, whatever the program does. */
  readonly mutable: ReadonlyMap<ObjectId, MoveObject>;
  readonly packages: readonly PackageObject[];
  readonly receiving: readonly ObjectRef[];
  /** Empty when ownership is not checked. */
  readonly receivable: readonly MoveObject[];
}

function splitPayment({ gas }: TransactionData, chain: Digest): { refs: ObjectRef[]; reserved: bigint } {
  const refs: ObjectRef[] = [];
  let reserved = gas.payment.length === 0 ? gas.budget : 0n;
  for (const ref of gas.payment) {
    const reservation = parseCoinReservation(ref, chain);
    if (reservation) reserved += reservation.amount;
    else refs.push(ref);
  }
  return { refs, reserved };
}

function loadShared(state: StateReader, epoch: number, input: SharedInput): MoveObject | EndedInput {
  const object = state.getObject(input.id);
  if (object?.kind === 'move' && isSharedAt(object, input)) return object;
  return (
    findEndedInput(state, epoch, input) ??
    reject({ kind: 'ObjectNotFound', objectId: input.id, version: undefined })
  );
}

/** An owned input changes its version, which is what stops a transaction from running twice. */
function checkReplayProtection({ gas, expiration }: TransactionData, inputs: Inputs): void {
  if (gas.payment.length > 0 || preventsReplay(expiration)) return;
  if ([...inputs.mutable.values()].some(({ owner }) => owner.kind === 'address')) return;
  reject({
    kind: 'InvalidExpiration',
    error:
      'Transactions must either have address-owned inputs, or a ValidDuring expiration with at most two epochs of validity',
  });
}

function checkOwnership(data: TransactionData, program: Program, inputs: Inputs): void {
  for (const input of program.inputs) {
    if (input.kind === 'ImmOrOwnedObject') {
      checkOwnedInput(inputs.objects.get(input.ref.id) as MoveObject, input.ref, data.sender);
    } else if (input.kind === 'SharedObject') {
      const object = inputs.objects.get(input.id);
      if (object) checkSharedInput(object, input, data.sender);
    }
  }
  for (const ref of data.gas.payment) {
    const coin = inputs.mutable.get(ref.id);
    if (coin) checkOwnedInput(coin, ref, data.gas.owner);
  }
}

function checkReceiving(loaded: readonly (readonly [SuiObject, ObjectRef])[], inputs: Inputs): MoveObject[] {
  const seen = new Set<ObjectId>();
  return loaded.map(([object, ref]) => {
    const receivable = checkReceivingInput(object, ref);
    if (seen.has(ref.id) || inputs.objects.has(ref.id) || inputs.mutable.has(ref.id)) {
      reject({ kind: 'DuplicateObjectRefInput' });
    }
    seen.add(ref.id);
    return receivable;
  });
}

/** Finds every object first, then checks gas, then the others: the order decides which error is seen. */
export function loadInputs(
  state: StateReader,
  { epoch, chain }: EpochContext,
  data: TransactionData,
  program: Program,
  checksOwnership: boolean,
): Inputs {
  const packages = namedPackages(program.commands).map((id) => loadPackage(state, id));
  const found: SuiObject[] = [];
  const writable: SuiObject[] = [];
  const receiving: ObjectRef[] = [];
  const shared: (MoveObject | EndedInput)[] = [];
  for (const input of program.inputs) {
    if (input.kind === 'Receiving') receiving.push(input.ref);
    else if (input.kind === 'ImmOrOwnedObject') {
      const object = loadAtVersion(state, input.ref);
      found.push(object);
      if (object.owner.kind !== 'immutable') writable.push(object);
    } else if (input.kind === 'SharedObject') {
      const object = loadShared(state, epoch, input);
      shared.push(object);
      if (object.kind === 'ended') continue;
      found.push(object);
      if (input.mutability === 'Mutable') writable.push(object);
    }
  }
  const payment = splitPayment(data, chain);
  const gasObjects = payment.refs.map((ref) => loadAtVersion(state, ref));
  const toReceive = receiving
    .filter((ref) => !wasJustReceived(state, epoch, ref))
    .map((ref) => [loadReceiving(state, ref), ref] as const);

  const gasCoins = checkGasCoins(gasObjects, payment.reserved, data.gas.budget);
  const mutable = new Map<ObjectId, MoveObject>();
  for (const object of [...writable, ...gasCoins]) {
    if (mutable.has(object.id)) reject({ kind: 'MutableObjectUsedMoreThanOnce', objectId: object.id });
    mutable.set(object.id, asMoveObject(object));
  }
  const objects = new Map(found.map((object) => [object.id, asMoveObject(object)]));
  const reservedGas = payment.reserved;
  const inputs: Inputs = {
    objects,
    shared,
    gasCoins,
    reservedGas,
    mutable,
    packages,
    receiving,
    receivable: [],
  };
  if (!checksOwnership) return inputs;

  checkOwnership(data, program, inputs);
  checkReplayProtection(data, inputs);
  return toReceive.length === 0 ? inputs : { ...inputs, receivable: checkReceiving(toReceive, inputs) };
}
