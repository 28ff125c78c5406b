import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

const KEYWORDS =
  'abort|as|break|const|continue|else|entry|enum|fun|has|if|let|loop|macro|match|module|mut|native|public|return|struct|use|while';
/** Its groups are the classes of `KINDS`. */
const TOKEN = new RegExp(
  String.raw`(//.*)|(\b[bx]?"(?:[^"\\]|\\.)*"|"(?:[^"\\]|\\.)*"|\b(?:\d\w*|true|false)\b)|\b(${KEYWORDS})\b`,
  'g',
);
const KINDS = ['faint', 'literal', 'keyword'];

function coloured(line: string): ComponentChildren {
  return line.split(TOKEN).map((part, index) => {
    const kind = KINDS[(index % (KINDS.length + 1)) - 1];
    return kind && part ? (
      <span key={index} class={kind}>
        {part}
      </span>
    ) : (
      part
    );
  });
}

interface SourceProps {
  readonly label: string;
  readonly lines: readonly string[];
  readonly firstLine: number;
  readonly marked: number | undefined;
  /** Brings the marked line into view. */
  readonly scrolls?: boolean;
}

export function SourceLines({ label, lines, firstLine, marked, scrolls }: SourceProps): VNode {
  const mark = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (scrolls) mark.current?.scrollIntoView({ block: 'center' });
  }, [scrolls, label, marked]);
  return (
    <ol class="source" aria-label={label}>
      {lines.map((text, index) => {
        const line = firstLine + index;
        return (
          <li key={line} ref={line === marked ? mark : null} aria-current={line === marked && 'location'}>
            <span class="line-number">{line}</span>
            <code>{coloured(text)}</code>
          </li>
        );
      })}
    </ol>
  );
}
