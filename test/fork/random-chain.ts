import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { SOMEONE } from '../support/counter.js';
import { SHOW_ALL, type TestNode } from '../support/node.js';
import type { Depot } from './support.js';

/** Mulberry32. */
export function randomFrom(seed: number) {
  let state = seed;
  return (bound: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

export type Step = (node: TestNode) => Promise<unknown>;

export const SENDERS = 3;
const KEYS = 14;

/** Makes a step that suits the state of `model`, and can be taken on any node in that state. */
export async function randomStep(
  model: TestNode,
  depot: Depot,
  random: (bound: number) => number,
): Promise<Step> {
  const pick = <Item>(items: readonly Item[]) => items[random(items.length || 1)];
  const { call, id, gold } = depot;
  const addresses = model.accounts.slice(0, SENDERS).map(({ address }) => address);
  const someone = () => pick([...addresses, SOMEONE, id]);
  const owned = async (owner: string, StructType: string) =>
    pick((await model.client.getOwnedObjects({ owner, filter: { StructType } })).data)?.data?.objectId;
  let sender = pick(addresses);
  const [key, recipient, amount] = [random(KEYS), someone(), 1 + random(1000)];
  const tx = new Transaction();
  const withOwned =
    (type: string, use: (id: string) => unknown, owner = sender) =>
    async () => {
      const found = await owned(owner, type);
      return found ? use(found) : tx.transferObjects([call(tx, 'make', amount)], owner);
    };
  const issue = (name: string, args: () => any[]) => () => {
    sender = addresses[0];
    tx.moveCall({ target: `0x2::coin::${name}`, typeArguments: [gold], arguments: args() });
  };
  const denyArguments = () => [tx.object('0x403'), tx.object(depot.denyCap), tx.pure.address(addresses[2])];
  const controls: Step[] = [
    (node) => node.advanceEpoch(),
    (node) => node.advanceClock(amount),
    (node) => node.fund(recipient, amount, gold),
    (node) => node.fund(recipient, amount),
  ];
  const programs: (() => unknown)[] = [
    () => call(tx, 'put', id, key, amount),
    () => call(tx, 'take', id, key),
    () => depot.count([key, random(KEYS), random(KEYS)])(tx),
    () => call(tx, 'add_thing', id, key, call(tx, 'remove_thing', id, key)),
    () => call(tx, 'remove_thing', id, key),
    () => call(tx, 'add_thing', id, key, amount),
    () => call(tx, 'stamp', id, tx.object.clock()),
    () => call(tx, 'weigh', id, key),
    () => tx.transferObjects([call(tx, 'unshelve', id, key)], recipient),
    () => tx.transferObjects([call(tx, 'make', amount), call(tx, 'make', key)], recipient),
    () => tx.transferObjects([tx.splitCoins(tx.gas, [amount])], recipient),
    withOwned(depot.itemType, (item) => call(tx, 'shelve', id, key, item)),
    withOwned(depot.itemType, (item) => call(tx, 'grow', item)),
    withOwned(depot.itemType, (item) => call(tx, 'destroy', item)),
    withOwned(depot.itemType, (item) => tx.transferObjects([item], recipient)),
    withOwned(depot.itemType, (item) => tx.transferObjects([call(tx, 'pack', item)], sender)),
    withOwned(depot.itemType, (item) => tx.transferObjects([call(tx, 'collect', id, item)], sender), id),
    withOwned(`${depot.packageId}::depot::Crate`, (crate) =>
      tx.transferObjects([call(tx, 'unpack', crate)], recipient),
    ),
    withOwned(`0x2::coin::Coin<${gold}>`, (coin) => tx.transferObjects([coin], recipient)),
    issue('mint_and_transfer', () => [
      tx.object(depot.treasury),
      tx.pure.u64(amount),
      tx.pure.address(recipient),
    ]),
    issue('deny_list_v2_add', denyArguments),
    issue('deny_list_v2_remove', denyArguments),
    async () => {
      const [validator] = (await model.client.getLatestSuiSystemState()).activeValidators;
      const stake = [tx.object('0x5'), tx.splitCoins(tx.gas, [2e9]), tx.pure.address(validator.suiAddress)];
      tx.moveCall({ target: '0x3::sui_system::request_add_stake', arguments: stake });
    },
    // Older frameworks have no address balances, and then this fails alike on both sides.
    () =>
      tx.moveCall({
        target: '0x2::coin::send_funds',
        typeArguments: ['0x2::sui::SUI'],
        arguments: [tx.splitCoins(tx.gas, [amount]), tx.pure(bcs.Address.serialize(recipient))],
      }),
  ];
  const choice = random(programs.length + controls.length);
  if (choice >= programs.length) return controls[choice - programs.length];
  await programs[choice]();
  tx.setSender(sender);
  tx.setGasBudget(1e9);
  // Coins alone, since an address balance would bring a random nonce.
  const [coin] = (
    await model.client.getOwnedObjects({
      owner: sender,
      filter: { StructType: '0x2::coin::Coin<0x2::sui::SUI>' },
      options: { showContent: true },
    })
  ).data
    .map(({ data }) => data!)
    .filter(({ content }) => BigInt((content as any).fields.balance) > 1e12);
  tx.setGasPayment([coin]);
  const signer = model.signers[addresses.indexOf(sender)];
  const { bytes, signature } = await signer.signTransaction(await tx.build({ client: model.client }));
  return (node) =>
    node.client
      .executeTransactionBlock({
        transactionBlock: bytes,
        signature,
        options: { ...SHOW_ALL, showRawEffects: true },
      })
      .catch(({ message }) => ({ rejected: message }));
}
