import type { DynamicFieldPage } from '@mysten/sui/jsonRpc';
import { rpc } from '../connection.js';
import { isId, longId, parseType } from '../format.js';
import { readObject } from '../objects.js';
import { problemView, type View } from '../parts/layout.js';
import { href, type Route } from '../route.js';

/** Objects and addresses look alike, so an ID is an address when nothing else has it. */
async function locateId(id: string): Promise<string> {
  const { data, error } = await readObject(id, { showType: true });
  if (data?.type === 'package') return href('package', id);
  if (data || error?.code === 'deleted') return href('object', id);
  const fields = await rpc.call<DynamicFieldPage>('suix_getDynamicFields', id, null, 1);
  return href(fields.data.length > 0 ? 'object' : 'address', id);
}

async function locate(text: string): Promise<string | undefined> {
  if (isId(text)) return locateId(longId(text));
  if (/^\d{1,20}$/.test(text)) return href('checkpoint', text);
  if (/^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(text))
    return href((await rpc.find('sui_getCheckpoint', text)) ? 'checkpoint' : 'transaction', text);

  const [address = '', module = '', ...rest] = text.split('::');
  if (isId(address) && rest.length === 0) return href('package', address, { module });
  const type = parseType(text);
  if (!type) return undefined;
  const isFunction = await rpc.find('sui_getNormalizedMoveFunction', address, module, type.name);
  return isFunction ? href('package', address, { module }) : href('type', text);
}

/** Gives the link to go to, if there is one. */
export async function searchView({ subject }: Route): Promise<View | string> {
  return (
    (await locate(subject.trim())) ??
    problemView(
      'Nothing to look for',
      `“${subject}” is not a digest, an ID, an address, a checkpoint number or a type such as 0x2::sui::SUI.`,
    )
  );
}
