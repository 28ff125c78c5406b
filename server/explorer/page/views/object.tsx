import type { DisplayFieldsResponse, DynamicFieldPage } from '@mysten/sui/jsonRpc';
import type { VNode } from 'preact';
import { rpc } from '../connection.js';
import { formatSui, longId, shortId } from '../format.js';
import { readObject } from '../objects.js';
import {
  Badge,
  Columns,
  Facts,
  Heading,
  List,
  missingView,
  Note,
  Pager,
  Panel,
  Row,
  type View,
} from '../parts/layout.js';
import { IdLink, Owner, TypeLink } from '../parts/links.js';
import { transactionPanel } from '../parts/transaction-list.js';
import { Fields, Value } from '../parts/value.js';
import { href, type Route } from '../route.js';
import { packageView } from './package.js';

const PAGE_SIZE = 20;
const EVERY_PART = {
  showType: true,
  showOwner: true,
  showContent: true,
  showDisplay: true,
  showPreviousTransaction: true,
  showStorageRebate: true,
};

function DisplayPanel({ display }: { display: DisplayFieldsResponse | null | undefined }): VNode | null {
  if (!display?.data && !display?.error) return null;
  return (
    <Panel title="Display">
      {display.data && <Fields fields={display.data} />}
      {display.error && <Note>{'error' in display.error ? display.error.error : display.error.code}</Note>}
    </Panel>
  );
}

function DynamicFields({ route, page }: { route: Route; page: DynamicFieldPage }): VNode {
  const rows = page.data.map(({ name, objectId, objectType }) => (
    <Row
      key={objectId}
      end={<IdLink kind="object" id={objectId} />}
      detail={
        <span>
          <TypeLink type={name.type} /> → <TypeLink type={objectType} />
        </span>
      }
    >
      <Value value={name.value} depth={1} />
    </Row>
  ));
  return (
    <Panel title="Dynamic fields">
      <List empty="It has no dynamic fields.">{rows}</List>
      <Pager route={route} option="fields" next={page.hasNextPage && page.nextCursor} />
    </Panel>
  );
}

export async function objectView(route: Route): Promise<View> {
  const id = longId(route.subject);
  const [{ data, error }, fields, history] = await Promise.all([
    readObject(id, EVERY_PART),
    rpc.call<DynamicFieldPage>('suix_getDynamicFields', id, route.options.fields, PAGE_SIZE),
    transactionPanel(route, {
      title: 'History',
      empty: 'No transaction has written it.',
      filter: { ChangedObject: id },
    }),
  ]);
  if (data?.type === 'package') return packageView(route);
  const title = `Object ${shortId(id)}`;
  const dynamicFields = <DynamicFields route={route} page={fields} />;

  if (data?.content?.dataType !== 'moveObject') {
    const isDeleted = error?.code === 'deleted';
    if (!isDeleted && fields.data.length === 0) return missingView('object', id);
    const body = (
      <>
        <Heading title="Object" id={id}>
          <Badge tone="warn">
            {isDeleted ? `Deleted or wrapped at version ${error.version}` : 'Inside another object'}
          </Badge>
        </Heading>
        <Columns main={dynamicFields} side={history} />
      </>
    );
    return { title, body };
  }

  const main = (
    <>
      <DisplayPanel display={data.display} />
      <Panel title="Fields">
        <Fields fields={data.content.fields} />
      </Panel>
      {dynamicFields}
    </>
  );
  const side = (
    <>
      <Panel title="Summary" aside={<a href={href('address', id)}>What it owns</a>}>
        <Facts
          of={{
            Owner: data.owner && <Owner owner={data.owner} />,
            Version: data.version,
            'Written by': data.previousTransaction && (
              <IdLink kind="transaction" id={data.previousTransaction} />
            ),
            'Storage rebate': formatSui(data.storageRebate ?? '0'),
          }}
        />
      </Panel>
      {history}
    </>
  );
  const body = (
    <>
      <Heading title="Object" id={id}>
        <TypeLink type={data.content.type} />
      </Heading>
      <Columns main={main} side={side} />
    </>
  );
  return { title, body };
}
