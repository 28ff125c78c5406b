import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FLAG_VARIABLES, readGivenSettings } from '../../server/commands/start-flags.js';
import { OTHER_VARIABLES, warnOfUnknownVariables } from '../../server/input/variables.js';
import { packagePath } from '../../src/types/package-root.js';
import { temporaryFolder } from '../support/move.js';
import { spawnNode } from '../support/process.js';
import { collectWarnings } from './support.js';

function warningsFor(environment: Record<string, string>) {
  const warnings = collectWarnings();
  warnOfUnknownVariables(FLAG_VARIABLES, environment);
  return warnings;
}

test('the command stores under the home folder, and warns of what it may have misread', async () => {
  const [cwd, home] = [temporaryFolder(), temporaryFolder()];
  const env = { HOME: home, SUI_MOCK_NODE_DATA_DIR: '~/chain', SUI_MOCK_NODE_FROZENCLOCK: '1' };
  const node = await spawnNode(['--start-time', '1893456000'], { cwd, env });
  expect(await node.stop('SIGTERM')).toBe(0);
  expect(existsSync(join(home, 'chain', 'format.json'))).toBe(true);
  expect(readdirSync(cwd)).toEqual([]);
  expect(node.output.stderr).toEqual([
    'warning: SUI_MOCK_NODE_FROZENCLOCK is ignored: did you mean SUI_MOCK_NODE_FROZEN_CLOCK?',
    expect.stringMatching(/^warning: --start-time "1893456000" .* looks like seconds: write 1893456000000/),
  ]);
});

test.each([
  ['SUI_MOCK_NODE_DATADIR', 'DATA_DIR'],
  ['SUI_MOCK_NODE_DATA-DIR', 'DATA_DIR'],
  ['SUI_MOCK_NODE_DATA_DIRECTORY', 'DATA_DIR'],
  ['sui_mock_node_data_dir', 'DATA_DIR'],
  ['SUI_MOCKNODE_PORT', 'PORT'],
  ['SUI_MOCK_PORT', 'PORT'],
  ['SUI_MOCK_NODE_FIXTURES', 'FIXTURE'],
  ['SUI_MOCK_NODE_EPOCH_DURATION', 'EPOCH_DURATION_MS'],
  ['SUI_MOCK_NODE_PRIVATEKEY', 'PRIVATE_KEY'],
])('%s gets a warning with the right name, and not its value', (name, meant) => {
  expect(warningsFor({ [name]: 'secret' })).toEqual([
    `${name} is ignored: did you mean SUI_MOCK_NODE_${meant}?`,
  ]);
});

test('one like no other gets a warning too', () => {
  expect(warningsFor({ SUI_MOCK_NODE_COLOUR: '1', SUI_CONFIG_DIR: 'a', SUI_MOCK_NODE_EMPTY: '' })).toEqual([
    'SUI_MOCK_NODE_COLOUR is ignored: there is no such setting.',
  ]);
});

test('the variables that Kubernetes sets for a service of our name are none of ours', () => {
  const environment = {
    SUI_MOCK_NODE_PORT: 'tcp://10.0.0.11:9000',
    SUI_MOCK_NODE_PORT_9000_TCP_ADDR: '10.0.0.11',
    SUI_MOCK_NODE_SERVICE_HOST: '10.0.0.11',
    SUI_MOCK_NODE_SERVICE_PORT: '9000',
    SUI_MOCK_NODE_FAUCET_PORT: 'tcp://10.0.0.12:9123',
  };
  expect(warningsFor(environment)).toEqual([]);
  expect(readGivenSettings([], environment)).toEqual({});
});

test('every variable that the code or the docs name is known', () => {
  const named = ['server', 'src', 'docs'].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(ts|md)$/.test(file))
      .flatMap(
        (file) => readFileSync(packagePath(folder, file), 'utf8').match(/SUI_MOCK_NODE_[A-Z_]+/g) ?? [],
      ),
  );
  expect(named).toContain('SUI_MOCK_NODE_CACHE_DIR');
  expect(named.filter((name) => ![...FLAG_VARIABLES, ...OTHER_VARIABLES].includes(name))).toEqual([]);
});

test.each(['a,b c', 'a, b c,', '"a,b c"\r', '"a", "b c"', 'a\nb c\n'])(
  'the list %j has two items',
  (list) => {
    expect(readGivenSettings([], { SUI_MOCK_NODE_PUBLISH: list })).toEqual({ publish: ['a', 'b c'] });
  },
);

test('an env file may keep its quotes and carriage returns', () => {
  const environment = {
    SUI_MOCK_NODE_PORT: '"9001"\r',
    SUI_MOCK_NODE_HOST: "'0.0.0.0'",
    SUI_MOCK_NODE_DATA_DIR: '""\r',
    SUI_MOCK_NODE_JSON: 'yes\r',
  };
  expect(readGivenSettings([], environment)).toEqual({ port: 9001, host: '0.0.0.0', json: true });
});

test.each([
  ['--frozen-clock', true],
  ['--frozen-clock=true', true],
  ['--frozen-clock true', true],
  ['--frozen-clock=0', false],
  ['--frozen-clock off', false],
  ['--no-frozen-clock', false],
])('%s wins over its variable', (flags, frozenClock) => {
  const args = ['--seed', 'no', ...flags.split(' '), '--port', '1'];
  const environment = { SUI_MOCK_NODE_FROZEN_CLOCK: String(!frozenClock) };
  expect(readGivenSettings(args, environment)).toEqual({ frozenClock, seed: 'no', port: 1 });
});

test('a misspelled flag is refused with the right one', () => {
  for (const flag of ['--datadir', '--dataDir', '--data_dir=a'])
    expect(() => readGivenSettings([flag, 'a'], {})).toThrow('Did you mean --data-dir?');
  expect(() => readGivenSettings(['--json=maybe'], {})).toThrow('--json must be true or false');
  expect(() => readGivenSettings(['--data-dir', '--json'], {})).toThrow('--data-dir');
});
