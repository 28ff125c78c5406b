import { invalidField } from '../proto/status.js';

/** `scope` is what was listed, so that a token cannot be used with another request. */
export function pageToken(scope: string, position: readonly string[]): Uint8Array {
  return Buffer.from([scope, ...position].join('\n'));
}

/** The parts of the position, each of which must fit its pattern. */
export function readPageToken(
  token: Uint8Array | undefined,
  scope: string,
  patterns: readonly RegExp[],
): string[] | undefined {
  if (token === undefined) return undefined;
  const [given, ...position] = Buffer.from(token)
    .toString()
    .split('\n', patterns.length + 2);
  const fits = position.length === patterns.length && position.every((part, at) => patterns[at]?.test(part));
  if (given !== scope || !fits) throw invalidField('page_token', 'invalid page_token');
  return position;
}

export const ID_PATTERN: RegExp = /^0x[0-9a-f]{64}$/;
export const NUMBER_PATTERN: RegExp = /^\d{1,20}$/;
export const TYPE_PATTERN: RegExp = /^0x\S+$/;

/** Sui brings a size into range and does not refuse it. */
export function pageSize(requested: number | undefined, usual: number, most: number): number {
  return Math.min(Math.max(requested ?? usual, 1), most);
}
