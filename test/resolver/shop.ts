import { beforeAll } from 'vitest';
import { compileSources, type InlinePackage } from '../support/move.js';
import { checkedFetch, type TestNode } from '../support/node.js';

const SOURCE = `module shop::shop;
use std::string::String;
use sui::{coin::Coin, event, sui::SUI, transfer::Receiving};

#[error]
const ETooLittle: vector<u8> = b"The price is 1000";

public struct Shop has key { id: UID, sold: u64 }
public struct Item has key, store { id: UID, note: String }
public struct Potato {}
public struct Bought has copy, drop { note: String, paid: u64 }
public struct Counted has copy, drop { count: u64 }

fun init(ctx: &mut TxContext) { transfer::share_object(Shop { id: object::new(ctx), sold: 0 }) }

public fun buy(shop: &mut Shop, coin: Coin<SUI>, note: String, ctx: &mut TxContext): Item {
    assert!(coin.value() >= 1000, ETooLittle);
    shop.sold = shop.sold + 1;
    event::emit(Bought { note, paid: coin.value() });
    transfer::public_transfer(coin, @0x5);
    Item { id: object::new(ctx), note }
}
public fun sold(shop: &Shop): u64 { shop.sold }
public fun take_back(shop: &mut Shop, item: Receiving<Item>): Item { transfer::public_receive(&mut shop.id, item) }
public fun burn(mut items: vector<Item>, extra: Option<Item>) {
    extra.do!(|item| items.push_back(item));
    event::emit(Counted { count: items.length() });
    items.do!(|Item { id, .. }| id.delete());
}
public fun bump(number: &mut u64, other: u64): u64 { *number = *number + 1; other }
public fun cool(potato: Potato) { let Potato {} = potato; }
public fun refuse() { abort 7 }
`;

export const SHOP: InlinePackage = { name: 'shop', sources: { shop: SOURCE } };
export const long = (address: string) => `0x${address.slice(2).padStart(64, '0')}`;

/** A call with its parameters as they are, by name or by position. */
export async function post(url: string, method: string, params: unknown) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const send = method === 'executeTransaction' ? fetch : checkedFetch;
  return (await (await send(url, { method: 'POST', body })).json()) as { result?: any; error?: any };
}

export function useShop(node: TestNode) {
  const shop = {
    packageId: '',
    id: '',
    upgradeCap: '',
    call: (name: string, ...args: any[]) => ({
      moveCall: { target: `${shop.packageId}::shop::${name}`, arguments: args },
    }),
    /** Buys an item for `recipient`. */
    purchase: (recipient: string, amount = 1000) => [
      { splitCoins: { coin: 'gas', amounts: [amount] } },
      shop.call('buy', shop.id, { result: 0 }, 'a note'),
      { transferObjects: { objects: [{ result: 1 }], address: recipient } },
    ],
  };
  beforeAll(async () => {
    const { packageId, upgradeCap, createdId } = await node.publishBuilt(await compileSources(SHOP));
    Object.assign(shop, { packageId, upgradeCap, id: createdId('::Shop') });
  });
  return shop;
}
