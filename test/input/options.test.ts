import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type AnyOptionSpec, OPTIONS, readOptions } from '../../server/options.js';
import { userPath } from '../../src/types/user-path.js';
import { temporaryFolder } from '../support/move.js';
import { collectWarnings, temporaryHome } from './support.js';

const read = (name: string, given: unknown) => (readOptions({ [name]: given }) as any)[name];
const optionsWith = (...placeholders: (string | undefined)[]) =>
  Object.entries<AnyOptionSpec>(OPTIONS)
    .filter(([, { placeholder }]) => placeholders.includes(placeholder))
    .map(([name]) => name);

const NEW_YEAR = Date.UTC(2030, 0, 1);

describe('a time', () => {
  test.each([
    '2030-01-01T00:00:00Z',
    '2030-01-01 00:00:00Z',
    '2030-01-01t00:00z',
    '2030-01-01 00:00:00 UTC',
    '2030-01-01 00:00:00+00',
    '2030-01-01 00:00:00 +0000 UTC',
    '2030-01-01 02:00:00,000000+02:00',
    '2030-01-01T05:30:00+0530',
    '2029-12-31 16:00 GMT-8',
    '2029-12-31T24:00:00Z',
    '20300101T000000Z',
    '2030-01-01',
    '2030/1/1',
    '1 January 2030',
    'Jan 1, 2030',
    'Tue, 01 Jan 2030 00:00:00 GMT',
    'Tue Jan  1 00:00:00 UTC 2030',
    'Tue Jan 01 2030 01:00:00 GMT+0100 (Central European Standard Time)',
    '"2030-01-01T00:00:00Z"\r',
    '1_893_456_000_000',
    '@1893456000',
    1_893_456_000_000n,
    runInNewContext(`new Date(${NEW_YEAR})`),
  ])('%s is the first moment of 2030, with no warning', (given) => {
    const warnings = collectWarnings();
    expect(read('startTime', given)).toBe(NEW_YEAR);
    expect(warnings).toEqual([]);
  });

  test.each([
    '2030-01-01 00:00:00',
    '2030-01-01 00:00 CST',
    '01/02/2030',
    '2030-02-30',
    '2030-13-01',
    '0099-01-01',
    '2030-01-01T24:01Z',
    '2030-01-01T00:60Z',
    '2030-01-01T00:00+24:00',
    '1 Juno 2030',
    '1969-12-31T23:59:59Z',
    '1893456000.5',
    '1893456000000000',
    new Date(Number.NaN),
  ])('%s is refused', (given) => {
    expect(() => read('startTime', given)).toThrow('startTime must be milliseconds since 1970');
  });

  test('every form that JavaScript prints reads back', () => {
    const dates = fc.date({ min: new Date(0), max: new Date('9999-12-30'), noInvalidDate: true });
    fc.assert(
      fc.property(dates, (date) => {
        expect(read('startTime', date.toISOString())).toBe(date.getTime());
        for (const text of [date.toUTCString(), date.toString()])
          expect(read('startTime', text)).toBe(Date.parse(text));
      }),
      { seed: 1 },
    );
  });

  test.each([
    [
      1893456000,
      '1970-01-22T21:57:36.000Z. It looks like seconds: write 1893456000000 for 2030-01-01T00:00:00.000Z',
    ],
    ['1893456000', 'It looks like seconds'],
    ['20300101', 'It looks like a date: write 2030-01-01'],
    ['2030', 'It looks like a year: write 2030-01-01'],
  ])('%s stays milliseconds, with a warning', (given, warning) => {
    const warnings = collectWarnings();
    expect(read('startTime', given)).toBe(Number(given));
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('a time that tests like, and a date in 1970, get none', () => {
    const warnings = collectWarnings();
    for (const given of [0, 1000, 2000, 86_400_000, 1e9, '1970-01-22T21:57:36Z']) read('startTime', given);
    expect(warnings).toEqual([]);
  });
});

describe.each(optionsWith('MS'))('the duration %s', (name) => {
  test('takes units', () => {
    const forms = [
      '1500',
      '1_500',
      ' 1500\r',
      '1.5e3',
      '1500ms',
      '1500 MS',
      '1.5s',
      '1s 500ms',
      '0.025 minutes',
    ];
    expect(forms.map((given) => read(name, given))).toEqual(forms.map(() => 1500));
  });

  test('refuses what has two meanings, or none', () => {
    for (const given of ['1,500', '1.500', '1.5', '0.5ms', '-1s', '1 month', '1s500', 's', '', 1.5])
      expect(() => read(name, given)).toThrow(`${name} must be a whole number`);
  });
});

test('hours and days add up', () => {
  expect(read('epochDurationMs', '1d 1h30m')).toBe(91_800_000);
});

test.each(optionsWith(undefined))('the switch %s takes the usual words', (name) => {
  for (const given of ['true', 'TRUE', '1', 'yes', 'On', '"true"', true])
    expect(read(name, given)).toBe(true);
  for (const given of ['false', '0', 'No', 'off\r', false]) expect(read(name, given)).toBe(false);
  expect(() => read(name, 'maybe')).toThrow('must be true or false');
});

test.each([...new Set([...optionsWith('DIR', 'FILE'), 'framework'])])(
  'the path %s is read as a shell would give it',
  (name) => {
    const home = temporaryHome();
    const wanted = join(home, 'my chains', 'a');
    const warnings = collectWarnings();
    for (const given of [
      '~/my chains/a',
      '~\\my chains\\a',
      '~/my\\ chains/a',
      '$HOME/my chains/a',
      '%USERPROFILE%\\my chains\\a',
      `"${wanted}"\r`,
      pathToFileURL(wanted).href,
      pathToFileURL(wanted),
    ])
      expect([read(name, given)].flat()).toEqual([wanted]);
    expect(warnings).toEqual([]);
    expect(() => read(name, ' ')).toThrow(`${name} must be`);
  },
);

test('a path that exists as written stays so, since a chain may be stored there', () => {
  const base = temporaryFolder();
  for (const path of ['~/chain', 'a\\b', '"quoted"']) {
    mkdirSync(join(base, path), { recursive: true });
    expect(userPath(path, base)).toBe(path);
  }
});

test.each(['~bob/chain', '$DATA/chain', '/var/%NAME%', 'C:\\chain'])('%s gets a warning', (given) => {
  const warnings = collectWarnings();
  read('dataDir', given);
  expect(warnings).toEqual([expect.stringContaining('is taken as written')]);
});

test('a host may be copied from a URL, but has no port', () => {
  const forms = ['[::1]', '::', 'http://127.0.0.1/', '"0.0.0.0"', 'localhost '];
  expect(forms.map((given) => read('host', given))).toEqual([
    '::1',
    '::',
    '127.0.0.1',
    '0.0.0.0',
    'localhost',
  ]);
  expect(() => read('host', 'localhost:9000')).toThrow('with no port');
});

test('a seed is never changed, so its quotes get a warning', () => {
  const warnings = collectWarnings();
  expect(read('seed', '"a"')).toBe('"a"');
  expect(read('seed', '~/1_000')).toBe('~/1_000');
  expect(warnings).toEqual([expect.stringContaining('keeps its quotes')]);
});
