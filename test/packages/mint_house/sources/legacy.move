// Currencies made by `sui::coin`. The publisher gets the metadata too, and so can change it.

#[allow(deprecated_usage)]
module mint_house::plain {
    public struct PLAIN has drop {}

    fun init(witness: PLAIN, ctx: &mut TxContext) {
        let icon = option::some(sui::url::new_unsafe_from_bytes(b"https://example.com/icon.png"));
        let (treasury, metadata) = sui::coin::create_currency(
            witness,
            6,
            b"SYM",
            b"Name",
            b"About",
            icon,
            ctx,
        );
        transfer::public_transfer(treasury, ctx.sender());
        transfer::public_transfer(metadata, ctx.sender())
    }
}

#[allow(deprecated_usage)]
module mint_house::first {
    use sui::coin::create_regulated_currency;

    public struct FIRST has drop {}

    fun init(witness: FIRST, ctx: &mut TxContext) {
        let (treasury, deny_cap, metadata) = create_regulated_currency(
            witness,
            6,
            b"SYM",
            b"Name",
            b"About",
            option::none(),
            ctx,
        );
        transfer::public_transfer(treasury, ctx.sender());
        transfer::public_transfer(deny_cap, ctx.sender());
        transfer::public_transfer(metadata, ctx.sender())
    }
}

#[allow(deprecated_usage)]
module mint_house::second {
    use sui::coin::create_regulated_currency_v2;

    public struct SECOND has drop {}

    fun init(witness: SECOND, ctx: &mut TxContext) {
        let (treasury, deny_cap, metadata) = create_regulated_currency_v2(
            witness,
            6,
            b"SYM",
            b"Name",
            b"About",
            option::none(),
            true,
            ctx,
        );
        transfer::public_transfer(treasury, ctx.sender());
        transfer::public_transfer(deny_cap, ctx.sender());
        transfer::public_transfer(metadata, ctx.sender())
    }
}
