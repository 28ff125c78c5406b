import { tombstoneRef } from '../../../src/queries/objects.js';
import { spendOnReply } from '../../../src/queries/reply-budget.js';
import { ZERO_ADDRESS } from '../../../src/types/address.js';
import { CANCELLED_OBJECT_DIGEST, DELETED_OBJECT_DIGEST, ZERO_DIGEST } from '../../../src/types/digest.js';
import {
  type ChangeKind,
  changeKindOf,
  type Effects,
  type Failure,
  type ObjectChange,
} from '../../../src/types/effects.js';
import { formatExecutionError } from '../../../src/types/execution-error-text.js';
import { exactNumber } from '../json-text.js';
import { renderGas, renderOwner, renderRef, rpcType, unlessEmpty } from './basics.js';

const BYTES_PER_CHANGE = 200;

const NOBODY = { AddressOwner: ZERO_ADDRESS };
const NO_GAS_OBJECT = {
  owner: NOBODY,
  reference: renderRef({ id: ZERO_ADDRESS, version: 0n, digest: ZERO_DIGEST }),
};

function abortError({ error }: Failure): object | undefined {
  if (error.kind !== 'MoveAbort') return undefined;
  const { location, code } = error;
  const place = { module_id: `${location.package}::${location.module}`, function: location.functionName };
  // Sui reads a clever error's bits without looking at the module.
  const bits = (shift: bigint, width: number): number => Number(BigInt.asUintN(width, code >> shift));
  const [version, errorCode, line] = [bits(60n, 4), bits(48n, 8), bits(32n, 16)];
  if (version !== 0b1000 && version !== 0b1100) return { ...place, error_code: exactNumber(code) };
  return {
    ...place,
    line: line === 0xffff ? undefined : line,
    error_code: version === 0b1100 && errorCode !== 0xff ? errorCode : undefined,
  };
}

function renderChange({ id, output }: ObjectChange, kind: ChangeKind, version: bigint): object {
  if (!output) return renderRef(tombstoneRef({ kind: kind === 'wrapped' ? kind : 'deleted', id, version }));
  if (output.kind === 'ObjectWrite') {
    return { owner: renderOwner(output.owner), reference: renderRef({ id, version, digest: output.digest }) };
  }
  if (output.kind === 'PackageWrite') return { owner: 'Immutable', reference: renderRef({ id, ...output }) };
  return {
    accumulatorObj: id,
    address: output.address,
    ty: rpcType(output.type),
    operation: output.operation.toLowerCase(),
    value:
      'amount' in output
        ? { integer: exactNumber(output.amount) }
        : { eventDigest: output.events.map(({ index, digest }) => [index, digest]) },
  };
}

export function renderEffects(effects: Effects): object {
  const { failure, lamportVersion } = effects;
  spendOnReply(effects.changedObjects.length * BYTES_PER_CHANGE);
  const lists: Partial<Record<ChangeKind, object[]>> = {};
  const modifiedAtVersions: object[] = [];
  const sharedObjects: object[] = [];
  let gasObject: object = NO_GAS_OBJECT;
  for (const [index, change] of effects.changedObjects.entries()) {
    const { id, input } = change;
    const kind = changeKindOf(change);
    const rendered = renderChange(change, kind, lamportVersion);
    lists[kind] ??= [];
    lists[kind].push(rendered);
    if (index === effects.gasObjectIndex)
      gasObject = change.output ? rendered : { owner: NOBODY, reference: rendered };
    if (!input) continue;
    modifiedAtVersions.push({ objectId: id, sequenceNumber: String(input.version) });
    if (input.owner.kind === 'shared' || input.owner.kind === 'consensusAddress')
      sharedObjects.push(renderRef({ id, ...input }));
  }
  for (const object of effects.unchangedConsensusObjects) {
    if (object.kind === 'PerEpochConfig') continue;
    const placeholder = object.kind === 'Cancelled' ? CANCELLED_OBJECT_DIGEST : DELETED_OBJECT_DIGEST;
    sharedObjects.push(renderRef({ digest: placeholder, ...object }));
  }
  return {
    messageVersion: 'v1',
    status: failure
      ? { status: 'failure', error: formatExecutionError(failure, 'debug') }
      : { status: 'success' },
    executedEpoch: String(effects.epoch),
    gasUsed: renderGas(effects.gasUsed),
    modifiedAtVersions: unlessEmpty(modifiedAtVersions),
    sharedObjects: unlessEmpty(sharedObjects),
    transactionDigest: effects.transactionDigest,
    created: lists.created,
    mutated: lists.mutated,
    unwrapped: lists.unwrapped,
    deleted: lists.deleted,
    unwrappedThenDeleted: lists.unwrappedThenDeleted,
    wrapped: lists.wrapped,
    accumulatorEvents: lists.accumulator,
    gasObject,
    eventsDigest: effects.eventsDigest,
    dependencies: unlessEmpty(effects.dependencies),
    abortError: failure && abortError(failure),
  };
}
