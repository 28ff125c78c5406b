/// A coin on the first version of the deny list.
#[allow(deprecated_usage)]
module workbench::legacy;

use sui::coin;

public struct LEGACY has drop {}

fun init(witness: LEGACY, ctx: &mut TxContext) {
    let (treasury_cap, deny_cap, metadata) = coin::create_regulated_currency(
        witness,
        0,
        b"OLD",
        b"Legacy",
        b"",
        option::none(),
        ctx,
    );
    transfer::public_transfer(treasury_cap, ctx.sender());
    transfer::public_transfer(deny_cap, ctx.sender());
    transfer::public_freeze_object(metadata);
}
