import { isUint8Array } from 'node:util/types';
import type { CoverageReport } from '../../src/coverage/summary.js';
import type { TransactionTrace } from '../../src/node/controls/trace.js';
import type { FaultRequest } from '../../src/node/faults.js';
import type { PublishedJwks } from '../../src/types/jwk.js';
import type { JsonRpc } from '../json-rpc/index.js';

/** 64-bit numbers are decimal strings, as in JSON-RPC. */
export interface NodeStatus {
  readonly chainId: string;
  readonly epoch: string;
  readonly checkpoint: string;
  readonly timestampMs: string;
  /** Only on a fork. */
  readonly forkedAtCheckpoint?: string;
}

export interface WrittenObject {
  readonly objectId: string;
  /** Of the transaction that wrote it. */
  readonly digest: string;
}

export interface SetObjectRequest {
  /** Replaces this object, or creates it at this ID. */
  readonly objectId?: string;
  readonly type: string;
  /** An address, `'shared'`, `'immutable'`, or an owner as JSON-RPC shows one. */
  readonly owner: string | object;
  /** As JSON-RPC shows them, with `bigint` allowed too. `id` may be left out. */
  readonly fields: object;
}

type Whole = number | bigint | string;

/** The `mock_*` methods, with the same parameters and results. */
export interface Controls {
  status(): Promise<NodeStatus>;
  advanceEpoch(count?: Whole): Promise<NodeStatus>;
  createCheckpoint(count?: Whole): Promise<NodeStatus>;
  advanceClock(milliseconds: Whole): Promise<NodeStatus>;
  setClock(timestampMs: Whole): Promise<NodeStatus>;
  snapshot(): Promise<string>;
  revert(id: string): Promise<NodeStatus>;
  deleteSnapshot(id: string): Promise<true>;
  reset(): Promise<NodeStatus>;
  fund(address: string, amount: Whole, coinType?: string): Promise<WrittenObject>;
  /** Registers the `Currency` of a coin that was just published, so that `getCurrency` finds it. */
  finalizeCurrency(coinType: string): Promise<WrittenObject>;
  impersonate(address: string): Promise<true>;
  stopImpersonating(address: string): Promise<true>;
  setObject(request: SetObjectRequest): Promise<WrittenObject>;
  addJwk(iss: string, jwk: PublishedJwks): Promise<{ readonly digest: string }>;
  injectFault(fault: FaultRequest): Promise<true>;
  clearFaults(filter?: { readonly method: string }): Promise<true>;
  traceTransaction(digest: string): Promise<TransactionTrace>;
  /** What transactions have run so far. It needs the `coverage` option. */
  coverage(): Promise<CoverageReport>;
}

const CONTROL_NAMES = [
  'status',
  'advanceEpoch',
  'createCheckpoint',
  'advanceClock',
  'setClock',
  'snapshot',
  'revert',
  'deleteSnapshot',
  'reset',
  'fund',
  'finalizeCurrency',
  'impersonate',
  'stopImpersonating',
  'setObject',
  'addJwk',
  'injectFault',
  'clearFaults',
  'traceTransaction',
  'coverage',
] as const satisfies readonly (keyof Controls)[];

/** The node refused a call. `code` is the JSON-RPC error code. */
export class NodeCallError extends Error {
  override readonly name = 'NodeCallError';

  constructor(
    message: string,
    readonly code: number,
  ) {
    super(message);
  }
}

export function toJson(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  // JSON would turn these into null, which means "the default".
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  // A Buffer has by now made itself an object.
  const given = this[key];
  return isUint8Array(given) ? [...given] : value;
}

export function callError({
  code,
  message,
  data,
}: {
  code: number;
  message: string;
  data?: unknown;
}): NodeCallError {
  return new NodeCallError(
    typeof data === 'string' && !message.endsWith(data) ? `${message}: ${data}` : message,
    code,
  );
}

export async function callMethod<Result>(
  rpc: JsonRpc,
  method: string,
  params: readonly unknown[],
): Promise<Result> {
  const text = await rpc.handle(JSON.stringify({ jsonrpc: '2.0', id: 0, method, params }, toJson));
  if (typeof text !== 'string') throw new Error(`An injected fault dropped the call of ${method}`);
  const { result, error } = JSON.parse(text);
  if (!error) return result;
  throw callError(error);
}

/** They go through JSON-RPC, in process, so that the library checks and answers exactly as the wire does. */
export function createControls(rpc: JsonRpc): Controls {
  const entries = CONTROL_NAMES.map((name) => [
    name,
    (...params: unknown[]) => callMethod(rpc, `mock_${name}`, params),
  ]);
  return Object.fromEntries(entries) as Controls;
}
