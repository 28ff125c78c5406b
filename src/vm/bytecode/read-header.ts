import { invalidBytecode } from '../errors.js';
import { Cursor } from './cursor.js';

const MAGIC = 0x0b_eb_1c_a1;
const TEST_MODE_MAGIC = 0xde_c0_ad_de;
/** From version 7 on, the top byte of the version marks the bytecode as Sui's. */
const VERSIONS: ReadonlyMap<number, number> = new Map([
  [6, 6],
  [0x05_00_00_07, 7],
]);

const TABLE_NAMES = [
  undefined,
  'moduleHandles',
  'datatypeHandles',
  'functionHandles',
  'functionInstantiations',
  'signatures',
  'constants',
  'identifiers',
  'addresses',
  undefined,
  'structs',
  'structInstantiations',
  'functions',
  'fieldHandles',
  'fieldInstantiations',
  'friends',
  // Metadata, which Sui does not accept.
  undefined,
  'enums',
  'enumInstantiations',
  'variantHandles',
  'variantInstantiations',
] as const;
const FIRST_ENUM_TABLE = TABLE_NAMES.indexOf('enums');

export type TableName = NonNullable<(typeof TABLE_NAMES)[number]>;

export interface ModuleHeader {
  readonly version: number;
  /** Where each table that is present lies in the binary. */
  readonly tables: ReadonlyMap<TableName, { readonly start: number; readonly end: number }>;
  readonly selfIndex: number;
}

function readVersion(cursor: Cursor): number {
  const magic = cursor.u32();
  if (magic === TEST_MODE_MAGIC) throw invalidBytecode('it was compiled in a mode that cannot be published');
  if (magic !== MAGIC) throw invalidBytecode('it does not start with the magic number of Move bytecode');
  const encoded = cursor.u32();
  const version = VERSIONS.get(encoded);
  if (!version)
    throw invalidBytecode(`version 0x${encoded.toString(16)} is not Sui's bytecode version 6 or 7`);
  return version;
}

export function readHeader(bytes: Uint8Array): ModuleHeader {
  const cursor = new Cursor(bytes);
  const version = readVersion(cursor);
  const entries = cursor.list(255, 'tables', () => ({
    kind: cursor.u8(),
    offset: cursor.uleb(),
    size: cursor.uleb(),
  }));
  const base = cursor.offset;
  const tables = new Map<TableName, { start: number; end: number }>();
  for (const { kind, offset, size } of entries.sort((left, right) => left.offset - right.offset)) {
    const name = TABLE_NAMES[kind];
    if (!name || (kind >= FIRST_ENUM_TABLE && version < 7))
      throw invalidBytecode(`table kind ${kind} is not allowed`);
    if (tables.has(name)) throw invalidBytecode(`table kind ${kind} appears twice`);
    if (size === 0 || base + offset !== cursor.offset)
      throw invalidBytecode('its tables overlap or leave a gap');
    cursor.fixedBytes(size);
    tables.set(name, { start: base + offset, end: cursor.offset });
  }
  const selfIndex = cursor.uleb();
  if (cursor.remaining > 0) throw invalidBytecode('bytes follow its end');
  return { version, tables, selfIndex };
}
