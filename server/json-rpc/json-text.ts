import { randomUUID } from 'node:crypto';

let marker: string | undefined;
let hasMarkers = false;

/** A u64 that Sui writes as a bare JSON number, with every digit even above 2^53. */
export function exactNumber(value: bigint): unknown {
  if (value <= Number.MAX_SAFE_INTEGER) return Number(value);
  return {
    toJSON(): string {
      // Unguessable, so that no user's text is ever taken for a number.
      marker ??= randomUUID();
      hasMarkers = true;
      return `${marker}${value}`;
    },
  };
}

/** `JSON.stringify` for replies. Members that are `undefined` are left out. */
export function jsonText(value: unknown): string {
  hasMarkers = false;
  const text = JSON.stringify(value);
  return hasMarkers ? text.replace(new RegExp(`"${marker}(\\d+)"`, 'g'), '$1') : text;
}

export function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((member) => isDeeperThan(member, depth - 1));
}
