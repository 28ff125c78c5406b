import type { LedgerReader } from '../../ledger/reader.js';
import { addressToBytes, CLOCK_ID, RANDOM_ID, SUI_SYSTEM, SYSTEM_STATE_ID } from '../../types/address.js';
import { asBuffer } from '../../types/bytes.js';
import { frameworkTypeArguments } from '../../types/framework-types.js';
import type { MoveObject } from '../../types/object.js';
import { systemStateField } from '../system/system-state.js';

const STAKE_TYPES = ['StakedSui', 'FungibleStakedSui'];

/** Whether the node itself reads or adds such an object, and could not go on if it held just any value. */
export function isSystemManaged(
  ledger: LedgerReader,
  { id, type, owner }: Pick<MoveObject, 'id' | 'type' | 'owner'>,
): boolean {
  if (id === CLOCK_ID || id === SYSTEM_STATE_ID || id === RANDOM_ID) return true;
  if (owner.kind !== 'object') return false;
  const value = frameworkTypeArguments(type, 'dynamic_field', 'Field')?.[1];
  if (value?.kind === 'struct' && value.address === SUI_SYSTEM && !STAKE_TYPES.includes(value.name))
    return true;
  // The tables of the system state and of Random are wrapped in them, so their IDs are among those bytes.
  const parent = asBuffer(addressToBytes(owner.address));
  return [ledger.getObject(SYSTEM_STATE_ID), ledger.getObject(RANDOM_ID), systemStateField(ledger)].some(
    (holder) => holder?.kind === 'move' && asBuffer(holder.contents).includes(parent),
  );
}
