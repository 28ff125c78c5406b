// Writes docs/json-rpc.md from openrpc/.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type MethodSpec, openRpcDocument, type Schema } from '../server/json-rpc/document.js';
import { ErrorCode } from '../server/json-rpc/errors.js';
import { packagePath } from '../src/types/package-root.js';

const INTRODUCTION = `<!-- Generated from openrpc/ by \`npm run docs:json-rpc\`. -->

# JSON-RPC

Send JSON-RPC 2.0 to \`POST /\`, or over a WebSocket at the same URL. \`rpc.discover\` returns this reference as an OpenRPC document. [Streaming](streaming.md) covers subscriptions, and [Compatibility](compatibility.md) the differences from Sui.

\`\`\`sh
curl http://127.0.0.1:9000 -H 'content-type: application/json' \\
  -d '{"jsonrpc":"2.0","id":1,"method":"sui_getObject","params":["0x6",{"showContent":true}]}'
\`\`\`

Parameters go by position, or by name in snake or camel case. \`null\` counts as absent, and \`?\` below marks what may be absent. The calls of a batch run in order, so each sees what the ones before it wrote.

## Errors

| Code | Meaning |
|---|---|
| -32700, -32600, -32601 | Not JSON, not a request, or no such method. |
| -32602 | A parameter is malformed, and \`data\` says which and how. Or what was asked for does not exist, or a simulation's inputs were refused, and \`message\` says so in Sui's words. |
| -32603 | A bug in the node, which it also logs. |
| ${ErrorCode.CallFailed} | A builder could not build its transaction, a value is too large to render, or a subscription was asked for over HTTP. |
| ${ErrorCode.TransactionRefused} | A transaction was refused before execution. Nothing changed. |
| ${ErrorCode.TooManySubscriptions} | The connection has too many subscriptions. |
| ${ErrorCode.OverCapacity} | The reply would be too large, or the node's memory is full. |
| ${ErrorCode.BatchTooLarge}, ${ErrorCode.BatchReplyTooLarge} | A batch has too many calls, or its replies are too long. |
| ${ErrorCode.OriginRefused} | A public web page called a control; see [who may use them](configuration.md#who-may-use-the-controls). |
| ${ErrorCode.Transient} | An injected fault that names no code of its own. |
| ${ErrorCode.CursorNotOnChain} | A subscription's position, or a tracked one's cursor, is not on the chain. |

A transaction that fails in execution is not an error: see \`effects.status\`. Nor is a missing object: see \`error\` in its [ObjectResponse](#objectresponse). [Limits](limits.md) has the sizes of batches, pages and replies.`;

function members(schema: Schema): [string, Schema][] {
  const required = (schema.required ?? []) as string[];
  return Object.entries((schema.properties ?? {}) as Record<string, Schema>).map(([name, member]) => [
    required.includes(name) || schema.maxProperties === 1 ? name : `${name}?`,
    member,
  ]);
}

/** The forms a value can take, in the manner of TypeScript, with links to named types. */
function forms(schema: Schema): string[] {
  if (typeof schema.$ref === 'string') {
    const name = schema.$ref.split('/').at(-1) as string;
    return [`[${name}](#${name.toLowerCase()})`];
  }
  if (schema.anyOf) return (schema.anyOf as Schema[]).flatMap(forms);
  if (schema.enum || 'const' in schema) {
    return ((schema.enum ?? [schema.const]) as unknown[]).map((value) => `\`${JSON.stringify(value)}\``);
  }
  if (Array.isArray(schema.type)) return schema.type;
  if (Array.isArray(schema.items)) return [`\\[${schema.items.map(typeText).join(', ')}\\]`];
  if (schema.items) {
    const element = forms(schema.items as Schema);
    return [`${element.length > 1 ? `(${element.join(' or ')})` : element[0]}\\[\\]`];
  }
  if (schema.properties) {
    const texts = members(schema).map(([name, member]) => `\`${name}\`: ${typeText(member)}`);
    return schema.maxProperties === 1 ? texts.map((text) => `{ ${text} }`) : [`{ ${texts.join(', ')} }`];
  }
  if (typeof schema.additionalProperties === 'object')
    return [`map of ${typeText(schema.additionalProperties as Schema)}`];
  return [(schema.type as string | undefined) ?? 'any'];
}

function typeText(schema: Schema): string {
  return forms(schema).join(' or ');
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function methodSection(method: MethodSpec): string[] {
  const rows = method.params.map(({ name, required, schema, description }) => [
    `\`${name}${required ? '' : '?'}\``,
    typeText(schema),
    description,
  ]);
  const aliases = method['x-aliases']?.map((alias) => `Also called \`${alias}\`.`) ?? [];
  const sends = method['x-notification'] ? `, then sends ${typeText(method['x-notification'])}` : '';
  return [
    `### ${method.name}`,
    [method.summary, method.description ?? [], aliases].flat().join(' '),
    ...(rows.length > 0 ? [table(['Parameter', 'Type', 'Meaning'], rows)] : []),
    `Returns ${typeText(method.result.schema)}${sends}.`,
  ];
}

function typeSection([name, schema]: [string, Schema]): string[] {
  const head = [`### ${name}`, schema.description as string];
  if (schema.type === 'object' && schema.properties && schema.maxProperties !== 1) {
    return [
      ...head,
      table(
        ['Member', 'Type'],
        members(schema).map(([member, type]) => [`\`${member}\``, typeText(type)]),
      ),
    ];
  }
  const isPlain = !schema.anyOf && !schema.items && schema.type !== 'object';
  return isPlain
    ? head
    : [
        ...head,
        forms(schema)
          .map((form) => `- ${form}`)
          .join('\n'),
      ];
}

export function jsonRpcReference(): string {
  const { methods, components } = openRpcDocument();
  const groups = new Map<string, { description: string; methods: MethodSpec[] }>();
  for (const method of methods.filter((each) => !each['x-alias-of'])) {
    for (const { name, description } of method.tags) {
      groups.set(name, { description, methods: [...(groups.get(name)?.methods ?? []), method] });
    }
  }
  const anchor = (text: string): string =>
    `[${text}](#${text.toLowerCase().replaceAll(' ', '-').replaceAll('.', '')})`;
  const contents = Array.from(groups, ([name, group]) => [
    anchor(name),
    group.methods.map((each) => anchor(each.name)).join(', '),
  ]);
  const sections = [
    INTRODUCTION,
    '## Methods',
    table(['Group', 'Methods'], contents),
    ...[...groups].flatMap(([name, group]) => [
      `## ${name}`,
      group.description,
      ...group.methods.flatMap(methodSection),
    ]),
    '## Types',
    ...Object.entries(components.schemas)
      .sort(([left], [right]) => (left < right ? -1 : 1))
      .flatMap(typeSection),
  ];
  return `${sections.join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(packagePath('docs', 'json-rpc.md'), jsonRpcReference());
