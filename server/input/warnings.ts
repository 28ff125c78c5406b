import { printableText } from '../../src/types/printable.js';

let report = (text: string): void => process.emitWarning(text, 'SuiMockNodeWarning');

/** For input that is taken as given, but is unlikely to be what was meant. */
export function warn(text: string): void {
  report(printableText(text));
}

/** The library leaves its warnings to Node, where its caller can handle them. The command prints its own. */
export function printWarnings(): void {
  report = (text) => console.error(`warning: ${text}`);
}
