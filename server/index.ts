import type { BuildOptions, BuiltPackage, TestOptions, TestReport } from '../src/toolchain/index.js';
import { type Endpoints, openInstance, serve } from './launch.js';
import { createMockNode, type MockNode } from './library/mock-node.js';
import { type NodeOptions, readOptions } from './options.js';

export type { CoverageReport, CoverageShare, CoverageSummary } from '../src/coverage/summary.js';
export type { Account } from '../src/node/accounts.js';
export type {
  TraceCall,
  TraceValue,
  TransactionTrace,
} from '../src/node/controls/trace.js';
export type { FaultError, FaultRequest } from '../src/node/faults.js';
export type { TraceFailure, TraceFrame, TraceSource } from '../src/sources/failure-json.js';
export type { PublishedAt } from '../src/toolchain/build/link.js';
export {
  type Controls,
  NodeCallError,
  type NodeStatus,
  type SetObjectRequest,
  type WrittenObject,
} from './library/controls.js';
export type { PublishOptions, PublishResult, UpgradeOptions, ZkLoginOptions } from './library/mock-node.js';
export type { CreatedObjects, ObjectInfo } from './library/objects.js';
export type { RunResult, SdkTransaction, TransactionSource } from './library/run-types.js';
export { TransactionFailedError } from './library/transaction-failed-error.js';
export type { PlainArgument, PlainCommand, PlainTransaction } from './resolver/plain-types.js';
export type { BuildOptions, BuiltPackage, MockNode, NodeOptions, TestOptions, TestReport };

export interface ListeningNode extends MockNode, Endpoints {}

/** Starts a node on a free port of `127.0.0.1`, unless the options name another. It prints nothing. */
export async function startNode(options: NodeOptions = {}): Promise<ListeningNode> {
  const settings = readOptions(options);
  const instance = await openInstance(settings);
  const { endpoints, close } = await serve(instance, settings);
  return { ...createMockNode(instance, close), ...endpoints };
}

/** Makes a node that opens no socket: give its `fetch` to an SDK client. */
export async function createNode(
  options: Omit<NodeOptions, 'host' | 'port' | 'faucetPort' | 'graphqlPort'> = {},
): Promise<MockNode> {
  const instance = await openInstance(readOptions(options));
  return createMockNode(instance, () => instance.node.close());
}

/** Compiles a Move package, as `sui-mock-node build` does. */
export async function buildPackage(dir: string, options?: BuildOptions): Promise<BuiltPackage> {
  return (await import('../src/toolchain/index.js')).buildPackage(dir, options);
}

/** Runs a Move package's unit tests, as `sui-mock-node test` does. */
export async function testPackage(dir: string, options?: TestOptions): Promise<TestReport> {
  return (await import('../src/toolchain/index.js')).testPackage(dir, options);
}
