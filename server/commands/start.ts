import { ownPart } from '../../src/ledger/reader.js';
import type { ChainNode } from '../../src/node/node.js';
import { takePage } from '../../src/queries/page.js';
import { CapacityError } from '../../src/types/capacity.js';
import type { MoveObject } from '../../src/types/object.js';
import { StartError } from '../../src/types/start-error.js';
import { UpstreamError } from '../../src/types/upstream-error.js';
import { type Endpoints, openInstance, type PortFlags, serve } from '../launch.js';
import { logNode } from '../node-log.js';
import { warmUpWhenIdle } from '../warm-up/index.js';
import { readStartSettings, type StartSettings } from './start-flags.js';

const SHARED_OBJECTS_SHOWN = 5;

/** What the packages' `init` functions shared, which nearly every call needs. */
function sharedObjects({ ledger, packages }: ChainNode): string[] {
  return Object.values(packages).flatMap((packageId) => {
    const objects = ownPart(ledger).objects.heldByType('shared', `${packageId}::`) as Iterable<MoveObject>;
    return takePage(objects, SHARED_OBJECTS_SHOWN).items.map(
      ({ id, type }) => `  ${id}  ${type.module}::${type.name}`,
    );
  });
}

function banner(node: ChainNode, endpoints: Endpoints): string {
  const { epoch, checkpoint } = node.controls.status();
  const packages = Object.entries(node.packages).map(([name, id]) => `  ${id}  ${name}`);
  const shared = sharedObjects(node);
  return [
    `sui-mock-node: chain ${node.chainId}, epoch ${epoch}, checkpoint ${checkpoint}`,
    '',
    'Accounts and their keys, which are public: never use them on a real network',
    ...node.accounts.map(({ address, privateKey }, index) => `  ${index}  ${address}  ${privateKey}`),
    ...(packages.length > 0 ? ['', 'Packages', ...packages] : []),
    ...(shared.length > 0 ? ['', 'Shared objects', ...shared] : []),
    '',
    `  JSON-RPC, gRPC, explorer  ${endpoints.url}`,
    `  WebSocket                 ${endpoints.wsUrl}`,
    `  GraphQL                   ${endpoints.graphqlUrl}`,
    `  Faucet                    ${endpoints.faucetUrl}/v2/gas`,
    '',
    'Ready. Press Ctrl+C to stop.',
    '',
  ].join('\n');
}

/** What `sui start` and the bundle's loader add. */
export interface StartHooks extends PortFlags {
  readonly prepare?: (node: ChainNode) => void;
  /** Runs when the node serves, before it says so. */
  readonly onServing?: (node: ChainNode, endpoints: Endpoints) => void;
  readonly onWarm?: () => void;
}

/** Test harnesses often start the node on a pipe that they never read. */
const MAX_UNREAD_LOG_BYTES = 2 ** 20;
const LAST_OUTPUT_MS = 500;

export function reportInternalErrors(node: ChainNode): void {
  node.on('internalError', (error) => {
    if ([CapacityError, UpstreamError, StartError].some((kind) => error instanceof kind))
      console.error((error as Error).message);
    else console.error('Internal error, which is a bug of sui-mock-node:', error);
  });
}

export function run(args: string[], hooks: StartHooks): Promise<number> {
  return runNode(readStartSettings(args, process.env), hooks);
}

/** Serves until a signal comes. */
export async function runNode({ json, ...settings }: StartSettings, hooks: StartHooks = {}): Promise<number> {
  // As a container's first process, Node gets no default handlers. Until the node serves, nothing needs closing.
  let stop = (): void => process.exit(0);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop());
  // The node outlives whoever was reading its log.
  for (const output of [process.stdout, process.stderr]) output.on('error', () => undefined);

  const instance = await openInstance(settings, hooks.prepare);
  const { node } = instance;
  const logStream = json ? process.stderr : process.stdout;
  const log = (line: string): void => {
    if (logStream.writableLength < MAX_UNREAD_LOG_BYTES) logStream.write(line);
  };
  reportInternalErrors(node);
  logNode(node, log, { oneLine: json });
  if (!node.isNew && (settings.fixture || settings.publish || settings.startTime !== undefined)) {
    console.error(
      'The data directory holds a chain, so --fixture, --publish and --start-time are not applied again.',
    );
  }

  const { endpoints, close, idleMs } = await serve(instance, settings, hooks);
  hooks.onServing?.(node, endpoints);
  const stopped = new Promise<void>((resolve) => {
    stop = resolve;
  });
  const { chainId, accounts, packages } = node;
  process.stdout.write(
    json ? `${JSON.stringify({ ...endpoints, chainId, accounts, packages })}\n` : banner(node, endpoints),
  );
  warmUpWhenIdle(node, idleMs).then(
    (isWarm) => isWarm && hooks.onWarm?.(),
    // It only saves time, so a node that lacks the memory for it goes without.
    () => undefined,
  );
  await stopped;
  await close();
  if (node.coverage) log(`\n${node.coverage.table()}\n`);
  // Output that nobody reads would keep the process alive.
  setTimeout(() => process.exit(), LAST_OUTPUT_MS).unref();
  return 0;
}
