// Follows every edge of the schema over a chain that has one of everything. Types do not check that a
// resolver hands the next one what it expects; this does.
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import { Transaction } from '@mysten/sui/transactions';
import { toZkLoginPublicIdentifier } from '@mysten/sui/zklogin';
import { type GraphQLField, type GraphQLObjectType, getNamedType, isLeafType, isObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { shippedSchema } from '../../server/graphql/schema.js';
import { resolverOf } from '../../server/graphql/types/index.js';
import { newPasskey } from '../execution/passkey.js';
import { compileFixture } from '../support/move.js';
import { useShowcase } from './support.js';

const { node, showcase, call, reply, ask, newItem, newSample } = useShowcase();
const schema = shippedSchema();

/** There is no name service, and this chain has no allowance, consensus or such nested objects. */
const ALWAYS_NULL =
  /(nameRecord|NameRecord|allowance|funder|subDagIndex)$|^(CoinMetadata|DynamicField)\.(dynamic(Object)?Field|asTransactionObject)$/;
/** Only a real network's history, a congestion fault or a mutation gives these. */
const NOT_REACHED = [
  'AuthenticatorStateExpireTransaction',
  'BridgeCommitteeInitTransaction',
  'BridgeStateCreateTransaction',
  'ConsensusObjectCancelled',
  'ExecutionResult',
  'Mutation',
];

/** Fields with their arguments, and `... on Type`. */
type Path = string[];

const nameOf = (step: string) => step.split('(')[0];

const queryOf = (path: Path, selection: string) =>
  `{ ${path.map((step) => `${step} {`).join(' ')} ${selection} ${'}'.repeat(path.length)} }`;

const valuesAt = (data: any, path: Path): any[] =>
  path.reduce(
    (values, step) =>
      step.startsWith('... on ')
        ? values.filter(({ __typename }) => __typename === step.slice(7))
        : values.flatMap((value) => value[nameOf(step)] ?? []).filter((value) => value !== null),
    [data],
  );

const typeAt = (path: Path) =>
  path.reduce<any>(
    (type, step) =>
      step.startsWith('... on ')
        ? schema.getType(step.slice(7))
        : getNamedType(type.getFields()[nameOf(step)].type),
    schema.getQueryType(),
  );

async function buildChain() {
  const { owner } = showcase;
  const sample = await newSample();
  const parent = await newItem(1);
  const sent = await newItem(2, parent);
  await newItem(3, sample);
  const coin = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
  const minted = await node.execute((tx) =>
    tx.moveCall({
      target: `${coin.packageId}::regulated_coin::mint`,
      arguments: [tx.object(coin.createdId('::TreasuryCap<')), tx.pure.u64(1), tx.pure.address(owner)],
    }),
  );
  const built = await compileFixture('test/packages/showcase');
  await node.execute((tx) => {
    const [funds] = tx.splitCoins(tx.gas, [1000]);
    tx.moveCall({
      target: '0x2::coin::send_funds',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [funds, tx.pure.address(owner)],
    });
    const display = tx.moveCall({
      target: '0x2::display::new',
      typeArguments: [`${showcase.id}::showcase::Sample`],
      arguments: [tx.object(showcase.publisher)],
    });
    for (const template of ['{small}', '{missing}']) {
      tx.moveCall({
        target: '0x2::display::add',
        typeArguments: [`${showcase.id}::showcase::Sample`],
        arguments: [display, tx.pure.string(template), tx.pure.string(template)],
      });
    }
    tx.moveCall({
      target: '0x2::display::update_version',
      typeArguments: [`${showcase.id}::showcase::Sample`],
      arguments: [display],
    });
    tx.transferObjects([display], owner);
  });
  const party = await node.execute((tx) => {
    const single = tx.moveCall({ target: '0x2::party::single_owner', arguments: [tx.pure.address(owner)] });
    tx.moveCall({
      target: '0x2::transfer::public_party_transfer',
      typeArguments: [`${showcase.id}::showcase::Item`],
      arguments: [call(tx, 'item', [tx.pure.u64(4)]), single],
    });
  });
  const varied = await node.execute((tx) => {
    tx.setExpiration({ Epoch: 1 });
    const [first, second] = tx.splitCoins(tx.gas, [1, 2]);
    tx.mergeCoins(first, [second]);
    const withdrawn = tx.moveCall({
      target: '0x2::coin::redeem_funds',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [tx.withdrawal({ amount: 5 })],
    });
    tx.transferObjects([first, withdrawn], owner);
    tx.makeMoveVec({ type: 'u8', elements: [tx.pure.u8(1)] });
    call(tx, 'absorb', [tx.object(parent), tx.object(sent)]);
    call(tx, 'tag', [], ['u8']);
    tx.moveCall({ target: '0x2::clock::timestamp_ms', arguments: [tx.object.clock()] });
    tx.pure.u8(9);
    const cap = tx.object(showcase.upgradeCap);
    const ticket = tx.moveCall({
      target: '0x2::package::authorize_upgrade',
      arguments: [cap, tx.pure.u8(0), tx.pure.vector('u8', built.digest)],
    });
    tx.moveCall({
      target: '0x2::package::commit_upgrade',
      arguments: [cap, tx.upgrade({ ...built, package: showcase.id, ticket })],
    });
  });
  const failed = await node.attempt((tx) => {
    tx.object.random();
    call(tx, 'fail_cleverly');
  });

  const shared = await node.execute((tx) => [1, 2].map((value) => call(tx, 'share', [tx.pure.u64(value)])));
  const [written, read] = shared.effects!.created!.map(({ reference }) => ({
    objectId: reference.objectId,
    initialSharedVersion: reference.version,
  }));
  await node.execute((tx) =>
    [written, read].map(({ objectId }) => call(tx, 'delete', [tx.object(objectId)])),
  );
  const late = await node.attempt((tx) => {
    call(tx, 'value', [tx.sharedObjectRef({ ...written, mutable: true })]);
    call(tx, 'value', [tx.sharedObjectRef({ ...read, mutable: false })]);
  });

  const secret = new Uint8Array(32).fill(7);
  const keys = [
    ...[Ed25519Keypair, Secp256k1Keypair, Secp256r1Keypair].map((scheme) => scheme.fromSecretKey(secret)),
    newPasskey(),
  ];
  const members = [
    ...keys.map((key) => key.getPublicKey()),
    toZkLoginPublicIdentifier(5n, 'https://example.com', { legacyAddress: false }),
  ];
  const multisig = MultiSigPublicKey.fromPublicKeys({
    threshold: 3,
    publicKeys: members.map((publicKey) => ({ publicKey, weight: 1 })),
  }).getSigner(...keys);
  const signed = [];
  const login = await node.zkLogin({ sub: 'alice' });
  const loggedIn = await login.signPersonalMessage(Uint8Array.of(1));
  for (const signer of [...keys, multisig, login]) {
    await node.fund(signer.toSuiAddress(), 10n ** 10n);
    signed.push((await node.execute((tx) => call(tx, 'tag', [], ['u8']), signer)).digest);
  }
  await node.advanceEpoch();
  await node.createCheckpoint();
  const { bytes, signature } = await keys[0].signPersonalMessage(Uint8Array.of(1));
  return {
    sample,
    parent,
    coin,
    varied,
    failed,
    signed,
    late: late.digest,
    minted: minted.digest,
    party: party.createdId('::Item'),
    verifyLogin: `bytes: "${bytes}", signature: "${loggedIn.signature}", intentScope: PERSONAL_MESSAGE, author: "${login.toSuiAddress()}"`,
    verify: `message: "${bytes}", signature: "${signature}", intentScope: PERSONAL_MESSAGE, author: "${keys[0].toSuiAddress()}"`,
  };
}

it('answers every field, and gives each a value somewhere', async () => {
  const chain = await buildChain();
  const transaction = (digest: string) => `transaction(digest: "${digest}")`;
  const object = (id: string) => `object(address: "${id}")`;
  const varied = JSON.stringify(chain.varied.digest);
  const level = `{ literal: "'level'" }`;
  const one = '{ literal: "1u8" }';
  const tx = new Transaction();
  tx.setSender(showcase.owner);
  call(tx, 'add', [tx.object(chain.parent), tx.pure.u64(1)]);
  const simulated = Buffer.from(await tx.build({ client: node.client })).toString('base64');

  const ARGUMENTS: Record<string, string> = {
    'Query.address': `address: "${showcase.owner}"`,
    'Query.coinMetadata': 'coinType: "0x2::sui::SUI"',
    'Query.epoch': 'epochId: 0',
    'Query.multiGetAddresses': `keys: [{ address: "${chain.sample}" }]`,
    'Query.multiGetBalances': `keys: [{ address: "${showcase.owner}", coinType: "0x2::sui::SUI" }]`,
    'Query.multiGetCheckpoints': 'keys: [1]',
    'Query.multiGetEpochs': 'keys: [1]',
    'Query.multiGetObjects': 'keys: [{ address: "0x5" }]',
    'Query.multiGetPackages': 'keys: [{ address: "0x1" }]',
    'Query.multiGetTransactions': `keys: [${varied}]`,
    'Query.multiGetTransactionEffects': `keys: [${varied}]`,
    'Query.multiGetTypes': 'keys: ["u8"]',
    'Query.nameRecord': 'name: "example.sui"',
    'Query.node': `id: "${(await ask('{ checkpoint { id } }')).checkpoint.id}"`,
    'Query.object': `address: "${chain.sample}"`,
    'Query.objectVersions': `address: "${chain.parent}"`,
    'Query.objects': 'first: 1, filter: { type: "0x2::coin" }',
    'Query.package': `address: "${showcase.id}"`,
    'Query.packageVersions': `address: "${showcase.id}"`,
    'Query.simulateTransaction': `transaction: { bcs: { value: "${simulated}" } }`,
    'Query.transaction': `digest: ${varied}`,
    'Query.transactionEffects': `digest: ${varied}`,
    'Query.type': 'type: "0x2::object::ID"',
    'Query.verifySignature': chain.verify,
    'Query.verifyZkLoginSignature': chain.verifyLogin,
    'MoveModule.function': 'name: "add"',
    'MoveModule.datatype': 'name: "Tagged"',
    'MoveModule.struct': 'name: "Tagged"',
    'MoveModule.enum': 'name: "Shape"',
    'MovePackage.module': 'name: "showcase"',
    asTransactionObject: `transactionDigest: ${varied}`,
    balance: 'coinType: "0x2::sui::SUI"',
    multiGetBalances: 'keys: ["0x2::sui::SUI"]',
    dynamicField: `name: ${level}`,
    multiGetDynamicFields: `keys: [${level}]`,
    dynamicObjectField: `name: ${one}`,
    multiGetDynamicObjectFields: `keys: [${one}]`,
    extract: 'path: "id"',
    format: 'format: "text"',
    config: 'key: "max_tx_gas"',
    featureFlag: 'key: "enable_accumulators"',
    availableRange: 'type: "Query"',
    defaultPageSize: 'type: "Query", field: "events"',
    maxPageSize: 'type: "Query", field: "events"',
  };
  function stepOf(type: GraphQLObjectType, { name, args }: GraphQLField<unknown, unknown>) {
    const given =
      ARGUMENTS[`${type.name}.${name}`] ??
      ARGUMENTS[name] ??
      (args.some((arg) => arg.name === 'first') && 'first: 1');
    return given && args.length > 0 ? `${name}(${given})` : name;
  }

  const program = [transaction(chain.varied.digest), 'kind', '... on ProgrammableTransaction'];
  const multisig = [transaction(chain.signed[4]), 'signatures', 'scheme', '... on MultisigSignature'];
  const contents = [object(chain.sample), 'asMoveObject', 'contents'];
  const queue: Path[] = [
    [],
    [...program, 'inputs', 'nodes'],
    [...program, 'commands', 'nodes'],
    [...program, 'commands', 'nodes', '... on SplitCoinsCommand', 'amounts'],
    [...program, 'commands', 'nodes', '... on MergeCoinsCommand', 'coins'],
    [transaction(showcase.digest), 'kind', '... on ProgrammableTransaction', 'commands', 'nodes'],
    [transaction(chain.failed.digest), 'effects'],
    ...chain.signed.map((digest) => [transaction(digest), 'signatures', 'scheme']),
    [...multisig, 'committee', 'members', 'publicKey'],
    ['transactions(first: 50, filter: { kind: SYSTEM_TX })', 'nodes', 'kind'],
    ...['0x2', '0x6', chain.party].map((id) => [object(id), 'owner']),
    [object(chain.parent), 'asMoveObject'],
    [object(chain.sample), 'asMoveObject'],
    [transaction(showcase.digest), 'effects', 'gasEffects'],
    [...multisig, 'signatures'],
    [transaction(showcase.digest), 'effects', 'objectChanges(first: 1)'],
    [transaction(chain.minted), 'effects', 'unchangedConsensusObjects', 'nodes'],
    ['package(address: "0x2")', 'module(name: "coin_registry")', 'enums(first: 1)'],
    [transaction(chain.late), 'effects', 'unchangedConsensusObjects', 'nodes'],
    [object(chain.sample), 'dynamicFields', 'nodes', 'value'],
    [object(chain.sample), 'dynamicFields(first: 1)', 'nodes', 'objectAt', 'asMoveObject'],
    contents,
    [...contents, 'extract(path: "points")'],
    [...contents, 'extract(path: "target")'],
    [object(chain.coin.createdId('::Currency<')), 'asMoveObject'],
    [object(chain.coin.createdId('::Currency<')), 'asMoveObject', 'asCoinMetadata'],
    ['package(address: "0x2")', 'module(name: "object")'],
    ['package(address: "0x2")', 'module(name: "coin")', 'function(name: "value")'],
    [`package(address: "${showcase.id}")`, 'module(name: "showcase")', 'datatype(name: "Shape")'],
    ['package(address: "0x2")', 'module(name: "coin_registry")', 'enum(name: "SupplyState")'],
  ];
  const starts = new Set(queue);
  const answered = new Set<string>();
  const followed = new Set<string>();
  const unexpected: string[] = [];

  async function valuesOf(path: Path, selection: string) {
    const withTypenames = path.map((step) => (step.startsWith('...') ? `__typename ${step}` : step));
    const { data, errors = [] } = await reply(queryOf(withTypenames, selection));
    // An object at a fixed version has no balances or lists, on Sui too.
    const isExpected = ({ message }: any) => /its version is bounded/.test(message);
    unexpected.push(
      ...errors.filter((error) => !isExpected(error)).map(({ message }) => `${path.join('.')}: ${message}`),
    );
    return data ? valuesAt(data, path) : [];
  }

  for (const path of queue) {
    const typenames = new Set((await valuesOf(path, '__typename')).map(({ __typename }) => __typename));
    if (starts.has(path)) expect(typenames.size, path.join('.')).toBeGreaterThan(0);
    for (const typename of typenames) {
      const type = schema.getType(typename) as GraphQLObjectType;
      const here = isObjectType(typeAt(path)) ? path : [...path, `... on ${typename}`];
      const fields = Object.values(type.getFields()).filter(({ name }) => resolverOf(typename, name));
      const selection = fields.map(
        (field) => `${stepOf(type, field)} ${isLeafType(getNamedType(field.type)) ? '' : '{ __typename }'}`,
      );
      const values = await valuesOf(here, selection.join(' '));
      for (const field of fields) {
        const found = values.flatMap((value) => value[field.name] ?? []).filter((value) => value !== null);
        if (values.some((value) => value[field.name] !== null)) answered.add(`${typename}.${field.name}`);
        for (const child of isLeafType(getNamedType(field.type)) ? [] : found) {
          // A connection's items are followed once for each field that gives the connection.
          const via = /Connection$/.test(typename) ? path.at(-1) : '';
          const edge = `${via} ${typename}.${field.name} ${child.__typename}`;
          if (!followed.has(edge)) queue.push([...here, stepOf(type, field)]);
          followed.add(edge);
        }
      }
    }
  }

  expect(unexpected).toEqual([]);
  const reached = new Set([...answered].map((coordinate) => coordinate.split('.')[0]));
  const neverAnswered = [...reached].flatMap((typename) =>
    Object.keys((schema.getType(typename) as GraphQLObjectType).getFields())
      .filter((name) => resolverOf(typename, name) && !answered.has(`${typename}.${name}`))
      .map((name) => `${typename}.${name}`),
  );
  expect(neverAnswered.filter((coordinate) => !ALWAYS_NULL.test(coordinate))).toEqual([]);
  const withResolvers = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) =>
      Object.keys(type.getFields()).some((name) => name !== '_' && resolverOf(type.name, name)),
    );
  expect(
    withResolvers
      .map(({ name }) => name)
      .filter((name) => !reached.has(name))
      .sort(),
  ).toEqual(NOT_REACHED);
});
