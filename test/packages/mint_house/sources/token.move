/// Starts a currency for each `T`, and leaves the rest to the transaction.
module mint_house::token;

use std::string::String;
use sui::coin::TreasuryCap;
use sui::coin_registry::{CoinRegistry, CurrencyInitializer};

public struct Token<phantom T> has key { id: UID }

public fun start<T>(
    registry: &mut CoinRegistry,
    symbol: String,
    icon_url: String,
    ctx: &mut TxContext,
): (CurrencyInitializer<Token<T>>, TreasuryCap<Token<T>>) {
    registry.new_currency(6, symbol, b"Name".to_string(), b"About".to_string(), icon_url, ctx)
}
