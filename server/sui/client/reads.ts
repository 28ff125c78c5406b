import { parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { type Digest, isDigest } from '../../../src/types/digest.js';
import type { SuiObject } from '../../../src/types/object.js';
import { encodeObject } from '../../../src/types/object-bcs.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { renderOwner } from '../../json-rpc/render/basics.js';
import { Proto } from '../../proto/messages.js';
import { flag, optional, required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { count, identity, objectId, oneOf, text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { printResult } from '../output.js';
import { jsonTable } from '../tables.js';
import { releaseHas } from '../version.js';
import { getTransaction } from './executed.js';
import { printDynamicFields, printObject, printObjects } from './json-rpc-reads.js';
import type { ClientOptions } from './options.js';
import { serdeObject, serdeObjectData } from './render/serde.js';
import { valueJson } from './render/value-json.js';
import { executedReport, printReport } from './sending.js';
import { objectFrom, Session } from './session.js';

const FIELDS_PER_PAGE = 50;

function typeOf(object: SuiObject): string {
  return object.kind === 'move' ? canonicalType(object.type) : 'package';
}

function digest(word: string): Digest {
  if (!isDigest(word)) throw new Error('a digest is 32 bytes in Base58');
  return word;
}

export const chainIdentifier = command({
  about: "Print the chain's identifier",
  arguments: { format: optional(oneOf('base58', 'hex'), { help: 'Print only this form' }) },
  async run({ format }, options: ClientOptions) {
    const { chainDigest, chainId } = (await Session.open(options)).node;
    if (!format && !releaseHas('chainDigest')) return printResult(options, chainId, () => chainId);
    const forms = { base58: format === 'hex' ? '' : chainDigest, hex: format === 'base58' ? '' : chainId };
    printResult(options, forms, () => (format ? forms[format] : `Base58: ${chainDigest}\nHex: ${chainId}`));
  },
});

export const object = command({
  about: 'Show an object',
  arguments: {
    objectId: required(objectId, { positional: true }),
    bcs: flag({ help: 'Print its BCS in Base64' }),
  },
  async run(values, options: ClientOptions) {
    const session = await Session.open(options);
    if (!releaseHas('readsOverGrpc')) return printObject(session, options, values.objectId, values.bcs);
    const message = await session.objectMessage(values.objectId, 'bcs', 'json');
    const found = objectFrom(message);
    if (values.bcs) return printResult(options, serdeObject(found), () => toBase64(encodeObject(found)));
    const isDecoded = releaseHas('decodedObject');
    const shown = {
      objectId: found.id,
      version: found.version,
      digest: found.digest,
      objType: typeOf(found),
      owner: renderOwner(found.owner),
      prevTx: found.previousTransaction,
      storageRebate: found.storageRebate,
      content: (isDecoded ? valueJson(message?.json) : undefined) ?? serdeObjectData(found),
    };
    printResult(options, isDecoded ? shown : serdeObject(found), () => jsonTable(shown));
  },
});

export const objects = command({
  about: 'List the objects of an address',
  arguments: { ownerAddress: optional(identity, { positional: true, help: 'An address or an alias' }) },
  async run({ ownerAddress }, options: ClientOptions) {
    const session = await Session.open(options);
    const owner = session.wallet.addressOf(ownerAddress);
    if (!releaseHas('readsOverGrpc')) return printObjects(session, options, owner);
    const owned = await session.ownedObjects(owner);
    const row = (each: SuiObject) => ({
      objectId: each.id,
      version: each.version,
      digest: each.digest,
      objectType: typeOf(each),
    });
    printResult(options, owned.map(serdeObject), () =>
      owned.length === 0 ? 'This address has no owned objects.' : jsonTable(owned.map(row)),
    );
  },
});

export const dynamicField = command({
  about: "List an object's dynamic fields",
  arguments: {
    objectId: required(objectId, { positional: true }),
    cursor: optional(text, { help: 'Where the page before ended' }),
    limit: optional(count, { help: `Default: ${FIELDS_PER_PAGE}` }),
  },
  async run({ objectId: parent, cursor, limit = FIELDS_PER_PAGE }, options: ClientOptions) {
    const session = await Session.open(options);
    if (!releaseHas('readsOverGrpc')) return printDynamicFields(session, options, [parent, cursor, limit]);
    const pageToken = cursor === undefined ? undefined : parseBase64(cursor);
    if (cursor !== undefined && !pageToken) throw new SuiError('The cursor is not Base64');
    const page = await session.node.grpc(
      'StateService/ListDynamicFields',
      [Proto.ListDynamicFieldsRequest, Proto.ListDynamicFieldsResponse],
      { parent, pageSize: Math.min(limit, 2 ** 32 - 1), pageToken, readMask: { paths: ['*'] } },
    );
    const json = Proto.ListDynamicFieldsResponse.toJson(page);
    printResult(options, json, () => jsonTable(json));
  },
});

export const txBlock = command({
  about: 'Show a transaction and its effects',
  arguments: { digest: required(digest, { positional: true }) },
  async run(values, options: ClientOptions) {
    const { node } = await Session.open(options);
    printReport(options, executedReport(await getTransaction(node, values.digest)));
  },
});
