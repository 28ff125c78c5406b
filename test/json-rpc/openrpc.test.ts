import { readFileSync } from 'node:fs';
import { openrpcDocument as metaSchema } from '@open-rpc/meta-schema';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { jsonRpcReference } from '../../scripts/json-rpc-reference.js';
import { openRpcDocument } from '../../server/json-rpc/document.js';
import { ALIASES, METHODS } from '../../server/json-rpc/methods/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { useNode } from '../support/node.js';
import { checkReply } from '../support/reply-schemas.js';
import { callEveryMethod, type Exchange } from './every-method.js';

const node = useNode({ frozenClock: true });
const { methods } = openRpcDocument();

test('rpc.discover gives a document that passes the OpenRPC meta-schema', async () => {
  // The meta-schema names its JSON Schema dialect by a URL; that dialect is draft 7, which ajv has built in.
  const { $schema: _, ...local } = JSON.parse(
    JSON.stringify(metaSchema).replace(/"\$ref":"https:\/\/meta\.json-schema\.tools[^"]*"/g, (reference) =>
      reference.includes('#') ? '"type":"string"' : '"$ref":"http://json-schema.org/draft-07/schema"',
    ),
  );
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(local);
  const document = await node.call('rpc.discover');
  expect(validate(document) || validate.errors).toBe(true);
  expect(validate({ ...document, methods: [{ name: 'no params' }] })).toBe(false);
});

test('the served methods are exactly the described ones', () => {
  expect(methods.map(({ name }) => name).sort()).toEqual([...Object.keys(METHODS), ...ALIASES.keys()].sort());
  expect(
    new Map(methods.filter((each) => each['x-alias-of']).map((each) => [each.name, each['x-alias-of']])),
  ).toEqual(ALIASES);
});

test('every reference has a schema, and every schema is referred to', () => {
  const used = JSON.stringify(openRpcDocument()).match(/(?<=#\/components\/schemas\/)\w+/g)!;
  expect([...new Set(used)].sort()).toEqual(Object.keys(openRpcDocument().components.schemas).sort());
});

test('docs/json-rpc.md is up to date', () => {
  const withoutPadding = (page: string) => page.replace(/-{3,}|\s+/g, '');
  expect(withoutPadding(readFileSync(packagePath('docs/json-rpc.md'), 'utf8'))).toBe(
    withoutPadding(jsonRpcReference()),
  );
});

test('the check of replies refuses a wrong one', () => {
  expect(() => checkReply('suix_getTotalSupply', { value: 1 })).toThrow('breaks its schema');
  expect(() => checkReply('suix_getTotalSupply', { value: '1', extra: true })).toThrow('breaks its schema');
});

describe("Sui's methods", () => {
  let exchanges: Exchange[];
  beforeAll(async () => {
    exchanges = await callEveryMethod(node);
  });

  test('all 56 give a reply that fits openrpc/', () => {
    const sui = methods
      .map(({ name }) => name)
      .filter((name) => /^(sui|suix|unsafe)_(?!unsubscribe|getCurrency)/.test(name));
    expect(sui).toHaveLength(56);
    expect([...new Set(exchanges.map(({ method }) => method))].sort()).toEqual(sui.sort());
  });

  test('no damaged parameter causes an internal error or a change of state', async () => {
    const texts = exchanges.flatMap(({ params }) => params.filter((each) => typeof each === 'string'));
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(...texts),
      fc.constantFrom(
        0,
        -1,
        1.5,
        2 ** 53,
        '',
        '0x',
        '0x0',
        '0x2',
        '18446744073709551615',
        '99999999999999999999',
        '__proto__',
        'z'.repeat(44),
        'vector<signer>',
        '0x2::coin::Coin',
        'AAAA',
        [],
        {},
        [[]],
      ),
    );
    /** Replaces one value, at any depth, or one character of a text. */
    const damage = (value: any, path: number[], replacement: unknown): unknown => {
      const [step, ...rest] = path;
      if (typeof value === 'string' && step % 2 === 0 && value.length > 0) {
        const at = (step >> 1) % value.length;
        return value.slice(0, at) + 'A9/'[step % 3] + value.slice(at + 1);
      }
      const keys =
        typeof value === 'object' && value !== null && step !== undefined ? Object.keys(value) : [];
      if (keys.length === 0) return replacement;
      const key = keys[step % keys.length];
      return Object.assign(structuredClone(value), { [key]: damage(value[key], rest, replacement) });
    };
    const request = fc
      .tuple(
        fc.constantFrom(...exchanges.filter(({ params }) => params.length > 0)),
        fc.array(fc.nat(9999), { minLength: 1, maxLength: 5 }),
        junk,
      )
      .map(([{ method, params }, path, replacement]) => ({
        jsonrpc: '2.0',
        id: 1,
        method,
        params: damage(params, path, replacement),
      }));

    const before = await node.call('sui_getTotalTransactionBlocks');
    const requests = fc.sample(request, { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) });
    for (let start = 0; start < requests.length; start += 100) {
      const batch = requests.slice(start, start + 100);
      const replies: any = await (
        await fetch(node.url, { method: 'POST', body: JSON.stringify(batch) })
      ).json();
      for (const [index, { method, params }] of batch.entries()) {
        const { error, result } = replies[index];
        if (error)
          expect([-32602, -32002, -32000], JSON.stringify([method, params, error])).toContain(error.code);
        else checkReply(method, result);
      }
    }
    expect(await node.call('sui_getTotalTransactionBlocks')).toBe(before);
  });
});
