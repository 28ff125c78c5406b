// The parts of `mock_traceTransaction` that the page shows.
import type { ShownCall } from '../../call-tree.js';
import { messageOf, rpc } from './connection.js';

export interface Source {
  readonly package: string;
  readonly file: string;
  readonly path: string;
  readonly line: number;
  readonly text: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface Frame {
  readonly package: string;
  readonly module: string;
  readonly function: string | null;
  readonly instruction: number;
  readonly source: Source | null;
  readonly macro: { readonly name: string; readonly source: Source } | null;
}

export interface Trace {
  readonly calls: readonly ShownCall[];
  readonly output: readonly string[];
  readonly truncated: boolean;
  readonly failure: {
    readonly text: string;
    readonly message: string | null;
    readonly command: number | null;
    readonly abortCode: string | null;
    readonly constant: { readonly name: string; readonly value: string | null } | null;
    readonly line: number | null;
    readonly callStack: readonly Frame[];
  } | null;
}

/** Text says why there is none. */
export function readTrace(digest: string): Promise<Trace | string> {
  return rpc.call<Trace>('mock_traceTransaction', digest).catch(messageOf);
}
