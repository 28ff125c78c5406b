import { toBase64 } from '@mysten/sui/utils';
import {
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { beforeAll } from 'vitest';
import { shippedSchema } from '../../server/graphql/schema.js';
import { useArena } from './arena.js';
import { furnish, Tokens, textFor, transactionBytes } from './arguments.js';
import type { Dice } from './dice.js';

const arena = useArena();
const schema = shippedSchema();
const tokens = new Tokens();

beforeAll(() => furnish(arena));

function literal(dice: Dice, wrapped: GraphQLInputType, name: string, field: string): string {
  const type = getNullableType(wrapped);
  if (dice.oneIn(60)) return dice.pick(['null', '-1', '1e99', '""', '[]', '{}', '$missing']);
  if (isListType(type))
    return `[${dice.list(2, () => literal(dice, type.ofType, name === 'keys' ? field : name, field))}]`;
  if (isEnumType(type)) return dice.pick(type.getValues()).name;
  if (isInputObjectType(type)) return `{${inputs(dice, Object.values(type.getFields()), field)}}`;
  const text = (value: string) => JSON.stringify(value.toWellFormed());
  if (name === 'after' || name === 'before') return text(toBase64(tokens.pick(dice, field)));
  switch (String(type)) {
    case 'Boolean':
      return String(dice.oneIn(2));
    case 'Int':
    case 'UInt53':
      return String(dice.oneIn(8) ? dice.integer(53) : dice.below(6));
    case 'Base64':
      return text(
        toBase64(
          name.includes('transaction') ? transactionBytes(dice, arena) : dice.bytes(dice.pick([0, 1, 8, 97])),
        ),
      );
    case 'JSON':
      return `{bcs: {value: "${toBase64(transactionBytes(dice, arena))}"}}`;
    case 'SuiAddress':
      return text(textFor(dice, arena, /package/i.test(field) ? 'package' : 'address'));
    default:
      return text(textFor(dice, arena, /multiGetTransaction/.test(name) ? 'digest' : name));
  }
}

/** Arguments, or the fields of an input object: all that are required and about one of the others. */
function inputs(dice: Dice, all: readonly { name: string; type: GraphQLInputType }[], field: string) {
  return all
    .filter(
      ({ type, name }) =>
        isNonNullType(type) ||
        (/^(address|digest)$/.test(name) && !dice.oneIn(5)) ||
        dice.oneIn(all.length + 1),
    )
    .map(({ name, type }) => `${name}: ${literal(dice, type, name, field)}`)
    .join(', ');
}

function selection(dice: Dice, type: GraphQLNamedType, depth: number): string {
  if (isAbstractType(type)) {
    const members = dice.list(2, () => dice.pick(schema.getPossibleTypes(type)));
    return `{ __typename ${members.map((each) => `... on ${each.name} ${selection(dice, each, depth + 1)}`).join(' ')} }`;
  }
  const fields: GraphQLField<unknown, unknown>[] = Object.values((type as any).getFields());
  if (type.name.endsWith('Connection')) {
    const nodes = getNamedType(fields.find(({ name }) => name === 'nodes').type);
    return `{ pageInfo { endCursor } nodes ${isLeafType(nodes) ? '' : selection(dice, nodes, depth + 1)} }`;
  }
  const chosen = Array.from({ length: depth === 0 ? 1 : 2 }, () => dice.pick(fields)).flatMap((field) => {
    const inner = getNamedType(field.type);
    if (depth > 4 && !isLeafType(inner)) return [];
    const args = inputs(dice, field.args, field.name);
    const directive = dice.oneIn(30) ? `@${dice.pick(['skip', 'include'])}(if: ${dice.oneIn(2)})` : '';
    return `${field.name}_${dice.below(9999)}: ${field.name}${args && `(${args})`} ${directive} ${isLeafType(inner) ? '' : selection(dice, inner, depth + 1)}`;
  });
  return `{ __typename ${chosen.join(' ')} }`;
}

function learnCursors(value: any, field = '') {
  if (typeof value !== 'object' || value === null) return;
  if (value.pageInfo?.endCursor)
    tokens.add(field.split('_')[0], Buffer.from(value.pageInfo.endCursor, 'base64'));
  for (const [name, member] of Object.entries(value)) learnCursors(member, name);
}

async function ask(query: string) {
  const send = async () =>
    (await fetch(arena.node.graphqlUrl, { method: 'POST', body: JSON.stringify({ query }) })).json() as any;
  const { data, errors = [] } = await arena.observe(
    query,
    send,
    (reply) => reply.data && query.startsWith('mutation'),
  );
  if (!data && errors.length === 0) arena.report('The reply has neither data nor errors', query);
  for (const { message } of errors) {
    if (/Internal error|Cannot return null|cannot represent/.test(message) && data)
      arena.report(message, query);
  }
  learnCursors(data);
  return data && errors.length === 0;
}

const document = (dice: Dice) =>
  dice.oneIn(15)
    ? `mutation ${selection(dice, schema.getMutationType(), 0)}`
    : selection(dice, schema.getQueryType(), 0);

arena.fuzz('documents from the schema', { rounds: 400, leastAccepted: 0.3 }, (dice) => ask(document(dice)));

arena.fuzz('damaged documents', { rounds: 100, leastAccepted: 0.03 }, (dice) =>
  ask(
    dice.choose(
      () => dice.damageText(document(dice)),
      () =>
        `{ ...A } fragment A on Query { ...B ...${dice.pick(['A', 'B', 'C'])} } fragment B on Query ${document(dice)}`,
      () =>
        `{ ${dice.pick(['epoch {', '... {', 'type(type: [', 'type(type: {a:']).repeat(dice.pick([19, 400, 9000]))}`,
    ),
  ),
);
