import { describe, expect, test } from 'vitest';
import { abortExpired, beginExecution, WorkflowCalls } from '../../fixtures/workflow/client/transactions.js';
import { DIAMOND, dagOf, ERR, FORK, useWorkflow } from './support.js';

const workflow = useWorkflow();
const { node, start, expectAbort } = workflow;

/** Builds a DAG of vertices A and B call by call, with no validation. A step is `function argument…`. */
function building(steps: string[], shared?: string) {
  const calls = new WorkflowCalls(workflow.packageId);
  const setUp = shared ? [] : ['with_vertex A test.a@1 1000', 'with_vertex B test.b@1 1000'];
  const argumentOf = (word: string) => {
    if (word === 'DATA') return calls.data(1);
    if (word === 'CONTINUE') return calls.call('action_continue');
    return /^\d+$/.test(word) ? calls.tx.pure.u64(word) : word;
  };
  let dag: any = shared ? calls.tx.object(shared) : calls.call('new');
  for (const [name, ...words] of [...setUp, ...steps].map((step) => step.split(' ')))
    dag = calls.call(name, dag, ...words.map(argumentOf));
  calls.call('share', dag);
  return calls.tx;
}

describe('building', () => {
  const edge = 'with_edge A ok out B in';
  const byDefault = 'with_default_value B in DATA';
  const output = 'with_output A ok out';

  test.each([
    ['EVertexExists', ['with_vertex A test.a@1 1']],
    ['EInvalidTimeout', ['with_vertex C test.c@1 0']],
    ['EVertexNotFound', ['with_edge A ok out Z in']],
    ['EVertexNotFound', ['with_entry Z']],
    ['EDefaultExists', [byDefault, byDefault]],
    ['EDefaultOnFedPort', [byDefault, edge]],
    ['EDefaultOnFedPort', [edge, byDefault]],
    ['EDefaultOnFedPort', [byDefault, 'with_entry_port B in']],
    ['EOutputOnVertexWithEdges', [edge, output]],
    ['EOutputOnVertexWithEdges', [output, edge]],
  ])('%s for %j', (constant, steps) => expectAbort(constant, building(steps)));

  test('a shared DAG cannot be taken by value and edited', async () => {
    const dag = await workflow.publish(dagOf(['A.ok>B']));
    for (const step of ['with_vertex C test.c@1 1', 'with_post_failure_action CONTINUE', 'with_entry B'])
      await expectAbort('EDAGSealed', building([step], dag));
  });
});

describe('beginning', () => {
  test.each([
    ['ENotEntryGroup', { entryGroup: 'other', inputs: { A: { in: 0 } } }],
    ['EEntryGroupWrongNumberOfInputs', { inputs: {} }],
    ['EEntryGroupWrongNumberOfInputs', { inputs: { A: {} } }],
    ['ENotAnEntryVertex', { inputs: { B: { in: 0 } } }],
    ['ENotAnEntryVertexPort', { inputs: { A: { other: 0 } } }],
  ])('%s for %j', async (constant, invocation) => {
    const dag = await workflow.publish(dagOf(['A.ok>B']));
    await expectAbort(
      constant,
      beginExecution(workflow.packageId, { dag, network: workflow.network, ...invocation }),
    );
  });

  test('a group in which no vertex is ready makes no execution', async () => {
    const dag = (await node.execute(building(['with_edge A ok out B in', 'with_entry B']))).createdId(
      '::DAG',
    );
    const invocation = { dag, network: workflow.network, inputs: { B: {} } };
    await expectAbort('EDAGEntryGroupResultsInNoWork', beginExecution(workflow.packageId, invocation));
  });

  test('ready members get walks in group order, and the others wait for their edges', async () => {
    const json = dagOf(['A.ok>J.x', 'B.ok>J.y'], {
      vertices: { J: { entry_ports: [{ name: 'z' }] } },
      entry_groups: [{ name: 'all', vertices: ['B', 'J', 'A'] }],
    });
    const run = await start(json, { entryGroup: 'all', inputs: { A: { in: 0 }, B: {}, J: { z: 3 } } });
    await run.submit(1, 'A');
    await run.submit(0, 'B');
    await run.expectOutcome('Req0:B Req1:A Adv1:A Adv0:B Req0:J', 'Active, Consumed');
    expect(await run.read()).toMatchObject({
      dag: run.dag,
      entryGroup: 'all',
      invoker: node.accounts[0].address,
      network: workflow.network,
      createdAt: (await node.status()).timestampMs,
    });
  });
});

describe('submitting', () => {
  test('a result must match the DAG, the request, the network, the walk and its vertex', async () => {
    const run = await start(dagOf(FORK));
    const other = await start(dagOf(FORK));
    await expectAbort('EDAGMismatch', run.submitting(0, 'A', { dag: other.dag }));
    await expectAbort('EDAGMismatch', abortExpired(workflow.packageId, other.dag, run.execution));
    await expectAbort(
      'ENetworkMismatch',
      run.submitting(0, 'A', { leaderCap: (await workflow.newNetwork()).leaderCap }),
    );
    await expectAbort('EWalkNotActive', run.submitting(1, 'A'));
    await expectAbort('EWalkDoesNotExpectThisVertex', run.submitting(0, 'B'));
    await expectAbort('ELeaderEvidenceNeedsErrEval', run.submitting(0, 'A', { evidence: 'leader' }));
    for (const submits of [true, false]) {
      const calls = new WorkflowCalls(workflow.packageId);
      const request = calls.call('new_request', calls.tx.object(other.execution));
      if (submits) calls.submit(run.submission(0, 'A'), request);
      const consumer = submits ? other : run;
      calls.call('request_network_to_execute_walks', calls.tx.object(consumer.execution), request);
      await expectAbort('EExecutionMismatch', calls.tx);
    }
    await run.expectOutcome('Req0:A', 'Active');
  });

  test('a result is taken until the last millisecond before expiry', async () => {
    const run = await start(dagOf(FORK));
    await run.submit(0, 'A');
    await node.advanceClock(19_999);
    await run.submit(0, 'B');
    await node.advanceClock(1);
    await expectAbort('EWalkExpired', run.submitting(1, 'C'));
  });

  test('results in one transaction request only the walks that are still Active, in order', async () => {
    const run = await start(dagOf([...FORK, 'A.ok>D', 'B.ok>E']));
    const calls = new WorkflowCalls(workflow.packageId);
    const request = calls.call('new_request', calls.tx.object(run.execution));
    for (const [walk, vertex] of [
      [0, 'A'],
      [1, 'C'],
      [0, 'B'],
    ] as const)
      calls.submit(run.submission(walk, vertex), request);
    calls.call('request_network_to_execute_walks', calls.tx.object(run.execution), request);
    await node.execute(calls.tx, node.signers[1]);
    await run.expectOutcome('Req0:A Adv0:A End1:C Adv0:B Req0:E Req2:D', 'Active, Successful, Active');
  });

  test("a Tool's own err is an ordinary variant at an end state, and _err_eval is not", async () => {
    const run = await start(dagOf(FORK));
    await run.submit(0, 'A');
    await run.submit(0, 'B', { variant: 'err' });
    await run.submit(1, 'C', ERR);
    await run.expectOutcome(
      'Req0:A Adv0:A Req0:B Req1:C End0:B Rec1:C Abt1:C Fin(S,X)',
      'Successful, Aborted',
    );
  });

  test('a missing port is a dead end that ignores the action', async () => {
    const run = await start(dagOf(FORK, { post_failure_action: 'terminate' }));
    await run.submit(0, 'A', { ports: { other: 1 } });
    await run.expectOutcome('Req0:A Fail0:A Fin(F)', 'Failed');
  });

  test('a second value for a port is a dead end that delivers nothing', async () => {
    const steps = [
      'with_vertex C test.c@1 9',
      'with_edge A ok out C in',
      'with_edge A ok out B in',
      'with_edge A ok more B in',
    ];
    const dag = (await node.execute(building([...steps, 'with_entry_port A in']))).createdId('::DAG');
    const run = await workflow.begin(dag);
    await run.submit(0, 'A', { ports: { out: 1, more: 2 } });
    await run.expectOutcome('Req0:A Fail0:A Fin(F)', 'Failed');
    expect((await run.read()).evaluations.size).toBe('1');
  });
});

describe('terminating', () => {
  test('Active peers are cancelled before those left at a join', async () => {
    const run = await start(dagOf([...DIAMOND, 'A.ok>D']));
    await run.submit(0, 'A');
    await run.submit(0, 'B');
    await run.submit(1, 'C', ERR);
    await run.expectOutcome(
      'Req0:A Adv0:A Req0:B Req1:C Req2:D Adv0:B Rec1:C Abt1:C Can2:D Can0:J Fin(X)',
      'Cancelled, Aborted, Cancelled',
    );
  });

  test('the first expired walk is the one aborted', async () => {
    const short = { timeout_ms: 5 };
    const run = await start(dagOf([...FORK, 'A.ok>D'], { vertices: { C: short, D: short } }));
    await run.submit(0, 'A');
    await node.advanceClock(10);
    await node.execute(run.aborting());
    await expectAbort('ENoExpiredWalk', run.aborting());
    await run.expectOutcome(
      'Req0:A Adv0:A Req0:B Req1:C Req2:D Rec1:C Abt1:C Can0:B Can2:D Fin(X)',
      'Cancelled, Aborted, Cancelled',
    );
  });

  test('a reason keeps 256 printable bytes, and only the same reason is a repeat', async () => {
    const run = await start(dagOf(FORK));
    await run.submit(0, 'A', { ...ERR, ports: { reason: `é\u007f${'x'.repeat(300)}` } });
    expect((await run.events())[1].reason).toBe(`"${'x'.repeat(255)}`);
    await expectAbort('EWalkNotActive', run.submitting(0, 'A', ERR));
    await expectAbort('EWalkNotActive', run.submitting(0, 'A'));
  });
});
