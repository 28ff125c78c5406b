import { EventEmitter, on, once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Leader, type LeaderOptions } from '../../fixtures/workflow/leader/leader.js';
import type { Tool } from '../../fixtures/workflow/leader/tool.js';
import { packagePath } from '../../src/types/package-root.js';
import { run as runCommand } from '../support/process.js';
import { startRelay } from '../support/relay.js';
import { DIAMOND, dagOf, defaultOn, FORK, OK, shorthand, useWorkflow } from './support.js';

const workflow = useWorkflow();
const { node } = workflow;
const PATIENT = { timeout_ms: 600_000 };
const never = () => new Promise<never>(() => {});

/** A leader on a network of its own. Each Tool answers `OK` unless it is given. */
async function setUp(tools: Record<string, Partial<Tool>> = {}) {
  const { leaderCap, network } = await workflow.newNetwork();
  const bus = new EventEmitter();
  const events = on(bus, 'event');
  const seen: any[] = [];
  const errors: unknown[] = [];
  const toolOf = (name: string): Tool => ({ input: {}, output: { ok: {} }, run: () => OK, ...tools[name] });
  return {
    leaderCap,
    errors,
    seen,
    nextError: () => once(bus, 'failure'),
    start: (json: unknown) => workflow.start(json, { network }),
    async lead(options: Partial<LeaderOptions> = {}) {
      const leader = await Leader.start({
        client: node.client,
        wsUrl: node.wsUrl,
        packageId: workflow.packageId,
        signer: node.signers[1],
        leaderCap,
        tools: Object.fromEntries([...'ABCJ'].map((name) => [`test.${name}@1`, toolOf(name)])),
        onEvent: (event) => seen.push(event) && bus.emit('event', event),
        onError: (error) => errors.push(error) && bus.emit('failure', error),
        ...options,
      });
      onTestFinished(() => leader.stop());
      return leader;
    },
    async until({ execution }: { execution: string }, start = 'Fin') {
      for (;;) {
        const [event] = (await events.next()).value;
        if (event.execution === execution && shorthand(event).startsWith(start)) return;
      }
    },
  };
}

test('a Tool gets its inputs and defaults, and only the ports in use are submitted', async () => {
  let input: unknown;
  const network = await setUp({
    A: { run: () => ({ variant: 'ok', ports: { out: 'né', debug: 1 } }) },
    B: {
      run(given) {
        input = given;
        return { variant: 'ok', ports: { result: 42, debug: 2 } };
      },
    },
  });
  await network.lead();
  const outputs = [{ vertex: 'B', output_variant: 'ok', output_port: 'result' }];
  const run = await network.start(
    dagOf(['A.ok>B'], { default_values: [defaultOn('B', 'k', { deep: [null] })], outputs }),
  );
  await network.until(run);
  await run.expectOutcome('Req0:A Adv0:A Req0:B End0:B Fin(S)', 'Successful');
  expect(input).toEqual({ in: 'né', k: { deep: [null] } });
  const [, advanced, , ended] = await run.events();
  expect(advanced.variant_ports_to_data.contents).toEqual([{ key: 'out', value: { json: '"né"' } }]);
  expect(ended.variant_ports_to_data.contents).toEqual([{ key: 'result', value: { json: '42' } }]);
  expect(network.errors).toEqual([]);
});

test('Tools run at once, and their results go one at a time', async () => {
  const started = new EventEmitter();
  const both = Promise.all([once(started, 'B'), once(started, 'C')]);
  const meeting = (name: string) => ({
    run() {
      started.emit(name);
      return both.then(() => OK);
    },
  });
  const network = await setUp({ B: meeting('B'), C: meeting('C') });
  await network.lead();
  const run = await network.start(dagOf(DIAMOND, { vertices: { B: PATIENT, C: PATIENT } }));
  await network.until(run);
  expect((await run.read()).walks.map((walk) => walk.$kind).sort()).toEqual(['Consumed', 'Successful']);
  expect(network.errors).toEqual([]);
});

test.each<[string, Partial<Tool>, object?]>([
  ['has no Tool test.missing@1', {}, { kind: { variant: 'off_chain', tool_fqn: 'test.missing@1' } }],
  ['input/in must be string', { input: { type: 'object', properties: { in: { type: 'string' } } } }],
  ['out of paper', { run: () => Promise.reject(new Error('out of paper')) }],
  ['not valid JSON', { run: () => JSON.parse('thrown at once') }],
  ['has no variant maybe', { run: () => ({ variant: 'maybe', ports: {} }) }],
  ["output must have required property 'sum'", { output: { ok: { type: 'object', required: ['sum'] } } }],
  ['BigInt', { run: () => ({ variant: 'ok', ports: { out: 1n } }) }],
  ['did not answer in 20 ms', { run: never }, { timeout_ms: 20 }],
])('Tool evidence: %s', async (reason, tool, vertex = {}) => {
  const network = await setUp({ A: tool });
  await network.lead();
  const run = await network.start(dagOf(['A.ok>B'], { vertices: { A: vertex } }));
  await network.until(run);
  expect((await run.events())[1]).toMatchObject({
    failure_class: { variant: 'TerminalToolFailure' },
    reason: expect.stringContaining(reason),
  });
});

test('a result that is too large for the chain is leader evidence', async () => {
  const network = await setUp({ A: { run: () => ({ variant: 'ok', ports: { out: 'x'.repeat(20_000) } }) } });
  await network.lead();
  const run = await network.start(dagOf(['A.ok>B', 'A._err_eval>C']));
  await network.until(run);
  await run.expectOutcome('Req0:A Rec0:A Abt0:A Fin(X)', 'Aborted');
  expect((await run.events())[1].failure_class.variant).toBe('TerminalSubmissionFailure');
});

test("a cancelled walk's Tool is told to stop", async () => {
  const calls = new EventEmitter();
  const running = once(calls, 'C');
  const network = await setUp({
    B: { run: () => running.then(() => Promise.reject(new Error('boom'))) },
    C: {
      run(_, signal) {
        calls.emit('C', signal);
        return never();
      },
    },
  });
  await network.lead();
  const run = await network.start(dagOf(FORK, { vertices: { B: PATIENT, C: PATIENT } }));
  await network.until(run);
  await run.expectOutcome('Req0:A Adv0:A Req0:B Req1:C Rec0:B Abt0:B Can1:C Fin(X)', 'Aborted, Cancelled');
  expect((await running)[0].aborted).toBe(true);
  expect(network.errors).toEqual([]);
});

test("another network's request, and one that is settled, run no Tool", async () => {
  const run = vi.fn(() => OK);
  const network = await setUp({ A: { run } });
  const foreign = await workflow.start(dagOf([]));
  const settled = await network.start(dagOf([]));
  await settled.submit(0, 'A', { leaderCap: network.leaderCap });
  await network.lead();
  await network.until(await network.start(dagOf([])));
  expect(run).toHaveBeenCalledOnce();
  await foreign.expectOutcome('Req0:A', 'Active');
});

test('after an outage it catches up, and sees each event once', async () => {
  const relay = await startRelay(() => node.url);
  const network = await setUp();
  await network.lead({ wsUrl: relay.wsUrl });
  const before = await network.start(dagOf(['A.ok>B']));
  await network.until(before);
  const missed = await relay.cutDuring(() => network.start(dagOf(['A.ok>B'])));
  await network.until(missed);
  for (const { execution } of [before, missed]) {
    const events = network.seen.filter((event) => event.execution === execution);
    expect(events.map(shorthand).join(' ')).toBe('Req0:A Adv0:A Req0:B End0:B Fin(S)');
  }
  expect(String(network.errors)).toContain('closed');
});

test('a request that a revert took back with its answer is answered again', async () => {
  const network = await setUp();
  const before = await node.snapshot();
  const run = await network.start(dagOf([]));
  const asked = await node.snapshot();
  await network.lead();
  await network.until(run);
  await node.revert(before);
  await node.revert(asked);
  await network.until(run);
  await run.expectOutcome('Req0:A End0:A Fin(S)', 'Successful');
});

test('a cursor that a revert removed does not stop it', async () => {
  const network = await setUp();
  const snapshot = await node.snapshot();
  const { events } = await (await workflow.start(dagOf([]))).submit(0, 'A');
  await node.revert(snapshot);
  const run = await network.start(dagOf([]));
  await network.lead({ cursor: events![0].id });
  await network.until(run);
  await run.expectOutcome('Req0:A End0:A Fin(S)', 'Successful');
});

test('transport errors are retried', async () => {
  const network = await setUp();
  const run = await network.start(dagOf([]));
  await node.injectFault({ method: 'sui_executeTransactionBlock', count: 2, drop: true });
  await network.lead();
  await network.until(run);
  await run.expectOutcome('Req0:A End0:A Fin(S)', 'Successful');
  expect(network.errors).toHaveLength(2);
});

test('a walk that it could not answer is aborted once the Clock says so', async () => {
  const network = await setUp();
  const run = await network.start(dagOf([], { vertices: { A: { timeout_ms: 50 } } }));
  await node.injectFault({ method: 'sui_executeTransactionBlock', count: 10_000, error: 'Overloaded' });
  await network.lead();
  await network.nextError();
  await network.nextError();
  await run.expectOutcome('Req0:A', 'Active');
  await node.advanceClock(100);
  await node.clearFaults();
  await network.until(run);
  await run.expectOutcome('Req0:A Rec0:A Abt0:A Fin(X)', 'Aborted');
  expect((await run.events())[1].reason).toBe('timeout');
});

test('the demo prints the verdict of each order', async () => {
  const { code, stdout } = await runCommand('npm', ['run', '--silent', 'demo:workflow'], {
    cwd: packagePath(),
  });
  expect(code).toBe(0);
  expect(stdout.match(/(?<==> )\w+/g)).toEqual(['succeeded', 'succeeded', 'failed', 'aborted', 'aborted']);
  expect(stdout).toContain('label="boxed teapot, paid 2400, by post"');
  expect(stdout).toMatch(/price +aborted: timeout/);
});
