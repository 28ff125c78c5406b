import type { GraphQLError } from 'graphql';
import {
  DisplayError,
  extractValue,
  FieldError,
  legacyTemplates,
  type RenderedDisplay,
  registryTemplates,
  renderFormat,
  renderLegacyDisplay,
  renderRegistryDisplay,
} from '../../../src/queries/display/index.js';
import { Budget, MAX_DISPLAYED_VALUE_SIZE } from '../../../src/queries/display/limits.js';
import { parseChain } from '../../../src/queries/display/parser.js';
import { type Json, moveJson, wrapperOf } from '../../../src/queries/move-values.js';
import { checkAnnotatedSize } from '../../../src/queries/value-size.js';
import { BcsError, BcsReader, decodeBcs } from '../../../src/types/bcs-reader.js';
import { decodeValue, readValue } from '../../../src/types/decoded-value.js';
import type { TypeLayout } from '../../../src/types/layout.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { text } from '../arguments.js';
import { isIndex, paged, pageOfRange } from '../connection.js';
import { badInput, exhausted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { properties, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import { stateOf, unbounded } from '../scope.js';
import type { ValueSource } from '../sources.js';
import { layoutOfType } from './move-type.js';

const DISPLAY_LIMIT_FAILURE = /nested too deeply|too many (elements|objects)|too much output/;

/** The pure input of a failed transaction can hold any bytes, whatever type its use gives it. */
function reading<Result>(value: ValueSource, read: (layout: TypeLayout) => Result): Result | undefined {
  const layout = layoutOfType(value);
  if (!layout) return undefined;
  try {
    checkAnnotatedSize(value.bytes, layout, MAX_DISPLAYED_VALUE_SIZE);
    return read(layout);
  } catch (error) {
    if (!(error instanceof BcsError)) throw error;
    throw badInput(`The bytes are not a value of ${canonicalType(value.type)}: ${error.message}`);
  }
}

function displayFailure(subject: string, message: string): GraphQLError {
  return DISPLAY_LIMIT_FAILURE.test(message) ? exhausted(message) : badInput(`${subject} error: ${message}`);
}

function evaluating<Result>(subject: string, value: ValueSource, evaluate: () => Result): Result | undefined {
  try {
    return reading(value, evaluate);
  } catch (error) {
    const isTextsFault = error instanceof FieldError || error instanceof DisplayError;
    throw isTextsFault ? displayFailure(subject, error.message) : error;
  }
}

function renderedDisplay({ scope, type, bytes }: ValueSource): RenderedDisplay | undefined {
  if (type.kind !== 'struct') return undefined;
  const state = stateOf(scope);
  const value = { type, contents: bytes };
  const templates = registryTemplates(state, type);
  const older = templates ? undefined : legacyTemplates(scope.ledger, type);
  const display = templates
    ? renderRegistryDisplay(state, value, templates)
    : older && renderLegacyDisplay(state, value, older);
  if (display?.failure === undefined) return display;
  throw templates ? displayFailure('Display', display.failure) : exhausted(display.failure);
}

function unlessEmpty(entries: readonly (readonly [string, Json])[]): Json | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

const moveValue: Resolvers<ValueSource> = {
  type: (value) => value,
  bcs: ({ bytes }) => bytes,

  json: (value) =>
    reading(value, (layout) => {
      const json = moveJson(decodeValue(value.bytes, layout));
      if (JSON.stringify(json).length > LIMITS.maxMoveValueBound) throw exhausted('Value too big');
      return json;
    }),

  asAddress(value) {
    const { scope, type, bytes } = value;
    const kind = type.kind === 'struct' ? wrapperOf(type) : type.kind;
    if (kind !== 'address' && kind !== 'ID' && kind !== 'UID') return undefined;
    // A UID is a wrapped object, whose fields have the same root as the value. The others only point.
    return reading(value, () => ({
      scope: kind === 'UID' ? scope : unbounded(scope),
      id: decodeBcs(bytes, (reader) => reader.address()),
    }));
  },

  asVector: paged(isIndex, {}, (value, page) =>
    reading(value, (layout) => {
      const { scope, type, bytes } = value;
      if (type.kind !== 'vector' || layout.kind !== 'vector') return undefined;
      const reader = new BcsReader(bytes);
      const total = reader.length();
      const offsets = [reader.offset];
      while (offsets.length <= total) {
        readValue(reader, layout.element);
        offsets.push(reader.offset);
      }
      return pageOfRange(page, total, (index) => ({
        scope,
        type: type.element,
        bytes: bytes.subarray(offsets[index], offsets[index + 1]),
      }));
    }),
  ),

  display(value) {
    const display = reading(value, () => renderedDisplay(value));
    if (!display) return undefined;
    const failed = Array.from(display.errors.keys(), (name) => [name, null] as const);
    return { output: unlessEmpty([...display.output, ...failed]), errors: unlessEmpty([...display.errors]) };
  },

  format: takes({ format: text }, (value, { format }) =>
    evaluating('Format', value, () => renderFormat(stateOf(value.scope), value, format)),
  ),

  extract: takes({ path: text }, (value, { path }) =>
    evaluating('Path', value, () => {
      const extracted = extractValue(stateOf(value.scope), value, path);
      const { root, accessors } = parseChain(path, new Budget(''));
      if (extracted && accessors.length === 0 && (root.kind === 'vector' || root.kind === 'datatype')) {
        throw badInput('Extracted value is not a slice of existing on-chain data');
      }
      return extracted && { scope: value.scope, ...extracted };
    }),
  ),
};

export const moveValueTypes: ResolverTable = {
  MoveValue: moveValue,
  Display: properties('output', 'errors'),
};
