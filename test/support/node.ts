import type { Signer } from '@mysten/sui/cryptography';
import {
  JsonRpcHTTPTransport,
  SuiJsonRpcClient,
  type SuiTransactionBlockResponse,
} from '@mysten/sui/jsonRpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { afterAll, beforeAll } from 'vitest';
import type { BuiltPackage, ListeningNode, NodeOptions } from '../../server/index.js';
import { openInstance, serve } from '../../server/launch.js';
import { createMockNode } from '../../server/library/mock-node.js';
import { readOptions } from '../../server/options.js';
import { checkReply } from './reply-schemas.js';

export const SHOW_ALL = {
  showInput: true,
  showEffects: true,
  showEvents: true,
  showObjectChanges: true,
  showBalanceChanges: true,
};

/** A `fetch` that fails the test when a JSON-RPC result does not fit its schema in `openrpc/`. */
export const checkedFetch: typeof fetch = async (input, init) => {
  const response = await fetch(input, init);
  if (!response.ok || response.status === 204) return response;
  const requests = [JSON.parse(String(init?.body))].flat();
  for (const reply of [await response.clone().json()].flat() as any[]) {
    const request = requests.find(({ id }) => id === reply.id);
    if (request && 'result' in reply) checkReply(request.method, reply.result);
  }
  return response;
};

export function clientFor(url: string) {
  return new SuiJsonRpcClient({
    network: 'localnet',
    transport: new JsonRpcHTTPTransport({ url, fetch: checkedFetch }),
  });
}

type Build = Transaction | ((tx: Transaction) => unknown);

export interface Executed extends SuiTransactionBlockResponse {
  /** The ID of the first created object whose type contains `part`. */
  createdId(part: string): string;
}

export interface TestNode extends ListeningNode {
  client: SuiJsonRpcClient;
  /** The keys of `accounts`. */
  signers: Ed25519Keypair[];
  /** Any JSON-RPC method, over HTTP. */
  call<Result = any>(method: string, ...params: unknown[]): Promise<Result>;
  /** Signs, by default as account 0, and executes. Throws unless it succeeds. */
  execute(build: Build, signer?: Signer): Promise<Executed>;
  /** With a budget of 5 SUI unless one is set, so that a failing transaction reaches the chain. */
  attempt(build: Build, signer?: Signer): Promise<Executed>;
  /** Publishes through the SDK. */
  publishBuilt(
    built: Pick<BuiltPackage, 'modules' | 'dependencies'>,
    signer?: Signer,
  ): Promise<Executed & { packageId: string; upgradeCap: string }>;
}

export async function transactionOf(build: Build) {
  if (typeof build !== 'function') return build;
  const transaction = new Transaction();
  await build(transaction);
  return transaction;
}

/** The SDK's view of a node, wherever it runs. */
export function sdkFor(url: string, accounts: readonly { privateKey: string }[]) {
  const client = clientFor(url);
  const signers = accounts.map(({ privateKey }) => Ed25519Keypair.fromSecretKey(privateKey));
  const send = async (transaction: Transaction, signer: Signer = signers[0]): Promise<Executed> => {
    const response = await client.signAndExecuteTransaction({ transaction, signer, options: SHOW_ALL });
    const createdId = (part: string) => {
      const change = response.objectChanges?.find(
        (each) => each.type === 'created' && each.objectType.includes(part),
      );
      if (change?.type !== 'created') throw new Error(`No ${part} was created`);
      return change.objectId;
    };
    return Object.defineProperty(response, 'createdId', { value: createdId }) as Executed;
  };
  const execute = async (build: Build, signer?: Signer) => {
    const response = await send(await transactionOf(build), signer);
    if (response.effects?.status.status !== 'success') throw new Error(response.effects?.status.error);
    return response;
  };
  return {
    client,
    signers,
    execute,
    call: <Result = any>(method: string, ...params: unknown[]) => client.call<Result>(method, params),
    async attempt(build: Build, signer?: Signer) {
      const transaction = await transactionOf(build);
      transaction.setGasBudgetIfNotSet(5_000_000_000);
      return send(transaction, signer);
    },
    async publishBuilt(
      { modules, dependencies }: Pick<BuiltPackage, 'modules' | 'dependencies'>,
      signer: Signer = signers[0],
      gasBudget?: number,
    ) {
      const response = await execute((tx) => {
        if (gasBudget) tx.setGasBudget(gasBudget);
        tx.transferObjects([tx.publish({ modules, dependencies })], signer.toSuiAddress());
      }, signer);
      const { packageId } = response.objectChanges!.find((change) => change.type === 'published')!;
      return Object.assign(response, { packageId, upgradeCap: response.createdId('::package::UpgradeCap') });
    },
  };
}

/** What `startNode` gives, with an SDK client. `close` throws if the node met a bug of its own. */
export async function startTestNode(options: NodeOptions = {}): Promise<TestNode> {
  const settings = readOptions({ framework: process.env.TEST_FRAMEWORK_DIR, ...options });
  const instance = await openInstance(settings);
  const internalErrors: unknown[] = [];
  instance.node.on('internalError', (error) => internalErrors.push(error));
  // Hints are worked out only for a listener, and must cope with every request too.
  instance.node.on('hint', () => {});
  const served = await serve(instance, settings);
  const close = async () => {
    await served.close();
    if (internalErrors.length > 0) throw internalErrors[0];
  };
  const node = { ...createMockNode(instance, close), ...served.endpoints };
  return { ...node, ...sdkFor(node.url, node.accounts) };
}

/** One node for the tests of a file or a `describe`. Its members exist once the tests run. */
export function useNode(options: NodeOptions = {}): TestNode {
  const node = {} as TestNode;
  beforeAll(async () => void Object.assign(node, await startTestNode(options)));
  afterAll(() => node.close?.());
  return node;
}
