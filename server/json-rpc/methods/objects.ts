import { findReservationCoin } from '../../../src/queries/coins.js';
import { findDynamicField, scanDynamicFields } from '../../../src/queries/dynamic-fields.js';
import { layoutOf } from '../../../src/queries/move-values.js';
import { ownedObjectsById, readPastObject, tombstoneRef } from '../../../src/queries/objects.js';
import { filtered, takePage } from '../../../src/queries/page.js';
import type { ObjectId } from '../../../src/types/address.js';
import type { TypedBytes } from '../../../src/types/outcome.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';
import { invalidRequest } from '../errors.js';
import { type ObjectFilterInput, objectTest, objectTypePatterns, withinFilterSize } from '../filters.js';
import { ArgumentError, encodeJsonArgument } from '../json-arguments.js';
import { exactNumber } from '../json-text.js';
import { MAX_PAGE_SIZE } from '../limits.js';
import {
  addressOf,
  cappedLimit,
  parsing,
  strictLimit,
  type U64Input,
  u64Of,
  withinPageSize,
} from '../params.js';
import { renderPage, renderRef } from '../render/basics.js';
import { type ObjectOptions, renderDynamicField, renderObject } from '../render/object.js';
import type { Context, Methods } from './context.js';

interface WithOptions {
  options?: ObjectOptions;
}

interface Paged {
  cursor?: string;
  limit?: number;
}

interface OwnedParams extends Paged {
  address: string;
  query?: { filter?: ObjectFilterInput | null; options?: ObjectOptions | null };
}

interface NameInput {
  type: string;
  value: unknown;
}

const FULL_CONTENT: ObjectOptions = {
  showType: true,
  showOwner: true,
  showPreviousTransaction: true,
  showContent: true,
  showStorageRebate: true,
};

function latest({ node, ledger }: Context, id: ObjectId, options: ObjectOptions | undefined): object {
  const object = node.readObject(id) ?? findReservationCoin(ledger, node.epoch, id);
  if (object) return { data: renderObject(ledger, object, options) };
  const tombstone = ledger.getTombstone(id);
  if (!tombstone) return { error: { code: 'notExists', object_id: id } };
  const { version, digest } = tombstoneRef(tombstone);
  return { error: { code: 'deleted', object_id: id, version: exactNumber(version), digest } };
}

function past(
  { ledger }: Context,
  id: ObjectId,
  version: bigint,
  options: ObjectOptions | undefined,
): object {
  const read = readPastObject(ledger, id, version);
  switch (read.status) {
    case 'found':
      return { status: 'VersionFound', details: renderObject(ledger, read.object, options) };
    case 'removed':
      return { status: 'ObjectDeleted', details: renderRef(tombstoneRef(read.tombstone)) };
    case 'neverExisted':
      return { status: 'ObjectNotExists', details: id };
    case 'noSuchVersion':
      return { status: 'VersionNotFound', details: [id, exactNumber(version)] };
    case 'tooHigh': {
      const versions = {
        asked_version: exactNumber(version),
        latest_version: exactNumber(read.latestVersion),
      };
      return { status: 'VersionTooHigh', details: { object_id: id, ...versions } };
    }
  }
}

function fieldName({ ledger }: Context, name: NameInput): TypedBytes {
  const type = parsing(parseTypeTag, name.type);
  try {
    return { type, bytes: encodeJsonArgument(name.value, layoutOf(ledger, type)) };
  } catch (error) {
    throw error instanceof ArgumentError ? invalidRequest(error.message) : error;
  }
}

export const objectMethods: Methods = {
  sui_getObject({ object_id, options }: { object_id: string } & WithOptions, context): object {
    return latest(context, addressOf(object_id), options);
  },

  sui_multiGetObjects({ object_ids, options }: { object_ids: string[] } & WithOptions, context): object[] {
    return withinPageSize(object_ids).map((id) => latest(context, addressOf(id), options));
  },

  sui_tryGetPastObject(params: { object_id: string; version: U64Input } & WithOptions, context): object {
    return past(context, addressOf(params.object_id), u64Of(params.version), params.options);
  },

  sui_tryMultiGetPastObjects(
    params: { past_objects: { objectId: string; version: U64Input }[] } & WithOptions,
    context,
  ): object[] {
    return withinPageSize(params.past_objects).map(({ objectId, version }) =>
      past(context, addressOf(objectId), u64Of(version), params.options),
    );
  },

  suix_getOwnedObjects({ address, query, cursor, limit }: OwnedParams, { ledger }): object {
    const filter = withinFilterSize(query?.filter ?? { MatchAll: [] });
    const after = cursor && addressOf(cursor);
    const candidates = ownedObjectsById(ledger, addressOf(address), after, objectTypePatterns(filter));
    const { items, hasMore } = takePage(
      filtered(candidates, objectTest(filter)),
      strictLimit(limit, MAX_PAGE_SIZE),
    );
    const data = items.map((object) => ({ data: renderObject(ledger, object, query?.options ?? undefined) }));
    return renderPage(data, items.at(-1)?.id ?? after, hasMore);
  },

  suix_getDynamicFields(
    { parent_object_id, cursor, limit }: { parent_object_id: string } & Paged,
    { ledger },
  ): object {
    const after = cursor && addressOf(cursor);
    const { items, hasMore } = takePage(
      scanDynamicFields(ledger, addressOf(parent_object_id), { after }),
      cappedLimit(limit),
    );
    return renderPage(
      items.map((field) => renderDynamicField(ledger, field)),
      items.at(-1)?.field.id ?? after,
      hasMore,
    );
  },

  suix_getDynamicFieldObject(params: { parent_object_id: string; name: NameInput }, context): object {
    const parent = addressOf(params.parent_object_id);
    const name = fieldName(context, params.name);
    const found =
      findDynamicField(context.ledger, parent, name, 'field') ??
      findDynamicField(context.ledger, parent, name, 'object');
    if (!found) return { error: { code: 'dynamicFieldNotFound', parent_object_id: parent } };
    return latest(context, found.childId ?? found.field.id, FULL_CONTENT);
  },
};
