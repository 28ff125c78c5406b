import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { buildSchema, type DocumentNode, type FieldNode, Kind, parse, validate, visit } from 'graphql';
import { packagePath } from '../../src/types/package-root.js';

const SCHEMA = buildSchema(
  readFileSync(packagePath('node_modules/@mysten/sui/src/graphql/generated/schema.graphql'), 'utf8'),
);

/** The defaults of Sui's GraphQL service. */
const LIMITS = { bytes: 5000, nodes: 300, depth: 20, page: 50, keys: 200 };

/** Why Sui would refuse the request, or why a fork must not send it. */
function objectionsTo(body: string, document: DocumentNode): string[] {
  const objections = validate(SCHEMA, document).map(({ message }) => message);
  const measured = { bytes: Buffer.byteLength(body), nodes: 0, depth: 0, page: 0, keys: 0 };
  let depth = 0;
  visit(document, {
    OperationDefinition({ operation }) {
      if (operation !== 'query') objections.push(`It is a ${operation}`);
    },
    InlineFragment: () => void measured.nodes++,
    Field: {
      enter({ name }) {
        if (name.value === 'simulateTransaction') objections.push('It sends a transaction');
        measured.nodes++;
        measured.depth = Math.max(measured.depth, ++depth);
      },
      leave: () => void depth--,
    },
    Argument({ name, value }) {
      if (value.kind === Kind.LIST) measured.keys = Math.max(measured.keys, value.values.length);
      if (value.kind === Kind.INT && ['first', 'last'].includes(name.value))
        measured.page = Math.max(measured.page, Number(value.value));
    },
  });
  for (const [name, limit] of Object.entries(LIMITS))
    if (measured[name as keyof typeof LIMITS] > limit) objections.push(`Its ${name} exceed ${limit}`);
  return objections;
}

/** The fields that a query asks under its pinned checkpoint. */
export function pinnedFields(query: string): FieldNode[] {
  const fields: FieldNode[] = [];
  visit(parse(query), {
    Field({ name, selectionSet }) {
      if (name.value === 'query') fields.push(...(selectionSet!.selections as FieldNode[]));
    },
  });
  return fields;
}

export interface Exchange {
  query: string;
  response: ServerResponse;
  /** What the upstream answers. */
  forward(): Promise<any>;
}

/** Returns the JSON to answer with, unless it answers by itself or never. */
export type Behaviour = (exchange: Exchange) => unknown;

export const status =
  (code: number, headers: Record<string, string> = {}, body = ''): Behaviour =>
  ({ response }) =>
    void response.writeHead(code, headers).end(body);

export const silence: Behaviour = () => undefined;

export const cutOff: Behaviour = ({ response }) => {
  response
    .writeHead(200, { 'content-length': '1000' })
    .write('{"data":{"checkpoint":', () => response.destroy());
};

/** Sui keeps lists by owner or type, and balances, for about an hour. */
export const withoutLists: Behaviour = async ({ query, forward }) => {
  const reply = await forward();
  for (const { alias, name, selectionSet } of pinnedFields(query)) {
    const [inner] = selectionSet!.selections as FieldNode[];
    if (name.value !== 'objects' && inner.name.value !== 'balances') continue;
    reply.data.checkpoint.query[alias!.value] = null;
    reply.errors ??= [];
    reply.errors.push({
      message: 'Request is outside consistent range',
      path: ['checkpoint', 'query', alias!.value],
      extensions: { code: 'BAD_USER_INPUT' },
    });
  }
  return reply;
};

/** Sui answers null for an object version that it has pruned, as for one that never was. */
export const withoutObjects: Behaviour = async ({ query, forward }) => {
  const reply = await forward();
  for (const { alias, name } of pinnedFields(query))
    if (name.value === 'multiGetObjects') reply.data.checkpoint.query[alias!.value].fill(null);
  return reply;
};

/** Stands before a node's GraphQL as a network's gateway would: it counts requests, checks them, and fails. */
export async function startGateway(upstream: { fetch: typeof fetch }) {
  const objections: string[] = [];
  const queued: Behaviour[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const { query } = JSON.parse(body);
    gateway.requests.push({ query, url: request.url!, headers: request.headers, at: performance.now() });
    objections.push(...objectionsTo(body, parse(query)).map((objection) => `${objection}: ${query}`));
    const forward = async () =>
      (await upstream.fetch('http://upstream/graphql', { method: 'POST', body })).json();
    const behaviour = queued.shift() ?? gateway.behaviour ?? forward;
    const json = await behaviour({ query, response, forward });
    if (json !== undefined) response.setHeader('content-type', 'application/json').end(JSON.stringify(json));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const gateway = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    requests: [] as { query: string; url: string; headers: IncomingHttpHeaders; at: number }[],
    /** For every request that `next` does not cover. */
    behaviour: undefined as Behaviour | undefined,
    next: (...behaviours: Behaviour[]) => void queued.push(...behaviours),
    /** Holds the next request. Resolves, once it has come, to the function that lets it go on. */
    hold: () =>
      new Promise<() => void>((arrived) =>
        gateway.next(({ forward }) => new Promise<void>(arrived).then(forward)),
      ),
    /** How many requests `action` causes. */
    async count(action: () => Promise<unknown>) {
      const before = gateway.requests.length;
      await action();
      return gateway.requests.length - before;
    },
    restore() {
      gateway.behaviour = undefined;
      queued.length = 0;
    },
    /** Throws if any request was one that Sui would refuse, or was no plain query. */
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
      if (objections.length > 0) throw new Error(objections.join('\n'));
    },
  };
  return gateway;
}

export type Gateway = Awaited<ReturnType<typeof startGateway>>;
