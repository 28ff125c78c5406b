import type { Address, ObjectId } from '../../../src/types/address.js';
import { toBase64 } from '../../../src/types/bytes.js';
import { type GasSummary, netGas } from '../../../src/types/effects.js';
import { coinValue, type ObjectRef, refOf } from '../../../src/types/object.js';
import { GAS } from '../../../src/types/protocol.js';
import type { Transaction, TransactionData, TransactionKind } from '../../../src/types/transaction.js';
import { encodeSignedTransaction, sealTransaction } from '../../../src/types/transaction-bcs.js';
import { flag, list, optional, type Values } from '../command-line/arguments.js';
import { address, objectId, u64 } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { print, toJson } from '../output.js';
import { releaseHas } from '../version.js';
import { type Executed, execute, type Simulated, simulate } from './executed.js';
import type { ClientOptions } from './options.js';
import { failureText } from './render/failure.js';
import { cleverErrorOf, devInspectResponse, dryRunResponse, transactionResponse } from './render/response.js';
import { dryRunTables, responseTables } from './render/response-tables.js';
import { serdeSignedTransaction, serdeTransactionData } from './render/serde.js';
import type { Session } from './session.js';

export const GAS_COINS_ARGUMENT = {
  gas: list(objectId, { many: 'one or more', help: 'The coins that pay for gas. Default: chosen for you' }),
};

export const PROCESSING_ARGUMENTS = {
  txDigest: flag({ help: 'Print the digest and do not send' }),
  dryRun: flag({ help: 'Show what would happen' }),
  devInspect: flag({ help: "Show what would happen, with each command's results" }),
  serializeUnsignedTransaction: flag({ help: 'Print the unsigned bytes in Base64 and do not send' }),
  serializeSignedTransaction: flag({ help: 'Print the signed bytes in Base64 and do not send' }),
  sender: optional(address, { help: 'Default: the owner of the gas coins' }),
  skipSigning: flag({ help: 'Send no signature, for a sender that the node impersonates' }),
};

export const SENDING_ARGUMENTS = {
  gasBudget: optional(u64, { help: 'In MIST. Default: estimated by a dry run' }),
  gasPrice: optional(u64, { help: 'In MIST. Default: the reference price' }),
  gasSponsor: optional(address, { help: 'Who pays for gas' }),
  ...PROCESSING_ARGUMENTS,
};

export type SendingOptions = Partial<Values<typeof SENDING_ARGUMENTS>> & {
  /** An ID stands for the coin as it is now. */
  readonly gas?: readonly (ObjectId | ObjectRef)[];
  /** For a command that is newer than the release's own choice of gas. */
  readonly nodeChoosesGas?: boolean;
};

/** What a command prints, with `--json` and without. `executed` is set if a transaction ran. */
export interface Report {
  readonly json: () => unknown;
  readonly plain: () => string;
  readonly executed?: Executed;
}

const SAFETY_GAS_UNITS = 1000n;

export function printReport({ json }: Pick<ClientOptions, 'json'>, report: Report): void {
  print(json ? toJson(report.json()) : report.plain());
}

export function executedReport(executed: Executed): Report {
  const json = () => transactionResponse(executed);
  return { json, plain: () => responseTables(json()), executed };
}

function budgetFor(gasUsed: GasSummary, price: bigint): bigint {
  const isRebateLarger = gasUsed.storageRebate > gasUsed.storageCost;
  return (isRebateLarger ? gasUsed.computationCost : netGas(gasUsed)) + SAFETY_GAS_UNITS * price;
}

function simulatedReport(simulated: Simulated, isInspection: boolean): Report {
  const { effects, transaction } = simulated;
  const tables = (): string =>
    dryRunTables(dryRunResponse(simulated), budgetFor(effects.gasUsed, transaction.data.gas.price));
  if (!isInspection) return { json: () => dryRunResponse(simulated), plain: tables };
  const json = () => devInspectResponse(simulated);
  return { json, plain: () => `${tables()}\nCommand outputs: ${toJson(json().command_outputs)}` };
}

/** Adds what was being done, as Rust's `anyhow` prints it. */
function during(activity: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof SuiError ? new SuiError(`${activity}\n\nCaused by:\n    ${error.message}`) : error;
  };
}

/** The first coin that covers the budget and is no input. */
async function oneGasCoin(
  session: Session,
  { kind, gas: { owner, budget, price } }: TransactionData,
): Promise<ObjectRef> {
  if (budget < price) {
    throw new SuiError(
      `Gas budget ${budget} is less than the reference gas price ${price}. The gas budget must be at least the current reference gas price of ${price}.`,
    );
  }
  const inputs = new Set(
    'inputs' in kind
      ? kind.inputs.map((input) => (input.kind === 'ImmOrOwnedObject' ? input.ref.id : ''))
      : [],
  );
  const coin = (await session.gasCoins(owner)).find(
    (each) => !inputs.has(each.id) && coinValue(each) >= budget,
  );
  if (coin) return refOf(coin);
  throw new SuiError(
    `Cannot find gas coin for signer address ${owner} with amount sufficient for the required gas budget ${budget}. If you are using the pay or transfer commands, you can use pay-sui or transfer-sui commands instead, which will use the only object as gas payment.`,
  );
}

/** Estimates the budget on a made-up coin, and chooses the payment, unless these are given. */
async function withGas(
  session: Session,
  draft: TransactionData,
  { gasBudget, nodeChoosesGas = releaseHas('nodeChoosesGas') }: SendingOptions,
  referencePrice: bigint,
): Promise<TransactionData> {
  const { node } = session;
  let data = draft;
  if (gasBudget === undefined) {
    const { effects } = await simulate(node, { ...data, gas: { ...data.gas, payment: [] } }).catch(
      during('Could not determine the gas budget. Error: Dry run failed'),
    );
    data = { ...data, gas: { ...data.gas, budget: budgetFor(effects.gasUsed, referencePrice) } };
  }
  if (data.gas.payment.length > 0) return data;
  if (!nodeChoosesGas) return { ...data, gas: { ...data.gas, payment: [await oneGasCoin(session, data)] } };
  return (await simulate(node, data, true).catch(during('Gas selection failed'))).transaction.data;
}

async function signed({ wallet }: Session, transaction: Transaction): Promise<Transaction> {
  const signers = new Set([transaction.data.sender, transaction.data.gas.owner]);
  const signatures = Array.from(signers, (signer) => wallet.keystore.get(signer).key.sign(transaction.bytes));
  return { ...transaction, signatures: await Promise.all(signatures) };
}

/** Simulates, serializes or executes, as the flags say. A failed execution throws; a failed simulation does not. */
export async function send(
  session: Session,
  signer: Address,
  kind: TransactionKind,
  options: SendingOptions,
): Promise<Report> {
  const { node } = session;
  if (options.serializeUnsignedTransaction && options.serializeSignedTransaction) {
    throw new SuiError(
      'Cannot specify both flags: --serialize-unsigned-transaction and --serialize-signed-transaction.',
    );
  }
  const { sender = signer, gas = [], gasBudget, dryRun = false, devInspect = false } = options;
  const referencePrice = BigInt(await node.jsonRpc<string>('suix_getReferenceGasPrice'));
  const payment = await Promise.all(
    gas.map(async (coin) => (typeof coin === 'string' ? refOf(await session.object(coin)) : coin)),
  );
  // Sui's dry run leaves the sponsor out.
  const owner = dryRun && !devInspect ? sender : (options.gasSponsor ?? sender);
  const draft: TransactionData = {
    kind,
    sender,
    gas: { payment, owner, price: options.gasPrice ?? referencePrice, budget: gasBudget ?? GAS.maxBudget },
    expiration: { kind: 'None' },
  };
  if (devInspect || dryRun)
    return simulatedReport(await simulate(node, draft).catch(during('Dry run failed')), devInspect);

  const unsigned = sealTransaction(await withGas(session, draft, options, referencePrice));
  if (options.serializeUnsignedTransaction || options.txDigest) {
    return {
      json: () => serdeTransactionData(unsigned.data),
      plain: () => (options.serializeUnsignedTransaction ? toBase64(unsigned.bytes) : unsigned.digest),
    };
  }
  const transaction = options.skipSigning ? unsigned : await signed(session, unsigned);
  if (options.serializeSignedTransaction)
    return {
      json: () => serdeSignedTransaction(transaction),
      plain: () => toBase64(encodeSignedTransaction(transaction)),
    };

  const executed = await execute(node, transaction);
  const { failure } = executed.effects;
  if (!failure) return executedReport(executed);
  throw new SuiError(
    `Error executing transaction '${transaction.digest}': ${failureText(failure, cleverErrorOf(executed))}`,
  );
}
