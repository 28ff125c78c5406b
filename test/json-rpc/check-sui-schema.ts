// Checks a real reply of every method against Sui's own OpenRPC document, which this project does not hold:
//   SUI_OPENRPC=path/to/openrpc.json npx tsx test/json-rpc/check-sui-schema.ts
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { openRpcDocument } from '../../server/json-rpc/document.js';
import { startTestNode } from '../support/node.js';
import { callEveryMethod } from './every-method.js';

const path = process.env.SUI_OPENRPC;
if (!path) throw new Error("Set SUI_OPENRPC to the path of Sui's openrpc.json");
const { methods, components } = JSON.parse(readFileSync(path, 'utf8'));
const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });

// Sui has two Rust types named SequenceNumber, one written as a number and one as a string. Its document
// mixes them up, so that its own examples of sui_getObject and suix_getCoins break it. The corrected
// schemas take a version in either form, and `exampleProblems` holds each to the form in Sui's examples.
const eitherForm = { anyOf: [components.schemas.SequenceNumber, components.schemas.SequenceNumber2] };
const corrected = {
  schemas: { ...components.schemas, SequenceNumber: eitherForm, SequenceNumber2: eitherForm },
};

const node = await startTestNode();
const exchanges = await callEveryMethod(node).finally(() => node.close());
const repliesOf = (name: string) =>
  exchanges.filter(({ method }) => method === name).map(({ result }) => result);

function schemaProblems({ name, result }: any, definitions: object): string[] {
  const validate = ajv.compile({ ...result.schema, components: definitions });
  if (repliesOf(name).length === 0) return ['never called'];
  return repliesOf(name).flatMap((reply) =>
    (reply === null && !result.required) || validate(reply) ? [] : [ajv.errorsText(validate.errors)],
  );
}

function versionForms(value: unknown, place = ''): [string, string][] {
  if (typeof value !== 'object' || value === null)
    return /version$/i.test(place) ? [[place, typeof value]] : [];
  return Object.entries(value).flatMap(([key, member]) =>
    versionForms(member, Array.isArray(value) ? place : `${place}.${key}`),
  );
}

function exampleProblems({ name, examples = [] }: any): string[] {
  const expected = new Map(versionForms(examples.map((example: any) => example.result.value)));
  return versionForms(repliesOf(name))
    .filter(([place, form]) => (expected.get(place) ?? form) !== form)
    .map(([place, form]) => `${place} is a ${form}, unlike in the example`);
}

function parameterProblems({ name, params }: any): string[] {
  const ours = openRpcDocument().methods.find((method) => method.name === name)?.params ?? [];
  return params
    .filter(
      (theirs: any, index: number) =>
        ours[index]?.name !== theirs.name || !ours[index].required !== !theirs.required,
    )
    .map((theirs: any) => `parameter ${theirs.name} differs`);
}

let passed = 0;
for (const method of methods) {
  const problems = [
    ...schemaProblems(method, corrected),
    ...exampleProblems(method),
    ...parameterProblems(method),
  ];
  if (problems.length === 0) passed++;
  else console.error(`${method.name}: ${problems.join('; ')}`);
}
const verbatim = methods.filter((method: any) => schemaProblems(method, components).length === 0).length;
console.log(
  `${passed} of ${methods.length} methods match Sui's schema with its version types corrected; ${verbatim} match it as published`,
);
process.exitCode = passed === methods.length ? 0 : 1;
