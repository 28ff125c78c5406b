import type {
  ObjectRead,
  PaginatedTransactionResponse,
  SuiObjectDataOptions,
  SuiObjectResponse,
} from '@mysten/sui/jsonRpc';
import { rpc } from './connection.js';
import { longId } from './format.js';

const CLOCK = longId('0x6');

/**
 * `sui_getObject` brings a running Clock up to date with a transaction, which would reload the view, without
 * end. Looking must not change the chain, so the Clock is read at the version that was last written.
 */
export async function readObject(id: string, options: SuiObjectDataOptions): Promise<SuiObjectResponse> {
  if (id !== CLOCK) return rpc.call('sui_getObject', id, options);
  const query = { filter: { ChangedObject: CLOCK }, options: { showEffects: true } };
  const page = await rpc.page<PaginatedTransactionResponse>(
    'suix_queryTransactionBlocks',
    query,
    null,
    1,
    true,
  );
  // A fork has not written it yet. If this read does, the next finds that version.
  if (!page) return rpc.call('sui_getObject', id, options);
  const { created = [], mutated = [] } = page.data[0]?.effects ?? {};
  const written = [...created, ...mutated].find(({ reference }) => reference.objectId === CLOCK);
  const past = await rpc.call<ObjectRead>('sui_tryGetPastObject', CLOCK, written?.reference.version, options);
  return past.status === 'VersionFound' ? { data: past.details } : {};
}
