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

// Sui's document has three faults that Sui's own replies trip over, as its own examples show for the first two.
const { SequenceNumber, SequenceNumber2, MoveValue } = components.schemas;
const eitherForm = { anyOf: [SequenceNumber, SequenceNumber2] };
const corrections = {
  // It mixes up two Rust types of one name, a number and a string. `exampleProblems` checks which is due.
  SequenceNumber: eitherForm,
  SequenceNumber2: eitherForm,
  // It describes a signature as an object, where replies have base64.
  GenericSignature: { type: 'string' },
  // An option is "a MoveValue or null", which sends a validator into an endless loop on null.
  MoveValue: { anyOf: MoveValue.anyOf.map((form: any) => (form.anyOf ? { type: 'null' } : form)) },
};
const corrected = { schemas: { ...components.schemas, ...corrections } };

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
const verbatim = methods.filter((method: any) => {
  try {
    return schemaProblems(method, components).length === 0;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}).length;
console.log(
  `${passed} of ${methods.length} methods match Sui's corrected schema; ${verbatim} match it as published`,
);
process.exitCode = passed === methods.length ? 0 : 1;
