// Text for numbers, times, IDs and types. Amounts never pass through a float.

export const SUI_TYPE = '0x2::sui::SUI';
export const SUI_DECIMALS = 9;

export function formatInteger(value: string | number | bigint): string {
  return BigInt(value).toLocaleString('en-US');
}

export function formatUnits(value: string | bigint, decimals: number): string {
  const signed = BigInt(value);
  const [size, unit] = [signed < 0n ? -signed : signed, 10n ** BigInt(decimals)];
  const fraction = String(size % unit)
    .padStart(decimals, '0')
    .replace(/0+$/, '');
  return `${signed < 0n ? '−' : ''}${formatInteger(size / unit)}${fraction && `.${fraction}`}`;
}

export function formatSui(mist: string | bigint): string {
  return `${formatUnits(mist, SUI_DECIMALS)} SUI`;
}

export function parseSui(text: string): bigint {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d{1,9}))?$/.exec(text.trim()) ?? [];
  if (!whole) throw new Error('The amount must be a number with at most nine decimals');
  return BigInt(whole + fraction.padEnd(SUI_DECIMALS, '0'));
}

/** In UTC, like the times that tests give the Clock. */
export function formatTime(timestampMs: string): { date: string; time: string } {
  const iso = new Date(Number(timestampMs)).toISOString();
  return { date: iso.slice(0, 10), time: iso.slice(11, 19) };
}

export function formatMoment(timestampMs: string): string {
  return new Date(Number(timestampMs)).toISOString().replace('T', ' ').replace('Z', ' UTC');
}

export function isId(text: string): boolean {
  return /^(0x[0-9a-f]{1,64}|[0-9a-f]{64})$/i.test(text);
}

export function longId(id: string): string {
  if (!isId(id)) throw new Error(`“${id}” is not an ID: that is 0x and up to 64 hex digits`);
  return `0x${id.toLowerCase().replace(/^0x/, '').padStart(64, '0')}`;
}

export function shortId(id: string): string {
  const trimmed = id.replace(/^0x0+(?=.)/, '0x');
  return trimmed.length <= 12 ? trimmed : `${id.slice(0, 6)}…${id.slice(-4)}`;
}

/** `coin::Coin<sui::SUI>`. */
export function shortType(type: string): string {
  return type.replace(/\b0x[0-9a-f]+::/gi, '');
}

/** One spelling for each type, so that two can be compared. */
export function normalType(type: string): string {
  const normal = (id: string): string => longId(id).replace(/^0x0{60,63}/, '0x');
  return type.replace(/\b0x[0-9a-f]{1,64}(?=::)/gi, normal).replace(/\s*,\s*/g, ', ');
}

export interface TypeName {
  readonly address: string;
  readonly module: string;
  readonly name: string;
  /** What is between the angle brackets. */
  readonly parameters: string | undefined;
}

export function parseType(type: string): TypeName | undefined {
  const [, address, module, name, parameters] =
    /^(0x[0-9a-f]{1,64})::(\w+)::(\w+)(?:<(.+)>)?$/i.exec(type) ?? [];
  return address && module && name ? { address, module, name, parameters } : undefined;
}

/** The `T` of a type such as `0x2::coin::Coin<T>`, if `type` is an instance of `generic`. */
export function typeArgumentOf(type: string, generic: string): string | undefined {
  return normalType(type).startsWith(`${generic}<`) ? parseType(type)?.parameters : undefined;
}
