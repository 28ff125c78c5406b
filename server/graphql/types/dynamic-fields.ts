import { DisplayError, extractValue, FieldError } from '../../../src/queries/display/index.js';
import { frameworkType } from '../../../src/types/framework-types.js';
import { dynamicFieldId } from '../../../src/types/object-id.js';
import type { TypedBytes } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import { base64, list, moveType, optional, record, text } from '../arguments.js';
import { paged } from '../connection.js';
import { badInput } from '../errors.js';
import { type Resolvers, takes } from '../resolver.js';
import { type AddressSource, latestSource, type ObjectSource } from '../sources.js';
import { isLiveCursor, pageOfLiveObjects } from './live-objects.js';

const fieldName = record({ type: optional(moveType), bcs: optional(base64), literal: optional(text) });
type FieldName = ReturnType<typeof fieldName>;

const NO_OBJECTS: StateReader = {
  getObject() {
    throw badInput('Name literals cannot fetch other dynamic fields');
  },
  getTombstone: () => undefined,
};

function evaluateLiteral(literal: string): TypedBytes {
  try {
    const value = extractValue(NO_OBJECTS, undefined, literal);
    if (!value) throw badInput('Name literals cannot contain field accesses');
    return value;
  } catch (error) {
    const isLiteralsFault = error instanceof FieldError || error instanceof DisplayError;
    throw isLiteralsFault ? badInput(`Literal error: ${error.message}`) : error;
  }
}

function serializedName({ type, bcs, literal }: FieldName): TypedBytes {
  if (type && bcs && literal === undefined) return { type, bytes: bcs };
  if (!type && !bcs && literal !== undefined) return evaluateLiteral(literal);
  throw badInput("Name must specify either both 'type' and 'bcs', or 'literal'");
}

function findField({ scope, id }: AddressSource, name: FieldName): ObjectSource | undefined {
  const { type, bytes } = serializedName(name);
  return latestSource(scope, dynamicFieldId(id, type, bytes));
}

function findObjectField({ scope, id }: AddressSource, name: FieldName): ObjectSource | undefined {
  const { type, bytes } = serializedName(name);
  return latestSource(
    scope,
    dynamicFieldId(id, frameworkType('dynamic_object_field', 'Wrapper', type), bytes),
  );
}

/** The fields by which a parent reaches its dynamic fields. */
export const parentFields: Resolvers<AddressSource> = {
  dynamicField: takes({ name: fieldName }, (parent, { name }) => findField(parent, name)),
  dynamicObjectField: takes({ name: fieldName }, (parent, { name }) => findObjectField(parent, name)),
  multiGetDynamicFields: takes({ keys: list(fieldName) }, (parent, { keys }) =>
    keys.map((name) => findField(parent, name)),
  ),
  multiGetDynamicObjectFields: takes({ keys: list(fieldName) }, (parent, { keys }) =>
    keys.map((name) => findObjectField(parent, name)),
  ),
  dynamicFields: paged(isLiveCursor, {}, ({ scope, id }, page) =>
    pageOfLiveObjects(scope, page, {
      ownerKind: 'OBJECT',
      owner: id,
      type: frameworkType('dynamic_field', 'Field'),
    }),
  ),
};
