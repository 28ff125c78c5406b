/// Settings whose changes take effect at the next epoch. What holds for the current epoch never
/// changes, so the node can read it for a transaction that does not list the config as an input.
module sui::config;

use sui::dynamic_field::{Self, Field};

const EAlreadySetForEpoch: u64 = 0;
const ENotSetForEpoch: u64 = 1;
/// Raised by the native.
#[allow(unused_const)]
const EBCSSerializationFailure: u64 = 2;

/// Each setting is a dynamic field. Writing needs a value of `WriteCap`.
public struct Config<phantom WriteCap> has key {
    id: UID,
}

/// `data` is never none.
public struct Setting<Value: copy + drop + store> has drop, store {
    data: Option<SettingData<Value>>,
}

/// `older_value_opt` holds up to the end of `newer_value_epoch`, and `newer_value` after it.
public struct SettingData<Value: copy + drop + store> has drop, store {
    newer_value_epoch: u64,
    newer_value: Option<Value>,
    older_value_opt: Option<Value>,
}

public(package) fun new<WriteCap>(_cap: &mut WriteCap, ctx: &mut TxContext): Config<WriteCap> {
    Config { id: object::new(ctx) }
}

#[allow(lint(share_owned))]
public(package) fun share<WriteCap>(config: Config<WriteCap>) { transfer::share_object(config) }

public(package) fun transfer<WriteCap>(config: Config<WriteCap>, owner: address) {
    transfer::transfer(config, owner)
}

/// Sets the value for the next epoch, unless this epoch has already set one. Returns the value that
/// held before the current one, if this call discards it.
#[allow(unused_mut_parameter)]
public(package) fun add_for_next_epoch<WriteCap, Name: copy + drop + store, Value: copy + drop + store>(
    config: &mut Config<WriteCap>,
    _cap: &mut WriteCap,
    name: Name,
    value: Value,
    ctx: &mut TxContext,
): Option<Value> {
    let epoch = ctx.epoch();
    let setting = dynamic_field::borrow_mut_or_add!(&mut config.id, name, unset<Value>(epoch));
    let data = setting.data.borrow_mut();
    let discarded = data.catch_up(epoch);
    assert!(data.newer_value.is_none(), EAlreadySetForEpoch);
    data.newer_value.fill(value);
    discarded
}

/// Leaves the next epoch without a value. Returns the one that this epoch had set for it, if any.
#[allow(unused_mut_parameter)]
public(package) fun remove_for_next_epoch<WriteCap, Name: copy + drop + store, Value: copy + drop + store>(
    config: &mut Config<WriteCap>,
    _cap: &mut WriteCap,
    name: Name,
    ctx: &mut TxContext,
): Option<Value> {
    if (!dynamic_field::exists(&config.id, name)) return option::none();
    let data = config.data_mut<_, _, Value>(name);
    data.catch_up(ctx.epoch());
    let pending = data.newer_value;
    data.newer_value = option::none();
    // With no value now or later, the field has nothing left to say.
    if (data.older_value_opt.is_none()) {
        let _: Setting<Value> = dynamic_field::remove(&mut config.id, name);
    };
    pending
}

public(package) fun exists_with_type<WriteCap, Name: copy + drop + store, Value: copy + drop + store>(
    config: &Config<WriteCap>,
    name: Name,
): bool {
    dynamic_field::exists_with_type<Name, Setting<Value>>(&config.id, name)
}

/// Whether this very epoch has set a value for the next.
public(package) fun exists_with_type_for_next_epoch<
    WriteCap,
    Name: copy + drop + store,
    Value: copy + drop + store,
>(
    config: &Config<WriteCap>,
    name: Name,
    ctx: &TxContext,
): bool {
    config.exists_with_type<_, _, Value>(name) && config.data<_, _, Value>(name).is_set_in(ctx.epoch())
}

/// The value that this very epoch has set for the next.
#[allow(unused_mut_parameter)]
public(package) fun borrow_for_next_epoch_mut<
    WriteCap,
    Name: copy + drop + store,
    Value: copy + drop + store,
>(
    config: &mut Config<WriteCap>,
    _cap: &mut WriteCap,
    name: Name,
    ctx: &mut TxContext,
): &mut Value {
    let data = config.data_mut<_, _, Value>(name);
    assert!(data.is_set_in(ctx.epoch()), ENotSetForEpoch);
    data.newer_value.borrow_mut()
}

/// The value that the next epoch will have if nothing else changes.
public(package) fun read_setting_for_next_epoch<
    WriteCap,
    Name: copy + drop + store,
    Value: copy + drop + store,
>(
    config: &Config<WriteCap>,
    name: Name,
): Option<Value> {
    if (config.exists_with_type<_, _, Value>(name)) config.data(name).newer_value else option::none()
}

/// The value for the current epoch. It needs only the config's ID.
public(package) fun read_setting<Name: copy + drop + store, Value: copy + drop + store>(
    config: ID,
    name: Name,
    ctx: &TxContext,
): Option<Value> {
    let parent = config.to_address();
    read_setting_impl<Field<Name, Setting<Value>>, Setting<Value>, SettingData<Value>, Value>(
        parent,
        dynamic_field::hash_type_and_key(parent, name),
        ctx.epoch(),
    )
}

fun unset<Value: copy + drop + store>(epoch: u64): Setting<Value> {
    let data = SettingData {
        newer_value_epoch: epoch,
        newer_value: option::none(),
        older_value_opt: option::none(),
    };
    Setting { data: option::some(data) }
}

/// On the first write of an epoch, the newer value has come into force and becomes the older one.
/// Returns the value that this pushes out.
fun catch_up<Value: copy + drop + store>(data: &mut SettingData<Value>, epoch: u64): Option<Value> {
    if (epoch == data.newer_value_epoch) return option::none();
    assert!(epoch > data.newer_value_epoch);
    let expired = data.older_value_opt;
    data.older_value_opt = data.newer_value;
    data.newer_value = option::none();
    data.newer_value_epoch = epoch;
    expired
}

fun is_set_in<Value: copy + drop + store>(data: &SettingData<Value>, epoch: u64): bool {
    data.newer_value_epoch == epoch && data.newer_value.is_some()
}

fun data<WriteCap, Name: copy + drop + store, Value: copy + drop + store>(
    config: &Config<WriteCap>,
    name: Name,
): &SettingData<Value> {
    dynamic_field::borrow<Name, Setting<Value>>(&config.id, name).data.borrow()
}

fun data_mut<WriteCap, Name: copy + drop + store, Value: copy + drop + store>(
    config: &mut Config<WriteCap>,
    name: Name,
): &mut SettingData<Value> {
    dynamic_field::borrow_mut<Name, Setting<Value>>(&mut config.id, name).data.borrow_mut()
}

native fun read_setting_impl<
    FieldSettingValue: key,
    SettingValue: store,
    SettingDataValue: store,
    Value: copy + drop + store,
>(
    config: address,
    name: address,
    current_epoch: u64,
): Option<Value>;
