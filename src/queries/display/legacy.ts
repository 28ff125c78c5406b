import { isDatatype } from '../../types/decoded-value.js';
import type { DecodedDatatype, DecodedValue } from '../../types/layout.js';
import { isIdentifier, shortType } from '../../types/type-tag.js';
import { innermost, optionValue, textOf, wrapperOf } from '../move-values.js';
import { compareText } from '../page.js';
import { type Budget, DISPLAY_LIMITS, FieldError } from './limits.js';

/** Text, or a path of field names. */
export type LegacyPart = string | readonly string[];

/** `{a.b}` is a path and `\` makes the next character text. `undefined` for a malformed template. */
export function parseLegacyTemplate(template: string): LegacyPart[] | undefined {
  const token = /\\(.)|\{([^{}]*)\}|([^\\{}]+|\\$)/suy;
  const parts: LegacyPart[] = [];
  while (token.lastIndex < template.length) {
    const match = token.exec(template);
    if (!match) return undefined;
    const [, escaped, expression, text] = match;
    const path = expression?.split('.').map((name) => name.trim());
    if (path && (path.length > DISPLAY_LIMITS.depth || !path.every(isIdentifier))) return undefined;
    parts.push(path ?? escaped ?? text ?? '');
  }
  return parts;
}

function isOption(value: DecodedValue): value is DecodedDatatype {
  return isDatatype(value) && wrapperOf(value.type) === 'Option';
}

/** The text of a value that JSON-RPC does not show as a struct. */
function scalarText(value: DecodedValue): string | undefined {
  if (typeof value !== 'object') return String(value);
  if (!isDatatype(value)) return undefined;
  const wrapper = wrapperOf(value.type);
  if (wrapper === 'String' || wrapper === 'Url') return textOf(value);
  return wrapper === 'ID' || wrapper === 'UID' || wrapper === 'Balance'
    ? String(innermost(value))
    : undefined;
}

/** Sui prints an option below the top level in Rust's debug form. */
function nestedOptionText(option: DecodedDatatype): string {
  const inner = optionValue(option);
  if (inner === undefined) return 'None';
  if (typeof inner === 'boolean') return `Some(Bool(${inner}))`;
  if (typeof inner === 'number') return `Some(Number(${inner}))`;
  const text = scalarText(inner);
  if (text === undefined)
    throw new FieldError('An option of a compound value inside a struct is not supported');
  if (typeof innermost(inner) !== 'string') return `Some(String(${JSON.stringify(text)}))`;
  return isDatatype(inner) && wrapperOf(inner.type) === 'UID'
    ? `Some(UID { id: ${text} })`
    : `Some(Address(${text}))`;
}

function valueText(value: DecodedValue): string {
  if (Array.isArray(value) || value instanceof Uint8Array) return [...value].map(valueText).join(',\n');
  if (isOption(value)) return nestedOptionText(value);
  const scalar = scalarText(value);
  if (scalar !== undefined) return withoutFinalNewlines(scalar);
  if (!isDatatype(value)) return String(value);
  const { type, variant, fields } = value;
  const lines = ['', `  type: ${shortType(type)}`, ...(variant ? [`  variant: ${variant.name}`] : [])];
  for (const [name, field] of [...fields].sort(([left], [right]) => compareText(left, right))) {
    const text = valueText(field);
    lines.push(`  ${name}: ${text.startsWith('\n') ? `  ${text.replaceAll('\n', '\n  ')}` : text}`);
  }
  return lines.join('\n');
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

function pathText(root: DecodedValue, path: readonly string[]): string {
  let value: DecodedValue | undefined = root;
  for (const name of path) value = isDatatype(value) ? value.fields.get(name) : undefined;
  if (value === undefined) throw new FieldError(`'${path.join('.')}' not found in object`);
  if (Array.isArray(value) || value instanceof Uint8Array) {
    throw new FieldError(`'${path.join('.')}' is a vector, and is not supported in Display`);
  }
  const shown = isOption(value) ? optionValue(value) : value;
  return shown === undefined ? '' : valueText(shown);
}

export function renderLegacyTemplate(
  parts: readonly LegacyPart[],
  root: DecodedValue,
  budget: Budget,
): string {
  return parts.map((part) => budget.output(typeof part === 'string' ? part : pathText(root, part))).join('');
}
