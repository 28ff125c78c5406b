import { type ObjectId, SUI_FRAMEWORK } from '../../types/address.js';
import { owningAddress } from '../../types/object.js';
import { type MoveValue, moveAbort, type RuntimeType, serializeValue, valuesEqual } from '../../vm/index.js';
import type { ObjectActivity } from '../sui/object-runtime.js';
import { holderOf, type Inventories } from './inventories.js';
import type { TestHost } from './test-host.js';
import { collectWrappedIds } from './wrapped-ids.js';

const COULD_NOT_GENERATE_EFFECTS = 0;
const INVALID_SHARED_OR_IMMUTABLE_USAGE = 1;

/** A ticket that was not used puts its object back. */
function settleTickets({ inventories, stored }: TestHost, { received }: ObjectActivity): void {
  for (const { id } of received) {
    if (!inventories.tickets.delete(id)) throw moveAbort(COULD_NOT_GENERATE_EFFECTS);
  }
  for (const [id, object] of inventories.tickets) {
    inventories.values.set(id, object);
    stored.delete(id);
  }
  inventories.tickets.clear();
}

function isSetting(type: RuntimeType): boolean {
  return (
    type.is(SUI_FRAMEWORK, 'dynamic_field', 'Field') &&
    (type.typeArguments[1] as RuntimeType).is(SUI_FRAMEWORK, 'config', 'Setting')
  );
}

/** What is read of a config is what the last transaction left. */
function publishSettings(host: TestHost): void {
  for (const [id, { parent, type, cell }] of host.objects.children.opened) {
    if (!isSetting(type)) continue;
    if (cell[0]) host.store(id, { kind: 'object', address: parent }, type, serializeValue(type, cell[0]));
    else host.stored.delete(id);
  }
}

/** A shared object may be deleted. Otherwise both kinds must stay as they are, and an immutable one unchanged. */
function checkSharedAndImmutable(
  { taken, frozen }: Inventories,
  { transfers, deletedIds }: ObjectActivity,
  isInsideAnother: (id: ObjectId) => boolean,
): void {
  for (const [id, { owner }] of taken) {
    if (owner.kind === 'address') continue;
    const changesOwner = (transfers.get(id)?.owner ?? owner).kind !== owner.kind;
    if (changesOwner || isInsideAnother(id) || (owner.kind === 'immutable' && deletedIds.has(id))) {
      throw moveAbort(INVALID_SHARED_OR_IMMUTABLE_USAGE);
    }
  }
  for (const [id, { type, value }] of transfers) {
    const before = frozen.get(id);
    if (before?.type === type && !valuesEqual(before.value, value))
      throw moveAbort(INVALID_SHARED_OR_IMMUTABLE_USAGE);
  }
}

/** A `test_scenario::TransactionEffects`. Sui lists no child as written, and every wrapped object as deleted. */
function effectsOf(
  { transfers, newIds }: ObjectActivity,
  deleted: ObjectId[],
  eventCount: number,
): MoveValue {
  const [created, written, toAccounts, shared, frozen] = [[], [], [], [], []] as [
    MoveValue[],
    MoveValue[],
    MoveValue[],
    MoveValue[],
    MoveValue[],
  ];
  for (const [id, { owner }] of transfers) {
    (newIds.has(id) ? created : written).push([id]);
    const account = owningAddress(owner);
    if (account !== undefined) toAccounts.push([[id], account]);
    else (owner.kind === 'shared' ? shared : frozen).push([id]);
  }
  return [
    created,
    written,
    deleted.map((id) => [id]),
    [toAccounts],
    [[]],
    shared,
    frozen,
    BigInt(eventCount),
  ];
}

/** Moves what the transaction transferred into the inventories, and gives its effects. */
export function endTransaction(host: TestHost): MoveValue {
  const { inventories, objects } = host;
  const activity = objects.takeActivity();
  settleTickets(host, activity);

  const wrapped = new Set<ObjectId>();
  const children: ObjectId[] = [];
  for (const { type, value } of activity.transfers.values()) collectWrappedIds(type, value, wrapped);
  for (const [id, { type, cell }] of objects.children.opened) {
    if (!cell[0]) continue;
    collectWrappedIds(type, cell[0], wrapped);
    if (inventories.holderOf(id) !== undefined) children.push(id);
  }
  checkSharedAndImmutable(inventories, activity, (id) => wrapped.has(id) || children.includes(id));

  for (const id of [...activity.deletedIds, ...activity.transfers.keys(), ...children])
    inventories.unlist(id);
  for (const [id, { owner, type, value }] of activity.transfers) {
    inventories.list(holderOf(owner), type, id);
    inventories.values.set(id, { type, value });
  }
  const deleted = [...activity.deletedIds, ...[...wrapped].sort()];
  for (const id of [...deleted, ...children]) inventories.values.delete(id);
  publishSettings(host);

  const effects = effectsOf(activity, deleted, host.events.events.length);
  host.clearTransaction();
  return effects;
}
