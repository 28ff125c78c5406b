// A trace's calls in words, for the terminal and the explorer. It imports nothing, so that a page can take it.

export interface ShownValue {
  readonly type: string;
  readonly value?: unknown;
}

export interface ShownCall {
  readonly package: string;
  readonly module: string;
  readonly function: string;
  readonly typeArguments: readonly string[];
  readonly arguments: readonly ShownValue[];
  readonly results: readonly ShownValue[] | null;
  readonly gasUsed: number;
  readonly calls: readonly ShownCall[];
}

const MAX_VALUE_LENGTH = 80;

export function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function valueText({ type, value }: ShownValue): string {
  // Its fields are dummies: natives hold the sender and the epoch.
  if (/^(&|&mut )0x2::tx_context::TxContext$/.test(type)) return 'ctx';
  return value === undefined ? type : JSON.stringify(value);
}

function valuesText(values: readonly ShownValue[], shorten: (text: string) => string): string {
  return values.map((value) => cut(shorten(valueText(value)), MAX_VALUE_LENGTH)).join(', ');
}

/** What follows the function's name: its type arguments, arguments and results. */
export function callDetails(
  { typeArguments, arguments: passed, results }: ShownCall,
  shorten: (text: string) => string = (text) => text,
): string {
  const types = typeArguments.length > 0 ? `<${shorten(typeArguments.join(', '))}>` : '';
  const returned = results?.length ? ` -> ${valuesText(results, shorten)}` : '';
  return `${types}(${valuesText(passed, shorten)})${returned}`;
}

export function gasText({ gasUsed }: ShownCall): string {
  return `${gasUsed.toFixed(3)} gas`;
}

export function callTreeLines(calls: readonly ShownCall[], depth = 0): string[] {
  return calls.flatMap((call) => {
    const name = `${call.package.replace(/^0x0+(?=.)/, '0x')}::${call.module}::${call.function}`;
    const end = `${call.results === null ? ' FAILED' : ''} [${gasText(call)}]`;
    return [
      `${'  '.repeat(depth)}${name}${callDetails(call)}${end}`,
      ...callTreeLines(call.calls, depth + 1),
    ];
  });
}
