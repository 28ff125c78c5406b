import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { messageOf, ToolchainError } from './errors.js';

const NEWLINE = 0x0a;

/**
 * Decodes a file that a person saved: UTF-8 or UTF-16, with or without a byte-order mark.
 * A legacy code page is refused, since a guess could silently change a string. Line ends are kept.
 */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const encoding = detectEncoding(bytes);
  const text = tryDecode(bytes, encoding);
  if (text !== undefined && !text.includes('\0')) return text;
  const problem =
    text === undefined && encoding === 'utf-8'
      ? `line ${firstInvalidLine(bytes)} is not valid UTF-8`
      : 'it is not UTF-8 or UTF-16 text';
  throw new ToolchainError(`Cannot read ${fileName}: ${problem}. Save the file as UTF-8.`);
}

export function readTextFile(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new ToolchainError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
  return decodeText(bytes, path);
}

// Source and configuration files start with ASCII, so a zero byte beside it can only be UTF-16.
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function firstInvalidLine(bytes: Uint8Array): number {
  for (let line = 1, start = 0; ; line++) {
    const end = bytes.indexOf(NEWLINE, start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}
