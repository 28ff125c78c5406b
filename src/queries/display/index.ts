import { type LedgerReader, ownPart } from '../../ledger/reader.js';
import { ADDRESS_LENGTH, DISPLAY_REGISTRY_ID, type ObjectId } from '../../types/address.js';
import { BcsReader } from '../../types/bcs-reader.js';
import { frameworkType } from '../../types/framework-types.js';
import type { MoveObject } from '../../types/object.js';
import { derivedObjectId, EMPTY_STRUCT_BCS } from '../../types/object-id.js';
import type { TypedBytes } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import { canonicalType, type StructTag } from '../../types/type-tag.js';
import { decodeTyped, type Json } from '../move-values.js';
import { compareText } from '../page.js';
import { ValueTooLarge } from '../value-size.js';
import { Evaluator } from './evaluate.js';
import { parseLegacyTemplate, renderLegacyTemplate } from './legacy.js';
import { Budget, DisplayError, FieldError, MAX_DISPLAYED_VALUE_SIZE } from './limits.js';
import { parseChain, parseFormat } from './parser.js';
import { serialized } from './value.js';

export { DisplayError, FieldError } from './limits.js';

/** Names and templates. */
export type Templates = readonly (readonly [string, string])[];

export interface RenderedDisplay {
  readonly output: ReadonlyMap<string, Json>;
  /** Why each of the other fields did not render. */
  readonly errors: ReadonlyMap<string, string>;
  /** Set when the Display failed as a whole; both maps are then empty. */
  readonly failure: string | undefined;
}

function readTemplates(reader: BcsReader): Templates {
  return reader.vector(() => [reader.string(), reader.string()] as const);
}

export function displayId(type: StructTag): ObjectId {
  const key = frameworkType('display_registry', 'DisplayKey', type);
  return derivedObjectId(DISPLAY_REGISTRY_ID, key, EMPTY_STRUCT_BCS);
}

/** Version 2: the type's entry in the Display registry. */
export function registryTemplates(state: StateReader, type: StructTag): Templates | undefined {
  const display = state.getObject(displayId(type));
  return display?.kind === 'move'
    ? readTemplates(new BcsReader(display.contents.subarray(ADDRESS_LENGTH)))
    : undefined;
}

/** Version 1: what the latest `update_version` announced. Edits since then do not show. */
export function legacyTemplates(ledger: LedgerReader, type: StructTag): Templates | undefined {
  const eventType = frameworkType('display', 'VersionUpdated', type);
  const key = canonicalType(eventType);
  const [latest] = ownPart(ledger).scanEvents({ index: 'type', key }, { descending: true });
  const contents =
    latest?.event.contents ?? ledger.remnants?.displayEvent(eventType) ?? ledger.fork?.displayEvent(type);
  if (!contents) return undefined;
  const reader = new BcsReader(contents.subarray(ADDRESS_LENGTH));
  reader.u16();
  return readTemplates(reader);
}

function failed({ message }: Error): RenderedDisplay {
  return { output: new Map(), errors: new Map(), failure: message };
}

function collect(fields: () => Iterable<readonly [string, () => Json]>): RenderedDisplay {
  const output = new Map<string, Json>();
  const errors = new Map<string, string>();
  try {
    for (const [name, render] of fields()) {
      try {
        output.set(name, render());
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        errors.set(name, error.message);
      }
    }
    return { output, errors, failure: undefined };
  } catch (error) {
    if (!(error instanceof DisplayError)) throw error;
    return failed(error);
  }
}

export function renderLegacyDisplay(
  state: StateReader,
  object: Pick<MoveObject, 'type' | 'contents'>,
  templates: Templates,
): RenderedDisplay {
  const root = decodeTyped(state, { type: object.type, bytes: object.contents }, MAX_DISPLAYED_VALUE_SIZE);
  const budget = new Budget('Display output too large');
  return collect(() =>
    templates
      .map(([name, template]) => {
        const parts = parseLegacyTemplate(template);
        if (!parts)
          throw new DisplayError(`Failed to parse format for display field ${JSON.stringify(name)}`);
        return [budget.output(name), () => renderLegacyTemplate(parts, root, budget)] as const;
      })
      .sort(([left], [right]) => compareText(left, right)),
  );
}

const TOO_MUCH_OUTPUT = 'Display produces too much output';

/** In version 2 a field's name is a format string too. */
export function renderRegistryDisplay(
  state: StateReader,
  object: Pick<MoveObject, 'type' | 'contents'>,
  templates: Templates,
): RenderedDisplay {
  const budget = new Budget(TOO_MUCH_OUTPUT);
  const evaluator = new Evaluator(state, { type: object.type, bytes: object.contents }, budget);
  const render = (format: string): Json => evaluator.render(parseFormat(format, budget));

  function nameOf(format: string): string {
    const quoted = JSON.stringify(format);
    try {
      const name = render(format);
      if (typeof name === 'string') return name;
      throw new DisplayError(
        `Name pattern ${quoted} ${name === null ? 'produced no output' : 'did not evaluate to a string'}`,
      );
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      throw new DisplayError(`Error evaluating name pattern ${quoted}: ${error.message}`);
    }
  }

  return collect(function* () {
    const names = new Set<string>();
    for (const [nameFormat, format] of templates) {
      const name = nameOf(nameFormat);
      if (names.has(name)) throw new DisplayError(`Duplicate name ${JSON.stringify(name)}`);
      names.add(name);
      yield [name, () => render(format)];
    }
  });
}

/** The registry wins over a legacy Display. gRPC knows only the registry: it passes `legacy: false`. */
export function renderDisplay(
  ledger: LedgerReader,
  object: MoveObject,
  { legacy = true } = {},
): RenderedDisplay | undefined {
  try {
    const templates = registryTemplates(ledger, object.type);
    if (templates) return renderRegistryDisplay(ledger, object, templates);
    const older = legacy ? legacyTemplates(ledger, object.type) : undefined;
    return older && renderLegacyDisplay(ledger, object, older);
  } catch (error) {
    if (error instanceof ValueTooLarge) return failed(error);
    throw error;
  }
}

/** One format string of version 2 on any value. Throws `FieldError` or `DisplayError`. */
export function renderFormat(state: StateReader, root: TypedBytes, format: string): Json {
  const budget = new Budget(TOO_MUCH_OUTPUT);
  return new Evaluator(state, root, budget).render(parseFormat(format, budget));
}

/** The value that one path or literal of version 2 names, such as `items[0u64].id`. Throws as above. */
export function extractValue(
  state: StateReader,
  root: TypedBytes | undefined,
  path: string,
): TypedBytes | undefined {
  const budget = new Budget(TOO_MUCH_OUTPUT);
  const value = new Evaluator(state, root, budget).evaluate(parseChain(path, budget));
  return value && serialized(value);
}
