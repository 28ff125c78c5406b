import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { beginExecution, publishDag } from '../../fixtures/workflow/client/transactions.js';
import { DIAMOND, dagOf, defaultOn, ERR, FORK, useWorkflow } from './support.js';

const workflow = useWorkflow();
const { node, start, expectAbort } = workflow;
const CONTINUE = { post_failure_action: 'continue' };
const TERMINATE = { post_failure_action: 'terminate' };
const HANDLED = ['A.ok>B', 'A._err_eval>H'];
const FORKED = 'Req0:A Adv0:A Req0:B Req1:C';

test('1: an end state publishes only its outputs', async () => {
  const outputs = [{ vertex: 'B', output_variant: 'ok', output_port: 'result' }];
  const run = await start(dagOf(['A.ok>B'], { default_values: [defaultOn('B', 'k')], outputs }));
  await run.submit(0, 'A');
  await run.submit(0, 'B', { ports: { result: [1, 'two'], debug: true } });
  await run.expectOutcome('Req0:A Adv0:A Req0:B End0:B Fin(S)', 'Successful');
  expect((await run.events())[3].variant_ports_to_data.contents).toEqual([
    { key: 'result', value: { json: '[1,"two"]' } },
  ]);
});

test('2: a variant picks its edges, and one without edges is a dead end', async () => {
  const lower = await start(dagOf(['A.gt>B', 'A.lt>C']));
  await lower.submit(0, 'A', { variant: 'lt' });
  await lower.submit(0, 'C');
  await lower.expectOutcome('Req0:A Adv0:A Req0:C End0:C Fin(S)', 'Successful');

  const equal = await workflow.begin(lower.dag);
  await equal.submit(0, 'A', { variant: 'eq' });
  await equal.expectOutcome('Req0:A Fail0:A Fin(F)', 'Failed');
});

test('3: the last walk to reach a join goes on', async () => {
  const run = await start(dagOf(DIAMOND));
  await run.submit(0, 'A');
  await run.submit(0, 'B');
  await run.submit(1, 'C');
  await run.submit(1, 'J');
  await run.expectOutcome(`${FORKED} Adv0:B Adv1:C Req1:J End1:J Fin(S)`, 'Consumed, Successful');
});

test("4: an _err_eval edge comes before the vertex's action", async () => {
  const run = await start(dagOf(HANDLED, { vertices: { A: TERMINATE } }));
  await run.submit(0, 'A', ERR);
  await run.submit(0, 'H');
  await run.expectOutcome('Req0:A Adv0:A Req0:H End0:H Fin(S)', 'Successful');
});

test('5: with no action set, a failure terminates and cancels its peers', async () => {
  const run = await start(dagOf(FORK));
  await run.submit(0, 'A');
  await run.submit(0, 'B', ERR);
  await expectAbort('EWalkNotActive', run.submitting(1, 'C'));
  await run.expectOutcome(`${FORKED} Rec0:B Abt0:B Can1:C Fin(X)`, 'Aborted, Cancelled');
  expect((await run.events())[4]).toMatchObject({
    leader: node.accounts[1].address,
    failure_class: { variant: 'TerminalToolFailure' },
    outcome: { variant: 'Terminate' },
    reason: '"boom"',
    err_eval_hash: [...createHash('sha256').update('"boom"').digest()],
    duplicate: false,
  });
});

test("6: a vertex's continue overrides the DAG's terminate", async () => {
  const run = await start(dagOf(FORK, { ...TERMINATE, vertices: { B: CONTINUE } }));
  await run.submit(0, 'A');
  await run.submit(0, 'B', ERR);
  await run.submit(1, 'C');
  await run.expectOutcome(`${FORKED} Fail0:B End1:C Fin(F,S)`, 'Failed, Successful');
  expect((await run.read()).terminalRecords).toEqual([]);
});

test("7: a vertex's terminate overrides the DAG's continue", async () => {
  const run = await start(dagOf(FORK, { ...CONTINUE, vertices: { B: TERMINATE } }));
  await run.submit(0, 'A');
  await run.submit(1, 'C');
  await run.submit(0, 'B', ERR);
  await run.expectOutcome(`${FORKED} End1:C Rec0:B Abt0:B Fin(S,X)`, 'Aborted, Successful');
});

test('8: a walk left at a join that never fires is cancelled', async () => {
  const run = await start(dagOf(DIAMOND, CONTINUE));
  await run.submit(0, 'A');
  await run.submit(0, 'B');
  await run.submit(1, 'C', ERR);
  await run.expectOutcome(`${FORKED} Adv0:B Fail1:C Can0:J Fin(F)`, 'Cancelled, Failed');
});

test('9: a timeout terminates at twice timeout_ms, whatever is configured', async () => {
  const run = await start(
    dagOf([...FORK, 'B._err_eval>H'], { ...CONTINUE, vertices: { B: { timeout_ms: 1000 } } }),
  );
  await node.advanceClock(500);
  await run.submit(0, 'A');
  const stranger = node.signers[2];
  await node.advanceClock(1999);
  await expectAbort('ENoExpiredWalk', run.aborting(), stranger);
  await node.advanceClock(1);
  await node.execute(run.aborting(), stranger);
  await run.expectOutcome(`${FORKED} Rec0:B Abt0:B Can1:C Fin(X)`, 'Aborted, Cancelled');
  expect((await run.events())[4]).toMatchObject({
    leader: stranger.toSuiAddress(),
    failure_class: { variant: 'TerminalSubmissionFailure' },
    reason: 'timeout',
  });
});

test('10: leader evidence terminates, and its repeat changes nothing', async () => {
  const run = await start(dagOf(HANDLED, { vertices: { A: CONTINUE } }));
  await run.submit(0, 'A', { ...ERR, evidence: 'leader' });
  const settled = await run.read();
  await run.submit(0, 'A', { ...ERR, evidence: 'leader' });
  await run.expectOutcome('Req0:A Rec0:A Abt0:A Fin(X) Rec0:A', 'Aborted');
  const [, first, , , second] = await run.events();
  expect(first).toMatchObject({ duplicate: false, failure_class: { variant: 'TerminalSubmissionFailure' } });
  expect(second).toEqual({ ...first, duplicate: true });
  expect(await run.read()).toEqual(settled);
});

test('11: an entry group takes the inputs of its own vertices', async () => {
  const dag = await workflow.publish(
    dagOf(['A.ok>C.x', 'B.ok>C.x'], {
      vertices: { B: { entry_ports: [{ name: 'in' }] } },
      entry_groups: [
        { name: 'g1', vertices: ['A'] },
        { name: 'g2', vertices: ['B'] },
      ],
    }),
  );
  const { packageId, network } = workflow;
  await expectAbort(
    'ENotAnEntryVertex',
    beginExecution(packageId, { dag, network, entryGroup: 'g2', inputs: { A: { in: 0 } } }),
  );
  const run = await workflow.begin(dag, { entryGroup: 'g2', inputs: { B: { in: 0 } } });
  await run.submit(0, 'B');
  await run.submit(0, 'C');
  await run.expectOutcome('Req0:B Adv0:B Req0:C End0:C Fin(S)', 'Successful');
});

test.each([
  ['no-races', dagOf([...FORK, 'B.ok>J.x', 'C.ok>J.x'])],
  ['acyclic', dagOf(['A.ok>B', 'B.ok>C', 'C.ok>B.back'])],
  ['one-source', dagOf(['A.ok>B'], { default_values: [defaultOn('B', 'in')] })],
  ['outputs', dagOf(FORK, { outputs: [{ vertex: 'A', output_variant: 'ok', output_port: 'out' }] })],
])('12: a DAG that breaks the rule %s is not published', (rule, json) => {
  expect(() => publishDag(workflow.packageId, json)).toThrow(expect.objectContaining({ rule }));
});
