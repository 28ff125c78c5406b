import { SuiError } from '../errors.js';
import type { Env } from './client-config.js';

const TIMEOUT_MS = 10_000;

/** The chain identifier of an environment's node if it is ours. Sui's public nodes are not asked. */
export async function chainIdOf({ rpc }: Env): Promise<string | undefined> {
  if (!URL.canParse(rpc)) throw new SuiError(`${JSON.stringify(rpc)} is not a URL`);
  if (new URL(rpc).hostname.endsWith('.sui.io')) return undefined;
  const reply = await fetch(rpc, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'mock_status', params: [] }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((cause: unknown) => {
    throw new SuiError(`No node answers at ${rpc}`, { cause });
  });
  const body = (await reply.json().catch(() => undefined)) as { result?: { chainId?: string } } | undefined;
  return body?.result?.chainId;
}
