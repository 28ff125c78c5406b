import type { Address, ObjectId } from '../../../src/types/address.js';
import { toBase64 } from '../../../src/types/bytes.js';
import { type Digest, digestToBytes } from '../../../src/types/digest.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';
import { SuiError } from '../errors.js';
import { printResult } from '../output.js';
import { jsonTable } from '../tables.js';
import type { ClientOptions } from './options.js';
import type { Session } from './session.js';

// Before it moved to gRPC, Sui's CLI printed what JSON-RPC answered.

interface ObjectData {
  readonly objectId: ObjectId;
  readonly version: string;
  readonly digest: Digest;
  readonly type: string;
  readonly owner: unknown;
  readonly previousTransaction: Digest;
  readonly storageRebate: string;
  readonly content?: unknown;
  readonly bcs?: { readonly bcsBytes?: string; readonly moduleMap?: Record<string, string> };
}

interface Page<Item> {
  readonly data: Item[];
  readonly nextCursor: string | null;
  readonly hasNextPage: boolean;
}

const METADATA = { showType: true, showOwner: true, showPreviousTransaction: true, showStorageRebate: true };

function bytesText({ bcsBytes = '', moduleMap }: NonNullable<ObjectData['bcs']>): string {
  const listed = (base64: string): string => `[${Buffer.from(base64, 'base64').join(', ')}]`;
  const lines = moduleMap
    ? Object.entries(moduleMap).map(([name, bytes]) => `("${name}", ${listed(bytes)})`)
    : [listed(bcsBytes)];
  const size = Object.values(moduleMap ?? [bcsBytes]).reduce(
    (sum, bytes) => sum + Buffer.byteLength(bytes, 'base64'),
    0,
  );
  return [...lines, `Number of bytes: ${size}`].join('\n');
}

export async function printObject(
  { node }: Session,
  options: ClientOptions,
  id: ObjectId,
  asBcs: boolean,
): Promise<void> {
  const shown = { ...METADATA, showBcs: asBcs, showContent: !asBcs };
  const { data } = await node.jsonRpc<{ data?: ObjectData }>('sui_getObject', [id, shown]);
  if (!data) throw new SuiError(`Object ${id} does not exist.`);
  printResult(options, data, () =>
    data.bcs
      ? bytesText(data.bcs)
      : jsonTable({
          objectId: data.objectId,
          version: BigInt(data.version),
          digest: data.digest,
          objType: data.type,
          owner: data.owner,
          prevTx: data.previousTransaction,
          storageRebate: BigInt(data.storageRebate),
          content: data.content,
        }),
  );
}

function objectRow({ objectId, version, digest, type }: ObjectData): object {
  const tag = parseTypeTag(type);
  return {
    objectId,
    version: BigInt(version),
    digest: toBase64(digestToBytes(digest)),
    objectType:
      tag.kind === 'struct'
        ? `${tag.address.slice(0, 6)}..${tag.address.slice(-4)}::${tag.module}::${tag.name}`
        : type,
  };
}

export async function printObjects({ node }: Session, options: ClientOptions, owner: Address): Promise<void> {
  const query = { options: { ...METADATA, showContent: true } };
  const owned: { data: ObjectData }[] = [];
  let page: Page<{ data: ObjectData }> | undefined;
  do {
    page = await node.jsonRpc<Page<{ data: ObjectData }>>('suix_getOwnedObjects', [
      owner,
      query,
      page?.nextCursor,
    ]);
    owned.push(...page.data);
  } while (page.hasNextPage);
  printResult(options, owned, () =>
    owned.length === 0
      ? 'This address has no owned objects.'
      : jsonTable(owned.map(({ data }) => objectRow(data))),
  );
}

export async function printDynamicFields(
  { node }: Session,
  options: ClientOptions,
  query: readonly [parent: ObjectId, cursor: string | undefined, limit: number],
): Promise<void> {
  const page = await node.jsonRpc<Page<unknown>>('suix_getDynamicFields', query);
  printResult(options, page, () =>
    jsonTable({ hasNextPage: page.hasNextPage, nextCursor: page.nextCursor, data: page.data }),
  );
}
