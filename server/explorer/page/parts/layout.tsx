// The pieces that every view is made of.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hrefWith, type Route } from '../route.js';

export interface View {
  readonly title: string;
  readonly body: ComponentChildren;
}

interface Parent {
  readonly children?: ComponentChildren;
}

export type Tone = 'good' | 'bad' | 'warn' | 'info' | 'plain';

export function Badge({ tone = 'plain', children }: Parent & { tone?: Tone }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

function CopyButton({ text }: { text: string }): VNode | null {
  const [label, setLabel] = useState('Copy');
  // Browsers keep the clipboard from pages served by plain HTTP, except on localhost.
  if (!navigator.clipboard) return null;
  const copy = (): unknown =>
    navigator.clipboard.writeText(text).then(
      () => setLabel('Copied'),
      () => setLabel('Not copied'),
    );
  return (
    <button type="button" class="small" onClick={copy} onBlur={() => setLabel('Copy')}>
      {label}
    </button>
  );
}

export function Heading({ title, id, children }: Parent & { title: string; id?: string }): VNode {
  return (
    <div class="heading">
      <div class="heading-title">
        <h1>{title}</h1>
        {children}
      </div>
      {id && (
        <p class="heading-id">
          <code>{id}</code>
          <CopyButton text={id} />
        </p>
      )}
    </div>
  );
}

interface PanelProps extends Parent {
  readonly title: string;
  readonly aside?: ComponentChildren;
  readonly tone?: Tone;
}

export function Panel({ title, aside, tone = 'plain', children }: PanelProps): VNode {
  return (
    <section class={`panel ${tone}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Columns({ main, side }: { main: ComponentChildren; side: ComponentChildren }): VNode {
  return (
    <div class="columns">
      <div class="stack">{main}</div>
      <div class="stack">{side}</div>
    </div>
  );
}

export function Note({ children }: Parent): VNode {
  return <p class="note">{children}</p>;
}

export function List({ empty, children }: { empty: string; children: readonly VNode[] }): VNode {
  return children.length > 0 ? <ul class="rows">{children}</ul> : <Note>{empty}</Note>;
}

interface HistoryProps {
  readonly empty: string;
  readonly endsAtFork: boolean;
  readonly children: readonly VNode[];
}

export function History({ empty, endsAtFork, children }: HistoryProps): VNode {
  if (!endsAtFork) return <List empty={empty}>{children}</List>;
  return (
    <>
      {children.length > 0 && <List empty={empty}>{children}</List>}
      <Note>What came before the fork is not listed. Search for a transaction by its digest.</Note>
    </>
  );
}

interface RowProps extends Parent {
  readonly detail?: ComponentChildren;
  readonly end?: ComponentChildren;
}

export function Row({ children, detail, end }: RowProps): VNode {
  return (
    <li class="row">
      <div class="row-main">
        <div class="row-title">{children}</div>
        {detail && <div class="row-detail">{detail}</div>}
      </div>
      {end && <div class="row-end">{end}</div>}
    </li>
  );
}

/** A fact whose value is absent is left out. */
export function Facts({ of }: { of: Readonly<Record<string, ComponentChildren>> }): VNode {
  const facts = Object.entries(of).filter(
    ([, value]) => value !== undefined && value !== null && value !== false,
  );
  return (
    <dl class="facts">
      {facts.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface PagerProps {
  readonly route: Route;
  /** The option that holds this list's cursor. */
  readonly option: string;
  readonly next: string | null | undefined | false;
}

export function Pager({ route, option, next }: PagerProps): VNode | null {
  const isLater = Boolean(route.options[option]);
  if (!next && !isLater) return null;
  return (
    <footer class="pager">
      {isLater && <a href={hrefWith(route, { [option]: '' })}>First page</a>}
      {next && <a href={hrefWith(route, { [option]: next })}>Next page</a>}
    </footer>
  );
}

export function problemView(title: string, explanation: ComponentChildren): View {
  const body = (
    <div class="problem" role="alert">
      <h1>{title}</h1>
      <p>{explanation}</p>
      <a href="#/">Back to the overview</a>
    </div>
  );
  return { title, body };
}

export function missingView(kind: string, subject: string): View {
  return problemView(
    `No such ${kind}`,
    <>
      <code>{subject}</code> is not on this chain. A revert or a restart may have removed it.
    </>,
  );
}
