/// A fund set aside at genesis that adds to each epoch's staking rewards, by an amount that shrinks over
/// time.
module sui_system::stake_subsidy;

use sui::{bag::{Self, Bag}, balance::Balance, sui::SUI};
use sui_system::staking_pool::pro_rata;

const ESubsidyDecreaseRateTooLarge: u64 = 0;

const BASIS_POINTS: u64 = 10_000;

public struct StakeSubsidy has store {
    balance: Balance<SUI>,
    distribution_counter: u64,
    current_distribution_amount: u64,
    stake_subsidy_period_length: u64,
    stake_subsidy_decrease_rate: u16,
    extra_fields: Bag,
}

public fun current_epoch_subsidy_amount(self: &StakeSubsidy): u64 {
    self.balance.value().min(self.current_distribution_amount)
}

/// The payment falls by `decrease_rate` basis points after every `period` payments.
public(package) fun create(
    fund: Balance<SUI>,
    first_payment: u64,
    period: u64,
    decrease_rate: u16,
    ctx: &mut TxContext,
): StakeSubsidy {
    assert!((decrease_rate as u64) <= BASIS_POINTS, ESubsidyDecreaseRateTooLarge);
    StakeSubsidy {
        balance: fund,
        distribution_counter: 0,
        current_distribution_amount: first_payment,
        stake_subsidy_period_length: period,
        stake_subsidy_decrease_rate: decrease_rate,
        extra_fields: bag::new(ctx),
    }
}

public(package) fun pay(self: &mut StakeSubsidy): Balance<SUI> {
    let due = self.current_epoch_subsidy_amount();
    let payments = self.distribution_counter + 1;
    self.distribution_counter = payments;
    if (payments % self.stake_subsidy_period_length == 0) {
        let level = self.current_distribution_amount;
        let cut = pro_rata(level, self.stake_subsidy_decrease_rate as u64, BASIS_POINTS);
        self.current_distribution_amount = level - cut;
    };
    self.balance.split(due)
}

#[test_only]
public(package) fun payments_mut(self: &mut StakeSubsidy): &mut u64 { &mut self.distribution_counter }
