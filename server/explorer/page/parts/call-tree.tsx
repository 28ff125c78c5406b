import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { callDetails, gasText, type ShownCall } from '../../../call-tree.js';
import { shortId } from '../format.js';
import type { Trace } from '../trace.js';
import { Badge, Note, Panel } from './layout.js';
import { FunctionLink } from './links.js';

/** A loop can make thousands of calls. */
const CALLS_AT_ONCE = 100;
/** A runaway recursion fails a thousand calls deep. */
const MAX_OPEN_DEPTH = 12;

const shortIds = (text: string): string => text.replace(/0x[0-9a-f]{64}/g, shortId);

function Call({ call, depth }: { call: ShownCall; depth: number }): VNode {
  const hasFailed = call.results === null;
  const [isOpen, setOpen] = useState(depth === 0 || (hasFailed && depth < MAX_OPEN_DEPTH));
  const row = (
    <span class="call">
      <span class="code">
        <FunctionLink {...call} />
        <bdi>{callDetails(call, shortIds)}</bdi>
      </span>
      {hasFailed && <Badge tone="bad">Failed</Badge>}
      <span class="call-gas">{gasText(call)}</span>
    </span>
  );
  if (call.calls.length === 0) return <li>{row}</li>;
  return (
    <li>
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>{row}</summary>
        {isOpen && <Calls calls={call.calls} depth={depth + 1} />}
      </details>
    </li>
  );
}

function Calls({ calls, depth }: { calls: readonly ShownCall[]; depth: number }): VNode {
  const [shown, setShown] = useState(CALLS_AT_ONCE);
  // The last call is the one that failed, if any did.
  const hidden = calls.length - 1 - shown;
  const item = (call: ShownCall, index: number): VNode => <Call key={index} call={call} depth={depth} />;
  return (
    <ol class="calls">
      {calls.slice(0, hidden > 0 ? shown : undefined).map(item)}
      {hidden > 0 && (
        <li>
          <button type="button" class="small" onClick={() => setShown(2 * shown)}>
            {hidden} more calls
          </button>
        </li>
      )}
      {hidden > 0 && item(calls.at(-1) as ShownCall, calls.length - 1)}
    </ol>
  );
}

export function CallsPanel({ trace: { calls, output, truncated } }: { trace: Trace }): VNode | null {
  if (calls.length === 0) return null;
  return (
    <Panel title="Calls" aside={<span class="faint">Gas in units of computation, with callees</span>}>
      <Calls calls={calls} depth={0} />
      {output.length > 0 && (
        <>
          <h3>Printed by std::debug</h3>
          <p class="raw-error code text">{output.join('\n')}</p>
        </>
      )}
      {truncated && <Note>The trace is too large, so calls, values or output are left out.</Note>}
    </Panel>
  );
}
