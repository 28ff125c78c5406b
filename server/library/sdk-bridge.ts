import { toBase64 } from '../../src/types/bytes.js';
import type { ObjectRef } from '../../src/types/object.js';
import type { Input, TransactionData } from '../../src/types/transaction.js';
import type { SdkJson, SdkRef } from '../resolver/sdk-json.js';
import type { SdkTransaction } from './run-types.js';

type Plugin = (json: SdkJson, options: BuildOptions, next: () => Promise<void>) => Promise<void>;

interface BuildOptions {
  readonly client: object;
}

interface Pluggable {
  addBuildPlugin(plugin: Plugin): void;
  build(options: BuildOptions): Promise<unknown>;
  /** False if it has intents. Early versions lack it. */
  isPreparedForSerialization?(): boolean;
}

export interface Completed<Result> {
  readonly data: TransactionData;
  readonly result: Result;
}

const resolvers = new WeakMap<object, (json: SdkJson) => Promise<void>>();
const plugged = new WeakSet<SdkTransaction>();

/** It stays on the transaction, and does nothing in a build with any other client. */
const resolveInProcess: Plugin = async (json, { client }, next) => {
  await resolvers.get(client)?.(json);
  await next();
};

/** Stands for what `load` gives, or for its member at `path`, and loads it at the first call of a method. */
function lazily(load: () => Promise<object>, path: readonly string[] = []): object {
  const memberOf = (owner: object, name: string): object => Reflect.get(owner, name);
  return new Proxy(() => {}, {
    get: (_, name) =>
      typeof name === 'string' && name !== 'then' ? lazily(load, [...path, name]) : undefined,
    async apply(_, __, args) {
      const owner = path.slice(0, -1).reduce(memberOf, await load());
      return Reflect.apply(memberOf(owner, path.at(-1) as string) as () => unknown, owner, args);
    },
  });
}

function enumOf<Name extends string, Value>(name: Name, value: Value): Record<Name, Value> {
  return { $kind: name, [name]: value } as Record<Name, Value>;
}

function writeRef({ id, version, digest }: ObjectRef): SdkRef {
  return { objectId: id, version: String(version), digest };
}

function writeInput(input: Exclude<Input, { kind: 'FundsWithdrawal' }>): SdkJson['inputs'][number] {
  if (input.kind === 'Pure') return enumOf('Pure', { bytes: toBase64(input.bytes) });
  if (input.kind !== 'SharedObject') return enumOf('Object', enumOf(input.kind, writeRef(input.ref)));
  const { id, initialSharedVersion, mutability } = input;
  const shared = { objectId: id, initialSharedVersion: String(initialSharedVersion) };
  return enumOf('Object', enumOf('SharedObject', { ...shared, mutable: mutability === 'Mutable' }));
}

/** Leaves the transaction as a client's build would: complete, so that its digest is that of what ran. */
function writeBack(json: SdkJson, { kind, gas, expiration }: TransactionData, knowsWindows: boolean): void {
  for (const [index, input] of ('inputs' in kind ? kind.inputs : []).entries()) {
    if (input.kind !== 'FundsWithdrawal') json.inputs[index] = writeInput(input);
  }
  Object.assign(json.gasData, {
    budget: String(gas.budget),
    price: String(gas.price),
    payment: gas.payment.map(writeRef),
  });
  if (expiration.kind !== 'ValidDuring' || !knowsWindows) return;
  const optional = (value: bigint | undefined): string | null => value?.toString() ?? null;
  json.expiration = enumOf('ValidDuring', {
    minEpoch: optional(expiration.minEpoch),
    maxEpoch: optional(expiration.maxEpoch),
    minTimestamp: optional(expiration.minTimestamp),
    maxTimestamp: optional(expiration.maxTimestamp),
    chain: expiration.chain,
    nonce: expiration.nonce,
  });
}

/**
 * Builds a `Transaction` of any SDK version, with `complete` in place of the SDK's own resolution. Its intents
 * and plugins run first, and only they can make `loadClient` run.
 */
export async function buildWith<Result>(
  transaction: SdkTransaction,
  loadClient: () => Promise<object>,
  complete: (json: SdkJson) => Promise<Completed<Result>>,
): Promise<Result> {
  const pluggable = transaction as unknown as Pluggable;
  if (!plugged.has(transaction)) pluggable.addBuildPlugin(resolveInProcess);
  plugged.add(transaction);
  let loading: Promise<object> | undefined;
  const load = (): Promise<object> => {
    loading ??= loadClient();
    return loading;
  };
  // An intent's resolver may need more of a client than its asynchronous methods.
  const client = pluggable.isPreparedForSerialization?.() === false ? await load() : lazily(load);
  let completed: Completed<Result> | undefined;
  resolvers.set(client, async (json) => {
    completed = await complete(json);
    // Windows of validity came with withdrawals, in 2.0.
    writeBack(json, completed.data, 'withdrawal' in transaction);
  });
  await pluggable.build({ client });
  return (completed as Completed<Result>).result;
}
