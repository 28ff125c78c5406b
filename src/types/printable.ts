// Text from a chain, a manifest or a Move program must not be able to steer a terminal or forge its lines.

function spelledOut(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** For text within one line: line ends, escapes and invisible characters are spelled out. */
export function printableLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, spelledOut);
}

/** For a block of text: keeps its line ends and tabs, and the joiners that emoji and some scripts need. */
export function printableText(text: string): string {
  return text.replace(/(?![\n\t]|\r\n)[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, spelledOut);
}
