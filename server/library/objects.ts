import { type LedgerReader, ownPart } from '../../src/ledger/reader.js';
import type { TransactionRecord } from '../../src/ledger/records.js';
import { createdBy } from '../../src/node/own-transactions.js';
import { parseAddress } from '../../src/types/address.js';
import type { MoveObject } from '../../src/types/object.js';
import { canonicalType, shortType, type TypeTag } from '../../src/types/type-tag.js';

/** An object as it was when it was looked up. It fits the SDK's `tx.objectRef` as it is. */
export interface ObjectInfo {
  readonly objectId: string;
  readonly version: string;
  readonly digest: string;
  /** With long addresses. */
  readonly type: string;
}

/**
 * A type is named by as much of its end as tells it apart: `TreasuryCap`, `coin::TreasuryCap`,
 * `0x2::coin::TreasuryCap`, or with type arguments named the same way, as in `Coin<SUI>`.
 */
export interface CreatedObjects {
  readonly created: readonly ObjectInfo[];
  /** The one created object of this type. Throws if there is none, or more than one. */
  find(type: string): ObjectInfo;
  findAll(type: string): ObjectInfo[];
}

interface TypePattern {
  readonly path: readonly string[];
  readonly typeArguments: readonly TypePattern[];
}

function parsePattern(text: string): TypePattern {
  const tokens = text.match(/[\w:]+|\S/g) ?? [];
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const invalid = (): Error => new Error(`${JSON.stringify(text)} is not a type or the end of one`);
  const read = (): TypePattern => {
    const name = tokens.shift() ?? '';
    if (!/^\w+(::\w+){0,2}$/.test(name)) throw invalid();
    const typeArguments: TypePattern[] = [];
    if (accept('<')) {
      do typeArguments.push(read());
      while (accept(','));
      if (!accept('>')) throw invalid();
    }
    return { path: name.split('::'), typeArguments };
  };
  const pattern = read();
  if (tokens.length > 0) throw invalid();
  return pattern;
}

function matches(type: TypeTag, { path, typeArguments }: TypePattern): boolean {
  const [name, module, address] = path.toReversed();
  const isNamed =
    type.kind === 'struct'
      ? name === type.name &&
        (module ?? type.module) === type.module &&
        (address === undefined || parseAddress(address) === type.address)
      : path.length === 1 && name === type.kind;
  if (!isNamed || typeArguments.length === 0) return isNamed;
  const actual = type.kind === 'struct' ? type.typeArguments : type.kind === 'vector' ? [type.element] : [];
  return (
    actual.length === typeArguments.length &&
    actual.every((argument, index) => matches(argument, typeArguments[index] as TypePattern))
  );
}

function infoOf({ id, version, digest, type }: MoveObject): ObjectInfo {
  return { objectId: id, version: String(version), digest, type: canonicalType(type) };
}

function ofType(objects: readonly MoveObject[], type: string): MoveObject[] {
  const pattern = parsePattern(type);
  return objects.filter((object) => matches(object.type, pattern));
}

function typesOf(objects: readonly MoveObject[]): string {
  return [...new Set(objects.map(({ type }) => shortType(type)))].join(', ') || 'nothing';
}

export function createdObjects(record: TransactionRecord): CreatedObjects {
  const objects = createdBy(record);
  return {
    created: objects.map(infoOf),
    findAll: (type) => ofType(objects, type).map(infoOf),
    find(type) {
      const [object, ...others] = ofType(objects, type);
      if (!object) throw new Error(`No ${type} was created, only ${typesOf(objects)}`);
      if (others.length > 0)
        throw new Error(
          `${others.length + 1} created objects match ${type}; name more of the type, or use findAll`,
        );
      return infoOf(object);
    },
  };
}

/** The object of this type that a transaction wrote most recently. */
export function latestOf(
  ledger: LedgerReader,
  candidates: readonly MoveObject[],
  type: string,
  holder: string,
): ObjectInfo {
  const writtenAt = (object: MoveObject): number =>
    ownPart(ledger).getTransaction(object.previousTransaction)?.sequence ?? 0;
  const found = ofType(candidates, type);
  if (found.length === 0) throw new Error(`${holder} has no ${type}, only ${typesOf(candidates)}`);
  const latest = found.reduce((best, object) => (writtenAt(object) > writtenAt(best) ? object : best));
  const writers = new Set(found.map(({ previousTransaction }) => previousTransaction));
  if (writers.size > 1 && writtenAt(latest) < ledger.transactions.first)
    throw new Error(
      `${holder} has several of ${type}, and the transactions that tell which is the latest have been pruned`,
    );
  return infoOf(latest);
}
