import type { Checkpoint, SuiTransactionBlockResponse } from '@mysten/sui/jsonRpc';
import { rpc } from '../connection.js';
import { formatInteger, formatMoment } from '../format.js';
import { eventPanel } from '../parts/event-list.js';
import { Columns, Facts, Heading, List, missingView, Pager, Panel, type View } from '../parts/layout.js';
import { IdLink } from '../parts/links.js';
import { SUMMARY_OPTIONS, transactionPanel, transactionRow } from '../parts/transaction-list.js';
import { hrefWith, type Route } from '../route.js';

const NO_EVENTS = 'No events yet. They appear here as Move code emits them.';
const LONG_LIST = 25;

function latestTransactions(route: Route, size: number): ReturnType<typeof transactionPanel> {
  const hidesRoutine = !route.options.system;
  return transactionPanel(route, {
    title: 'Transactions',
    empty: 'Only system transactions here.',
    size,
    hidesRoutine,
    aside: (
      <a href={hrefWith(route, { system: hidesRoutine ? 'shown' : '' })}>
        {hidesRoutine ? 'Show' : 'Hide'} system transactions
      </a>
    ),
  });
}

function listView(title: string, list: View['body']): View {
  const body = (
    <>
      <h1 class="unseen">{title}</h1>
      {list}
    </>
  );
  return { title, body };
}

export async function overviewView(route: Route): Promise<View> {
  const [transactions, events] = await Promise.all([
    latestTransactions(route, 10),
    eventPanel(route, { empty: NO_EVENTS }),
  ]);
  return listView('Overview', <Columns main={transactions} side={events} />);
}

export async function transactionsView(route: Route): Promise<View> {
  return listView('Transactions', await latestTransactions(route, LONG_LIST));
}

export async function eventsView(route: Route): Promise<View> {
  return listView('Events', await eventPanel(route, { empty: NO_EVENTS, size: LONG_LIST }));
}

export async function checkpointView(route: Route): Promise<View> {
  const checkpoint = await rpc.find<Checkpoint>('sui_getCheckpoint', route.subject);
  if (!checkpoint) return missingView('checkpoint', route.subject);
  const { sequenceNumber, digest, epoch, timestampMs, previousDigest, transactions, endOfEpochData } =
    checkpoint;
  const start = Number(route.options.from) || 0;
  const digests = transactions.slice(start, start + LONG_LIST);
  const shown =
    digests.length > 0
      ? await rpc.call<SuiTransactionBlockResponse[]>(
          'sui_multiGetTransactionBlocks',
          digests,
          SUMMARY_OPTIONS,
        )
      : [];
  const title = `Checkpoint ${formatInteger(sequenceNumber)}`;
  const body = (
    <>
      <Heading title={title} id={digest} />
      <Columns
        main={
          <Panel title="Transactions">
            <List empty="This checkpoint is empty.">{shown.map(transactionRow)}</List>
            <Pager
              route={route}
              option="from"
              next={start + LONG_LIST < transactions.length && String(start + LONG_LIST)}
            />
          </Panel>
        }
        side={
          <Panel title="Summary">
            <Facts
              of={{
                Epoch: endOfEpochData ? `${epoch}, which it ends` : epoch,
                Time: formatMoment(timestampMs),
                Previous: previousDigest && <IdLink kind="checkpoint" id={previousDigest} />,
              }}
            />
          </Panel>
        }
      />
    </>
  );
  return { title, body };
}
