// What Sui's JSON-RPC server refuses and ours otherwise takes.
import { openRpcDocument, type Schema } from './document.js';
import { malformedParams } from './errors.js';

/** Sui takes a version as a number in these places, and every other 64-bit integer as a string. */
const NUMBER_PLACES =
  /^(sui_tryGetPastObject version|sui_devInspectTransactionBlock additional_args\.gasObjects\..*)$/;

const UNKNOWN_FILTERS: Readonly<Record<string, readonly string[]>> = {
  EventFilter: ['And', 'Or', 'Package', 'MoveEventField'],
  TransactionFilter: ['All', 'Any', 'And', 'Or'],
};

function checkFilter(schemaName: string, filter: object, place: string): void {
  const [name = '', members] = Object.entries(filter)[0] ?? [];
  if (UNKNOWN_FILTERS[schemaName]?.includes(name))
    throw malformedParams(`${place}: Sui has no filter ${name}`);
  if (schemaName === 'EventFilter' && name === 'All' && members.length > 0)
    throw malformedParams(`${place}: Sui takes All only with an empty list`);
}

function checkValue(method: string, schema: Schema | undefined, value: unknown, place: string): void {
  if (!schema || value === null || value === undefined) return;
  const { $ref, anyOf = [], type, items, properties } = schema;
  if (typeof $ref === 'string') {
    const name = $ref.slice($ref.lastIndexOf('/') + 1);
    if (typeof value === 'object') checkFilter(name, value, place);
    checkValue(method, openRpcDocument().components.schemas[name], value, place);
  }
  for (const branch of anyOf as Schema[]) checkValue(method, branch, value, place);
  if (typeof value === 'object') {
    for (const [key, member] of Object.entries(value)) {
      const schemas = (Array.isArray(value) ? items : properties) as Record<string, Schema> | undefined;
      const isUniform = Array.isArray(value) && !Array.isArray(items);
      checkValue(method, isUniform ? schemas : schemas?.[key], member, `${place}.${key}`);
    }
  } else if (Array.isArray(type) && type.includes('string') && type.includes('integer')) {
    const wanted = NUMBER_PLACES.test(`${method} ${place}`) ? 'number' : 'string';
    if (typeof value !== wanted) throw malformedParams(`${place} must be a ${wanted} on Sui`);
  }
}

/** For parameters that the lenient schemas have passed. */
export function checkStrictly(method: string, params: Readonly<Record<string, unknown>>): void {
  const spec = openRpcDocument().methods.find(({ name }) => name === method);
  for (const { name, schema } of spec?.params ?? []) checkValue(method, schema, params[name], name);
}
