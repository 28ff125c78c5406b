import { randomUUID } from 'node:crypto';

/** A command's result. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Progress and warnings, which must not spoil a result that a script parses. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** JSON as serde_json prints it. A `bigint` becomes a bare number with all its digits, as a Rust u64 does. */
export function toJson(value: unknown): string {
  const mark = randomUUID();
  const text = JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? `${mark}${part}` : part), 2);
  return text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** Prints `value` under `--json`, and otherwise the plain form. */
export function printResult({ json }: { readonly json: boolean }, value: unknown, plain: () => string): void {
  print(json ? toJson(value) : plain());
}
