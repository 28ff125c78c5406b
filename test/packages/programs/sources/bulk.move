/// Work in any amount, for the limits on a transaction.
module programs::bulk;

use sui::dynamic_field as field;
use sui::event;

public struct Blob has key, store { id: UID, bytes: vector<u8> }
public struct Tick has copy, drop { index: u64 }
public struct Payload has copy, drop { bytes: vector<u8> }

fun zeros(length: u64): vector<u8> {
    let mut words = vector[];
    (length / 32).do!(|_| words.push_back(0u256));
    let mut bytes = std::bcs::to_bytes(&words);
    while (bytes.length() > length) { bytes.pop_back(); };
    while (bytes.length() < length) bytes.push_back(0);
    bytes
}

public fun blob(length: u64, ctx: &mut TxContext): Blob { Blob { id: object::new(ctx), bytes: zeros(length) } }

public fun hold_ids(count: u64, ctx: &mut TxContext) {
    vector::tabulate!(count, |_| object::new(ctx)).destroy!(|id| id.delete())
}

public fun tick(count: u64) { count.do!(|index| event::emit(Tick { index })) }
public fun emit_payload(length: u64) { event::emit(Payload { bytes: zeros(length) }) }

public fun look_up_fields(count: u64, ctx: &mut TxContext) {
    let id = object::new(ctx);
    count.do!(|name| { field::exists_with_type<u64, u64>(&id, name); });
    id.delete()
}

public struct Crate has key, store { id: UID, blobs: vector<Blob> }

public fun pack(count: u64, ctx: &mut TxContext): Crate {
    Crate { id: object::new(ctx), blobs: vector::tabulate!(count, |_| Blob { id: object::new(ctx), bytes: vector[] }) }
}

public fun delete_packed(crate: &mut Crate, count: u64) {
    count.do!(|_| {
        let Blob { id, .. } = crate.blobs.pop_back();
        id.delete()
    })
}

public fun transfer_packed(crate: &mut Crate, count: u64, recipient: address) {
    count.do!(|_| transfer::transfer(crate.blobs.pop_back(), recipient))
}
