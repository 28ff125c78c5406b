import { parseBase64 } from '../../types/bytes.js';

/** A field that takes a list of keys, so that many questions share it. */
export interface SharedField {
  readonly name: string;
  readonly selection: string;
  /** A key whose answer is missing only when the others' absence means nothing. */
  readonly witness?: { readonly key: string; readonly lack: string };
}

/** One thing to learn of the chain as it was at the fork, whose answer therefore never changes. */
export interface Question<Answer = unknown> {
  /** Unique, and safe as a relative path. */
  readonly name: string;
  /** For messages, as in "the object 0x5". */
  readonly subject: string;
  /** A field of `Query` with its selection, or a key of a shared one. */
  readonly field: string | { readonly shared: SharedField; readonly key: string };
  /** How many of its fields page through a store, if more than one. */
  readonly weight?: number;
  /** Whether a null may also mean that this upstream has pruned the thing, where another has not. */
  readonly nullMayBePruned?: true;
  /** Throws if the JSON is no answer to this question. */
  read(json: unknown): Answer;
  /** The answers to other questions that came along with this one. */
  brings?(json: unknown): readonly (readonly [Question, unknown])[];
}

export class MalformedAnswer extends Error {}

/** `undefined` where the path meets a null. */
export function member(json: unknown, ...path: readonly string[]): unknown {
  return path.reduce(
    (value, name) => (value as Record<string, unknown> | undefined)?.[name] ?? undefined,
    json,
  );
}

export function textAt(json: unknown, ...path: readonly string[]): string {
  const value = member(json, ...path);
  if (typeof value === 'string') return value;
  throw new MalformedAnswer(`it has no ${path.join('.')}`);
}

export function numberAt(json: unknown, ...path: readonly string[]): number {
  const value = member(json, ...path);
  if (Number.isSafeInteger(value)) return value as number;
  throw new MalformedAnswer(`it has no ${path.join('.')}`);
}

export function bytesAt(json: unknown, ...path: readonly string[]): Uint8Array {
  const bytes = parseBase64(textAt(json, ...path));
  if (bytes) return bytes;
  throw new MalformedAnswer(`its ${path.join('.')} is not base64`);
}

export function listAt(json: unknown, ...path: readonly string[]): readonly unknown[] {
  const value = member(json, ...path);
  if (Array.isArray(value)) return value;
  throw new MalformedAnswer(`it has no ${path.join('.')}`);
}

export interface Page<Item> {
  readonly items: readonly Item[];
  /** The cursor of the next page, if there is one. */
  readonly next: string | undefined;
}

export const PAGE_SIZE = 50;
export const PAGE_INFO = 'pageInfo{hasNextPage endCursor}';

export function pageArguments(after: string | undefined): string {
  return `first:${PAGE_SIZE}${after === undefined ? '' : `,after:${JSON.stringify(after)}`}`;
}

export function readPage<Item>(connection: unknown, readItem: (node: unknown) => Item): Page<Item> {
  const hasNext = member(connection, 'pageInfo', 'hasNextPage');
  if (typeof hasNext !== 'boolean') throw new MalformedAnswer('it has no pageInfo');
  return {
    items: listAt(connection, 'nodes').map(readItem),
    next: hasNext ? textAt(connection, 'pageInfo', 'endCursor') : undefined,
  };
}
