/// Splits and joins coins and sends the results on, each in one call.
#[allow(lint(public_entry, self_transfer))]
module sui::pay;

use sui::coin::Coin;

const ENoCoins: u64 = 0;

/// Sends the coin to the transaction's sender.
public fun keep<T>(c: Coin<T>, ctx: &TxContext) { transfer::public_transfer(c, ctx.sender()) }

public entry fun split_and_transfer<T>(
    c: &mut Coin<T>,
    amount: u64,
    recipient: address,
    ctx: &mut TxContext,
) {
    let part = c.split(amount, ctx);
    transfer::public_transfer(part, recipient)
}

/// Sends the new coin to the sender.
public entry fun split<T>(coin: &mut Coin<T>, split_amount: u64, ctx: &mut TxContext) {
    split_and_transfer(coin, split_amount, ctx.sender(), ctx)
}

/// Sends one new coin for each amount to the sender.
public entry fun split_vec<T>(self: &mut Coin<T>, split_amounts: vector<u64>, ctx: &mut TxContext) {
    let sender = ctx.sender();
    split_amounts.do_ref!(|amount| split_and_transfer(self, *amount, sender, ctx))
}

/// Sends `n - 1` equal coins to the sender. `self` keeps the rest.
public entry fun divide_and_keep<T>(self: &mut Coin<T>, n: u64, ctx: &mut TxContext) {
    let parts = self.divide_into_n(n, ctx);
    parts.destroy!(|part| keep(part, ctx))
}

public entry fun join<T>(self: &mut Coin<T>, coin: Coin<T>) { sui::coin::join(self, coin) }

public entry fun join_vec<T>(self: &mut Coin<T>, coins: vector<Coin<T>>) {
    coins.destroy!(|other| sui::coin::join(self, other))
}

/// The last coin is the one that survives.
public entry fun join_vec_and_transfer<T>(mut coins: vector<Coin<T>>, receiver: address) {
    if (coins.is_empty()) abort ENoCoins;
    let mut survivor = coins.pop_back();
    survivor.join_vec(coins);
    transfer::public_transfer(survivor, receiver)
}
