import type { IMessageType } from '@protobuf-ts/runtime';
import type { Holding } from '../../../src/ledger/balances.js';
import { objectKey } from '../../../src/ledger/object-index.js';
import type { LedgerReader } from '../../../src/ledger/reader.js';
import { compareTypes } from '../../../src/ledger/type-order.js';
import { adviceOnCurrency } from '../../../src/queries/advice.js';
import { type DynamicField, scanDynamicFieldsByType } from '../../../src/queries/dynamic-fields.js';
import { typePatterns } from '../../../src/queries/objects.js';
import { filtered, takePage } from '../../../src/queries/page.js';
import type { ObjectId } from '../../../src/types/address.js';
import type { MoveObject } from '../../../src/types/object.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { readAddress, readStructType } from '../../proto/fields.js';
import { Proto, spacedType, typedBcsProto } from '../../proto/messages.js';
import { objectProto, objectTypeName } from '../../proto/object.js';
import { ReadMask } from '../../proto/read-mask.js';
import { notFound } from '../../proto/status.js';
import {
  ID_PATTERN,
  NUMBER_PATTERN,
  pageSize,
  pageToken,
  readPageToken,
  TYPE_PATTERN,
} from '../page-token.js';
import { coinInfoProto } from '../render/coin-info.js';
import type { Service } from '../service.js';

const USUAL_PAGE_SIZE = 50;
const MAX_PAGE_SIZE = 1000;
const MAX_PAGE_BYTES = 512 * 1024;

/** Sui also ends a page at the item that takes it past a size. `resumeAfter` is set if more items follow. */
function renderPage<Item, Message extends object>(
  items: Iterable<Item>,
  requestedSize: number | undefined,
  type: IMessageType<Message>,
  render: (item: Item) => Message,
): { messages: Message[]; resumeAfter?: Item | undefined } {
  const size = pageSize(requestedSize, USUAL_PAGE_SIZE, MAX_PAGE_SIZE);
  const messages: Message[] = [];
  let bytes = 0;
  let last: Item | undefined;
  for (const item of items) {
    if (messages.length === size || bytes >= MAX_PAGE_BYTES) return { messages, resumeAfter: last };
    const message = render(item);
    messages.push(message);
    bytes += type.toBinary(message).length;
    last = item;
  }
  return { messages };
}

function dynamicFieldProto(
  ledger: LedgerReader,
  parent: ObjectId,
  { field, name, value, childId }: DynamicField,
  mask: ReadMask,
): Proto.DynamicField {
  const child = childId === undefined ? undefined : ledger.getObject(childId);
  return mask.fill<Proto.DynamicField>(
    {},
    {
      kind: () => Proto.DynamicField_DynamicFieldKind[childId ? 'OBJECT' : 'FIELD'],
      parent: () => parent,
      fieldId: () => field.id,
      fieldObject: (inner) => objectProto(ledger, field, inner),
      name: () => typedBcsProto(name),
      value: () => typedBcsProto(value),
      valueType: () => (child ? objectTypeName(child) : canonicalType(value.type)),
      childId: () => childId,
      childObject: (inner) => child && objectProto(ledger, child, inner),
    },
  );
}

/** Sui leaves out a part that is zero. */
function balanceProto({ coinType, coinBalance, addressBalance }: Holding): Proto.Balance {
  return {
    coinType: canonicalType(coinType),
    balance: coinBalance + addressBalance,
    coinBalance: coinBalance || undefined,
    addressBalance: addressBalance || undefined,
  };
}

export const stateService: Service = {
  type: Proto.StateService,
  handlers: {
    ListDynamicFields(request: Proto.ListDynamicFieldsRequest, { ledger }): Proto.ListDynamicFieldsResponse {
      const parent = readAddress('parent', request.parent);
      const scope = `fields of ${parent}`;
      const [type, id = ''] = readPageToken(request.pageToken, scope, [TYPE_PATTERN, ID_PATTERN]) ?? [];
      const after = type === undefined ? undefined : { type, balance: 0n, id };
      const mask = ReadMask.read(Proto.DynamicField, request.readMask, ['parent', 'field_id']);
      const { messages, resumeAfter } = renderPage(
        scanDynamicFieldsByType(ledger, parent, { after }),
        request.pageSize,
        Proto.DynamicField,
        (field) => dynamicFieldProto(ledger, parent, field, mask),
      );
      return {
        dynamicFields: messages,
        nextPageToken:
          resumeAfter && pageToken(scope, [canonicalType(resumeAfter.field.type), resumeAfter.field.id]),
      };
    },

    ListOwnedObjects(request: Proto.ListOwnedObjectsRequest, { ledger }): Proto.ListOwnedObjectsResponse {
      const owner = readAddress('owner', request.owner);
      const { objectType } = request;
      const patterns =
        objectType === undefined ? [''] : typePatterns(readStructType('object_type', objectType));
      const scope = `objects of ${owner} ${patterns[0]}`;
      const [type, balance = '', id = ''] =
        readPageToken(request.pageToken, scope, [TYPE_PATTERN, NUMBER_PATTERN, ID_PATTERN]) ?? [];
      const after = type === undefined ? undefined : { type, balance: BigInt(balance), id };
      const mask = ReadMask.read(Proto.Object, request.readMask, ['object_id', 'version', 'object_type']);
      function* owned(): Generator<MoveObject> {
        for (const pattern of patterns) yield* ledger.objects.ownedByType(owner, pattern, { after });
      }
      const { messages, resumeAfter } = renderPage(owned(), request.pageSize, Proto.Object, (object) =>
        objectProto(ledger, object, mask),
      );
      const key = resumeAfter && objectKey(resumeAfter);
      return {
        objects: messages,
        nextPageToken: key && pageToken(scope, [key.type, String(key.balance), key.id]),
      };
    },

    GetCoinInfo(request: Proto.GetCoinInfoRequest, node): Proto.GetCoinInfoResponse {
      const coinType = readStructType('coin_type', request.coinType);
      const info = coinInfoProto(node.ledger, coinType);
      if (!info?.metadata) node.hint(() => adviceOnCurrency(node.ledger, coinType));
      if (!info) throw notFound(`Coin type ${spacedType(coinType)} not found`);
      return info;
    },

    GetBalance(request: Proto.GetBalanceRequest, { ledger }): Proto.GetBalanceResponse {
      const owner = readAddress('owner', request.owner);
      const coinType = readStructType('coin_type', request.coinType);
      return { balance: balanceProto(ledger.objects.holding(owner, coinType)) };
    },

    ListBalances(request: Proto.ListBalancesRequest, { ledger }): Proto.ListBalancesResponse {
      const owner = readAddress('owner', request.owner);
      const scope = `balances of ${owner}`;
      const [after = ''] = readPageToken(request.pageToken, scope, [/^\S+$/]) ?? [];
      const { items, hasMore } = takePage(
        filtered(
          ledger.objects.holdings(owner),
          ({ coinType }) => compareTypes(canonicalType(coinType), after) > 0,
        ),
        pageSize(request.pageSize, USUAL_PAGE_SIZE, MAX_PAGE_SIZE),
      );
      const last = hasMore ? items.at(-1) : undefined;
      return {
        balances: items.map(balanceProto),
        nextPageToken: last && pageToken(scope, [canonicalType(last.coinType)]),
      };
    },
  },
};
