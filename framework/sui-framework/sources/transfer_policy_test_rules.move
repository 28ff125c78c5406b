// Sui keeps these modules among its framework's tests, and the tests of kiosk packages import them.

#[test_only]
module sui::transfer_policy_tests {
    use sui::transfer_policy::{TransferPolicy, TransferPolicyCap};

    public struct OTW has drop {}

    public struct Asset has key, store { id: UID }

    /// A policy without rules.
    public fun prepare(ctx: &mut TxContext): (TransferPolicy<Asset>, TransferPolicyCap<Asset>) {
        let creator = sui::package::test_claim(OTW {}, ctx);
        let (empty, authority) = sui::transfer_policy::new(&creator, ctx);
        creator.burn();
        (empty, authority)
    }

    /// Destroys the policy, and returns how much it had earned.
    public fun wrapup(
        policy: TransferPolicy<Asset>,
        cap: TransferPolicyCap<Asset>,
        ctx: &mut TxContext,
    ): u64 {
        sui::coin::burn_for_testing(policy.destroy_and_withdraw(cap, ctx))
    }

    public fun fresh_id(ctx: &mut TxContext): ID { object::id_from_address(ctx.fresh_object_address()) }
}

/// Any payment satisfies it.
#[test_only]
module sui::dummy_policy {
    use sui::{
        coin::Coin,
        sui::SUI,
        transfer_policy::{
            add_receipt,
            add_rule,
            add_to_balance,
            TransferPolicy,
            TransferPolicyCap,
            TransferRequest,
        }
    };

    public struct Rule has drop {}

    public struct Config has drop, store {}

    public fun set<T>(policy: &mut TransferPolicy<T>, cap: &TransferPolicyCap<T>) {
        add_rule(Rule {}, policy, cap, Config {})
    }

    public fun pay<T>(policy: &mut TransferPolicy<T>, request: &mut TransferRequest<T>, payment: Coin<SUI>) {
        add_receipt(Rule {}, request);
        add_to_balance(Rule {}, policy, payment)
    }
}

/// The creator gets a share of the price, rounded down.
#[test_only]
module sui::royalty_policy {
    use sui::{
        coin::Coin,
        sui::SUI,
        transfer_policy::{
            add_receipt,
            add_rule,
            add_to_balance,
            get_rule,
            TransferPolicy,
            TransferPolicyCap,
            TransferRequest,
        }
    };

    /// The share must be below the whole.
    const EIncorrectArgument: u64 = 0;
    const EInsufficientAmount: u64 = 1;

    const BASIS_POINTS: u64 = 10_000;

    public struct Rule has drop {}

    public struct Config has drop, store { amount_bp: u16 }

    public fun set<T: key + store>(
        policy: &mut TransferPolicy<T>,
        cap: &TransferPolicyCap<T>,
        amount_bp: u16,
    ) {
        if (amount_bp as u64 >= BASIS_POINTS) abort EIncorrectArgument;
        add_rule(Rule {}, policy, cap, Config { amount_bp })
    }

    /// The change stays in `payment`.
    public fun pay<T: key + store>(
        policy: &mut TransferPolicy<T>,
        request: &mut TransferRequest<T>,
        payment: &mut Coin<SUI>,
        ctx: &mut TxContext,
    ) {
        let share = get_rule<_, _, Config>(Rule {}, policy).amount_bp;
        let royalty = request.paid().mul_div(share as u64, BASIS_POINTS);
        if (payment.value() < royalty) abort EInsufficientAmount;
        add_receipt(Rule {}, request);
        add_to_balance(Rule {}, policy, payment.split(royalty, ctx))
    }
}

/// Satisfied by showing a value of the type `Proof`.
#[test_only]
module sui::witness_policy {
    use sui::transfer_policy::{add_receipt, add_rule, TransferPolicy, TransferPolicyCap, TransferRequest};

    const ERuleNotFound: u64 = 0;

    public struct Rule<phantom Proof: drop> has drop {}

    public fun set<T: key + store, Proof: drop>(policy: &mut TransferPolicy<T>, cap: &TransferPolicyCap<T>) {
        add_rule(Rule<Proof> {}, policy, cap, true)
    }

    public fun prove<T: key + store, Proof: drop>(
        _: Proof,
        policy: &TransferPolicy<T>,
        request: &mut TransferRequest<T>,
    ) {
        if (policy.has_rule<_, Rule<Proof>>()) add_receipt(Rule<Proof> {}, request) else abort ERuleNotFound
    }
}

/// The buyer must lock the item in a kiosk.
#[test_only]
module sui::item_locked_policy {
    use sui::{
        kiosk::Kiosk,
        transfer_policy::{add_receipt, add_rule, TransferPolicy, TransferPolicyCap, TransferRequest}
    };

    const ENotInKiosk: u64 = 0;

    public struct Rule has drop {}

    public fun set<T>(policy: &mut TransferPolicy<T>, cap: &TransferPolicyCap<T>) {
        add_rule(Rule {}, policy, cap, true)
    }

    public fun prove<T>(request: &mut TransferRequest<T>, kiosk: &Kiosk) {
        let is_secured = kiosk.is_locked(request.item()) && kiosk.has_item(request.item());
        if (is_secured) add_receipt(Rule {}, request) else abort ENotInKiosk
    }
}
