// Commas and a lone point are refused, since "1,500" and "1.500" are each 1.5 to some and 1500 to others.
const WHOLE = /^\+?(\d+(?:_\d+)*)(?:(?:\.(\d+))?e\+?(\d{1,2}))?$/i;
const DURATION_PART = /(\d+(?:_\d+)*)(?:\.(\d+))? ?([a-z]+) ?/gy;
const MAX_LENGTH = 100;

const UNITS: readonly (readonly [RegExp, bigint])[] = [
  [/^(ms|msecs?|milliseconds?)$/, 1n],
  [/^(s|secs?|seconds?)$/, 1000n],
  [/^(m|mins?|minutes?)$/, 60_000n],
  [/^(h|hrs?|hours?)$/, 3_600_000n],
  [/^(d|days?)$/, 86_400_000n],
];

/** `whole.fraction` times `factor`, if that is a whole number. */
function scaled(whole: string, fraction: string, factor: bigint): bigint | undefined {
  const product = BigInt(whole.replaceAll('_', '') + fraction) * factor;
  const divisor = 10n ** BigInt(fraction.length);
  return product % divisor === 0n ? product / divisor : undefined;
}

/** A whole number that is not negative: `1000`, `1000n`, `"1000"`, `"1_000"` or `"1e3"`. */
export function readWhole(given: unknown): bigint | undefined {
  if (typeof given === 'bigint' || Number.isSafeInteger(given)) return readWhole(String(given));
  if (typeof given !== 'string' || given.length > MAX_LENGTH) return undefined;
  const [, whole, fraction = '', exponent = '0'] = WHOLE.exec(given.trim()) ?? [];
  return whole === undefined ? undefined : scaled(whole, fraction, 10n ** BigInt(exponent));
}

/** Milliseconds, from their number or from units: `"200ms"`, `"1.5s"`, `"1h30m"`, `"2 days"`. */
export function readDuration(given: unknown): bigint | undefined {
  if (typeof given !== 'string' || given.length > MAX_LENGTH || !/[a-z]$/i.test(given))
    return readWhole(given);
  let total = 0n;
  let length = 0;
  for (const [part, whole = '', fraction = '', unit = ''] of given.toLowerCase().matchAll(DURATION_PART)) {
    const factor = UNITS.find(([names]) => names.test(unit))?.[1];

    const milliseconds = factor && scaled(whole, fraction, factor);
    if (milliseconds === undefined) return undefined;
    total += milliseconds;
    length += part.length;
  }
  return length === given.length ? total : undefined;
}

export function within(value: bigint | undefined, min: number, max: number): number | undefined {
  return value !== undefined && value >= min && value <= max ? Number(value) : undefined;
}
