/// What a typical suite exercises: a shared object, dynamic fields, coins, events and many transactions.
module market::market;

use sui::balance::{Self, Balance};
use sui::coin::Coin;
use sui::object_table::{Self, ObjectTable};
use sui::sui::SUI;
use sui::table::{Self, Table};

public struct Market has key {
    id: UID,
    items: ObjectTable<ID, Item>,
    prices: Table<ID, u64>,
    takings: Balance<SUI>,
}

public struct Item has key, store { id: UID, level: u64 }

public struct Sold has copy, drop { item: ID, price: u64 }

public fun open(ctx: &mut TxContext) {
    let (items, prices) = (object_table::new(ctx), table::new(ctx));
    transfer::share_object(Market { id: object::new(ctx), items, prices, takings: balance::zero() })
}

public fun list(market: &mut Market, level: u64, price: u64, ctx: &mut TxContext): ID {
    let item = Item { id: object::new(ctx), level };
    let id = object::id(&item);
    market.items.add(id, item);
    market.prices.add(id, price);
    id
}

public fun buy(market: &mut Market, item: ID, payment: &mut Coin<SUI>): Item {
    let price = market.prices.remove(item);
    market.takings.join(payment.balance_mut().split(price));
    sui::event::emit(Sold { item, price });
    market.items.remove(item)
}

/// Twenty-one transactions.
#[test_only]
public fun trade(price: u64) {
    let mut scenario = sui::test_scenario::begin(@0xA);
    open(scenario.ctx());
    transfer::public_transfer(sui::coin::mint_for_testing<SUI>(10 * price, scenario.ctx()), @0xB);
    10u64.do!(|level| {
        scenario.next_tx(@0xA);
        let mut market = scenario.take_shared<Market>();
        let item = market.list(level, price, scenario.ctx());
        sui::test_scenario::return_shared(market);

        scenario.next_tx(@0xB);
        let (mut market, mut payment) = (scenario.take_shared<Market>(), scenario.take_from_sender());
        transfer::public_transfer(market.buy(item, &mut payment), @0xB);
        assert!(market.takings.value() == (level + 1) * price);
        scenario.return_to_sender(payment);
        sui::test_scenario::return_shared(market);
    });
    assert!(scenario.end().num_user_events() == 1);
}
