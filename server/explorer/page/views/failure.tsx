// Why a transaction failed, and where in its source.
import type { VNode } from 'preact';
import { shortId } from '../format.js';
import { Note, Panel } from '../parts/layout.js';
import { FunctionLink, IdLink } from '../parts/links.js';
import { SourceLines } from '../parts/source.js';
import { href } from '../route.js';
import type { Frame, Source, Trace } from '../trace.js';

/** The others, and the framework's, show their own line alone. */
const FRAMES_WITH_CONTEXT = 3;
const FRAMEWORK_ID = /^0x0*[123]$/;

function Excerpt({ source, hasContext }: { source: Source; hasContext: boolean }): VNode {
  const { file, line, text } = source;
  const [before, after] = hasContext ? [source.before, source.after] : [[], []];
  return (
    <SourceLines
      label={`${file}:${line}`}
      lines={[...before, text, ...after]}
      firstLine={line - before.length}
      marked={line}
    />
  );
}

interface FrameProps {
  readonly frame: Frame;
  readonly depth: number;
  /** What the abort code tells of a frame without source. */
  readonly line: number | null;
  readonly hasContext: boolean;
}

function FrameItem({ frame, depth, line, hasContext }: FrameProps): VNode {
  const { source, macro } = frame;
  return (
    <li>
      <span class="step-number">{depth}</span>
      <FunctionLink {...frame} />
      <span class="step-end">
        <IdLink kind="package" id={frame.package} /> ·{' '}
        {source ? (
          <a
            href={href('package', frame.package, { module: frame.module, line: String(source.line) })}
            title={source.path}
          >
            {source.file}, line {source.line}
          </a>
        ) : (
          line !== null && `line ${line}`
        )}
        {(source || line !== null) && ' · '}
        instruction {frame.instruction}
      </span>
      {source && <Excerpt source={source} hasContext={hasContext} />}
      {macro && (
        <>
          <span class="in-macro" title={macro.source.path}>
            In <code>{macro.name}</code>, at {macro.source.package}/{macro.source.file}, line{' '}
            {macro.source.line}
          </span>
          <Excerpt source={macro.source} hasContext={hasContext} />
        </>
      )}
    </li>
  );
}

/** The effects still say what failed when the trace cannot be had. */
export function FailurePanel({ error, trace }: { error: string; trace: Trace | string }): VNode {
  const failure = typeof trace === 'string' ? null : trace.failure;
  const { constant, abortCode, message, text, callStack = [], line = null } = failure ?? {};
  const cause = constant?.name ?? (abortCode ? `Abort code ${abortCode}` : /^\w+/.exec(error)?.[0]);
  const inContext = callStack
    .filter((frame) => !FRAMEWORK_ID.test(frame.package))
    .slice(0, FRAMES_WITH_CONTEXT);
  const isPlainCode = constant?.value === abortCode;
  const detail = isPlainCode
    ? `Abort code ${abortCode}`
    : (constant?.value ?? message ?? text?.split('\n')[0]);
  return (
    <Panel title="Failure" tone="bad">
      <p class="cause">
        <b class="code">{cause}</b> <bdi>{detail}</bdi>
      </p>
      <details class="raw-error" open={!failure}>
        <summary>As Sui reports it</summary>
        <p class="code" title={error}>
          {error.replace(/\b[0-9a-f]{64}\b/g, (digits) => shortId(`0x${digits}`))}
        </p>
      </details>
      {callStack.length > 0 && (
        <>
          <h3>Call stack, innermost first</h3>
          <ol class="steps" aria-label="Call stack">
            {callStack.map((frame, depth) => (
              <FrameItem
                key={depth}
                frame={frame}
                depth={depth}
                line={depth === 0 ? line : null}
                hasContext={inContext.includes(frame)}
              />
            ))}
          </ol>
        </>
      )}
      {typeof trace === 'string' && <Note>The call stack could not be read: {trace}</Note>}
    </Panel>
  );
}
