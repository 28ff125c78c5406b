// Loads the view that the URL names, and loads it again whenever the chain moves, forwards or back.
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf, rpc } from './connection.js';
import { problemView, type View } from './parts/layout.js';
import { parseRoute, type Route, type ViewKind } from './route.js';
import { addressView } from './views/address.js';
import { currenciesView } from './views/currencies.js';
import { objectView } from './views/object.js';
import { checkpointView, eventsView, overviewView, transactionsView } from './views/overview.js';
import { packageView } from './views/package.js';
import { searchView } from './views/search.js';
import { transactionView } from './views/transaction.js';
import { typeView } from './views/type.js';

const RETRY_MS = 2000;

const VIEWS: Readonly<Record<ViewKind | '', (route: Route) => Promise<View | string>>> = {
  '': overviewView,
  transactions: transactionsView,
  events: eventsView,
  currencies: currenciesView,
  transaction: transactionView,
  checkpoint: checkpointView,
  object: objectView,
  address: addressView,
  package: packageView,
  type: typeView,
  search: searchView,
};

export interface ShownView extends View {
  readonly route: Route;
}

async function load(route: Route): Promise<View | string> {
  if (!Object.hasOwn(VIEWS, route.kind))
    return problemView('No such page', 'The explorer has nothing at this link.');
  return VIEWS[route.kind as ViewKind](route);
}

export function useCurrentView(chainVersion: string | undefined): ShownView | undefined {
  const [hash, setHash] = useState(location.hash);
  const [shown, setShown] = useState<ShownView>();
  const reload = useRef(() => {});

  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);

  // One load runs at a time and is always shown, so that a busy chain cannot starve a slow view.
  useEffect(() => {
    const route = parseRoute(hash);
    let [isCurrent, isLoading, isStale] = [true, false, false];
    let retry: number | undefined;

    function onFailure(error: unknown): View | undefined {
      retry = setTimeout(refresh, RETRY_MS);
      // While the node is away, the last view is of more use than an error.
      return rpc.isOpen ? problemView('This view could not be loaded', messageOf(error)) : undefined;
    }

    async function refresh(): Promise<void> {
      isStale = true;
      if (isLoading) return;
      isLoading = true;
      while (isStale && isCurrent && rpc.isOpen) {
        isStale = false;
        clearTimeout(retry);
        const view = await load(route).catch(onFailure);
        if (!isCurrent || !view) continue;
        if (typeof view === 'string') location.replace(view);
        else setShown({ ...view, route });
      }
      isLoading = false;
    }

    reload.current = refresh;
    return () => {
      isCurrent = false;
    };
  }, [hash]);

  useEffect(() => {
    if (chainVersion) reload.current();
  }, [hash, chainVersion]);

  return shown;
}
