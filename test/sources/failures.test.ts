import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { callTreeLines } from '../../server/call-tree.js';
import { buildPackage, type TransactionFailedError } from '../../server/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { startTestNode, useNode } from '../support/node.js';
import { runCli, spawnNode } from '../support/process.js';
import { manifest, workspace } from '../toolchain/workspace.js';
import { CHECKS_FILE, TILL, TILL_FILE, tillCall } from './till.js';

const node = useNode();
let till: string;
beforeAll(async () => {
  till = (await node.publish(TILL)).packageId;
});

const failureOf = (transaction: Parameters<typeof node.runAs>[1]) =>
  node.runAs('0xb0b', transaction).then(
    () => expect.unreachable(),
    (error: TransactionFailedError) => error,
  );
const call = (packageId: string, target: string) => ({
  commands: [{ moveCall: { target: `${packageId}::${target}`, arguments: [] } }],
});
const packageOf = (name: string, source: string, rest = '') =>
  workspace({ 'Move.toml': manifest(name, rest), 'sources/m.move': source });

const PAY_STACK = `
    at till::till::withdraw (${TILL_FILE}:24:5)
        assert!(amount <= 100, ETooMuch);
    at till::till::pay (${TILL_FILE}:49:5)
        withdraw(amount) // <b>not bold</b>`;

describe('an abort with a plain constant', () => {
  test('has its name and each frame in the error and the trace, and Sui’s words in the effects', async () => {
    const { message, digest, failure } = await failureOf(tillCall(till, 'pay', 101));
    expect(message).toContain('| Aborted with code 3 (ETooMuch) | in command 0 |');
    expect(message.slice(message.indexOf('\n'))).toBe(PAY_STACK);

    const trace = await node.call('mock_traceTransaction', digest);
    expect(trace.failure).toEqual(failure);
    expect(failure).toMatchObject({
      constant: { name: 'ETooMuch', value: '3' },
      line: 24,
      callStack: [
        {
          function: 'withdraw',
          constant: 'ETooMuch',
          source: { package: 'till', file: 'sources/till.move', path: TILL_FILE, line: 24, column: 5 },
        },
        {
          function: 'pay',
          constant: null,
          source: { line: 49, after: ['}', '', expect.stringContaining('peek')] },
        },
      ],
    });
    const { effects } = await node.client.getTransactionBlock({ digest, options: { showEffects: true } });
    expect(effects?.status.error).toMatch(
      /^MoveAbort\(MoveLocation \{.*Some\("withdraw"\) \}, 3\) in command 0$/,
    );
  });

  test.each([false, true])('has them in the reply to plain JSON, with dryRun %s', async (dryRun) => {
    const commands = [{ moveCall: { target: `${till}::till::pay`, arguments: [101] } }];
    const { error } = await node.call('mock_runTransaction', { sender: '0xb0b', commands, dryRun });
    expect(error).toMatch(
      /^Command 0 .* failed. Aborted with code 3 \(ETooMuch\), in 0x\w+::till::withdraw\n/,
    );
    expect(error).toContain(PAY_STACK);
  });
});

test('a macro is shown with the call that it was expanded for', async () => {
  const { message, failure } = await failureOf(tillCall(till, 'area', 2, 0));
  expect(message).toContain(
    `at positive! (${CHECKS_FILE}:6:9)\n        abort 7\n    at till::till::area (${TILL_FILE}:36:`,
  );
  expect(failure).toMatchObject({
    constant: null,
    callStack: [{ source: { line: 36 }, macro: { name: 'positive!', source: { line: 6 } } }],
  });
});

test('an abort of the framework has its name', async () => {
  const { message, failure } = await failureOf(tillCall(till, 'peek'));
  expect(message).toContain('Aborted with code 1 (EFieldDoesNotExist)');
  expect(failure?.callStack.at(-1)?.source?.text).toBe('    dynamic_field::borrow<u8, u8>(&id, 0);');
});

test('other failures are in words, with no debug text of Rust', async () => {
  const { message } = await failureOf(tillCall(till, 'share', 1, 0));
  expect(message).toContain('| Division by zero (MovePrimitiveRuntimeError) |');
  expect(message).toContain(`(${TILL_FILE}:29:`);
  const unused = await failureOf({ commands: [{ splitCoins: { coin: 'gas', amounts: [1] } }] });
  expect(unused.message).toContain('(UnusedValueWithoutDrop)');
  expect(message + unused.message).not.toMatch(/[{}]|Some\(/);
});

test('a trace gives each call its gas, with that of its callees', async () => {
  const gasOf = async (name: string, argument: number) => {
    const { digest } = await node.runAs('0xb0b', tillCall(till, name, argument));
    return (await node.traceTransaction(digest)).calls[0];
  };
  const [direct, wrapped] = [await gasOf('withdraw', 1), await gasOf('pay', 1)];
  expect(wrapped.calls[0].gasUsed).toBe(direct.gasUsed);
  expect(wrapped.gasUsed).toBeGreaterThan(direct.gasUsed);
  const [ten, twenty, thirty] = [
    await gasOf('sum_to', 10),
    await gasOf('sum_to', 20),
    await gasOf('sum_to', 30),
  ];
  expect(twenty.gasUsed).toBeGreaterThan(ten.gasUsed);
  expect(thirty.gasUsed - twenty.gasUsed).toBeCloseTo(twenty.gasUsed - ten.gasUsed, 6);
});

test('an `init` that aborts has its line, though its package never reaches the chain', async () => {
  const dir = packageOf(
    'unborn',
    'module unborn::m;\nconst ENever: u64 = 41;\nfun init(_: &mut TxContext) { abort ENever }',
  );
  const expected = new RegExp(
    String.raw`Aborted with code 41 \(ENever\).*\n +at unborn::m::init \(${dir}/sources/m.move:3:`,
  );
  await expect(node.publish(dir)).rejects.toThrow(expected);
  expect((await runCli(['publish', dir, '--url', node.url])).stderr).toMatch(expected);
});

test('two builds with the same bytecode each keep their own source', async () => {
  const source = (name: string) =>
    `module twin::m;\nconst ${name}: u64 = 52;\npublic fun fail() { abort ${name} }`;
  const [first, second] = [packageOf('twin', source('EFirst')), packageOf('twin', `\n${source('ESecond')}`)];
  const ids = [(await node.publish(first)).packageId, (await node.publish(second)).packageId];
  const [one, two] = [await failureOf(call(ids[0], 'm::fail')), await failureOf(call(ids[1], 'm::fail'))];
  expect(one.failure).toMatchObject({ constant: { name: 'EFirst' }, line: 3 });
  expect(two.failure).toMatchObject({ constant: { name: 'ESecond' }, line: 4 });
  expect((await node.call('mock_getSource', ids[0], 'm')).path).toBe(join(first, 'sources/m.move'));
});

test('bytecode that no build of ours gave has no source, and no line is made up', async () => {
  const { modules, dependencies } = await buildPackage(TILL);
  const renamed = modules.map((module) =>
    Buffer.from(
      Buffer.from(module, 'base64').toString('latin1').replace('sum_to', 'sum_up'),
      'latin1',
    ).toString('base64'),
  );
  const { packageId } = await node.publishBuilt({ modules: renamed, dependencies });
  const { message, failure } = await failureOf(tillCall(packageId, 'pay', 101));
  expect(message).toMatch(/^[^\n]*\| Aborted with code 3 \|[^\n]*$/);
  expect(failure).toMatchObject({
    constant: null,
    line: null,
    callStack: [{ source: null }, { source: null }],
  });
  expect(await node.call('mock_getSource', packageId, 'till')).toBeNull();
  await expect(node.call('mock_getSource', packageId, '../x')).rejects.toThrow('has no module');
});

test('a node in another process logs the lines of what `build` printed, at whatever addresses', async () => {
  const library = packageOf(
    'base',
    'module base::m;\nconst EDeep: u64 = 63;\npublic fun fail() {\n\tabort EDeep // \u200b\n}',
  );
  const app = packageOf(
    'app',
    'module app::top;\npublic fun run() { base::m::fail() }',
    `[dependencies]\nbase = { local = ${JSON.stringify(library)} }`,
  );
  const other = await spawnNode();
  const build = async (...args: string[]) => JSON.parse((await runCli(['build', ...args])).stdout);
  const base = (await other.publishBuilt(await build(library))).packageId;
  // The build knows the dependency at one address, and a script puts the real one in.
  const placeholder = `0x${'c'.repeat(64)}`;
  const built = await build(app, '--published-at', `base=${placeholder}`);
  const modules = built.modules.map((module: string) =>
    Buffer.from(
      Buffer.from(module, 'base64').toString('hex').replace(placeholder.slice(2), base.slice(2)),
      'hex',
    ).toString('base64'),
  );
  const { packageId } = await other.publishBuilt({ modules, dependencies: ['0x1', '0x2', base] });
  await other.attempt((tx) => tx.moveCall({ target: `${packageId}::top::run` }));
  // Under --json, a transaction keeps to one line.
  expect(await other.line(/FAILED/)).toContain(
    `| Aborted with code 63 (EDeep) | in command 0 | at base::m::fail (${library}/sources/m.move:4:2) abort EDeep // \\u{200b}` +
      ` < at app::top::run (${app}/sources/m.move:2:20) public fun run() { base::m::fail() } |`,
  );
});

test('the call tree that `replay` prints has arguments, results and gas', async () => {
  const linesOf = async (digest: string) =>
    callTreeLines((await node.traceTransaction(digest)).calls).map((line) =>
      line.replace(/0x\w+::| \[[\d.]+ gas\]$/g, ''),
    );
  const { digest } = await node.runAs('0xb0b', tillCall(till, 'pay', 1));
  expect(await linesOf(digest)).toEqual(['till::pay("1") -> "99"', '  till::withdraw("1") -> "99"']);
  expect((await linesOf((await failureOf(tillCall(till, 'peek'))).digest))[0]).toBe('till::peek(ctx) FAILED');
});

test('another framework gets the name of a code, and none of our lines', async () => {
  const framework = workspace();
  cpSync(packagePath('generated/framework'), framework, { recursive: true });
  const file = join(framework, 'sui-framework');
  writeFileSync(
    file,
    readFileSync(file, 'latin1').replaceAll('TransferPolicyDestroyed', 'TransferPolicyDissolved'),
    'latin1',
  );
  const other = await startTestNode({ framework, publish: TILL });
  onTestFinished(() => other.close());
  await expect(other.runAs('0xb0b', tillCall(other.packages.till, 'peek'))).rejects.toThrow(
    /\(EFieldDoesNotExist\).*\n +at 0x2::dynamic_field::borrow_child_object \(no source.*\n.*\n +at till::till::peek /,
  );
});
