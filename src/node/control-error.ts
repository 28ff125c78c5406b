/** A test control or the faucet was asked for something it cannot do. Nothing has changed. */
export class ControlError extends Error {
  override readonly name = 'ControlError';
}

/** A whole number within bounds, from a number or its decimal text. */
export function wholeNumber(name: string, value: number | bigint | string, min: bigint, max: bigint): bigint {
  const isWhole =
    typeof value === 'string'
      ? /^-?\d{1,80}$/.test(value)
      : typeof value === 'bigint' || Number.isSafeInteger(value);
  if (!isWhole || BigInt(value) < min || BigInt(value) > max) {
    throw new ControlError(
      `${name} must be a whole number from ${min} to ${max}, not ${String(value).slice(0, 80)}`,
    );
  }
  return BigInt(value);
}
