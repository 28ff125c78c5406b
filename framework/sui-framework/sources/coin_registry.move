/// The Currency Standard. The shared registry at `0xc` gives each coin type one shared `Currency`, at
/// an address derived from the type, with its metadata, its supply and how it is regulated.
///
/// A currency gets there in one of three ways:
/// - `new_currency`, then `finalize`.
/// - `new_currency_with_otw` and `finalize` in `init`, which cannot reach the registry, and later
///   `finalize_registration`.
/// - `migrate_legacy_metadata`, for one made by `sui::coin`.
module sui::coin_registry;

use std::string::String;
use std::type_name::{Self, TypeName};
use sui::bag::{Self, Bag};
use sui::balance::{Balance, Supply};
use sui::coin::{Self, Coin, CoinMetadata, DenyCapV2, RegulatedCoinMetadata, TreasuryCap};
use sui::derived_object;
use sui::dynamic_field;
use sui::transfer::Receiving;
use sui::vec_map::{Self, VecMap};

public use fun make_supply_burn_only_init as CurrencyInitializer.make_supply_burn_only;
public use fun make_supply_fixed_init as CurrencyInitializer.make_supply_fixed;

// Clients receive these names, codes and texts, so they are Sui's to the letter.

#[error(code = 0)]
const EMetadataCapAlreadyClaimed: vector<u8> = b"Metadata cap already claimed";
#[error(code = 1)]
const ENotSystemAddress: vector<u8> = b"Only the system can create the registry.";
#[error(code = 2)]
const ECurrencyAlreadyExists: vector<u8> = b"Currency for this coin type already exists.";
#[error(code = 3)]
const EDenyListStateAlreadySet: vector<u8> = b"Cannot set the deny list state as it has already been set.";
#[error(code = 5)]
const ECannotUpdateManagedMetadata: vector<u8> =
    b"Cannot update metadata whose `MetadataCap` has already been claimed";
#[error(code = 6)]
const EInvalidSymbol: vector<u8> = b"Symbol has to be ASCII printable";
#[error(code = 7)]
const EDenyCapAlreadyCreated: vector<u8> = b"Cannot claim the deny cap twice";
#[error(code = 8)]
const ECurrencyAlreadyRegistered: vector<u8> = b"Currency already registered";
#[error(code = 9)]
const EEmptySupply: vector<u8> = b"Supply cannot be empty";
#[error(code = 10)]
const ESupplyNotBurnOnly: vector<u8> = b"Cannot burn on a non burn-only supply";
#[error(code = 11)]
const EInvariantViolation: vector<u8> = b"Code invariant violation";
#[error(code = 12)]
const EDeletionNotSupported: vector<u8> = b"Deleting legacy metadata is not supported";
#[error(code = 13)]
const ENotOneTimeWitness: vector<u8> = b"Type is expected to be OTW";
#[error(code = 14)]
const EBorrowLegacyMetadata: vector<u8> = b"Cannot borrow legacy metadata for migrated currency";
#[error(code = 15)]
const EDuplicateBorrow: vector<u8> = b"Attempt to return duplicate borrowed CoinMetadata";

/// Both the name and the bytes of the extra field that a migrated currency lacks.
const NOT_MIGRATED: vector<u8> = b"is_new_currency";

public struct CoinRegistry has key {
    id: UID,
}

/// What a `Currency`'s address is derived from.
public struct CurrencyKey<phantom T>() has copy, drop, store;

public struct Currency<phantom T> has key {
    id: UID,
    decimals: u8,
    name: String,
    symbol: String,
    description: String,
    icon_url: String,
    /// Never none. The option lets a state without `drop` be swapped out.
    supply: Option<SupplyState<T>>,
    regulated: RegulatedState,
    /// It stays set after the capability has been given up.
    treasury_cap_id: Option<ID>,
    metadata_cap_id: MetadataCapState,
    extra_fields: VecMap<String, ExtraField>,
}

public enum SupplyState<phantom T> has store {
    Fixed(Supply<T>),
    BurnOnly(Supply<T>),
    /// The supply is wherever the `TreasuryCap` went.
    Unknown,
}

public enum RegulatedState has copy, drop, store {
    /// `allow_global_pause` is none until a `DenyCapV2` has been shown.
    Regulated { cap: ID, allow_global_pause: Option<bool>, variant: u8 },
    Unregulated,
    /// Migrated, and no one has proved it regulated.
    Unknown,
}

public enum MetadataCapState has copy, drop, store {
    Claimed(ID),
    Unclaimed,
    Deleted,
}

public struct ExtraField(TypeName, vector<u8>) has store;

/// The right to change the name, description and icon.
public struct MetadataCap<phantom T> has key, store {
    id: UID,
}

/// A currency under construction. It has no abilities, so it must be finalized.
public struct CurrencyInitializer<phantom T> {
    currency: Currency<T>,
    extra_fields: Bag,
    is_otw: bool,
}

/// Names the `Currency`'s dynamic field that keeps its `CoinMetadata` between loans.
public struct LegacyMetadataKey() has copy, drop, store;

/// The duty to return borrowed `CoinMetadata`.
public struct Borrow<phantom T> {}

/// Called by the node at genesis.
#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(CoinRegistry { id: object::sui_coin_registry_object_id() })
}

// Creation. Fresh IDs go to the treasury cap, the currency (unless its ID is derived) and the
// initializer's bag, in that order.

/// The bytecode verifier only lets the module that defines `T` make this call.
public fun new_currency<T: key>(
    registry: &mut CoinRegistry,
    decimals: u8,
    symbol: String,
    name: String,
    description: String,
    icon_url: String,
    ctx: &mut TxContext,
): (CurrencyInitializer<T>, TreasuryCap<T>) {
    assert!(!registry.exists<T>(), ECurrencyAlreadyExists);
    assert!(is_printable(&symbol), EInvalidSymbol);
    let treasury = coin::new_treasury_cap(ctx);
    let currency = described!<T>(registry.claim_id!<T>(), decimals, symbol, name, description, icon_url);
    (currency.into_initializer(&treasury, false, ctx), treasury)
}

public fun new_currency_with_otw<T: drop>(
    otw: T,
    decimals: u8,
    symbol: String,
    name: String,
    description: String,
    icon_url: String,
    ctx: &mut TxContext,
): (CurrencyInitializer<T>, TreasuryCap<T>) {
    assert!(sui::types::is_one_time_witness(&otw), ENotOneTimeWitness);
    assert!(is_printable(&symbol), EInvalidSymbol);
    let treasury = coin::new_treasury_cap(ctx);
    let currency = described!<T>(object::new(ctx), decimals, symbol, name, description, icon_url);
    (currency.into_initializer(&treasury, true, ctx), treasury)
}

public fun make_regulated<T>(
    init: &mut CurrencyInitializer<T>,
    allow_global_pause: bool,
    ctx: &mut TxContext,
): DenyCapV2<T> {
    assert!(!init.currency.is_regulated(), EDenyCapAlreadyCreated);
    let cap = coin::new_deny_cap_v2(allow_global_pause, ctx);
    init.currency.migrate_regulated_state_by_cap(&cap);
    cap
}

/// Something must have been minted first.
public fun make_supply_fixed_init<T>(init: &mut CurrencyInitializer<T>, cap: TreasuryCap<T>) {
    assert!(cap.total_supply() != 0, EEmptySupply);
    make_supply_fixed(&mut init.currency, cap)
}

/// Something must have been minted first.
public fun make_supply_burn_only_init<T>(init: &mut CurrencyInitializer<T>, cap: TreasuryCap<T>) {
    assert!(cap.total_supply() != 0, EEmptySupply);
    make_supply_burn_only(&mut init.currency, cap)
}

/// Shares the currency or, if it came from a one-time witness, sends it to the registry's address.
public fun finalize<T>(builder: CurrencyInitializer<T>, ctx: &mut TxContext): MetadataCap<T> {
    let (currency, cap, is_otw) = builder.complete(ctx);
    currency.release(is_otw);
    cap
}

/// `finalize`, with metadata that can never change.
public fun finalize_and_delete_metadata_cap<T>(builder: CurrencyInitializer<T>, ctx: &mut TxContext) {
    let (mut currency, cap, is_otw) = builder.complete(ctx);
    currency.delete_metadata_cap(cap);
    currency.release(is_otw)
}

/// Replaces a currency that waits at the registry's address with a shared one at its derived address.
/// Anyone may call it.
public fun finalize_registration<T>(
    registry: &mut CoinRegistry,
    currency: Receiving<Currency<T>>,
    _ctx: &mut TxContext,
) {
    let Currency<T> {
        id: temporary,
        decimals,
        name,
        symbol,
        description,
        icon_url,
        supply,
        regulated,
        treasury_cap_id,
        metadata_cap_id,
        extra_fields,
    } = transfer::receive(&mut registry.id, currency);
    temporary.delete();
    let id = registry.claim_id!<T>();
    let registered = Currency {
        id,
        decimals,
        name,
        symbol,
        description,
        icon_url,
        supply,
        regulated,
        treasury_cap_id,
        metadata_cap_id,
        extra_fields,
    };
    transfer::share_object(registered)
}

/// False for a currency that still waits for `finalize_registration`.
public fun exists<T>(registry: &CoinRegistry): bool {
    derived_object::exists(&registry.id, CurrencyKey<T>())
}

// Supply

/// Gives up minting and burning.
public fun make_supply_fixed<T>(currency: &mut Currency<T>, cap: TreasuryCap<T>) {
    currency.settle_supply!(SupplyState::Fixed(cap.into_supply()))
}

/// Gives up minting, and lets every holder burn.
public fun make_supply_burn_only<T>(currency: &mut Currency<T>, cap: TreasuryCap<T>) {
    currency.settle_supply!(SupplyState::BurnOnly(cap.into_supply()))
}

public fun burn<T>(currency: &mut Currency<T>, coin: Coin<T>) { burn_balance(currency, coin.into_balance()) }

public fun burn_balance<T>(currency: &mut Currency<T>, balance: Balance<T>) {
    let supply = match (currency.supply.borrow_mut()) {
        SupplyState::BurnOnly(supply) => supply,
        _ => abort ESupplyNotBurnOnly,
    };
    supply.decrease_supply(balance);
}

/// None unless the supply is fixed or burn-only.
public fun total_supply<T>(currency: &Currency<T>): Option<u64> {
    match (currency.supply.borrow()) {
        SupplyState::Fixed(supply) | SupplyState::BurnOnly(supply) => option::some(supply.value()),
        SupplyState::Unknown => option::none(),
    }
}

public fun is_supply_fixed<T>(currency: &Currency<T>): bool {
    currency.total_supply().is_some() && !currency.is_supply_burn_only()
}

public fun is_supply_burn_only<T>(currency: &Currency<T>): bool {
    match (currency.supply.borrow()) {
        SupplyState::BurnOnly(_) => true,
        SupplyState::Fixed(_) | SupplyState::Unknown => false,
    }
}

public fun treasury_cap_id<T>(currency: &Currency<T>): Option<ID> { currency.treasury_cap_id }

// Metadata

public fun decimals<T>(currency: &Currency<T>): u8 { currency.decimals }

public fun name<T>(currency: &Currency<T>): String { currency.name }

public fun symbol<T>(currency: &Currency<T>): String { currency.symbol }

public fun description<T>(currency: &Currency<T>): String { currency.description }

public fun icon_url<T>(currency: &Currency<T>): String { currency.icon_url }

public fun set_name<T>(currency: &mut Currency<T>, _: &MetadataCap<T>, name: String) { currency.name = name }

public fun set_description<T>(currency: &mut Currency<T>, _: &MetadataCap<T>, description: String) {
    currency.description = description
}

public fun set_icon_url<T>(currency: &mut Currency<T>, _: &MetadataCap<T>, icon_url: String) {
    currency.icon_url = icon_url
}

/// Works once, and only for a migrated currency: `finalize` claims the others' capability.
public fun claim_metadata_cap<T>(
    currency: &mut Currency<T>,
    _: &TreasuryCap<T>,
    ctx: &mut TxContext,
): MetadataCap<T> {
    assert!(currency.metadata_cap_id == MetadataCapState::Unclaimed, EMetadataCapAlreadyClaimed);
    currency.issue_metadata_cap(ctx)
}

/// The metadata can never change again.
public fun delete_metadata_cap<T>(currency: &mut Currency<T>, cap: MetadataCap<T>) {
    let MetadataCap { id } = cap;
    id.delete();
    currency.metadata_cap_id = MetadataCapState::Deleted
}

/// Stays true after the capability is deleted.
public fun is_metadata_cap_claimed<T>(currency: &Currency<T>): bool {
    currency.metadata_cap_id != MetadataCapState::Unclaimed
}

public fun is_metadata_cap_deleted<T>(currency: &Currency<T>): bool {
    currency.metadata_cap_id == MetadataCapState::Deleted
}

public fun metadata_cap_id<T>(currency: &Currency<T>): Option<ID> {
    match (&currency.metadata_cap_id) {
        MetadataCapState::Unclaimed | MetadataCapState::Deleted => option::none(),
        MetadataCapState::Claimed(cap) => option::some(*cap),
    }
}

// Regulation

public fun is_regulated<T>(currency: &Currency<T>): bool { currency.deny_cap_id().is_some() }

public fun deny_cap_id<T>(currency: &Currency<T>): Option<ID> {
    match (&currency.regulated) {
        RegulatedState::Regulated { cap, .. } => option::some(*cap),
        _ => option::none(),
    }
}

// Migration of legacy currencies. Anyone who can show the objects may call these.

public fun migrate_legacy_metadata<T>(
    registry: &mut CoinRegistry,
    legacy: &CoinMetadata<T>,
    _ctx: &mut TxContext,
) {
    registry.adopt!(legacy).release(false)
}

/// The legacy metadata stays the source of truth until the `MetadataCap` is claimed.
public fun update_from_legacy_metadata<T>(currency: &mut Currency<T>, legacy: &CoinMetadata<T>) {
    assert!(currency.metadata_cap_id == MetadataCapState::Unclaimed, ECannotUpdateManagedMetadata);
    currency.decimals = legacy.get_decimals();
    currency.symbol = legacy.get_symbol().to_string();
    currency.name = legacy.get_name();
    currency.description = legacy.get_description();
    currency.icon_url = icon_of(legacy);
}

/// Aborts in `std::option` if the ID is already known.
public fun set_treasury_cap_id<T>(currency: &mut Currency<T>, cap: &TreasuryCap<T>) {
    currency.treasury_cap_id.fill(object::id(cap))
}

/// Works once, while nothing is known about regulation.
public fun migrate_regulated_state_by_metadata<T>(
    currency: &mut Currency<T>,
    metadata: &RegulatedCoinMetadata<T>,
) {
    assert!(currency.regulated == RegulatedState::Unknown, EDenyListStateAlreadySet);
    currency.regulated = regulated_by(metadata.deny_cap_id(), option::none())
}

/// Overwrites whatever was known, since the capability itself is the better evidence.
public fun migrate_regulated_state_by_cap<T>(currency: &mut Currency<T>, cap: &DenyCapV2<T>) {
    currency.regulated = regulated_by(object::id(cap), option::some(cap.allow_global_pause()))
}

#[deprecated(note = b"Always aborts.")]
public fun delete_migrated_legacy_metadata<T>(_: &mut Currency<T>, _: CoinMetadata<T>) {
    abort EDeletionNotSupported
}

// Loans of `CoinMetadata`, for packages that predate the registry

/// The first loan creates the object, and later ones see the same ID. A migrated currency has
/// `CoinMetadata` of its own and lends none. An icon URL that is not ASCII aborts in `std::ascii`.
public fun borrow_legacy_metadata<T>(
    currency: &mut Currency<T>,
    ctx: &mut TxContext,
): (CoinMetadata<T>, Borrow<T>) {
    assert!(currency.extra_fields.contains(&NOT_MIGRATED.to_string()), EBorrowLegacyMetadata);
    let kept = dynamic_field::remove_opt(&mut currency.id, LegacyMetadataKey());
    let mut legacy: CoinMetadata<T> = kept.destroy_or!({
        let blank = b"".to_ascii_string();
        coin::new_coin_metadata(currency.decimals, blank.to_string(), blank, blank.to_string(), blank, ctx)
    });
    currency.copy_into(&mut legacy);
    (legacy, Borrow {})
}

/// Discards any change that the borrower made.
public fun return_borrowed_legacy_metadata<T>(
    currency: &mut Currency<T>,
    mut legacy: CoinMetadata<T>,
    borrow: Borrow<T>,
    _ctx: &mut TxContext,
) {
    let Borrow {} = borrow;
    if (dynamic_field::exists(&currency.id, LegacyMetadataKey())) abort EDuplicateBorrow;
    currency.copy_into(&mut legacy);
    dynamic_field::add(&mut currency.id, LegacyMetadataKey(), legacy)
}

/// A currency of which only the metadata is known. It is a macro because the bytecode verifier must
/// see where an object's `UID` comes from.
macro fun described<$T>(
    $id: UID,
    $decimals: u8,
    $symbol: String,
    $name: String,
    $description: String,
    $icon_url: String,
): Currency<$T> {
    Currency {
        id: $id,
        decimals: $decimals,
        name: $name,
        symbol: $symbol,
        description: $description,
        icon_url: $icon_url,
        supply: option::some(SupplyState::Unknown),
        regulated: RegulatedState::Unknown,
        treasury_cap_id: option::none(),
        metadata_cap_id: MetadataCapState::Unclaimed,
        extra_fields: vec_map::empty(),
    }
}

fun into_initializer<T>(
    mut currency: Currency<T>,
    treasury: &TreasuryCap<T>,
    is_otw: bool,
    ctx: &mut TxContext,
): CurrencyInitializer<T> {
    currency.regulated = RegulatedState::Unregulated;
    currency.set_treasury_cap_id(treasury);
    CurrencyInitializer { currency, extra_fields: bag::new(ctx), is_otw }
}

/// The finished currency, its capability, and whether it came from a one-time witness.
fun complete<T>(init: CurrencyInitializer<T>, ctx: &mut TxContext): (Currency<T>, MetadataCap<T>, bool) {
    let CurrencyInitializer { mut currency, extra_fields: spare, is_otw } = init;
    spare.destroy_empty();
    let marker = ExtraField(type_name::with_original_ids<bool>(), NOT_MIGRATED);
    currency.extra_fields.insert(NOT_MIGRATED.to_string(), marker);
    let cap = currency.issue_metadata_cap(ctx);
    (currency, cap, is_otw)
}

#[allow(lint(share_owned))]
fun release<T>(currency: Currency<T>, awaits_registration: bool) {
    if (!awaits_registration) return transfer::share_object(currency);
    transfer::transfer(currency, object::sui_coin_registry_address())
}

fun issue_metadata_cap<T>(currency: &mut Currency<T>, ctx: &mut TxContext): MetadataCap<T> {
    let cap = MetadataCap { id: object::new(ctx) };
    currency.metadata_cap_id = MetadataCapState::Claimed(cap.id.to_inner());
    cap
}

macro fun claim_id<$T>($registry: &mut CoinRegistry): UID {
    let registry = $registry;
    derived_object::claim(&mut registry.id, CurrencyKey<$T>())
}

/// Variant 0 stands for the deny list that `DenyCapV2` governs.
fun regulated_by(cap: ID, allow_global_pause: Option<bool>): RegulatedState {
    RegulatedState::Regulated { cap, allow_global_pause, variant: 0 }
}

fun copy_into<T>(currency: &Currency<T>, legacy: &mut CoinMetadata<T>) {
    let Currency { name, symbol, description, icon_url, .. } = currency;
    legacy.update_coin_metadata(*name, (*symbol).to_ascii(), *description, (*icon_url).to_ascii())
}

fun icon_of<T>(legacy: &CoinMetadata<T>): String {
    legacy.get_icon_url().fold!(b"".to_string(), |url| url.inner_url().to_string())
}

fun is_printable(symbol: &String): bool {
    (*symbol.as_bytes()).try_to_ascii_string().is_some_and!(|ascii| ascii.all_characters_printable())
}

// Macros, so that their aborts are located in the public functions.

macro fun settle_supply<$T>($currency: &mut Currency<$T>, $state: SupplyState<$T>) {
    let currency = $currency;
    match (currency.supply.swap($state)) {
        SupplyState::Unknown => (),
        // A second `TreasuryCap` can only come from a test helper.
        _settled => abort EInvariantViolation,
    }
}

macro fun adopt<$T>($registry: &mut CoinRegistry, $legacy: &CoinMetadata<$T>): Currency<$T> {
    let (registry, legacy) = ($registry, $legacy);
    assert!(!registry.exists<$T>(), ECurrencyAlreadyRegistered);
    assert!(legacy.get_symbol().all_characters_printable(), EInvalidSymbol);
    let blank = b"".to_string();
    let mut currency = described!<$T>(registry.claim_id!<$T>(), 0, blank, blank, blank, blank);
    currency.update_from_legacy_metadata(legacy);
    currency
}

/// A registry with a fresh ID. The sender must be `0x0`.
#[test_only]
public fun create_coin_data_registry_for_testing(ctx: &mut TxContext): CoinRegistry {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    CoinRegistry { id: object::new(ctx) }
}

#[test_only]
public fun share_for_testing(registry: CoinRegistry) { transfer::share_object(registry) }

/// The currency as it is before `finalize`, with its `MetadataCap` unclaimed.
#[test_only]
public fun unwrap_for_testing<T>(init: CurrencyInitializer<T>): Currency<T> {
    let CurrencyInitializer { currency, extra_fields: spare, .. } = init;
    spare.destroy_empty();
    currency
}

/// `finalize`, but the currency is returned.
#[test_only]
public fun finalize_unwrap_for_testing<T>(
    builder: CurrencyInitializer<T>,
    ctx: &mut TxContext,
): (Currency<T>, MetadataCap<T>) {
    let (currency, cap, _) = builder.complete(ctx);
    (currency, cap)
}

/// `migrate_legacy_metadata`, but the currency is returned.
#[test_only]
public fun migrate_legacy_metadata_for_testing<T>(
    registry: &mut CoinRegistry,
    legacy: &CoinMetadata<T>,
    _ctx: &mut TxContext,
): Currency<T> {
    registry.adopt!(legacy)
}

/// Shares the registry at `0xc`, where `finalize` sends currencies.
#[test_only]
public(package) fun create_for_testing(ctx: &TxContext) { create(ctx) }
