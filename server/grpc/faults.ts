import type { FaultAction } from '../../src/node/faults.js';
import type { ChainNode } from '../../src/node/node.js';
import type { WireRequest } from '../http/wire.js';
import { StatusCode, StatusError } from '../proto/status.js';

/** So that one injected fault reaches a call whichever client makes it. */
const JSON_RPC_EQUIVALENTS: Readonly<Record<string, readonly string[]>> = {
  GetServiceInfo: ['sui_getChainIdentifier'],
  GetObject: ['sui_getObject'],
  BatchGetObjects: ['sui_multiGetObjects'],
  GetTransaction: ['sui_getTransactionBlock'],
  BatchGetTransactions: ['sui_multiGetTransactionBlocks'],
  GetCheckpoint: ['sui_getCheckpoint'],
  GetEpoch: ['suix_getLatestSuiSystemState', 'suix_getReferenceGasPrice', 'sui_getProtocolConfig'],
  ListCheckpoints: ['sui_getCheckpoints'],
  ListTransactions: ['suix_queryTransactionBlocks'],
  ListEvents: ['suix_queryEvents'],
  ListDynamicFields: ['suix_getDynamicFields'],
  ListOwnedObjects: ['suix_getOwnedObjects', 'suix_getCoins'],
  GetCoinInfo: ['suix_getCoinMetadata'],
  GetBalance: ['suix_getBalance'],
  ListBalances: ['suix_getAllBalances'],
  ExecuteTransaction: ['sui_executeTransactionBlock'],
  SimulateTransaction: ['sui_dryRunTransactionBlock', 'sui_devInspectTransactionBlock'],
  GetPackage: ['sui_getNormalizedMoveModulesByPackage'],
  GetDatatype: ['sui_getNormalizedMoveStruct'],
  GetFunction: ['sui_getNormalizedMoveFunction'],
  LookupName: ['suix_resolveNameServiceAddress'],
  ReverseLookupName: ['suix_resolveNameServiceNames'],
  SubscribeTransactions: ['suix_subscribeTransaction'],
  SubscribeEvents: ['suix_subscribeEvent'],
};

const TIMEOUT_UNITS_MS = { H: 3_600_000, M: 60_000, S: 1000, m: 1, u: 1e-3, n: 1e-6 } as const;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A gRPC-Web client leaves its deadline to the server. */
async function withinDeadline(
  fault: Promise<FaultAction | undefined>,
  { headers }: WireRequest,
): Promise<FaultAction | undefined> {
  const [, amount, unit] = /^(\d{1,8})([HMSmun])$/.exec(String(headers['grpc-timeout'])) ?? [];
  if (!unit) return fault;
  const timeoutMs = Number(amount) * TIMEOUT_UNITS_MS[unit as keyof typeof TIMEOUT_UNITS_MS];
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<FaultAction>((resolve) => {
    const expired = { kind: 'error', code: StatusCode.DeadlineExceeded, message: 'Timeout expired' } as const;
    timer = setTimeout(resolve, Math.min(timeoutMs, LONGEST_TIMER_MS), expired);
  });
  return Promise.race([fault, expiry]).finally(() => clearTimeout(timer));
}

/** `undefined` at once if no fault waits for the call. The promise throws an injected error. */
export function takeFault(
  node: ChainNode,
  request: WireRequest,
  method: string,
): Promise<'drop' | undefined> | undefined {
  const fault = node.faults.take(method, request.path.slice(1), ...(JSON_RPC_EQUIVALENTS[method] ?? []));
  return (
    fault &&
    withinDeadline(fault, request).then((action) => {
      if (action?.kind !== 'error') return action?.kind;
      const { code = 0, message } = action;
      // Any other number is a code of JSON-RPC.
      const isStatus = code > StatusCode.Ok && code <= StatusCode.Unauthenticated;
      throw new StatusError(isStatus ? code : StatusCode.Unavailable, message);
    })
  );
}
