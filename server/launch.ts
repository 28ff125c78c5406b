import type { ChainStore } from '../src/ledger/store.js';
import { ChainNode } from '../src/node/node.js';
import { HttpServer } from './http/server.js';
import type { Routes } from './http/wire.js';
import { createJsonRpc, type JsonRpc } from './json-rpc/index.js';
import type { Settings } from './options.js';
import { originCheck } from './origins.js';
import { createRoutes } from './routes.js';
import type { Upstream } from './upstream-settings.js';

/** A running chain with its transports, and no socket yet. */
export interface Instance {
  readonly node: ChainNode;
  readonly rpc: JsonRpc;
  readonly routes: Routes;
}

export interface Endpoints {
  readonly url: string;
  readonly wsUrl: string;
  /** The host to give an SDK's faucet functions. */
  readonly faucetUrl: string;
  readonly graphqlUrl: string;
}

async function openStore(dataDir: string | undefined): Promise<ChainStore | undefined> {
  return dataDir === undefined
    ? undefined
    : (await import('../src/ledger/disk-store.js')).openDiskStore(dataDir);
}

async function reachUpstream(settings: Settings, store: ChainStore | undefined): Promise<Upstream> {
  const stored = store?.settings;
  return (settings.fork ?? settings.framework ?? settings.forkCheckpoint ?? stored?.fork) === undefined
    ? {}
    : (await import('./upstream-settings.js')).openUpstream(settings, stored);
}

/** `prepare` adds to the state of a new chain, after its fixtures. A reset returns to what it made. */
export async function openInstance(
  settings: Settings,
  prepare?: (node: ChainNode) => void,
): Promise<Instance> {
  const store = await openStore(settings.dataDir);
  let node: ChainNode | undefined;
  try {
    const hasFixtures = !store?.hasChain && Boolean(settings.fixture?.length || settings.publish?.length);
    const fixtures = hasFixtures ? (await import('./fixtures/index.js')).readFixtures(settings) : undefined;
    const { fork, framework = settings.framework } = await reachUpstream(settings, store);
    const startTime = settings.startTime ?? fixtures?.startTime;
    const isCounted = settings.coverage || (settings.lcov ?? settings.coverageHtml) !== undefined;
    const counting = isCounted ? await import('./coverage/index.js') : undefined;
    const coverage = counting && new counting.ChainCoverage();
    const made = new ChainNode({ ...settings, startTime, store, fork, framework, coverage });
    node = made;
    counting?.keepCoverageFiles(node, settings);
    await fork?.fundAccounts(node);
    const packages = await fixtures?.applyTo(node);
    if (node.isNew) await node.attempt(() => prepare?.(made));
    node.start(packages);
    if (settings.dataIngestionDir)
      await (await import('./indexing/folder.js')).writeCheckpointsTo(settings.dataIngestionDir, node);
    const isRealistic = settings.strict || settings.indexLagMs;
    const realism = isRealistic ? (await import('./realism.js')).createRealism(node, settings) : undefined;
    const rpc = createJsonRpc(node, realism?.gate);
    return { node, rpc, routes: createRoutes(node, rpc, originCheck(settings.allowOrigin), realism?.front) };
  } catch (error) {
    await (node ?? store)?.close();
    throw error;
  }
}

function hostInUrl(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return host.includes(':') ? `[${host}]` : host;
}

/** Where a command line other than ours has more ports, or other names for their flags. */
export interface PortFlags {
  readonly flags?: Readonly<Record<'port' | 'faucetPort' | 'graphqlPort', string>>;
  readonly morePorts?: readonly (readonly [port: number, flag: string])[];
}

const OWN_FLAGS = { port: '--port', faucetPort: '--faucet-port', graphqlPort: '--graphql-port' };

/** Opens the ports. If one cannot be opened, the node is closed. */
export async function serve(
  { node, routes }: Instance,
  { host = '127.0.0.1', port = 0, faucetPort, graphqlPort, tlsCert, tlsKey }: Settings,
  { flags = OWN_FLAGS, morePorts = [] }: PortFlags = {},
): Promise<{ endpoints: Endpoints; close: () => Promise<void>; idleMs: () => number }> {
  const server = new HttpServer(routes, (error) => node.reportInternalError(error));
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= server.close().finally(() => node.close());
    return closing;
  };
  const opened = new Map<number, string>();
  const open = async (wanted: number, flag: string): Promise<string> => {
    const authority = opened.get(wanted) ?? `${hostInUrl(host)}:${await server.listen(host, wanted, flag)}`;
    if (wanted !== 0) opened.set(wanted, authority);
    return authority;
  };
  try {
    if (tlsCert ?? tlsKey) await server.acceptTls({ tlsCert, tlsKey });
    const main = await open(port, flags.port);
    for (const [wanted, flag] of morePorts) await open(wanted, flag);
    const faucet = faucetPort === undefined ? main : await open(faucetPort, flags.faucetPort);
    const graphql = graphqlPort === undefined ? main : await open(graphqlPort, flags.graphqlPort);
    const endpoints = {
      url: `http://${main}`,
      wsUrl: `ws://${main}`,
      faucetUrl: `http://${faucet}`,
      graphqlUrl: `http://${graphql}/graphql`,
    };
    return { endpoints, close, idleMs: () => server.idleMs };
  } catch (error) {
    await close();
    throw error;
  }
}
