/// Plays several transactions in one unit test.
///
/// When a transaction ends, the objects that it transferred, shared or froze go into inventories: one
/// for each address, one of shared and one of immutable objects. Later transactions take objects out
/// and must return the shared and immutable ones.
#[test_only]
module sui::test_scenario;

use sui::transfer::Receiving;
use sui::vec_map::VecMap;

// The natives raise every code but 2 and 3.

/// For example, because objects own each other in a circle.
#[allow(unused_const)]
const ECouldNotGenerateEffects: u64 = 0;
/// A shared or immutable object was transferred or wrapped, or an immutable one was changed.
#[allow(unused_const)]
const EInvalidSharedOrImmutableUsage: u64 = 1;
/// The object was not taken from that inventory.
const ECantReturnObject: u64 = 2;
/// The inventory has no object of that type.
const EEmptyInventory: u64 = 3;
#[allow(unused_const)]
const EObjectNotFound: u64 = 4;
#[allow(unused_const)]
const EUnableToAllocateReceivingTicket: u64 = 5;
#[allow(unused_const)]
const EReceivingTicketAlreadyAllocated: u64 = 6;
#[allow(unused_const)]
const EUnableToDeallocateReceivingTicket: u64 = 7;

public struct Scenario {
    txn_number: u64,
    ctx: TxContext,
}

public struct TxContextBuilder has copy, drop {
    sender: address,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
    rgp: Option<u64>,
    gas_price: u64,
    gas_budget: u64,
    sponsor: Option<address>,
}

/// Built by the native, which relies on this order of fields.
public struct TransactionEffects has drop {
    created: vector<ID>,
    written: vector<ID>,
    deleted: vector<ID>,
    transferred_to_account: VecMap<ID, address>,
    transferred_to_object: VecMap<ID, ID>,
    shared: vector<ID>,
    frozen: vector<ID>,
    num_user_events: u64,
}

// Transactions. A transaction's number decides its digest, and so its object IDs. Each function that
// ends one returns its effects.

public fun begin(sender: address): Scenario {
    Scenario { txn_number: 0, ctx: tx_context::new_from_hint(sender, 0, 0, 0, 0) }
}

public fun begin_with_context(ctx_builder: TxContextBuilder): Scenario {
    assert!(ctx_builder.rgp.is_some());
    Scenario { txn_number: 0, ctx: ctx_builder.build(0) }
}

public fun next_tx(scenario: &mut Scenario, sender: address): TransactionEffects {
    let mut next = scenario.ctx_builder().set_ids_created(0);
    next.sender = sender;
    scenario.step(&next)
}

public fun next_epoch(scenario: &mut Scenario, sender: address): TransactionEffects {
    scenario.later_epoch(0, sender)
}

/// `next_epoch`, where the new epoch starts `delta_ms` after the old one did.
public fun later_epoch(scenario: &mut Scenario, delta_ms: u64, sender: address): TransactionEffects {
    scenario.ctx.increment_epoch_number();
    scenario.ctx.increment_epoch_timestamp(delta_ms);
    scenario.next_tx(sender)
}

/// Time cannot go back, and the reference gas price only changes with the epoch. Each epoch that
/// passes ends one transaction, and the effects are those of the last.
public fun next_with_context(scenario: &mut Scenario, ctx_builder: TxContextBuilder): TransactionEffects {
    let now = scenario.ctx_builder();
    assert!(now.epoch <= ctx_builder.epoch && now.epoch_timestamp_ms <= ctx_builder.epoch_timestamp_ms);
    let epochs = ctx_builder.epoch - now.epoch;
    assert!(epochs > 0 || ctx_builder.rgp.is_none() || ctx_builder.rgp == now.rgp);
    1u64.range_do!(epochs, |_| scenario.step(&ctx_builder));
    scenario.step(&ctx_builder)
}

/// Keeps the sender, the digest and the transaction's number.
public fun skip_to_epoch(scenario: &mut Scenario, epoch: u64) {
    assert!(scenario.ctx.epoch() <= epoch);
    while (scenario.ctx.epoch() < epoch) {
        scenario.ctx.increment_epoch_number();
        end_transaction();
    }
}

public fun end(scenario: Scenario): TransactionEffects {
    let Scenario { .. } = scenario;
    end_transaction()
}

/// Shares a `Clock`, a `Random` and a `DenyList`. It ends two transactions and keeps the sender.
public fun create_system_objects(scenario: &mut Scenario) {
    let user = scenario.sender();
    scenario.next_tx(@0x0);
    let system = &mut scenario.ctx;
    sui::clock::share_for_testing(sui::clock::create_for_testing(system));
    sui::random::create_for_testing(system);
    sui::deny_list::create_for_testing(system);
    scenario.next_tx(user);
}

public fun ctx(scenario: &mut Scenario): &mut TxContext { &mut scenario.ctx }

public fun sender(scenario: &Scenario): address { scenario.ctx.sender() }

public fun new_object(scenario: &mut Scenario): UID { object::new(scenario.ctx()) }

public fun num_concluded_txes(scenario: &Scenario): u64 { scenario.txn_number }

// Contexts

public fun ctx_builder_from_sender(sender: address): TxContextBuilder {
    TxContextBuilder {
        sender,
        sponsor: option::none(),
        epoch: 0,
        epoch_timestamp_ms: 0,
        ids_created: 0,
        gas_budget: 100_000_000,
        gas_price: 1000,
        rgp: option::some(700),
    }
}

public fun ctx_builder_from_context(ctx: &TxContext): TxContextBuilder {
    let mut builder = ctx_builder_from_sender(ctx.sender())
        .set_epoch(ctx.epoch())
        .set_epoch_timestamp(ctx.epoch_timestamp_ms())
        .set_ids_created(ctx.ids_created())
        .set_gas_budget(ctx.gas_budget())
        .set_gas_price(ctx.gas_price())
        .set_reference_gas_price(ctx.reference_gas_price());
    builder.sponsor = ctx.sponsor();
    builder
}

public fun ctx_builder(scenario: &Scenario): TxContextBuilder { ctx_builder_from_context(&scenario.ctx) }

public fun set_epoch(mut builder: TxContextBuilder, epoch: u64): TxContextBuilder {
    builder.epoch = epoch;
    builder
}

public fun set_epoch_timestamp(mut builder: TxContextBuilder, ms: u64): TxContextBuilder {
    builder.epoch_timestamp_ms = ms;
    builder
}

public fun set_ids_created(mut builder: TxContextBuilder, ids_created: u64): TxContextBuilder {
    builder.ids_created = ids_created;
    builder
}

public fun set_gas_price(mut builder: TxContextBuilder, gas_price: u64): TxContextBuilder {
    builder.gas_price = gas_price;
    builder
}

public fun set_gas_budget(mut builder: TxContextBuilder, gas_budget: u64): TxContextBuilder {
    builder.gas_budget = gas_budget;
    builder
}

public fun set_reference_gas_price(mut builder: TxContextBuilder, rgp: u64): TxContextBuilder {
    builder.rgp = option::some(rgp);
    builder
}

public fun unset_reference_gas_price(mut builder: TxContextBuilder): TxContextBuilder {
    builder.rgp = option::none();
    builder
}

public fun set_sponsor(mut builder: TxContextBuilder, sponsor: address): TxContextBuilder {
    builder.sponsor = option::some(sponsor);
    builder
}

public fun unset_sponsor(mut builder: TxContextBuilder): TxContextBuilder {
    builder.sponsor = option::none();
    builder
}

// Effects

public fun created(effects: &TransactionEffects): vector<ID> { effects.created }

public fun written(effects: &TransactionEffects): vector<ID> { effects.written }

public fun deleted(effects: &TransactionEffects): vector<ID> { effects.deleted }

public fun shared(effects: &TransactionEffects): vector<ID> { effects.shared }

public fun frozen(effects: &TransactionEffects): vector<ID> { effects.frozen }

public fun transferred_to_account(effects: &TransactionEffects): VecMap<ID, address> {
    effects.transferred_to_account
}

public fun transferred_to_object(effects: &TransactionEffects): VecMap<ID, ID> {
    effects.transferred_to_object
}

public fun num_user_events(effects: &TransactionEffects): u64 { effects.num_user_events }

// The inventory of an address. "Most recent" means the latest to arrive of those not yet taken.

public native fun ids_for_address<T: key>(account: address): vector<ID>;

public native fun most_recent_id_for_address<T: key>(account: address): Option<ID>;

public fun has_most_recent_for_address<T: key>(account: address): bool {
    most_recent_id_for_address<T>(account).is_some()
}

public native fun take_from_address_by_id<T: key>(scenario: &Scenario, account: address, id: ID): T;

public fun take_from_address<T: key>(scenario: &Scenario, account: address): T {
    scenario.take_from_address_by_id(account, found!(most_recent_id_for_address<T>(account)))
}

public native fun was_taken_from_address(account: address, id: ID): bool;

/// Like a transfer, it takes effect when the transaction ends.
public fun return_to_address<T: key>(account: address, t: T) {
    assert!(was_taken_from_address(account, object::id(&t)), ECantReturnObject);
    transfer::transfer_impl(t, account)
}

// The inventory of the sender

public fun ids_for_sender<T: key>(scenario: &Scenario): vector<ID> { ids_for_address<T>(scenario.sender()) }

public fun most_recent_id_for_sender<T: key>(scenario: &Scenario): Option<ID> {
    most_recent_id_for_address<T>(scenario.sender())
}

public fun has_most_recent_for_sender<T: key>(scenario: &Scenario): bool {
    has_most_recent_for_address<T>(scenario.sender())
}

public fun take_from_sender_by_id<T: key>(scenario: &Scenario, id: ID): T {
    scenario.take_from_address_by_id(scenario.sender(), id)
}

public fun take_from_sender<T: key>(scenario: &Scenario): T { scenario.take_from_address(scenario.sender()) }

public fun was_taken_from_sender(scenario: &Scenario, id: ID): bool {
    was_taken_from_address(scenario.sender(), id)
}

public fun return_to_sender<T: key>(scenario: &Scenario, t: T) { return_to_address(scenario.sender(), t) }

// Immutable objects

public native fun most_recent_immutable_id<T: key>(): Option<ID>;

public fun has_most_recent_immutable<T: key>(): bool { most_recent_immutable_id<T>().is_some() }

public native fun take_immutable_by_id<T: key>(scenario: &Scenario, id: ID): T;

public fun take_immutable<T: key>(scenario: &Scenario): T {
    scenario.take_immutable_by_id(found!(most_recent_immutable_id<T>()))
}

public native fun was_taken_immutable(id: ID): bool;

public fun return_immutable<T: key>(t: T) {
    assert!(was_taken_immutable(object::id(&t)), ECantReturnObject);
    transfer::freeze_object_impl(t)
}

// Shared objects

public native fun most_recent_id_shared<T: key>(): Option<ID>;

public fun has_most_recent_shared<T: key>(): bool { most_recent_id_shared<T>().is_some() }

public native fun take_shared_by_id<T: key>(scenario: &Scenario, id: ID): T;

public fun take_shared<T: key>(scenario: &Scenario): T {
    scenario.take_shared_by_id(found!(most_recent_id_shared<T>()))
}

public fun return_shared<T: key>(t: T) {
    assert!(was_taken_shared(object::id(&t)), ECantReturnObject);
    transfer::share_object_impl(t)
}

/// Lends the most recent shared `$T` to `$f`.
public macro fun with_shared<$T: key>($scenario: &mut Scenario, $f: |&mut $T, &mut Scenario| -> _) {
    let scenario = $scenario;
    let mut lent = scenario.take_shared<$T>();
    $f(&mut lent, scenario);
    return_shared(lent)
}

public macro fun with_shared_by_id<$T: key>(
    $scenario: &mut Scenario,
    $id: ID,
    $f: |&mut $T, &mut Scenario| -> _,
) {
    let scenario = $scenario;
    let mut lent = scenario.take_shared_by_id<$T>($id);
    $f(&mut lent, scenario);
    return_shared(lent)
}

// Objects sent to an object. A ticket keeps its object out of the inventory until it is returned.

public fun receivable_object_ids_for_owner_id<T: key>(object: ID): vector<ID> {
    ids_for_address<T>(object.to_address())
}

public fun most_recent_receiving_ticket<T: key>(owner: &ID): Receiving<T> {
    receiving_ticket_by_id(found!(most_recent_id_for_address<T>(owner.to_address())))
}

public fun receiving_ticket_by_id<T: key>(object_id: ID): Receiving<T> {
    transfer::make_receiver(object_id, allocate_receiving_ticket_for_object<T>(object_id))
}

public fun return_receiving_ticket<T: key>(ticket: Receiving<T>) {
    deallocate_receiving_ticket_for_object(ticket.receiving_object_id())
}

/// The new context comes first, because the native settles configs against its epoch.
fun step(scenario: &mut Scenario, next: &TxContextBuilder): TransactionEffects {
    scenario.txn_number = scenario.txn_number + 1;
    scenario.ctx = next.build(scenario.txn_number);
    end_transaction()
}

/// As on Sui, a builder without a reference gas price aborts in `std::option`.
fun build(builder: &TxContextBuilder, txn_number: u64): TxContext {
    let TxContextBuilder { sender, epoch, epoch_timestamp_ms: ms, ids_created: ids, .. } = *builder;
    let TxContextBuilder { rgp, gas_price, gas_budget, sponsor, .. } = *builder;
    let digest = tx_context::dummy_tx_hash_with_hint(txn_number);
    tx_context::create(sender, digest, epoch, ms, ids, rgp.destroy_some(), gas_price, gas_budget, sponsor)
}

/// A macro, so that the abort is located in the public function.
macro fun found($id: Option<ID>): ID { option::destroy_or!($id, abort EEmptyInventory) }

native fun was_taken_shared(id: ID): bool;
native fun allocate_receiving_ticket_for_object<T: key>(object_id: ID): u64;
native fun deallocate_receiving_ticket_for_object(object_id: ID);
native fun end_transaction(): TransactionEffects;
