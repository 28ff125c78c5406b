/// Proof of who published a package, and the rules for upgrading it.
///
/// An upgrade takes three steps in one transaction: `authorize_upgrade` gives a ticket, the Upgrade
/// command turns it into a receipt, and `commit_upgrade` takes the receipt.
module sui::package;

use std::ascii::String;
use std::type_name;

public use fun authorize_upgrade as UpgradeCap.authorize;
public use fun burn_publisher as Publisher.burn;
public use fun commit_upgrade as UpgradeCap.commit;
public use fun published_module as Publisher.module_;
public use fun published_package as Publisher.package;
public use fun receipt_cap as UpgradeReceipt.cap;
public use fun receipt_package as UpgradeReceipt.package;
public use fun ticket_digest as UpgradeTicket.digest;
public use fun ticket_package as UpgradeTicket.package;
public use fun ticket_policy as UpgradeTicket.policy;
public use fun upgrade_package as UpgradeCap.package;
public use fun upgrade_policy as UpgradeCap.policy;

const ENotOneTimeWitness: u64 = 0;
/// A policy can only get stricter.
const ETooPermissive: u64 = 1;
const EAlreadyAuthorized: u64 = 2;
const ENotAuthorized: u64 = 3;
const EWrongUpgradeCap: u64 = 4;
const EUpgradeInProgress: u64 = 5;
/// Also raised by the native, if the package is not at the capability's version.
const EInvalidPackageVersion: u64 = 6;

/// What an `UpgradeCap` names as its package while its ticket is out.
const UPGRADING: address = @0x0;

public struct Publisher has key, store {
    id: UID,
    /// The package's original address in hex, without `0x`.
    package: String,
    module_name: String,
}

public struct UpgradeCap has key, store {
    id: UID,
    /// The latest version's ID.
    package: ID,
    version: u64,
    policy: u8,
}

public struct UpgradeTicket {
    cap: ID,
    package: ID,
    policy: u8,
    /// Of the new modules and their dependencies.
    digest: vector<u8>,
}

public struct UpgradeReceipt {
    cap: ID,
    package: ID,
}

// Publishers

public fun claim<OTW: drop>(otw: OTW, ctx: &mut TxContext): Publisher {
    assert!(sui::types::is_one_time_witness(&otw), ENotOneTimeWitness);
    publisher_of<OTW>(ctx)
}

/// Sends the `Publisher` to the transaction's sender.
#[allow(lint(self_transfer))]
public fun claim_and_keep<OTW: drop>(otw: OTW, ctx: &mut TxContext) {
    let publisher = claim(otw, ctx);
    transfer::transfer(publisher, ctx.sender())
}

public fun burn_publisher(self: Publisher) {
    let Publisher { id, .. } = self;
    id.delete()
}

/// Whether any version of the publisher's package defines `T`.
public fun from_package<T>(self: &Publisher): bool {
    self.package == type_name::with_original_ids<T>().address_string()
}

public fun from_module<T>(self: &Publisher): bool {
    self.from_package<T>() && self.module_name == type_name::with_original_ids<T>().module_string()
}

public fun published_package(self: &Publisher): &String { &self.package }

public fun published_module(self: &Publisher): &String { &self.module_name }

// Policies. A larger number is stricter.

/// Anything that keeps public signatures and datatypes as they are.
public fun compatible_policy(): u8 { 0 }

/// Only new code and changed dependencies.
public fun additive_policy(): u8 { 128 }

/// Only changed dependencies.
public fun dep_only_policy(): u8 { 192 }

#[allow(lint(public_entry))]
public entry fun only_additive_upgrades(cap: &mut UpgradeCap) { restrict(cap, additive_policy()) }

#[allow(lint(public_entry))]
public entry fun only_dep_upgrades(cap: &mut UpgradeCap) { restrict(cap, dep_only_policy()) }

#[allow(lint(public_entry))]
public entry fun make_immutable(cap: UpgradeCap) {
    let UpgradeCap { id, .. } = cap;
    id.delete()
}

// Upgrades

public fun authorize_upgrade(cap: &mut UpgradeCap, policy: u8, digest: vector<u8>): UpgradeTicket {
    assert!(!cap.is_upgrading(), EAlreadyAuthorized);
    assert!(cap.allows(policy), ETooPermissive);
    let ticket = UpgradeTicket { cap: cap.id.to_inner(), package: cap.package, policy, digest };
    cap.package = UPGRADING.to_id();
    ticket
}

public fun commit_upgrade(cap: &mut UpgradeCap, receipt: UpgradeReceipt) {
    assert!(receipt.cap == cap.id.to_inner(), EWrongUpgradeCap);
    assert!(cap.is_upgrading(), ENotAuthorized);
    let UpgradeReceipt { package: latest, .. } = receipt;
    cap.version = cap.version + 1;
    cap.package = latest;
}

/// The ID of the package's first version.
public fun original_package_id(cap: &UpgradeCap): ID {
    assert!(!cap.is_upgrading(), EUpgradeInProgress);
    assert!(cap.version != 0, EInvalidPackageVersion);
    original_package_id_impl(cap.package.to_address(), cap.version).to_id()
}

/// The latest version's ID, or `0x0` while a ticket is out.
public fun upgrade_package(cap: &UpgradeCap): ID { cap.package }

public fun version(cap: &UpgradeCap): u64 { cap.version }

public fun upgrade_policy(cap: &UpgradeCap): u8 { cap.policy }

public fun ticket_package(ticket: &UpgradeTicket): ID { ticket.package }

public fun ticket_policy(ticket: &UpgradeTicket): u8 { ticket.policy }

public fun ticket_digest(ticket: &UpgradeTicket): &vector<u8> { &ticket.digest }

public fun receipt_cap(receipt: &UpgradeReceipt): ID { receipt.cap }

public fun receipt_package(receipt: &UpgradeReceipt): ID { receipt.package }

fun publisher_of<T>(ctx: &mut TxContext): Publisher {
    let origin = type_name::with_original_ids<T>();
    let (package, module_name) = (origin.address_string(), origin.module_string());
    Publisher { id: object::new(ctx), package, module_name }
}

fun is_upgrading(cap: &UpgradeCap): bool { cap.package.to_address() == UPGRADING }

fun allows(cap: &UpgradeCap, policy: u8): bool { cap.policy <= policy }

fun restrict(cap: &mut UpgradeCap, policy: u8) {
    if (cap.allows(policy)) cap.policy = policy else abort ETooPermissive
}

native fun original_package_id_impl(package_id: address, version: u64): address;

/// `claim` for any witness.
#[test_only]
public fun test_claim<OTW: drop>(_: OTW, ctx: &mut TxContext): Publisher { publisher_of<OTW>(ctx) }

/// Stands in for the Publish command.
#[test_only]
public fun test_publish(package: ID, ctx: &mut TxContext): UpgradeCap {
    UpgradeCap { id: object::new(ctx), package, version: 1, policy: compatible_policy() }
}

/// Stands in for the Upgrade command. The new ID is a hash of the capability's and the old one.
#[test_only]
public fun test_upgrade(ticket: UpgradeTicket): UpgradeReceipt {
    let UpgradeTicket { cap, package: old, .. } = ticket;
    let seed = vector[cap.to_bytes(), old.to_bytes()].flatten();
    UpgradeReceipt { cap, package: object::id_from_bytes(sui::hash::blake2b256(&seed)) }
}
