import type { LedgerReader } from '../../../src/ledger/reader.js';
import { disassemble } from '../../../src/queries/disassembly.js';
import { renderDisplay } from '../../../src/queries/display/index.js';
import type { DynamicField } from '../../../src/queries/dynamic-fields.js';
import { decodeContents, decodeTyped } from '../../../src/queries/move-values.js';
import { spendOnReply } from '../../../src/queries/reply-budget.js';
import { toBase64 } from '../../../src/types/bytes.js';
import type { SuiObject } from '../../../src/types/object.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { readModule } from '../../../src/vm/index.js';
import { exactNumber } from '../json-text.js';
import { renderOwner, rpcType, sortedRecord } from './basics.js';
import { plainValue, typedFields } from './move-value.js';

export interface ObjectOptions {
  readonly showType?: boolean;
  readonly showOwner?: boolean;
  readonly showPreviousTransaction?: boolean;
  readonly showDisplay?: boolean;
  readonly showContent?: boolean;
  readonly showBcs?: boolean;
  readonly showStorageRebate?: boolean;
}

function display(ledger: LedgerReader, object: SuiObject): object {
  const rendered = object.kind === 'move' ? renderDisplay(ledger, object) : undefined;
  if (!rendered) return { data: null, error: null };
  const error = rendered.failure ?? [...rendered.errors.values()].join('; ');
  return {
    data: rendered.output.size === 0 ? null : sortedRecord(rendered.output),
    error: error ? { code: 'displayError', error } : null,
  };
}

function content(ledger: LedgerReader, object: SuiObject): object {
  if (object.kind === 'package') {
    const listings = Array.from(
      object.modules,
      ([name, bytes]) => [name, disassemble(readModule(bytes))] as const,
    );
    return { dataType: 'package', disassembled: sortedRecord(listings) };
  }
  const { type, hasPublicTransfer } = object;
  return {
    dataType: 'moveObject',
    type: rpcType(type),
    hasPublicTransfer,
    fields: typedFields(decodeContents(ledger, object)),
  };
}

function bcs(object: SuiObject): object {
  const version = exactNumber(object.version);
  if (object.kind === 'move') {
    const { type, hasPublicTransfer, contents } = object;
    spendOnReply(contents.length);
    return {
      dataType: 'moveObject',
      type: rpcType(type),
      hasPublicTransfer,
      version,
      bcsBytes: toBase64(contents),
    };
  }
  return {
    dataType: 'package',
    id: object.id,
    version,
    moduleMap: sortedRecord(Array.from(object.modules, ([name, bytes]) => [name, toBase64(bytes)])),
    typeOriginTable: object.typeOrigins.map((origin) => ({
      module_name: origin.module,
      datatype_name: origin.name,
      package: origin.package,
    })),
    linkageTable: sortedRecord(
      Array.from(object.linkage, ([original, { id, version }]) => [
        original,
        { upgraded_id: id, upgraded_version: exactNumber(version) },
      ]),
    ),
  };
}

export function renderObject(ledger: LedgerReader, object: SuiObject, options: ObjectOptions = {}): object {
  return {
    objectId: object.id,
    version: String(object.version),
    digest: object.digest,
    type: options.showType ? (object.kind === 'move' ? rpcType(object.type) : 'package') : undefined,
    owner: options.showOwner ? renderOwner(object.owner) : undefined,
    previousTransaction: options.showPreviousTransaction ? object.previousTransaction : undefined,
    storageRebate: options.showStorageRebate ? String(object.storageRebate) : undefined,
    display: options.showDisplay ? display(ledger, object) : undefined,
    content: options.showContent ? content(ledger, object) : undefined,
    bcs: options.showBcs ? bcs(object) : undefined,
  };
}

export function renderDynamicField(
  ledger: LedgerReader,
  { field, name, value, childId }: DynamicField,
): object {
  // Sui's index holds the child as it was when the field was last written, or here its oldest kept version.
  const child =
    childId === undefined
      ? undefined
      : (ledger.objectAtOrBefore(childId, field.version) ?? ledger.historyOf(childId)[0]);
  const shown = child?.kind === 'move' ? child : field;
  return {
    name: {
      type: rpcType(name.type),
      value: plainValue(decodeTyped(ledger, name)),
    },
    bcsEncoding: 'base64',
    bcsName: toBase64(name.bytes),
    type: childId ? 'DynamicObject' : 'DynamicField',
    objectType: shown === field ? canonicalType(value.type) : rpcType(shown.type),
    objectId: shown.id,
    version: exactNumber(shown.version),
    digest: shown.digest,
  };
}
