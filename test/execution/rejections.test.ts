import { Inputs, type Transaction } from '@mysten/sui/transactions';
import { normalizeSuiAddress, toBase58 } from '@mysten/sui/utils';
import { beforeAll, describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import {
  type Build,
  bytesOf,
  chainOf,
  expectRejected,
  newAccount,
  newAddress,
  payTo,
  refOf,
  SUI,
  send,
  sendEdited,
  sign,
  submit,
  useWorkbench,
} from './support.js';

const node = useNode();
const bench = useWorkbench(node);
const OTHER_DIGEST = toBase58(new Uint8Array(32).fill(1));

let me: Awaited<ReturnType<typeof newAccount>>;
beforeAll(async () => {
  me = await newAccount(node, [1000n * SUI]);
});

const rejects = (reason: string, build: Build) =>
  expectRejected(node, () => send(node, me.signer, build), reason);
const rejectsEdited = (reason: string, edit: (data: any, program: any) => unknown) =>
  expectRejected(
    node,
    () =>
      sendEdited(node, me.signer, payTo(me.address, 1), (data) =>
        edit(data, data.kind.ProgrammableTransaction),
      ),
    reason,
  );
const look =
  (input: (tx: Transaction) => any): Build =>
  (tx) =>
    bench.call(tx, 'look', input(tx));
const hex = (version: string) => `0x${BigInt(version).toString(16)}`;

describe('an owned input', () => {
  it("is refused when it is someone else's", async () => {
    const item = await bench.newItem();
    await rejects(
      `Transaction was not signed by the correct sender: Object ${item} is owned by account address ${node.accounts[0].address}, but given owner/signer address is ${me.address}`,
      look((tx) => tx.object(item)),
    );
  });

  it('is refused at a stale version, a future version and a wrong digest', async () => {
    const item = await bench.newItem(me.address);
    const stale = await refOf(node, item);
    await node.execute((tx) => bench.call(tx, 'mark', tx.object(item)), me.signer);
    const live = await refOf(node, item);
    await rejects(
      `Transaction needs to be rebuilt because object ${item} version ${hex(stale.version)} (${stale.digest}) is unavailable for consumption, current version: ${hex(live.version)}`,
      look((tx) => tx.objectRef(stale)),
    );
    await rejects(
      `Could not find the referenced object ${item} at version Some(SequenceNumber(9999))`,
      look((tx) => tx.objectRef({ ...live, version: '9999' })),
    );
    await rejects(
      `Invalid Object digest for object ${item}. Expected digest : ${live.digest}`,
      look((tx) => tx.objectRef({ ...live, digest: OTHER_DIGEST })),
    );
  });

  it('is refused once it is deleted', async () => {
    const ref = await refOf(node, await bench.newItem(me.address));
    await node.execute((tx) => bench.call(tx, 'destroy', tx.objectRef(ref)), me.signer);
    await rejects(
      `Could not find the referenced object ${ref.objectId} at version None`,
      look((tx) => tx.objectRef(ref)),
    );
  });

  it('cannot be a child, a shared object or a package', async () => {
    const [parent, child] = [await bench.newItem(), await bench.newItem()];
    const field = (
      await node.execute((tx) => bench.call(tx, 'adopt', tx.object(parent), tx.object(child)))
    ).createdId('::Field<');
    const shared = await bench.newItem((tx, item) => bench.call(tx, 'share', item));
    const { packageId } = bench.published;
    for (const [id, reason] of [
      [
        child,
        `Object ${child} is owned by object ${field}. Objects owned by other objects cannot be used as input arguments`,
      ],
      [shared, 'Object used as owned is not owned'],
      [packageId, `A move object is expected, instead a move package is passed: ${packageId}`],
    ]) {
      const ref = await refOf(node, id);
      await rejects(reason, (tx) => tx.transferObjects([tx.objectRef(ref)], me.address));
    }
  });

  it('cannot be listed twice, or be the gas coin too', async () => {
    const input = Inputs.ObjectRef(await refOf(node, await bench.newItem(me.address)));
    await rejectsEdited("The transaction inputs contain duplicated ObjectRef's", (_, program) =>
      program.inputs.push(input, input),
    );
    const twice = `Mutable object ${me.coins[0]} cannot appear more than one in one transaction`;
    await rejectsEdited(twice, ({ gasData }, program) =>
      program.inputs.push(Inputs.ObjectRef(gasData.payment[0])),
    );
    await rejectsEdited(twice, ({ gasData }) => gasData.payment.push(gasData.payment[0]));
  });
});

describe('a shared input', () => {
  const shared = (objectId: string, initialSharedVersion: string | number, mutable = false) =>
    look((tx) => tx.sharedObjectRef({ objectId, initialSharedVersion, mutable }));

  it('is not found with a wrong initial version, or when the object is owned', async () => {
    const item = await refOf(node, await bench.newItem((tx, made) => bench.call(tx, 'share', made)));
    const owned = await refOf(node, await bench.newItem(me.address));
    await rejects(
      `Could not find the referenced object ${item.objectId} at version None`,
      shared(item.objectId, 9999),
    );
    await rejects(
      `Could not find the referenced object ${owned.objectId} at version None`,
      shared(owned.objectId, owned.version),
    );
  });

  it.each(['0x6', '0x8', '0xacc'])('cannot be %s for writing', async (id) => {
    const { owner } = (await node.client.getObject({ id, options: { showOwner: true } })).data! as any;
    const bytes = await bytesOf(node, me.address, shared(id, owner.Shared.initial_shared_version, true));
    await expectRejected(
      node,
      async () => submit(node, bytes, [await sign(me.signer, bytes)]),
      'Mutable parameter provided, immutable parameter expected',
    );
  });

  it("cannot be another party's", async () => {
    const owner = newAddress();
    const item = await bench.newItem((tx, made) =>
      bench.call(tx, 'give_to_party', made, tx.pure.address(owner)),
    );
    await rejects(
      `Object ${item} is owned by account address ${owner}`,
      look((tx) => tx.object(item)),
    );
  });

  it('that is Random may be followed only by transfers and merges', async () => {
    const roll = (tx: Transaction) => bench.call(tx, 'roll', tx.object.random());
    await rejects(
      'Commands following a command with Random can only be TransferObjects or MergeCoins',
      (tx) => {
        roll(tx);
        tx.splitCoins(tx.gas, [1]);
      },
    );
    const allowed = await send(node, me.signer, (tx) => {
      const [kept, merged] = tx.splitCoins(tx.gas, [1, 1]);
      roll(tx);
      tx.mergeCoins(tx.gas, [merged]);
      tx.transferObjects([kept], newAddress());
    });
    expect(allowed.effects!.status.status).toBe('success');
  });
});

describe('a receiving input', () => {
  it('must be current, owned by an address, and not an input as well', async () => {
    const parent = await bench.newItem(me.address);
    const receive =
      (ref: any): Build =>
      (tx) =>
        tx.transferObjects([bench.call(tx, 'receive', tx.object(parent), tx.receivingRef(ref))], me.address);
    const sent = await refOf(node, await bench.newItem(parent));
    const frozen = await refOf(
      node,
      await bench.newItem((tx, item) => bench.call(tx, 'make_immutable', item)),
    );
    const shared = await refOf(node, await bench.newItem((tx, item) => bench.call(tx, 'share', item)));
    await rejects('is unavailable for consumption', receive({ ...sent, version: '1' }));
    await rejects('Invalid Object digest', receive({ ...sent, digest: OTHER_DIGEST }));
    await rejects('Immutable parameter provided, mutable parameter expected', receive(frozen));
    await rejects('Object used as shared is not shared', receive(shared));
    await rejectsEdited("duplicated ObjectRef's", ({ gasData }, program) =>
      program.inputs.push(Inputs.ReceivingRef(gasData.payment[0])),
    );
  });
});

describe('a package', () => {
  it('must exist and be one, also in a type argument', async () => {
    const missing = normalizeSuiAddress('0xdead');
    await rejects(`Dependent package not found on-chain: ${missing}`, (tx) =>
      tx.moveCall({ target: `${missing}::m::f` }),
    );
    await rejects(`Dependent package not found on-chain: ${missing}`, (tx) =>
      tx.makeMoveVec({ type: `${missing}::m::T`, elements: [] }),
    );
    await rejects(`A move package is expected, instead a move object is passed: ${me.coins[0]}`, (tx) =>
      tx.moveCall({ target: `${me.coins[0]}::m::f` }),
    );
  });
});

describe('gas', () => {
  it.each([
    [{ budget: 999_999 }, 'Gas budget: 999999 is lower than min: 1000000'],
    [{ budget: 50_000_000_000_001 }, 'Gas budget: 50000000000001 is higher than max: 50000000000000'],
    [{ price: 999 }, 'Gas price 999 under reference gas price (RGP) 1000'],
    [{ price: 0 }, 'Gas price 0 under reference gas price (RGP) 1000'],
    [{ price: 50_000_000_000 }, 'Gas price cannot exceed 50000000000 mist'],
    [{ price: 0, budget: 0, payment: [] }, 'Gasless transactions'],
  ])('is refused with %o', (gasData, reason) =>
    rejectsEdited(reason, (data) => Object.assign(data.gasData, gasData)),
  );

  it('needs coins that cover the budget', async () => {
    const { signer } = await newAccount(node, [20_000_000n, 29_999_999n]);
    await expectRejected(
      node,
      () => send(node, signer, payTo(me.address, 1)),
      'Balance of gas object 49999999 is lower than the needed amount: 50000000',
    );
  });

  it("needs SUI coins of the gas owner's", async () => {
    const item = await refOf(node, await bench.newItem(me.address));
    const frozen = await refOf(
      node,
      await bench.newItem((tx, made) => bench.call(tx, 'make_immutable', made)),
    );
    const theirs = await refOf(node, (await newAccount(node)).coins[0]);
    await rejects(`Object ${item.objectId} is not a gas object`, (tx) => tx.setGasPayment([item]));
    await rejects('Gas object is not an owned object with owner: Immutable', (tx) =>
      tx.setGasPayment([frozen]),
    );
    await rejects(`Object ${theirs.objectId} is owned by account address`, (tx) =>
      tx.setGasPayment([theirs]),
    );
  });

  it('takes at most 256 coins', () =>
    rejectsEdited('Size limit exceeded: maximum number of gas payment objects is 256', ({ gasData }) => {
      gasData.payment = new Array(257).fill(gasData.payment[0]);
    }));
});

describe('the form of a transaction', () => {
  const gas = { GasCoin: true };
  const call = (fields: object) => ({
    MoveCall: {
      package: '0x2',
      module: 'coin',
      function: 'zero',
      typeArguments: [],
      arguments: [],
      ...fields,
    },
  });
  const publish = (modules: number, dependencies: number) => ({
    Publish: { modules: new Array(modules).fill('AA=='), dependencies: new Array(dependencies).fill('0x2') },
  });

  it.each([
    ['maximum commands in a programmable transaction is 1024', new Array(1024).fill(call({}))],
    ['maximum arguments in a move call is 512', [call({ arguments: new Array(512).fill(gas) })]],
    [
      'maximum arguments in a programmable transaction command is 512',
      [{ SplitCoins: { coin: gas, amounts: new Array(512).fill(gas) } }],
    ],
    [
      'maximum type arguments in a call transaction is 16',
      [call({ typeArguments: new Array(8).fill('vector<u8>') })],
    ],
    ['maximum modules in a programmable transaction upgrade command is 64', [publish(64, 1)]],
    ['maximum package dependencies is 32', [publish(1, 32)]],
    ['5 max publish/upgrade commands allowed, 6 provided', new Array(6).fill(publish(1, 1))],
    ['cannot have empty arguments', [publish(0, 1)]],
    ['cannot have empty arguments', [{ TransferObjects: { objects: [], address: gas } }]],
    ['cannot have empty arguments', [{ MakeMoveVec: { type: null, elements: [] } }]],
    ['Invalid identifier found in the transaction: 1coin', [call({ module: '1coin' })]],
  ])('is refused: %s', (reason, commands) =>
    rejectsEdited(reason, (_, program) => Object.assign(program, { commands })),
  );

  it('limits a pure input to 16,383 bytes, and the whole to 128 KiB', async () => {
    const pure = (length: number) => Inputs.Pure(new Uint8Array(length));
    await rejectsEdited('maximum pure argument size is 16384', (_, program) =>
      program.inputs.push(pure(16_384)),
    );
    await rejectsEdited('serialized transaction size exceeded maximum of 131072', (_, program) =>
      program.inputs.push(...new Array(8).fill(pure(16_383))),
    );
  });

  it('cannot be that of a system transaction', async () => {
    const bytes = await bytesOf(node, me.address, payTo(me.address, 1));
    const programmableSystemTransaction = 10;
    bytes[1] = programmableSystemTransaction;
    await expectRejected(
      node,
      async () => submit(node, bytes, [await sign(me.signer, bytes)]),
      'system transaction',
    );
  });
});

describe('expiration', () => {
  let window: any;
  beforeAll(async () => {
    await node.advanceEpoch(2);
    window = {
      minEpoch: 2,
      maxEpoch: 2,
      minTimestamp: null,
      maxTimestamp: null,
      chain: await chainOf(node),
      nonce: 1,
    };
  });
  const expiring = (expiration: object) =>
    sendEdited(node, me.signer, payTo(me.address, 1), (data) => Object.assign(data, { expiration }));

  it('includes the epochs it names', async () => {
    for (const expiration of [
      { None: true },
      { Epoch: 2 },
      { ValidDuring: window },
      { ValidDuring: { ...window, minEpoch: null, maxEpoch: 50 } },
    ]) {
      const { effects } = await sendEdited(node, me.signer, payTo(newAddress(), 1), (data) =>
        Object.assign(data, { expiration }),
      );
      expect(effects).toMatchObject({ status: { status: 'success' }, executedEpoch: '2' });
    }
  });

  it('refuses other epochs and chains, and what Sui does not support', async () => {
    for (const [expiration, reason] of [
      [{ Epoch: 1 }, 'Transaction Expired'],
      [{ ValidDuring: { ...window, minEpoch: 0, maxEpoch: 1 } }, 'Transaction Expired'],
      [{ ValidDuring: { ...window, minEpoch: 3, maxEpoch: 3 } }, 'Transaction Expired'],
      [{ ValidDuring: { ...window, chain: OTHER_DIGEST } }, 'does not match network chain ID'],
      [
        { ValidDuring: { ...window, maxTimestamp: 1 } },
        'Timestamp-based transaction expiration is not yet supported',
      ],
      [
        { Validity: { ...window, allowedProposers: null } },
        'Restricting the proposers of a transaction is not supported',
      ],
    ] as const) {
      await expectRejected(node, () => expiring(expiration), reason);
    }
  });
});

describe('sending a transaction again', () => {
  it('gives its first result, also in a later epoch, and charges nothing more', async () => {
    const bytes = await bytesOf(node, me.address, payTo(newAddress(), 1));
    const signatures = [await sign(me.signer, bytes)];
    const first = await submit(node, bytes, signatures);
    const gas = await refOf(node, me.coins[0]);
    await node.advanceEpoch();
    expect((await submit(node, bytes, signatures)).effects).toEqual(first.effects);
    expect(await refOf(node, me.coins[0])).toEqual(gas);
  });

  it('lets only one of two transactions with the same gas coin through', async () => {
    const rivals = await Promise.all(
      [1, 2].map((amount) => bytesOf(node, me.address, payTo(newAddress(), amount))),
    );
    const results = await Promise.allSettled(
      rivals.map(async (bytes) => submit(node, bytes, [await sign(me.signer, bytes)])),
    );
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  });
});
