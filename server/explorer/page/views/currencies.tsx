import type { VNode } from 'preact';
import { type Currency, formatAmount, listCoinTypes, readCurrency } from '../coins.js';
import { Badge, Facts, List, Note, Panel, Row, type View } from '../parts/layout.js';
import { IdLink, TypeLink } from '../parts/links.js';

const SUPPLY_RULES = { fixed: 'Fixed', burnOnly: 'Can only shrink', unknown: undefined } as const;

function supplyOf({ supply, metadata }: Currency): string {
  return supply.total === null ? 'Supply unknown' : formatAmount(supply.total, metadata);
}

function Regulation({ regulated }: Pick<Currency, 'regulated'>): VNode {
  if (regulated.state === 'unregulated') return <Badge>Unregulated</Badge>;
  if (regulated.state === 'unknown') return <Badge>Regulation unknown</Badge>;
  return regulated.paused ? (
    <Badge tone="bad">Regulated, paused</Badge>
  ) : (
    <Badge tone="warn">Regulated</Badge>
  );
}

export function CurrencyPanel({ currency }: { currency: Currency }): VNode {
  const { metadata, supply, regulated, treasuryCapId, isRegistered } = currency;
  const objectLink = (id: string | null | undefined): VNode | undefined =>
    id ? <IdLink kind="object" id={id} /> : undefined;
  return (
    <Panel title="Currency" aside={<Regulation regulated={regulated} />}>
      <Facts
        of={{
          Name: <bdi>{metadata.name}</bdi>,
          Symbol: <bdi>{metadata.symbol}</bdi>,
          Description: metadata.description ? <bdi>{metadata.description}</bdi> : undefined,
          Decimals: metadata.decimals,
          Supply: <bdi class="amount">{supplyOf(currency)}</bdi>,
          'Supply rule': SUPPLY_RULES[supply.state],
          'Global pause': regulated.paused ? 'On' : regulated.allowGlobalPause && 'Off',
          'Icon URL': metadata.iconUrl ? <bdi>{metadata.iconUrl}</bdi> : undefined,
          [isRegistered ? 'Registry entry' : 'Metadata']: objectLink(metadata.id),
          'Treasury cap': objectLink(treasuryCapId),
          'Deny cap': objectLink(regulated.denyCapId),
        }}
      />
    </Panel>
  );
}

function currencyRow(currency: Currency): VNode {
  const { coinType, metadata, regulated } = currency;
  return (
    <Row
      key={coinType}
      detail={<TypeLink type={coinType} />}
      end={<bdi class="amount">{supplyOf(currency)}</bdi>}
    >
      <bdi class="strong">{metadata.name}</bdi>
      <Regulation regulated={regulated} />
    </Row>
  );
}

export async function currenciesView(): Promise<View> {
  const { known, pending, isComplete } = await listCoinTypes();
  const currencies = await Promise.all(known.map(readCurrency));
  const pendingRows = pending.map(({ coinType, objectId }) => (
    <Row key={objectId} end={<IdLink kind="object" id={objectId} />}>
      <TypeLink type={coinType} />
    </Row>
  ));
  const body = (
    <div class="stack">
      <h1 class="unseen">Currencies</h1>
      <Panel title="Currencies" aside={<span class="faint">Total supply</span>}>
        <List empty="No currencies were found.">
          {currencies.flatMap((currency) => (currency ? currencyRow(currency) : []))}
        </List>
        {!isComplete && (
          <Note>The chain is too long to list every currency. Search for one by its type.</Note>
        )}
      </Panel>
      {pendingRows.length > 0 && (
        <Panel
          title="Not registered yet"
          aside={<code class="faint">coin_registry::finalize_registration</code>}
        >
          <ul class="rows">{pendingRows}</ul>
        </Panel>
      )}
    </div>
  );
  return { title: 'Currencies', body };
}
