// Watches the end of the chain.
import type { CheckpointPage, PaginatedTransactionResponse } from '@mysten/sui/jsonRpc';
import { useEffect, useState } from 'preact/hooks';
import { RpcError, rpc } from './connection.js';

/** A revert sends no notification, and neither does the running Clock, so the page also asks. */
const POLL_MS = 1000;
/** However busy the chain is, an open page costs the node only a few reads a second. */
const REST_MS = 250;
const ORIGIN_REFUSED = -32012;

export interface Status {
  readonly chainId: string;
  readonly epoch: string;
  readonly checkpoint: string;
  readonly timestampMs: string;
}

export interface ChainHead extends Status {
  readonly transactions: string;
  /** Why this page may not use the controls, if it may not. */
  readonly refusal?: string;
  /** Differs whenever a view might: numbers repeat after a revert, so it includes the last digest. */
  readonly version: string;
}

export type Link = 'connecting' | 'live' | 'reconnecting';

/** A page under a public name can still read the chain, with Sui's own methods. */
async function statusIfRefused(error: unknown): Promise<Status & { refusal: string }> {
  if (!(error instanceof RpcError && error.code === ORIGIN_REFUSED)) throw error;
  const [chainId, { data }] = await Promise.all([
    rpc.call<string>('sui_getChainIdentifier'),
    rpc.call<CheckpointPage>('sui_getCheckpoints', null, 1, true),
  ]);
  const { epoch, sequenceNumber, timestampMs } = data[0] as CheckpointPage['data'][number];
  return { chainId, epoch, checkpoint: sequenceNumber, timestampMs, refusal: error.message };
}

async function readHead(connectionCount: number): Promise<ChainHead> {
  const [status, transactions, latest] = await Promise.all([
    rpc.call<Status>('mock_status').catch(statusIfRefused),
    rpc.call<string>('sui_getTotalTransactionBlocks'),
    rpc.call<PaginatedTransactionResponse>('suix_queryTransactionBlocks', {}, null, 1, true),
  ]);
  const version = [connectionCount, status.checkpoint, transactions, latest.data[0]?.digest].join();
  return { ...status, transactions, version };
}

export function useChainHead(): { link: Link; head: ChainHead | undefined } {
  const [link, setLink] = useState<Link>('connecting');
  const [head, setHead] = useState<ChainHead>();

  useEffect(() => {
    let connectionCount = 0;
    let isReading = false;
    let isStale = false;

    async function refresh(): Promise<void> {
      isStale = true;
      if (isReading) return;
      isReading = true;
      while (isStale && rpc.isOpen) {
        isStale = false;
        // The next poll tries again.
        await readHead(connectionCount).then(setHead, () => {});
        await new Promise((resolve) => setTimeout(resolve, REST_MS));
      }
      isReading = false;
    }

    function onOpen(): void {
      connectionCount++;
      setLink('live');
      // Polling covers for a subscription that is refused.
      void Promise.allSettled([
        rpc.call('suix_subscribeTransaction', { TransactionKind: 'ProgrammableTransaction' }),
        rpc.call('mock_subscribeCheckpoint'),
      ]);
      void refresh();
    }

    const refreshIfVisible = (): unknown => document.hidden || refresh();
    rpc.onChange = (change) => {
      if (change === 'open') onOpen();
      else if (change === 'closed') setLink('reconnecting');
      else refreshIfVisible();
    };
    if (rpc.isOpen) onOpen();
    const poll = setInterval(refreshIfVisible, POLL_MS);
    return () => clearInterval(poll);
  }, []);

  return { link, head };
}
