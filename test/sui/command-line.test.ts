// The expected behaviour is that of clap, with which Sui's CLI reads its command line.
import { describe, expect, it } from 'vitest';
import { flag, list, optional, required } from '../../server/sui/command-line/arguments.js';
import { command, group, rawCommand } from '../../server/sui/command-line/command.js';
import { parseCommandLine } from '../../server/sui/command-line/parse.js';
import { address, objectId, text, u8, u64 } from '../../server/sui/command-line/values.js';
import { toJson } from '../../server/sui/output.js';
import { newHome } from './home.js';

let seen: any;
const root = group({
  about: 'A tool',
  arguments: {
    config: optional(text, { long: 'client.config' }),
    yes: flag({ short: 'y' }),
    json: flag({ global: true }),
    path: optional(text, { global: true, short: 'p' }),
  },
  aliases: { p: 'pay' },
  subcommands: {
    pay: command({
      about: 'Pays',
      arguments: {
        to: required(text, { positional: true }),
        memo: optional(text, { positional: true }),
        gasBudget: optional(u64, { aliases: ['budget'] }),
        amounts: list(u8, { many: 'one or more', delimiter: ',' }),
        withFaucet: optional(text, { bare: 'default' }),
        report: optional(text, { alone: 'plain' }),
        dryRun: flag({ short: 'd', conflicts: ['gasBudget'] }),
        verbose: flag({ short: 'v', requires: ['dryRun'] }),
      },
      run(values, outer) {
        seen = { ...outer, ...values };
      },
    }),
    ptb: rawCommand({
      about: 'Has its own language',
      run(words, outer) {
        seen = { ...outer, words };
      },
    }),
  },
});

async function parse(line: string) {
  const request = await parseCommandLine('tool', root, line.split(' '));
  if (request.kind !== 'run') return request;
  await request.run();
  return seen;
}

describe('the parser', () => {
  it.each([
    ['pay a --gas-budget 5', { to: 'a', gasBudget: 5n }],
    ['pay --gas-budget=5 a b', { to: 'a', memo: 'b', gasBudget: 5n }],
    ['p a --budget 18446744073709551615', { gasBudget: 2n ** 64n - 1n }],
    ['--client.config F -y pay a', { config: 'F', yes: true, json: false }],
    ['--client.config=a=b pay a', { config: 'a=b' }],
    ['--json pay a', { json: true }],
    ['pay a --json', { json: true }],
    ['-p X pay a', { path: 'X' }],
    ['pay -pX a', { path: 'X' }],
    ['pay -p=X a', { path: 'X' }],
    ['-p X pay a --path Y', { path: 'Y' }],
    ['pay a -vdpX', { verbose: true, dryRun: true, path: 'X' }],
    ['pay a --amounts 1 2,3 -d --amounts=4', { amounts: [1, 2, 3, 4], dryRun: true }],
    ['pay --amounts=1 a', { amounts: [1], to: 'a' }],
    ['pay --with-faucet a', { withFaucet: 'default', to: 'a' }],
    ['pay --with-faucet=9 a', { withFaucet: '9' }],
    ['pay a --report -d', { report: 'plain' }],
    ['pay --report csv a', { report: 'csv', to: 'a' }],
    ['pay -- -a --json', { to: '-a', memo: '--json', json: false }],
    ['pay - -p -', { to: '-', path: '-' }],
    [
      'ptb --json --assign x -1 --json --help',
      { json: true, words: ['--assign', 'x', '-1', '--json', '--help'] },
    ],
    ['pay -V', { kind: 'version' }],
    [
      'help pay',
      {
        kind: 'help',
        isError: false,
        text: expect.stringContaining('Usage: tool pay [OPTIONS] <TO> [MEMO]'),
      },
    ],
    ['-y', { kind: 'help', isError: true }],
  ])('reads %s', async (line, expected) => {
    expect(await parse(line)).toMatchObject(expected);
  });

  it.each([
    ['pay', 'the following required arguments were not provided:\n  <TO>'],
    ['pay a -v', 'not provided:\n  --dry-run'],
    ['pay a b c', "unexpected argument 'c' found"],
    ['pay a --gas-budget', "a value is required for '--gas-budget <GAS_BUDGET>' but none was supplied"],
    ['pay a --gas-budget --json', 'a value is required'],
    [
      'pay a --gas-budget 1e3',
      "invalid value '1e3' for '--gas-budget <GAS_BUDGET>': invalid digit found in string",
    ],
    ['pay a --amounts 256', 'number too large to fit in target type'],
    ['pay a -d -d', "the argument '--dry-run' cannot be used multiple times"],
    ['pay a --json=true', "unexpected value 'true' for '--json' found"],
    ['pay a -d --budget 1', "the argument '--dry-run' cannot be used with '--gas-budget <GAS_BUDGET>'"],
    ['pay a --yes', "the argument '--yes' of 'tool pay' is not supported"],
    ['pay a --gas', "the argument '--gas' of 'tool pay' is not supported"],
    ['constructor', "the command 'tool constructor' is not supported"],
  ])('refuses %s', async (line, message) => {
    await expect(parse(line)).rejects.toThrow(message);
  });

  it('takes a short form for an object ID, but not for an address', () => {
    expect(objectId('0x6')).toBe(`0x${'6'.padStart(64, '0')}`);
    expect(address('AB'.repeat(32))).toBe(`0x${'ab'.repeat(32)}`);
    expect(() => address('0x6')).toThrow('64 hexadecimal digits');
    expect(() => objectId('6')).toThrow('0x');
  });
});

it('prints a u64 in JSON with all its digits', () => {
  expect(toJson({ amount: 2n ** 64n - 1n, note: '1' })).toBe(
    '{\n  "amount": 18446744073709551615,\n  "note": "1"\n}',
  );
});

describe('the process', () => {
  const { sui } = newHome();

  it('prints a version that scripts can cut at the space and the dash', async () => {
    expect(await sui('--version')).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^sui 1\.\d+\.\d+-\w+\n$/),
      stderr: '',
    });
  });

  it('names what it does not support on stderr, and exits with 2', async () => {
    const unsupported = (what: string) => ({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(`${what} is not supported`),
    });
    expect(await sui('validator', 'list')).toEqual(unsupported("'sui validator'"));
    expect(await sui('genesis', '--benchmark-ips=1')).toEqual(
      unsupported("'--benchmark-ips' of 'sui genesis'"),
    );
    expect(await sui()).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining('Usage: sui') });
  });
});
