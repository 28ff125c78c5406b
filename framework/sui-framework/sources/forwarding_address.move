/// Holds only the registry object: Sui has no function yet that registers a forwarding address.
module sui::forwarding_address;

#[error(code = 0)]
const ENotSystemAddress: vector<u8> = b"Only the system can create the forwarding address registry.";

const REGISTRY: address = @0xfa;

public struct ForwardingAddressRegistry has key {
    id: UID,
}

/// Called by the node.
#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    // The compiler does not count `object::forwarding_address_registry` among the sources of new IDs.
    transfer::share_object(ForwardingAddressRegistry { id: object::new_uid_from_hash(REGISTRY) })
}

#[test_only]
public(package) fun create_for_testing(ctx: &TxContext) { create(ctx) }
