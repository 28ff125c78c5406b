module workload::workload;

public struct Ping has copy, drop { number: u64 }

public fun ping(number: u64) {
    sui::event::emit(Ping { number });
}

public fun spin(turns: u64): u64 {
    let mut a = 0;
    let mut i = 0;
    while (i < turns) {
        a = (a * 31 + i) % 1000003;
        i = i + 1;
    };
    a
}

public struct Fill has copy, drop, store { amount: u64, price: u128 }

public struct Account has drop, store { volume: u128, recent: vector<Fill> }

const ACCOUNTS: u64 = 50;
const RECENT_FILLS: u64 = 8;

/// Books each trade to an account in a table, and sums the mean prices of the accounts' recent fills.
public fun book(trades: u64, ctx: &mut TxContext): u64 {
    let mut accounts = sui::table::new<u64, Account>(ctx);
    let mut sum = 0;
    trades.do!(|i| {
        let key = i * 7 % ACCOUNTS;
        if (!accounts.contains(key)) accounts.add(key, Account { volume: 0, recent: vector[] });
        let account = &mut accounts[key];
        let fill = Fill { amount: i + 1, price: ((i % 97 + 1) as u128) << 64 };
        account.volume = account.volume + fill.value();
        if (account.recent.length() == RECENT_FILLS) {
            account.recent.remove(0);
        };
        account.recent.push_back(fill);
        sum = (sum + mean_price(&account.recent) + account.volume) % 1000003;
    });
    accounts.drop();
    sum as u64
}

fun value(fill: &Fill): u128 {
    (fill.amount as u128) * fill.price
}

fun mean_price(fills: &vector<Fill>): u128 {
    let (mut value, mut amount) = (0, 0);
    fills.do_ref!(|fill| {
        value = value + fill.value();
        amount = amount + (fill.amount as u128);
    });
    value / amount
}
