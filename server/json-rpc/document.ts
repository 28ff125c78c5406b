import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/types/package-root.js';

export type Schema = { readonly [keyword: string]: unknown };

export interface ParameterSpec {
  readonly name: string;
  readonly description: string;
  readonly required?: boolean;
  /** The members of this one object may stand as the named parameters themselves. */
  readonly 'x-members-by-name'?: boolean;
  readonly schema: Schema;
}

export interface Tag {
  readonly name: string;
  readonly description: string;
}

export interface MethodSpec {
  readonly name: string;
  readonly summary: string;
  readonly description?: string;
  readonly tags: readonly Tag[];
  readonly params: readonly ParameterSpec[];
  readonly result: { readonly name: string; readonly schema: Schema };
  readonly 'x-aliases'?: readonly string[];
  readonly 'x-alias-of'?: string;
  /** What a subscription sends. */
  readonly 'x-notification'?: Schema;
}

export interface OpenRpcDocument {
  readonly openrpc: string;
  readonly info: Readonly<Record<string, unknown>>;
  readonly methods: readonly MethodSpec[];
  readonly components: { readonly schemas: Readonly<Record<string, Schema>> };
}

type Index = Pick<OpenRpcDocument, 'openrpc' | 'info'> & { methods: string[]; schemas: string[] };

function readJson<Content>(...path: string[]): Content {
  return JSON.parse(readFileSync(packagePath(...path), 'utf8'));
}

function withAliases(method: MethodSpec): MethodSpec[] {
  const { 'x-aliases': aliases = [], ...rest } = method;
  return [method, ...aliases.map((name) => ({ ...rest, name, 'x-alias-of': method.name }))];
}

let document: OpenRpcDocument | undefined;

/** The files of `openrpc/` as one document. */
export function openRpcDocument(): OpenRpcDocument {
  if (document) return document;
  const index = readJson<Index>('openrpc', 'index.json');
  document = {
    openrpc: index.openrpc,
    info: { ...index.info, version: readJson<{ version: string }>('package.json').version },
    methods: index.methods.flatMap((file) => {
      const { tag, methods } = readJson<{ tag: Tag; methods: MethodSpec[] }>('openrpc', file);
      return methods.flatMap((method) => withAliases({ ...method, tags: [tag] }));
    }),
    components: { schemas: Object.assign({}, ...index.schemas.map((file) => readJson('openrpc', file))) },
  };
  return document;
}
