/// Holds what was paid for storage. One part equals the rebates of all live objects; the other is never
/// paid out.
module sui_system::storage_fund;

use sui::{balance::{Self, Balance}, sui::SUI};

public struct StorageFund has store {
    total_object_storage_rebates: Balance<SUI>,
    non_refundable_balance: Balance<SUI>,
}

public fun total_object_storage_rebates(self: &StorageFund): u64 { self.total_object_storage_rebates.value() }

public fun total_balance(self: &StorageFund): u64 {
    self.non_refundable_balance.value() + self.total_object_storage_rebates()
}

public(package) fun new(endowment: Balance<SUI>): StorageFund {
    StorageFund { total_object_storage_rebates: balance::zero(), non_refundable_balance: endowment }
}

public(package) fun endow(self: &mut StorageFund, funds: Balance<SUI>) {
    self.non_refundable_balance.join(funds);
}

/// Books an epoch's storage fees. Senders already have their rebates, so the caller burns what this returns.
public(package) fun settle(
    self: &mut StorageFund,
    charges: Balance<SUI>,
    rebated: u64,
    kept: u64,
): Balance<SUI> {
    let StorageFund { total_object_storage_rebates: refundable, non_refundable_balance: permanent } = self;
    refundable.join(charges);
    permanent.join(refundable.split(kept));
    refundable.split(rebated)
}
