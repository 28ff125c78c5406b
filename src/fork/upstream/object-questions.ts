import { contentHash } from '../../toolchain/support/files.js';
import { type Address, CLOCK_ID, type ObjectId, parseAddress, shortAddress } from '../../types/address.js';
import { decodeBcs } from '../../types/bcs-reader.js';
import { lastingCopy } from '../../types/bytes.js';
import { digestOf } from '../../types/digest.js';
import type { SuiObject, Version } from '../../types/object.js';
import { readObject, sealObject } from '../../types/object-bcs.js';
import type { TypeTag } from '../../types/type-tag.js';
import { parseTypeTag } from '../../types/type-tag-parser.js';
import {
  bytesAt,
  listAt,
  MalformedAnswer,
  member,
  numberAt,
  PAGE_INFO,
  PAGE_SIZE,
  type Page,
  pageArguments,
  type Question,
  readPage,
  textAt,
} from './question.js';

/** Whoever reads a dynamic object field reads its object next. */
const FIELD_VALUE = 'asMoveObject{asDynamicField{value{...on MoveObject{objectBcs}}}}';
const FIELD_VALUE_PATH = ['asMoveObject', 'asDynamicField', 'value'];

export function hashedName(folder: string, ...parts: unknown[]): string {
  return `${folder}/${contentHash(parts).slice(0, 32)}`;
}

export function decodeObject(json: unknown): SuiObject {
  const bytes = lastingCopy(bytesAt(json, 'objectBcs'));
  return sealObject(decodeBcs(bytes, readObject), digestOf('Object', bytes));
}

function objectNamed(id: ObjectId, json: unknown, version?: Version): SuiObject | undefined {
  if (json === null) return undefined;
  const object = decodeObject(json);
  if (object.id === id && object.version === (version ?? object.version)) return object;
  throw new MalformedAnswer(`it is version ${object.version} of ${object.id}`);
}

/** The questions about objects as they are at the pinned checkpoint, or were before it. */
export class ObjectQuestions {
  constructor(readonly pinned: number) {}

  /** `undefined` if the object was not live then. */
  object(id: ObjectId, checkpoint: number = this.pinned): Question<SuiObject | undefined> {
    const isPinned = checkpoint === this.pinned;
    const keyOf = (address: string): string => `{address:"${address}",atCheckpoint:${checkpoint}}`;
    const shared = {
      name: 'multiGetObjects',
      selection: isPinned ? `{objectBcs ${FIELD_VALUE}}` : '{objectBcs}',
      // Sui answers null for what it has pruned too. The Clock changes most often, so it is the first to go.
      witness: {
        key: keyOf(shortAddress(CLOCK_ID)),
        lack: `it has pruned the objects of checkpoint ${checkpoint}`,
      },
    };
    return {
      name: isPinned ? `objects/${id}` : `earlier/${checkpoint}/${id}`,
      subject: `the object ${id}`,
      field: { shared, key: keyOf(id) },
      read: (json) => objectNamed(id, json),
      brings: (json) => this.#liveObjects([member(json, ...FIELD_VALUE_PATH)]),
    };
  }

  /** With `isBound`, the highest version up to that one. */
  version(id: ObjectId, version: Version, isBound = false): Question<SuiObject | undefined> {
    return {
      name: `versions/${id}-${isBound ? 'to-' : ''}${version}`,
      subject: `version ${version} of ${id}`,
      field: {
        shared: { name: 'multiGetObjects', selection: '{objectBcs}' },
        key: `{address:"${id}",${isBound ? 'rootVersion' : 'version'}:${version}}`,
      },
      nullMayBePruned: true,
      read: (json) => objectNamed(id, json, isBound ? undefined : version),
    };
  }

  /** The last page of an object's live versions, oldest first. */
  recentVersions(id: ObjectId): Question<{ versions: SuiObject[]; hasEarlier: boolean }> {
    return {
      name: `versions/${id}`,
      subject: `the versions of ${id}`,
      field: `objectVersions(address:"${id}",last:${PAGE_SIZE}){pageInfo{hasPreviousPage} nodes{objectBcs}}`,
      read: (json) => ({
        versions: listAt(json, 'nodes').map(decodeObject),
        hasEarlier: member(json, 'pageInfo', 'hasPreviousPage') !== false,
      }),
    };
  }

  /** `filter` is the text of an `ObjectFilter`'s fields. */
  list(subject: string, filter: string, after: string | undefined): Question<Page<SuiObject>> {
    const values = filter.includes('OBJECT') ? ` ${FIELD_VALUE}` : '';
    return {
      name: hashedName('lists', filter, after),
      subject,
      field: `objects(filter:{${filter}},${pageArguments(after)}){${PAGE_INFO} nodes{objectBcs${values}}}`,
      read: (json) => readPage(json, decodeObject),
      brings: (json) =>
        this.#liveObjects(listAt(json, 'nodes').flatMap((node) => [node, member(node, ...FIELD_VALUE_PATH)])),
    };
  }

  lastListed(subject: string, filter: string): Question<SuiObject | undefined> {
    return {
      name: hashedName('lists', 'last', filter),
      subject,
      field: `objects(filter:{${filter}},last:1){nodes{objectBcs}}`,
      read: (json) => listAt(json, 'nodes').map(decodeObject)[0],
    };
  }

  /** The coin types of which the owner has an address balance. */
  balanceTypes(owner: Address, after: string | undefined): Question<Page<TypeTag[]>> {
    return {
      name: hashedName('balances', owner, after),
      subject: `the balances of ${owner}`,
      field: `address(address:"${owner}"){balances(${pageArguments(after)}){${PAGE_INFO} nodes{addressBalance coinType{repr}}}}`,
      read: (json) =>
        readPage(member(json, 'balances'), (node) =>
          (member(node, 'addressBalance') ?? '0') === '0'
            ? []
            : [parseTypeTag(textAt(node, 'coinType', 'repr'))],
        ),
    };
  }

  packageVersions(
    id: ObjectId,
    after: string | undefined,
  ): Question<Page<{ id: ObjectId; version: Version }>> {
    return {
      name: hashedName('packages', id, after),
      subject: `the versions of the package ${id}`,
      field: `packageVersions(address:"${id}",${pageArguments(after)}){${PAGE_INFO} nodes{address version}}`,
      read: (json) =>
        readPage(json, (node) => {
          const address = parseAddress(textAt(node, 'address'));
          if (!address) throw new MalformedAnswer('a version has no address');
          return { id: address, version: BigInt(numberAt(node, 'version')) };
        }),
    };
  }

  #liveObjects(nodes: readonly unknown[]): [Question, unknown][] {
    return nodes.flatMap((node): [Question, unknown][] => {
      const objectBcs = member(node, 'objectBcs');
      return objectBcs === undefined ? [] : [[this.object(decodeObject(node).id), { objectBcs }]];
    });
  }
}
