import { Transaction } from '@mysten/sui/transactions';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';
import { connect } from './socket.js';

const node = useNode();
const TOO_LARGE = {
  code: -32000,
  message: 'Failure serializing object in the requested format: "Deserialized value too large"',
};
// A cell costs 8 + 32 for its tag and address, and 100 for the names of its module, type and field.
const CELL = `C${'c'.repeat(94)}`;
const SOURCE = `module bulk::bulk;
public struct ${CELL} has copy, drop, store { b: bool }
public struct Grid has key { id: UID, cells: vector<${CELL}> }
public struct Filled has copy, drop { cells: vector<${CELL}> }
entry fun fill(count: u64, ctx: &mut TxContext) {
    let cells = vector::tabulate!(count, |_| ${CELL} { b: true });
    sui::event::emit(Filled { cells });
    transfer::transfer(Grid { id: object::new(ctx), cells }, ctx.sender())
}`;
let packageId: string;

beforeAll(async () => {
  ({ packageId } = await node.publishBuilt(
    await compileSources({ name: 'bulk', sources: { 'bulk.move': SOURCE } }),
  ));
});

/** With a budget and without events, since a dry run and a reply would both have to render the event. */
async function fill(count: number) {
  const transaction = new Transaction();
  transaction.setGasBudget(5_000_000_000);
  transaction.moveCall({ target: `${packageId}::bulk::fill`, arguments: [transaction.pure.u64(count)] });
  const { digest, effects } = await node.client.signAndExecuteTransaction({
    transaction,
    signer: node.signers[0],
    options: { showEffects: true },
  });
  return { digest, id: effects!.created![0].reference.objectId };
}

test("a value renders up to Sui's bound of 1 MiB of names and types, and past it has only its BCS", async () => {
  const within = await fill(7480);
  const { data } = await node.client.getObject({ id: within.id, options: { showContent: true } });
  expect((data!.content as any).fields.cells).toHaveLength(7480);

  const { id, digest } = await fill(7490);
  await expect(node.client.getObject({ id, options: { showContent: true } })).rejects.toMatchObject(
    TOO_LARGE,
  );
  await expect(node.call('sui_getEvents', digest)).rejects.toMatchObject(TOO_LARGE);
  expect((await node.client.getObject({ id, options: { showBcs: true } })).data!.bcs).toHaveProperty(
    'bcsBytes',
  );
});

test('a stream sends an event that is too large without its JSON, and goes on', async () => {
  const client = await connect(node.wsUrl);
  onTestFinished(() => client.socket.terminate());
  const stream = await client.subscribe('suix_subscribeEvent', { Package: packageId });
  await fill(7490);
  await fill(1);
  expect((await stream.settled()).map(({ parsedJson }) => parsedJson)).toEqual([
    null,
    { cells: [{ b: true }] },
  ]);
});
