/// Everything that a node remembers through its history rather than its objects.
module keepsakes::keepsakes;

use sui::coin;
use sui::display;
use sui::dynamic_object_field;
use sui::event;
use sui::package::Publisher;
use sui::transfer::Receiving;

public struct KEEPSAKES has drop {}

public struct Thing has key, store { id: UID, count: u64 }

public struct Box has key, store { id: UID, thing: Thing }

public struct Touched has copy, drop { count: u64 }

#[allow(deprecated_usage)]
fun init(witness: KEEPSAKES, ctx: &mut TxContext) {
    let (cap, metadata) = coin::create_currency(witness, 6, b"KEEP", b"Keep", b"", option::none(), ctx);
    transfer::public_freeze_object(metadata);
    transfer::public_transfer(cap, ctx.sender());
}

public fun thing(ctx: &mut TxContext): Thing { Thing { id: object::new(ctx), count: 0 } }

public fun share(ctx: &mut TxContext) { transfer::share_object(Thing { id: object::new(ctx), count: 0 }) }

public fun touch(thing: &mut Thing) {
    thing.count = thing.count + 1;
    event::emit(Touched { count: thing.count })
}

public fun destroy(thing: Thing) {
    let Thing { id, .. } = thing;
    id.delete()
}

public fun wrap(thing: Thing, ctx: &mut TxContext): Box { Box { id: object::new(ctx), thing } }

public fun receive(parent: &mut Thing, sent: Receiving<Thing>): Thing {
    transfer::receive(&mut parent.id, sent)
}

public fun adopt(parent: &mut Thing, child: Thing) { dynamic_object_field::add(&mut parent.id, 0u8, child) }

public fun touch_child(parent: &mut Thing) { touch(dynamic_object_field::borrow_mut(&mut parent.id, 0u8)) }

public fun describe(publisher: &Publisher, ctx: &mut TxContext): display::Display<Thing> {
    let mut display = display::new<Thing>(publisher, ctx);
    display.add(b"name".to_string(), b"Thing {count}".to_string());
    display.update_version();
    display
}
