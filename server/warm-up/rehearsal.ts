import { accountKey, DEFAULT_SEED } from '../../src/node/accounts.js';
import type { ChainNode } from '../../src/node/node.js';
import { GAS_COIN, ProgramBuilder } from '../../src/node/program-builder.js';
import { SUI_FRAMEWORK } from '../../src/types/address.js';
import { toBase64 } from '../../src/types/bytes.js';
import { SUI_TYPE } from '../../src/types/framework-types.js';
import type { Transaction } from '../../src/types/transaction.js';
import { routingHandler } from '../http/router.js';
import type { WireHandler } from '../http/wire.js';
import { openInstance } from '../launch.js';
import { logNode } from '../node-log.js';
import type { Proto } from '../proto/messages.js';
import { buildDraft } from '../resolver/draft.js';

/** More would still help a little, and cost every idle node more processor time. */
const TRANSFERS = 120;
const CALL_EVERY = 10;

const TRANSACTION_FIELDS = 'digest transactionBcs effects { status effectsBcs epoch { epochId } }';
const SIMULATE = `query ($transaction: JSON!) {
  simulateTransaction(transaction: $transaction, doGasSelection: true) { effects { transaction { ${TRANSACTION_FIELDS} } } }
}`;
const EXECUTE = `mutation ($bytes: Base64!, $signature: Base64!) {
  executeTransaction(transactionDataBcs: $bytes, signatures: [$signature]) { effects { transaction { ${TRANSACTION_FIELDS} } } }
}`;

/** Sends what the SDK's clients send, with no socket. A refusal throws, so that a test sees a stale request. */
class Client {
  readonly #key = accountKey(DEFAULT_SEED, 0);

  constructor(
    private readonly node: ChainNode,
    private readonly handle: WireHandler,
  ) {}

  async read(): Promise<void> {
    const { address } = this.#key.account;
    await this.#call('sui_getChainIdentifier');
    await this.#call('suix_getReferenceGasPrice');
    await this.#call('suix_getBalance', address);
    await this.#call('suix_getCoins', address);
    await this.#call('suix_getOwnedObjects', address, { options: { showContent: true, showOwner: true } });
  }

  async overJsonRpc(callsMove: boolean): Promise<void> {
    const { bytes, signature } = this.#payment(callsMove);
    if (callsMove) await this.#call('sui_dryRunTransactionBlock', toBase64(bytes));
    await this.#call('sui_executeTransactionBlock', toBase64(bytes), [toBase64(signature)], {
      showEffects: true,
      showRawEffects: callsMove,
      showObjectChanges: callsMove,
    });
  }

  async overGrpc(): Promise<void> {
    const { Proto } = await import('../proto/messages.js');
    const { frame } = await import('../grpc/framing.js');
    const send = (method: string, message: Uint8Array): Promise<unknown> =>
      this.#post(
        `/sui.rpc.v2.TransactionExecutionService/${method}`,
        'application/grpc-web-text',
        frame('grpc-web-text', message),
      );
    const payment = this.#payment(false);
    const simulation = { transaction: await unresolved(payment), doGasSelection: true };
    await send('SimulateTransaction', Proto.SimulateTransactionRequest.toBinary(simulation));
    const execution = Proto.ExecuteTransactionRequest.create({
      transaction: { bcs: { value: payment.bytes } },
      signatures: [{ bcs: { value: payment.signature } }],
    });
    await send('ExecuteTransaction', Proto.ExecuteTransactionRequest.toBinary(execution));
  }

  async overGraphql(): Promise<void> {
    const { Proto } = await import('../proto/messages.js');
    const payment = this.#payment(false);
    const transaction = Proto.Transaction.toJson(await unresolved(payment));
    await this.#postJson('/graphql', { query: SIMULATE, variables: { transaction } });
    const variables = { bytes: toBase64(payment.bytes), signature: toBase64(payment.signature) };
    await this.#postJson('/graphql', { query: EXECUTE, variables });
  }

  #payment(callsMove: boolean): Transaction & { signature: Uint8Array } {
    const sender = this.#key.account.address;
    const program = new ProgramBuilder();
    const amount = program.u64(1);
    const coin = callsMove
      ? program.call(SUI_FRAMEWORK, 'coin::split', [SUI_TYPE], GAS_COIN, amount)
      : program.command({ kind: 'SplitCoins', coin: GAS_COIN, amounts: [amount] });
    program.transfer([coin], this.node.accounts[1]?.address ?? sender);
    const gas = { budget: 1_000_000_000n };
    const { transaction } = buildDraft(this.node, { sender, program, gas, expiration: { kind: 'None' } });
    return { ...transaction, signature: this.#key.signTransaction(transaction.bytes) };
  }

  #call(method: string, ...params: unknown[]): Promise<void> {
    return this.#postJson('/', { jsonrpc: '2.0', id: 1, method, params });
  }

  async #postJson(path: string, json: object): Promise<void> {
    const body = await this.#post(path, 'application/json', Buffer.from(JSON.stringify(json)));
    const { error, errors } = JSON.parse(body as string);
    if (error ?? errors) throw new Error(`The warm-up was refused: ${body}`);
  }

  async #post(path: string, type: string, body: Buffer): Promise<unknown> {
    const { signal } = new AbortController();
    const headers = { 'content-type': type };
    const reply = await this.handle({ method: 'POST', path, query: '', headers, body, signal });
    if (reply === 'drop' || !reply.body) throw new Error(`The warm-up was refused: ${JSON.stringify(reply)}`);
    return reply.body;
  }
}

/** As an SDK sends it, for the node to choose the gas. */
async function unresolved(transaction: Transaction): Promise<Proto.Transaction> {
  const { kind, sender } = (await import('../proto/transaction.js')).transactionProto(transaction);
  return { kind, sender };
}

/** Runs transactions over each transport on a chain of its own, and yields after every step. */
export async function* rehearse(): AsyncGenerator<void> {
  const { node, routes } = await openInstance({});
  try {
    logNode(node, () => undefined);
    const client = new Client(node, routingHandler(routes.all));
    const steps = [
      () => client.read(),
      () => client.overJsonRpc(false),
      () => client.overJsonRpc(true),
      () => import('../proto/messages.js'),
      () => import('../grpc/index.js'),
      () => client.overGrpc(),
      () => import('../graphql/index.js'),
      async () => (await import('../graphql/schema.js')).shippedSchema(),
      () => client.overGraphql(),
    ];
    for (let done = 0; done < TRANSFERS; done++)
      steps.push(() =>
        done % CALL_EVERY === 1 ? client.overGrpc() : client.overJsonRpc(done % CALL_EVERY === 0),
      );
    for (const step of steps) {
      yield;
      await step();
    }
  } finally {
    await node.close();
  }
}
