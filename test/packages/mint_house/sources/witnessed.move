// Currencies made from one-time witnesses. The publisher gets every capability.

module mint_house::open {
    public struct OPEN has drop {}

    fun init(witness: OPEN, ctx: &mut TxContext) {
        let (builder, treasury) = mint_house::details::start!(witness, ctx);
        transfer::public_transfer(builder.finalize(ctx), ctx.sender());
        transfer::public_transfer(treasury, ctx.sender())
    }
}

/// Nothing about it can change, except that holders burn.
module mint_house::sealed {
    public struct SEALED has drop {}

    fun init(witness: SEALED, ctx: &mut TxContext) {
        let (mut builder, mut treasury) = mint_house::details::start!(witness, ctx);
        treasury.mint_and_transfer(500, ctx.sender(), ctx);
        builder.make_supply_burn_only(treasury);
        builder.finalize_and_delete_metadata_cap(ctx)
    }
}

module mint_house::details {
    use sui::{coin::TreasuryCap, coin_registry::CurrencyInitializer};

    public(package) macro fun start<$T>(
        $witness: $T,
        $ctx: &mut TxContext,
    ): (CurrencyInitializer<$T>, TreasuryCap<$T>) {
        let texts = vector[b"SYM", b"Name", b"About", b"https://example.com/icon.png"].map!(
            |text| text.to_string(),
        );
        sui::coin_registry::new_currency_with_otw($witness, 6, texts[0], texts[1], texts[2], texts[3], $ctx)
    }
}
