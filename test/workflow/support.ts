import type { Transaction } from '@mysten/sui/transactions';
import { beforeAll, expect } from 'vitest';
import { parseEvent, type WorkflowEvent, workflowFilter } from '../../fixtures/workflow/client/events.js';
import { WorkflowState } from '../../fixtures/workflow/client/state.js';
import {
  abortExpired,
  beginExecution,
  createNetwork,
  type Invocation,
  publishDag,
  type Submission,
  submitResult,
} from '../../fixtures/workflow/client/transactions.js';
import { packagePath } from '../../src/types/package-root.js';
import { useNode } from '../support/node.js';

export const FORK = ['A.ok>B', 'A.ok>C'];
export const DIAMOND = [...FORK, 'B.ok>J.x', 'C.ok>J.y'];
export const OK = { variant: 'ok', ports: { out: 1 } };
export const ERR = { variant: '_err_eval', ports: { reason: 'boom' } };

/**
 * An edge is written `A.ok>B` or `A.ok>B.x`. It leaves the port `out`, or `reason` for `_err_eval`, and enters
 * `in` unless another is named. A has the entry port `in`; vertex X runs the Tool `test.X@1`.
 */
export function dagOf(edges: string[], { vertices = {}, ...rest }: Record<string, any> = {}) {
  const parsed = edges.map((edge) => {
    const [[vertex, output_variant], [target, input_port = 'in']] = edge
      .split('>')
      .map((end) => end.split('.'));
    const output_port = output_variant === '_err_eval' ? 'reason' : 'out';
    return { from: { vertex, output_variant, output_port }, to: { vertex: target, input_port } };
  });
  const names = new Set([
    'A',
    ...parsed.flatMap(({ from, to }) => [from.vertex, to.vertex]),
    ...Object.keys(vertices),
  ]);
  return {
    vertices: [...names].map((name) => ({
      name,
      kind: { variant: 'off_chain', tool_fqn: `test.${name}@1` },
      ...(name === 'A' && { entry_ports: [{ name: 'in' }] }),
      ...vertices[name],
    })),
    edges: parsed,
    ...rest,
  };
}

export const defaultOn = (vertex: string, input_port: string, data: unknown = 7) => ({
  vertex,
  input_port,
  value: { storage: 'inline', data },
});

const SHORT_NAMES: Record<string, string> = {
  RequestWalkExecutionEvent: 'Req',
  WalkAdvancedEvent: 'Adv',
  EndStateReachedEvent: 'End',
  WalkFailedEvent: 'Fail',
  TerminalErrEvalRecordedEvent: 'Rec',
  WalkAbortedEvent: 'Abt',
  WalkCancelledEvent: 'Can',
};

/** `Adv0:A` is walk 0 advancing at A. `Fin` lists which of failed, succeeded and aborted (X) hold. */
export function shorthand(event: any) {
  if (event.name !== 'ExecutionFinishedEvent')
    return `${SHORT_NAMES[event.name]}${event.walk_index}:${event.vertex ?? event.next_vertex}`;
  const flags = [
    event.has_any_walk_failed && 'F',
    event.has_any_walk_succeeded && 'S',
    event.was_aborted && 'X',
  ];
  return `Fin(${flags.filter(Boolean).join(',')})`;
}

/** A node with a frozen Clock and the package. Account 0 calls; account 1 leads a network. */
export function useWorkflow() {
  const node = useNode({ frozenClock: true });
  const workflow = {
    node,
    packageId: '',
    leaderCap: '',
    network: '',
    newNetwork,
    publish,
    begin,
    start,
    expectAbort,
  };
  const state = () => new WorkflowState(node.client);

  beforeAll(async () => {
    workflow.packageId = (await node.publish(packagePath('fixtures/workflow'))).packageId;
    Object.assign(workflow, await newNetwork());
  });

  async function newNetwork() {
    const founded = await node.execute(createNetwork(workflow.packageId, node.accounts[1].address));
    const leaderCap = founded.createdId('LeaderCap');
    return { leaderCap, network: await state().networkOf(leaderCap) };
  }

  async function publish(json: unknown) {
    return (await node.execute(publishDag(workflow.packageId, json))).createdId('::dag::DAG');
  }

  async function expectAbort(constant: string, transaction: Transaction, signer = node.signers[1]) {
    const { digest } = await node.attempt(transaction, signer);
    expect((await node.traceTransaction(digest)).failure?.constant?.name).toBe(constant);
  }

  async function begin(dag: string, invocation: Partial<Invocation> = {}) {
    const { packageId, network, leaderCap } = workflow;
    const begun = await node.execute(
      beginExecution(packageId, { dag, network, inputs: { A: { in: 0 } }, ...invocation }),
    );
    const execution = begun.createdId('::DAGExecution');
    const submission = (walkIndex: number, vertex: string, result: Partial<Submission> = {}) => ({
      ...{ dag, execution, leaderCap, walkIndex, vertex },
      ...OK,
      ...result,
    });
    const submitting = (...args: Parameters<typeof submission>) =>
      submitResult(packageId, submission(...args));
    async function events() {
      const all: WorkflowEvent[] = begun.events!.map(parseEvent);
      for (let cursor = begun.events!.at(-1)!.id, hasMore = true; hasMore; ) {
        const page = await node.client.queryEvents({
          query: workflowFilter(packageId),
          cursor,
          order: 'ascending',
        });
        all.push(...page.data.map(parseEvent));
        [cursor, hasMore] = [page.nextCursor!, page.hasNextPage];
      }
      return all.filter((event: any) => event.execution === execution) as any[];
    }
    return {
      dag,
      execution,
      submission,
      submitting,
      events,
      submit: (...args: Parameters<typeof submission>) => node.execute(submitting(...args), node.signers[1]),
      aborting: () => abortExpired(packageId, dag, execution),
      read: () => state().execution(execution),
      async expectOutcome(expectedEvents: string, expectedWalks: string) {
        expect((await events()).map(shorthand).join(' ')).toBe(expectedEvents);
        expect((await state().execution(execution)).walks.map((walk) => walk.$kind).join(', ')).toBe(
          expectedWalks,
        );
      },
    };
  }

  async function start(json: unknown, invocation?: Partial<Invocation>) {
    return begin(await publish(json), invocation);
  }

  return workflow;
}
