import type {
  PaginatedTransactionResponse,
  SuiTransaction,
  SuiTransactionBlockResponse,
} from '@mysten/sui/jsonRpc';
import type { ComponentChildren, VNode } from 'preact';
import { rpc } from '../connection.js';
import { formatMoment, formatTime } from '../format.js';
import { href, type Route } from '../route.js';
import { Badge, History, Pager, Panel, Row } from './layout.js';
import { breakable, IdLink } from './links.js';

export const SUMMARY_OPTIONS = { showInput: true, showEffects: true } as const;
/** How many pages are read in search of transactions that are not routine. */
const MAX_PAGES = 8;

const SYSTEM_TITLES: Readonly<Record<string, string>> = {
  Genesis: 'Genesis',
  EndOfEpochTransaction: 'End of epoch',
  AuthenticatorStateUpdate: 'Login keys update',
  RandomnessStateUpdate: 'Randomness update',
  ConsensusCommitPrologueV4: 'Clock update',
  ProgrammableSystemTransaction: 'System program',
};

function commandName(command: SuiTransaction): string {
  return 'MoveCall' in command
    ? `${command.MoveCall.module}::${command.MoveCall.function}`
    : Object.keys(command).join();
}

/** Names a transaction by the command that failed, or else by its most telling one. */
export function titleOf({ transaction, effects }: SuiTransactionBlockResponse): {
  title: string;
  others: number;
} {
  const kind = transaction?.data.transaction;
  if (kind?.kind !== 'ProgrammableTransaction')
    return { title: SYSTEM_TITLES[kind?.kind ?? ''] ?? String(kind?.kind), others: 0 };
  const commands = kind.transactions;
  const main =
    commands[Number(/ in command (\d+)$/.exec(effects?.status.error ?? '')?.[1])] ??
    commands.find((command) => 'Publish' in command || 'Upgrade' in command) ??
    commands.findLast((command) => 'MoveCall' in command) ??
    commands.at(-1);
  return { title: main ? commandName(main) : 'No commands', others: commands.length - 1 };
}

function isRoutine({ transaction }: SuiTransactionBlockResponse): boolean {
  return !['ProgrammableTransaction', 'Genesis', 'EndOfEpochTransaction'].includes(
    transaction?.data.transaction.kind ?? '',
  );
}

export function Time({ at }: { at: string | null | undefined }): VNode {
  return at ? (
    <time title={formatMoment(at)}>{formatTime(at).time}</time>
  ) : (
    <span class="faint">pending</span>
  );
}

export function transactionRow(response: SuiTransactionBlockResponse): VNode {
  const { digest, transaction, effects, timestampMs } = response;
  const { title, others } = titleOf(response);
  const sender = transaction?.data.transaction.kind === 'ProgrammableTransaction' && transaction.data.sender;
  const hasFailed = effects?.status.status === 'failure';
  const detail = (
    <>
      <code class="digest" title={digest}>
        {digest.slice(0, 10)}…
      </code>
      {sender && (
        <span>
          from <IdLink kind="address" id={sender} />
        </span>
      )}
    </>
  );
  return (
    <Row key={digest} detail={detail} end={<Time at={timestampMs} />}>
      <span class={`dot ${hasFailed ? 'bad' : sender ? 'good' : 'plain'}`} />
      <a class="code strong" href={href('transaction', digest)}>
        {breakable(title)}
      </a>
      {others > 0 && <span class="faint">+{others} more</span>}
      {hasFailed && <Badge tone="bad">Failed</Badge>}
    </Row>
  );
}

interface TransactionListOptions {
  readonly title: string;
  readonly empty: string;
  readonly filter?: object;
  readonly size?: number;
  readonly hidesRoutine?: boolean;
  /** The route option that holds the cursor. */
  readonly option?: string;
  readonly aside?: ComponentChildren;
}

export async function transactionPanel(route: Route, list: TransactionListOptions): Promise<VNode> {
  const { title, empty, filter, size = 10, hidesRoutine = false, option = 'transactions', aside } = list;
  const query = { filter, options: SUMMARY_OPTIONS };
  const found: SuiTransactionBlockResponse[] = [];
  let cursor: string | null | undefined = route.options[option] || null;
  let hasMore = true;
  let endsAtFork = false;
  for (let pages = 0; hasMore && found.length < size && pages < MAX_PAGES; pages++) {
    const limit = hidesRoutine ? 2 * size : size;
    const page: PaginatedTransactionResponse | undefined = await rpc.page(
      'suix_queryTransactionBlocks',
      query,
      cursor,
      limit,
      true,
    );
    found.push(...(page?.data ?? []).filter((response) => !(hidesRoutine && isRoutine(response))));
    cursor = page?.nextCursor;
    hasMore = page?.hasNextPage ?? false;
    endsAtFork = !page;
  }
  const next = found.length > size ? found[size - 1]?.digest : hasMore && cursor;
  return (
    <Panel title={title} aside={aside}>
      <History empty={empty} endsAtFork={endsAtFork}>
        {found.slice(0, size).map(transactionRow)}
      </History>
      <Pager route={route} option={option} next={next} />
    </Panel>
  );
}
