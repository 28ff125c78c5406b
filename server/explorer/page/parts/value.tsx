// Move values as JSON-RPC gives them. A string is always text: a URL is neither loaded nor linked.
import type { VNode } from 'preact';
import { IdLink, TypeLink } from './links.js';

const OPEN_DEPTH = 2;
const OPEN_LENGTH = 12;

type Members = Readonly<Record<string, unknown>>;

const isRecord = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A nested struct or a variant comes wrapped, with its type or its name beside `fields`. */
function unwrap(value: Members): { type?: string; variant?: string; fields: Members } {
  const { type, variant, fields, ...others } = value;
  const isLabel = (label: unknown): label is string | undefined =>
    label === undefined || typeof label === 'string';
  const isWrapped = (type || variant) && Object.keys(others).length === 0;
  return isWrapped && isRecord(fields) && isLabel(type) && isLabel(variant)
    ? { type, variant, fields }
    : { fields: value };
}

function Scalar({ value }: { value: unknown }): VNode {
  if (value === null || value === undefined) return <span class="faint">none</span>;
  if (value === '') return <span class="faint">empty</span>;
  if (typeof value === 'string' && /^0x[0-9a-f]{64}$/.test(value)) return <IdLink kind="search" id={value} />;
  const isText = typeof value === 'string' && !/^\d+$/.test(value);
  return <bdi class={isText ? 'text' : 'literal'}>{String(value)}</bdi>;
}

export function Fields({ fields, depth = 0 }: { fields: object; depth?: number }): VNode {
  return (
    <dl class="fields">
      {Object.entries(fields).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <Value value={value} depth={depth + 1} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Value({ value, depth = 0 }: { value: unknown; depth?: number }): VNode {
  if (Array.isArray(value)) {
    if (value.length === 0) return <span class="faint">empty</span>;
    const numbers = value.every((item) => typeof item === 'number') && (
      <span class="literal">[{value.join(', ')}]</span>
    );
    if (numbers && value.length <= 32) return numbers;
    return (
      <details open={depth <= OPEN_DEPTH && value.length <= OPEN_LENGTH}>
        <summary>{value.length === 1 ? '1 item' : `${value.length} items`}</summary>
        {numbers || <Fields fields={value} depth={depth} />}
      </details>
    );
  }
  if (!isRecord(value)) return <Scalar value={value} />;

  const { type, variant, fields } = unwrap(value);
  const names = Object.keys(fields);
  if (!type && !variant && names.join() === 'id') return <Value value={fields.id} depth={depth} />;
  if (variant && names.length === 0) return <span class="literal">{variant}</span>;
  if (!type && !variant) return <Fields fields={fields} depth={depth} />;
  return (
    <details open={depth <= OPEN_DEPTH}>
      <summary>
        {variant ? <span class="literal">{variant}</span> : <TypeLink type={type as string} />}
      </summary>
      <Fields fields={fields} depth={depth} />
    </details>
  );
}
