import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useChainHead } from './chain-head.js';
import { Controls } from './controls.js';
import { useCurrentView } from './current-view.js';
import { Position, TopBar } from './header.js';

function App(): VNode {
  const { link, head } = useChainHead();
  const view = useCurrentView(head?.version);
  const main = useRef<HTMLElement>(null);
  const place = view && `${view.route.kind}/${view.route.subject}`;
  const lastPlace = useRef(place);

  // A new page takes the focus, as it would after a real navigation. Paging and live updates leave it alone.
  useLayoutEffect(() => {
    document.title = view ? `${view.title} · sui-mock-node` : 'sui-mock-node';
    if (lastPlace.current && lastPlace.current !== place) {
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    lastPlace.current = place;
  }, [view, place]);

  return (
    <>
      <button type="button" class="skip" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <TopBar kind={view?.route.kind} link={link} />
      <div class="page">
        <aside class="console" aria-label="Chain">
          <Position head={head} />
          <Controls
            address={view?.route.kind === 'address' ? view.route.subject : ''}
            isLive={link === 'live' && !head?.refusal}
          />
        </aside>
        {link === 'reconnecting' && (
          <p class="banner" role="alert">
            The node does not answer, so this page may be out of date. It keeps trying.
          </p>
        )}
        {link === 'live' && head?.refusal && (
          <p class="banner" role="alert">
            {head.refusal}
          </p>
        )}
        <main ref={main} tabIndex={-1}>
          <div key={place}>{view?.body ?? <p class="note">Loading…</p>}</div>
        </main>
        {head && <footer class="colophon">Chain {head.chainId}</footer>}
      </div>
    </>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);
