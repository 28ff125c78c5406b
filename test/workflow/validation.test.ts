import { expect, test } from 'vitest';
import { validateDag } from '../../fixtures/workflow/client/validate.js';
import { DIAMOND, dagOf, defaultOn, FORK } from './support.js';

const LINE = ['A.ok>B'];
const withB = (fields: object) => dagOf(LINE, { vertices: { B: fields } });
const entry = { entry_ports: [{ name: 'seed' }] };
const line = dagOf(LINE);
const branches = Array.from({ length: 20 }, (_, n) => [`A.ok>B${n}`, `B${n}.gt>C${n}`, `B${n}.lt>C${n}`]);

test.each([
  ['shape', 'The DAG must be object', null],
  ['shape', "required property 'edges'", { vertices: [] }],
  ['shape', '"timeout"', withB({ timeout: 5 })],
  ['shape', '/vertices/1/timeout_ms must be >= 1', withB({ timeout_ms: 0 })],
  ['shape', '["continue","terminate"]', withB({ post_failure_action: 'retry' })],
  ['shape', 'tool_fqn', withB({ kind: { variant: 'off_chain', tool_fqn: 'unversioned.tool' } })],
  ['unsupported', 'on_chain vertex "B"', withB({ kind: { variant: 'on_chain', tool_fqn: 'a.b@1' } })],
  ['unsupported', '"for_each" edge', { ...line, edges: [{ ...line.edges[0], kind: 'for_each' }] }],
  [
    'unsupported',
    '"walrus" storage',
    { ...line, default_values: [{ ...defaultOn('B', 'k'), value: { storage: 'walrus', data: 1 } }] },
  ],
  ['unsupported', 'too many to check', dagOf(branches.flat())],
  ['names', 'vertex "A" appears twice', withB({ name: 'A' })],
  ['names', '"B"."p" appears twice', withB({ entry_ports: [{ name: 'p' }, { name: 'p' }] })],
  ['names', 'from "A"."ok"."out" to "B"."in" appears twice', dagOf([...LINE, ...LINE])],
  ['names', 'no vertex "B"', withB({ name: 'C' })],
  ['names', 'no vertex "Z"', dagOf(LINE, { entry_groups: [{ name: 'g', vertices: ['Z'] }] })],
  ['connected', 'No vertex belongs to an entry group', dagOf(LINE, { vertices: { A: { entry_ports: [] } } })],
  ['connected', 'No edge touches the vertex "Z"', dagOf(LINE, { vertices: { Z: {} } })],
  [
    'connected',
    '"B" has entry ports but is in no entry group',
    { ...withB(entry), entry_groups: [{ name: 'g', vertices: ['A'] }] },
  ],
  ['one-source', '"B"."in" has both an edge and a caller', withB({ entry_ports: [{ name: 'in' }] })],
  ['one-source', '"A"."in"', dagOf(LINE, { default_values: [defaultOn('A', 'in')] })],
  ['one-source', '"B"."k"', dagOf(LINE, { default_values: [defaultOn('B', 'k'), defaultOn('B', 'k')] })],
  ['acyclic', '"B" → "B"', dagOf([...LINE, 'B.ok>B.again'])],
  ['acyclic', '"B" → "C" → "D" → "B"', dagOf([...LINE, 'B.ok>C', 'C.ok>D', 'D.ok>B.back'])],
  ['no-races', '"J"."x"', dagOf([...FORK, 'B.gt>J.x', 'B.lt>K', 'C._err_eval>J.x', 'C.ok>L'])],
  ['no-dead-ports', '"K"."in"', dagOf(['A.gt>J.x', 'A.lt>J.y', 'J.ok>K'])],
  ['no-dead-ports', '"J"."y"', dagOf(['A.ok>J.x', 'B.ok>J.y'])],
])('%s: %s', (rule, words, json) => {
  expect(() => validateDag(json)).toThrow(
    expect.objectContaining({ rule, message: expect.stringContaining(words) }),
  );
});

test.each([
  ['a lone vertex', dagOf([])],
  ['a diamond', dagOf(DIAMOND)],
  ['two variants into one port', dagOf(['A.gt>B', 'A.lt>B'])],
  ['exclusive branches that meet later', dagOf(['A.gt>B', 'A.lt>C', 'B.ok>J.x', 'C.ok>J.x'])],
  ['a vertex with both an entry port and an edge', withB(entry)],
])('%s is valid', (_, json) => expect(validateDag(json)).toEqual(json));
