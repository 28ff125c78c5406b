// Tests name the lines of this package by their numbers.
module till::till;

use sui::dynamic_field;
use till::checks;

const ETooMuch: u64 = 3;

public enum Coin has drop {
    Small,
    Large(u64),
}

public fun sum_to(n: u64): u64 {
    let (mut i, mut sum) = (0, 0);
    while (i < n) {
        i = i + 1;
        sum = sum + i;
    };
    sum
}

public fun withdraw(amount: u64): u64 {
    assert!(amount <= 100, ETooMuch);
    100 - amount
}

public fun share(total: u64, people: u64): u64 {
    let each = total / people;
    let rest = total % people;
    each + rest
}

public fun area(width: u64, height: u64): u64 {
    let width = checks::positive!(width);
    let height = checks::positive!(height);
    width * height
}

public fun worth(size: u64): u64 {
    let coin = if (size > 9) Coin::Large(size) else Coin::Small;
    match (coin) {
        Coin::Small => 1,
        Coin::Large(value) => value,
    }
}

public fun pay(amount: u64): u64 {
    withdraw(amount) // <b>not bold</b>
}

public fun peek(ctx: &mut TxContext) {
    let id = object::new(ctx);
    dynamic_field::borrow<u8, u8>(&id, 0);
    id.delete();
}

#[test_only]
public fun helper(): u64 {
    checks::positive!(sum_to(1))
}
