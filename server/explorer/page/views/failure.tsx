// Why a transaction failed, from `mock_traceTransaction`.
import type { VNode } from 'preact';
import { messageOf, rpc } from '../connection.js';
import { shortId } from '../format.js';
import { Note, Panel } from '../parts/layout.js';
import { FunctionLink, IdLink } from '../parts/links.js';

interface Frame {
  readonly package: string;
  readonly module: string;
  readonly function: string | null;
  readonly instruction: number;
}

interface Trace {
  readonly output: readonly string[];
  readonly failure: {
    readonly message: string | null;
    readonly command: number | null;
    readonly abortCode: string | null;
    readonly constant: { readonly name: string; readonly value: string | null } | null;
    readonly line: number | null;
    readonly callStack: readonly Frame[];
  } | null;
}

function CallStack({ frames, line }: { frames: readonly Frame[]; line: number | null }): VNode {
  return (
    <>
      <h3>Call stack, innermost first</h3>
      <ol class="steps" aria-label="Call stack">
        {frames.map((frame, depth) => (
          <li key={depth}>
            <span class="step-number">{depth}</span>
            <FunctionLink {...frame} />
            <span class="step-end">
              <IdLink kind="package" id={frame.package} /> ·{' '}
              {depth === 0 && line !== null && `line ${line} · `}
              instruction {frame.instruction}
            </span>
          </li>
        ))}
      </ol>
    </>
  );
}

export async function explainFailure(
  digest: string,
  error: string,
): Promise<{ panel: VNode; command?: number | null }> {
  // The effects still say what failed when the trace cannot be had.
  const trace = await rpc.call<Trace>('mock_traceTransaction', digest).catch(messageOf);
  const { failure, output }: Trace = typeof trace === 'string' ? { failure: null, output: [] } : trace;
  const { constant, abortCode, message, command, callStack = [], line = null } = failure ?? {};
  const cause = constant?.name ?? (abortCode ? `Abort code ${abortCode}` : /^\w+/.exec(error)?.[0]);
  const panel = (
    <Panel title="Failure" tone="bad">
      <p class="cause">
        <b class="code">{cause}</b> <bdi>{constant?.value ?? message}</bdi>
      </p>
      <p class="raw-error code" title={error}>
        {error.replace(/\b[0-9a-f]{64}\b/g, (digits) => shortId(`0x${digits}`))}
      </p>
      {output.length > 0 && (
        <>
          <h3>Printed by std::debug</h3>
          <p class="raw-error code text">{output.join('\n')}</p>
        </>
      )}
      {callStack.length > 0 && <CallStack frames={callStack} line={line} />}
      {typeof trace === 'string' && <Note>The call stack could not be read: {trace}</Note>}
    </Panel>
  );
  return { panel, command };
}
