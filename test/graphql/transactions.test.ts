import { Transaction } from '@mysten/sui/transactions';
import { toBase64 } from '@mysten/sui/utils';
import { describe, expect, it } from 'vitest';
import { long, useShowcase } from './support.js';

const { node, showcase, call, ask, reply, refusal, newItem, latestCheckpoint } = useShowcase();

const EXECUTE = (selection: string) =>
  `mutation ($bytes: Base64!, $signatures: [Base64!]!) { executeTransaction(transactionDataBcs: $bytes, signatures: $signatures) { effects { ${selection} } } }`;

async function signed(build: (tx: Transaction) => unknown, signer = node.signers[0]) {
  const tx = new Transaction();
  tx.setSender(showcase.owner);
  tx.setGasBudget(1_000_000_000);
  build(tx);
  const { bytes, signature } = await signer.signTransaction(await tx.build({ client: node.client }));
  return { bytes, signatures: [signature] };
}

describe('a failure', () => {
  const errorOf = async (build: (tx: Transaction) => unknown) =>
    (
      await ask(
        EXECUTE(
          'executionError { message abortCode identifier constant sourceLineNumber function { name } }',
        ),
        await signed(build),
      )
    ).executeTransaction.effects.executionError;

  it.each([
    [0, '1st'],
    [1, '2nd'],
    [2, '3rd'],
    [10, '11th'],
    [21, '22nd'],
  ])('after %i commands is in the %s', async (count, ordinal) => {
    const error = await errorOf((tx) => {
      for (let done = 0; done < count; done++) call(tx, 'tag', [], ['u8']);
      call(tx, 'fail', [tx.pure.u64(42)]);
    });
    expect(error).toEqual({
      message: `Error in ${ordinal} command, from '${showcase.id}::showcase::fail' (instruction 1), abort code: 42`,
      abortCode: '42',
      identifier: null,
      constant: null,
      sourceLineNumber: null,
      function: { name: 'fail' },
    });
  });

  it('names a clever error', async () => {
    const error = await errorOf((tx) => call(tx, 'fail_cleverly'));
    expect(error).toMatchObject({ abortCode: '7', identifier: 'ERefused', constant: 'Refused' });
    expect(error.message).toBe(
      `Error in 1st command, from '${showcase.id}::showcase::fail_cleverly' (line ${error.sourceLineNumber}), abort(code = 7) 'ERefused': Refused`,
    );
  });

  it('of another kind has only a message', async () => {
    expect(await errorOf((tx) => call(tx, 'absent'))).toMatchObject({
      message: 'Error in 1st command, Function Not Found.',
      abortCode: null,
      function: null,
    });
  });

  it('with pure bytes of the wrong form has an input with no JSON', async () => {
    const { digest } = await node.attempt((tx) => call(tx, 'fail', [tx.pure(Uint8Array.of(1))]));
    const { data, errors } = await reply(
      `{ transaction(digest: "${digest}") { kind { ... on ProgrammableTransaction { inputs { nodes { ... on MoveValue { bcs json } } } } } } }`,
    );
    expect(data.transaction.kind.inputs.nodes).toEqual([{ bcs: 'AQ==', json: null }]);
    expect(errors).toMatchObject([{ message: expect.stringMatching(/^The bytes are not a value of u64/) }]);
  });
});

describe('executeTransaction', () => {
  it('shows the objects that it wrote, and nothing that needs an index', async () => {
    const id = await newItem(1);
    const { executeTransaction } = await ask(
      EXECUTE(`checkpoint { digest } timestamp transaction { sender { balance(coinType: "0x2::sui::SUI") { totalBalance } } }
        objectChanges { nodes { address inputState { asMoveObject { contents { json } } } outputState { asMoveObject { contents { json } } } } }`),
      await signed((tx) => call(tx, 'add', [tx.object(id), tx.pure.u64(2)])),
    );
    const { objectChanges, ...rest } = executeTransaction.effects;
    expect(rest).toEqual({ checkpoint: null, timestamp: null, transaction: { sender: { balance: null } } });
    const state = (value: string) => ({ asMoveObject: { contents: { json: { id, value } } } });
    expect(objectChanges.nodes).toContainEqual({
      address: id,
      inputState: state('1'),
      outputState: state('3'),
    });
  });

  it('refuses what it cannot decode or verify', async () => {
    const valid = await signed((tx) => call(tx, 'tag', [], ['u8']));
    const stranger = await signed((tx) => call(tx, 'tag', [], ['u8']), node.signers[1]);
    for (const [variables, message] of [
      [{ ...valid, bytes: 'AAAA' }, /^Invalid BCS-encoded TransactionData: /],
      [{ ...valid, signatures: ['AAAA'] }, /^Invalid signature format in signature 0: /],
      [stranger, /^Invalid argument: Invalid user signature: /],
    ] as const) {
      expect(await refusal(EXECUTE('status'), variables)).toEqual([
        'BAD_USER_INPUT',
        expect.stringMatching(message),
      ]);
    }
  });
});

describe('simulateTransaction', () => {
  const SIMULATE = `query ($transaction: JSON!) { simulateTransaction(transaction: $transaction) {
    effects { status } outputs { returnValues { value { json type { repr } } } } } }`;
  const calling = (input: object) => ({
    transaction: {
      sender: showcase.owner,
      kind: {
        programmableTransaction: {
          inputs: [input],
          commands: [
            {
              moveCall: {
                package: showcase.id,
                module: 'showcase',
                function: 'value',
                arguments: [{ kind: 'INPUT', input: 0 }],
              },
            },
          ],
        },
      },
    },
  });

  it('resolves an object from its ID alone', async () => {
    expect((await ask(SIMULATE, calling({ objectId: await newItem(9) }))).simulateTransaction).toEqual({
      effects: { status: 'SUCCESS' },
      outputs: [{ returnValues: [{ value: { json: '9', type: { repr: 'u64' } } }] }],
    });
  });

  it('refuses JSON that is no transaction, and an object that does not exist', async () => {
    expect(await refusal(SIMULATE, { transaction: { sender: 5 } })).toEqual([
      'BAD_USER_INPUT',
      expect.stringMatching(/^Invalid JSON-encoded gRPC Transaction: /),
    ]);
    expect(await refusal(SIMULATE, calling({ objectId: long('0xdead') }))).toEqual([
      'BAD_USER_INPUT',
      expect.stringMatching(/^Invalid argument: .*dead/),
    ]);
  });
});

describe('a stored transaction', () => {
  it('types a pure input only when its uses agree', async () => {
    const { digest } = await node.execute((tx) => {
      const twice = tx.pure.address('0x7');
      tx.transferObjects([call(tx, 'item', [tx.pure.u64(4)])], twice);
      tx.makeMoveVec({ type: '0x2::object::ID', elements: [twice] });
      tx.moveCall({ target: '0x1::option::some', typeArguments: ['u16'], arguments: [tx.pure.u16(3)] });
    });
    const { transaction } =
      await ask(`{ transaction(digest: "${digest}") { kind { ... on ProgrammableTransaction { inputs { nodes {
      __typename ... on MoveValue { json } } } } } } }`);
    expect(transaction.kind.inputs.nodes).toEqual([
      { __typename: 'Pure' },
      { __typename: 'MoveValue', json: '4' },
      { __typename: 'MoveValue', json: 3 },
    ]);
  });

  it('is found by each filter', async () => {
    const afterCheckpoint = await latestCheckpoint();
    const [, other] = node.signers;
    const item = await newItem(1, other.toSuiAddress());
    const made = (await node.client.getObject({ id: item, options: { showPreviousTransaction: true } })).data!
      .previousTransaction;
    const { digest: added } = await node.execute(
      (tx) => call(tx, 'add', [tx.object(item), tx.pure.u64(1)]),
      other,
    );
    const found = async (filter: object) => {
      const { transactions } = await ask(
        'query ($filter: TransactionFilter) { transactions(filter: $filter) { nodes { digest } } }',
        {
          filter: { afterCheckpoint, ...filter },
        },
      );
      return transactions.nodes.map(({ digest }: any) => digest);
    };
    expect(await found({ kind: 'PROGRAMMABLE_TX' })).toEqual([made, added]);
    expect(await found({ sentAddress: other.toSuiAddress() })).toEqual([added]);
    expect(await found({ affectedAddress: other.toSuiAddress() })).toEqual([made, added]);
    expect(await found({ affectedObject: item, sentAddress: showcase.owner })).toEqual([made]);
    expect(await found({ function: `${showcase.id}::showcase::add` })).toEqual([added]);
    expect(await found({ function: showcase.id, beforeCheckpoint: await latestCheckpoint() })).toEqual([
      made,
    ]);
    expect(await found({ function: showcase.id, atCheckpoint: await latestCheckpoint() })).toEqual([added]);
    expect(
      await refusal('{ transactions(filter: { kind: SYSTEM_TX, function: "0x2" }) { nodes { digest } } }'),
    ).toEqual([
      undefined,
      'Failed to parse "TransactionFilter": At most one of [affectedAddress, affectedObject, function, kind] can be specified',
    ]);
  });

  it('does not affect an object that only gives up what it was sent', async () => {
    const parent = await newItem(1);
    const sent = await newItem(2, parent);
    const sending = (await node.client.getObject({ id: sent, options: { showPreviousTransaction: true } }))
      .data!.previousTransaction;
    await node.execute((tx) => call(tx, 'absorb', [tx.object(parent), tx.object(sent)]));
    const { object } = await ask(
      `{ object(address: "${parent}") { receivedTransactions { nodes { digest } } } }`,
    );
    expect(object.receivedTransactions.nodes).toEqual([{ digest: sending }]);
  });

  it('has events that are found by emitter and by type', async () => {
    const afterCheckpoint = await latestCheckpoint();
    await node.execute((tx) => {
      tx.moveCall({ target: `${showcase.id}::relay::tick`, arguments: [tx.pure.u64(1)] });
      call(tx, 'tag', [], ['u8']);
      call(tx, 'tag', [], ['bool']);
    });
    const query = 'query ($filter: EventFilter) { events(filter: $filter) { nodes { sequenceNumber } } }';
    const found = async (filter: object) =>
      (await ask(query, { filter: { afterCheckpoint, ...filter } })).events.nodes.map(
        ({ sequenceNumber }: any) => sequenceNumber,
      );
    expect(await found({ module: `${showcase.id}::relay` })).toEqual([0]);
    expect(await found({ type: `${showcase.id}::showcase` })).toEqual([0, 1, 2]);
    expect(await found({ type: `${showcase.id}::showcase::Tagged` })).toEqual([1, 2]);
    expect(await found({ type: `${showcase.id}::showcase::Tagged<bool>` })).toEqual([2]);
    expect(await found({ sender: '0x1' })).toEqual([]);
    expect((await refusal(query, { filter: { module: '0x2', type: '0x2' } }))[0]).toBe('FEATURE_UNAVAILABLE');
  });
});

describe('verifySignature', () => {
  const VERIFY = `query ($message: Base64!, $signature: Base64!, $scope: IntentScope!, $author: SuiAddress!) {
    verifySignature(message: $message, signature: $signature, intentScope: $scope, author: $author) { success } }`;

  it('accepts a message or a transaction from its signer, and nothing else', async () => {
    const { bytes: message, signature } = await node.signers[0].signPersonalMessage(Buffer.from('hello'));
    const personal = { message, signature, scope: 'PERSONAL_MESSAGE', author: showcase.owner };
    const { bytes, signatures } = await signed((tx) => call(tx, 'tag', [], ['u8']));
    for (const valid of [
      personal,
      { ...personal, message: bytes, signature: signatures[0], scope: 'TRANSACTION_DATA' },
    ]) {
      expect(await ask(VERIFY, valid)).toEqual({ verifySignature: { success: true } });
    }
    for (const [change, code, cause] of [
      [{ author: '0x1' }, 'BAD_USER_INPUT', /^Verification failed: /],
      [{ message: toBase64(Buffer.from('other')) }, 'BAD_USER_INPUT', /^Verification failed: /],
      [{ scope: 'TRANSACTION_DATA' }, 'BAD_USER_INPUT', /^Failed to deserialize TransactionData from bytes$/],
      [{ signature: 'AAAA' }, 'BAD_USER_INPUT', /^Cannot parse signature$/],
      [{ signature: 'BQAA' }, 'BAD_USER_INPUT', /^Cannot parse signature$/],
    ] as const) {
      expect(await refusal(VERIFY, { ...personal, ...change })).toEqual([code, expect.stringMatching(cause)]);
    }
  });
});
