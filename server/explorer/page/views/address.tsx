import type { CoinBalance, PaginatedObjectsResponse, SuiObjectData } from '@mysten/sui/jsonRpc';
import type { VNode } from 'preact';
import { formatAmount, readMetadata } from '../coins.js';
import { rpc } from '../connection.js';
import { longId, shortId } from '../format.js';
import { Columns, Heading, List, Pager, Panel, Row, type View } from '../parts/layout.js';
import { IdLink, TypeLink } from '../parts/links.js';
import { transactionPanel } from '../parts/transaction-list.js';
import type { Route } from '../route.js';

const PAGE_SIZE = 15;

async function balanceRow({
  coinType,
  totalBalance,
  fundsInAddressBalance: funds,
}: CoinBalance): Promise<VNode> {
  const metadata = await readMetadata(coinType);
  const detail = funds && funds !== '0' && `${formatAmount(funds, metadata)} of it as an address balance`;
  return (
    <Row
      key={coinType}
      detail={detail}
      end={<bdi class="amount">{formatAmount(totalBalance, metadata)}</bdi>}
    >
      <TypeLink type={coinType} />
    </Row>
  );
}

function objectRow({ objectId, type, display }: SuiObjectData): VNode {
  const name: unknown = display?.data?.name;
  return (
    <Row
      key={objectId}
      detail={typeof name === 'string' && <bdi class="clipped">{name}</bdi>}
      end={<IdLink kind="object" id={objectId} />}
    >
      <TypeLink type={type ?? ''} />
    </Row>
  );
}

export async function addressView(route: Route): Promise<View> {
  const address = longId(route.subject);
  const query = { options: { showType: true, showDisplay: true } };
  const [balances, objects, sent, received] = await Promise.all([
    rpc.call<CoinBalance[]>('suix_getAllBalances', address).then((all) => Promise.all(all.map(balanceRow))),
    rpc.call<PaginatedObjectsResponse>(
      'suix_getOwnedObjects',
      address,
      query,
      route.options.objects,
      PAGE_SIZE,
    ),
    transactionPanel(route, {
      title: 'From this address',
      empty: 'It has sent no transactions.',
      filter: { FromAddress: address },
      option: 'sent',
      size: 5,
    }),
    transactionPanel(route, {
      title: 'To this address',
      empty: 'No transaction has left it an object.',
      filter: { ToAddress: address },
      option: 'received',
      size: 5,
    }),
  ]);
  const holdings = (
    <>
      <Panel title="Balances">
        <List empty="It holds no coins. The faucet can send it some.">{balances}</List>
      </Panel>
      <Panel title="Objects">
        <List empty="It owns no objects.">
          {objects.data.flatMap(({ data }) => (data ? objectRow(data) : []))}
        </List>
        <Pager route={route} option="objects" next={objects.hasNextPage && objects.nextCursor} />
      </Panel>
    </>
  );
  const body = (
    <>
      <Heading title="Address" id={address} />
      <Columns main={holdings} side={[sent, received]} />
    </>
  );
  return { title: `Address ${shortId(address)}`, body };
}
