/// A regulated coin of the older kind, which is what most of a network's coins are.
#[allow(deprecated_usage)]
module depot::gold;

use sui::coin;

public struct GOLD has drop {}

fun init(witness: GOLD, ctx: &mut TxContext) {
    let (treasury, deny_cap, metadata) = coin::create_regulated_currency_v2(
        witness,
        6,
        b"GOLD",
        b"Gold",
        b"",
        option::none(),
        true,
        ctx,
    );
    transfer::public_freeze_object(metadata);
    transfer::public_transfer(treasury, ctx.sender());
    transfer::public_transfer(deny_cap, ctx.sender());
}
