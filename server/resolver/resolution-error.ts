/** An argument of a command, counted from 0 or named by its member. */
export interface ArgumentPlace {
  readonly command: number;
  readonly argument?: number | string;
  readonly expected?: string;
}

/** A transaction cannot be completed from what was given. Nothing has changed. */
export class ResolutionError extends Error {
  override readonly name = 'ResolutionError';

  constructor(
    message: string,
    readonly place?: ArgumentPlace,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A value as a message quotes it. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
