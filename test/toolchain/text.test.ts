import { expect, test } from 'vitest';
import { decodeText } from '../../src/toolchain/index.js';
import { codeOf } from '../../src/toolchain/packages/move-text.js';

const TEXT = 'name = "café 水 🌊"\r\n';
const littleEndian = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', littleEndian(TEXT)],
  ['UTF-16LE with a mark', littleEndian(`\ufeff${TEXT}`)],
  ['UTF-16BE', littleEndian(TEXT).swap16()],
  ['UTF-16BE with a mark', littleEndian(`\ufeff${TEXT}`).swap16()],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes, 'a.toml')).toBe(TEXT);
});

test('names the line that is in a legacy code page', () => {
  expect(() => decodeText(Buffer.from('a\nb\ncafé\nd', 'latin1'), 'a.move')).toThrow(
    'Cannot read a.move: line 3 is not valid UTF-8. Save the file as UTF-8.',
  );
});

test('refuses UTF-32 rather than read it as UTF-16', () => {
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), 'a')).toThrow(
    'not UTF-8 or UTF-16',
  );
});

test('comments and strings are not taken for code', () => {
  const source = 'a /* b /* c */ d */ e b"f \\" // g" h // i "\nj';
  expect(codeOf(source)).toHaveLength(source.length);
  expect(codeOf(source).split(/\s+/)).toEqual(['a', 'e', 'b', 'h', 'j']);
});
