import type { PaginatedEvents, SuiEvent } from '@mysten/sui/jsonRpc';
import type { VNode } from 'preact';
import { rpc } from '../connection.js';
import { shortId, shortType } from '../format.js';
import { href, type Route } from '../route.js';
import { History, Pager, Panel, Row } from './layout.js';
import { breakable } from './links.js';
import { Time } from './transaction-list.js';

const PREVIEW_LENGTH = 200;

function preview(fields: unknown): string {
  const text = Object.entries(fields ?? {}).map(
    ([name, value]) => `${name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return text
    .join(' · ')
    .replace(/0x[0-9a-f]{64}/g, shortId)
    .slice(0, PREVIEW_LENGTH);
}

function eventRow({ id, type, parsedJson, timestampMs }: SuiEvent): VNode {
  return (
    <Row
      key={`${id.txDigest}:${id.eventSeq}`}
      detail={<bdi class="clipped">{preview(parsedJson)}</bdi>}
      end={<Time at={timestampMs} />}
    >
      <a class="code strong" href={href('transaction', id.txDigest)} title={type}>
        {breakable(shortType(type))}
      </a>
    </Row>
  );
}

interface EventListOptions {
  readonly empty: string;
  readonly filter?: object;
  readonly size?: number;
}

export async function eventPanel(
  route: Route,
  { empty, filter = { All: [] }, size = 10 }: EventListOptions,
): Promise<VNode> {
  const [txDigest, eventSeq] = route.options.events?.split('.') ?? [];
  const cursor = txDigest ? { txDigest, eventSeq } : null;
  const page = await rpc.page<PaginatedEvents>('suix_queryEvents', filter, cursor, size, true);
  const { data = [], hasNextPage = false, nextCursor } = page ?? {};
  return (
    <Panel title="Events">
      <History empty={empty} endsAtFork={!page}>
        {data.map(eventRow)}
      </History>
      <Pager
        route={route}
        option="events"
        next={hasNextPage && `${nextCursor?.txDigest}.${nextCursor?.eventSeq}`}
      />
    </Panel>
  );
}
