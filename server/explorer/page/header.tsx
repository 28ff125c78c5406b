// What stands above every view: navigation, search and the chain's position.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ChainHead, Link } from './chain-head.js';
import { formatInteger, formatTime } from './format.js';
import { href } from './route.js';

const PAGES = { '': 'Overview', transactions: 'Transactions', events: 'Events', currencies: 'Currencies' };
const LINK_LABELS = { connecting: 'Connecting', live: 'Live', reconnecting: 'Reconnecting' } as const;

function Search(): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      input.current?.select();
      input.current?.focus();
    }
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const text = input.current?.value.trim();
    if (text) location.hash = href('search', text);
  }

  return (
    <search>
      <form onSubmit={submit}>
        <input
          ref={input}
          type="search"
          aria-label="Search"
          placeholder="Digest, object, address or type"
          spellcheck={false}
        />
        <kbd>/</kbd>
      </form>
    </search>
  );
}

export function TopBar({ kind, link }: { kind: string | undefined; link: Link }): VNode {
  return (
    <header class="top">
      <div class="top-inner">
        <a class="brand" href="#/">
          <img src="explorer/icon.svg" alt="" width={26} height={26} />
          sui-mock-node
        </a>
        <nav aria-label="Pages">
          {Object.entries(PAGES).map(([page, label]) => (
            <a key={page} href={`#/${page}`} aria-current={page === kind && 'page'}>
              {label}
            </a>
          ))}
        </nav>
        <Search />
        <span class="link-state" role="status" aria-label="Connection">
          <span class={`dot ${link === 'live' ? 'good' : 'warn'}`} />
          {LINK_LABELS[link]}
        </span>
      </div>
    </header>
  );
}

export function Position({ head }: { head: ChainHead | undefined }): VNode {
  const clock = head && formatTime(head.timestampMs);
  const figures: Record<string, ComponentChildren> = {
    Epoch: head && formatInteger(head.epoch),
    Checkpoint: head && <a href={href('checkpoint', head.checkpoint)}>{formatInteger(head.checkpoint)}</a>,
    Transactions: head && formatInteger(head.transactions),
    'Clock (UTC)': clock && (
      <>
        {clock.time} <small>{clock.date}</small>
      </>
    ),
  };
  return (
    <dl class="position">
      {Object.entries(figures).map(([label, figure]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{figure ?? '–'}</dd>
        </div>
      ))}
    </dl>
  );
}
