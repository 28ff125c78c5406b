import type { SuiMoveNormalizedModule } from '@mysten/sui/jsonRpc';
import { readCurrency } from '../coins.js';
import { rpc } from '../connection.js';
import { normalType, parseType, shortType, typeArgumentOf } from '../format.js';
import { TypeDeclaration } from '../parts/declarations.js';
import { eventPanel } from '../parts/event-list.js';
import { Columns, Heading, missingView, Panel, problemView, type View } from '../parts/layout.js';
import { FunctionLink } from '../parts/links.js';
import type { Route } from '../route.js';
import { CurrencyPanel } from './currencies.js';

export async function typeView(route: Route): Promise<View> {
  const type = route.subject;
  const parsed = parseType(type);
  if (!parsed)
    return problemView('Not a type', `“${type}” does not have the form 0x2::coin::Coin<0x2::sui::SUI>.`);
  const { address, module, name, parameters } = parsed;
  const found = await rpc.find<SuiMoveNormalizedModule>('sui_getNormalizedMoveModule', address, module);
  const declaration = new Map(Object.entries({ ...found?.structs, ...found?.enums })).get(name);
  if (!declaration) return missingView('type', type);

  const lacksArguments = declaration.typeParameters.length > 0 && !parameters;
  const [currency, events] = await Promise.all([
    readCurrency(typeArgumentOf(type, '0x2::coin::Coin') ?? type),
    eventPanel(route, {
      empty: lacksArguments
        ? 'Events are found by their whole type, with its arguments.'
        : 'No event has this type.',
      filter: { MoveEventType: type },
    }),
  ]);
  const main = (
    <>
      {currency && <CurrencyPanel currency={currency} />}
      <Panel title="Declaration" aside={<FunctionLink package={address} module={module} function={null} />}>
        <ul class="rows">
          <TypeDeclaration name={name} of={declaration} />
        </ul>
      </Panel>
    </>
  );
  const body = (
    <>
      <Heading title="Type" id={normalType(type)} />
      <Columns main={main} side={events} />
    </>
  );
  return { title: shortType(type), body };
}
