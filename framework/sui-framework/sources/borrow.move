/// Lends an object by value, which is how a programmable transaction borrows, and makes sure it returns.
module sui::borrow;

const EWrongBorrow: u64 = 0;
const EWrongValue: u64 = 1;

public struct Referent<T: key + store> has store {
    id: address,
    /// Empty while the object is lent.
    value: Option<T>,
}

/// Has no abilities: only `put_back` gets rid of it.
public struct Borrow {
    ref: address,
    obj: ID,
}

public fun new<T: key + store>(object: T, ctx: &mut TxContext): Referent<T> {
    Referent { value: option::some(object), id: ctx.fresh_object_address() }
}

public fun destroy<T: key + store>(referent: Referent<T>): T {
    let Referent { value, .. } = referent;
    value.destroy_some()
}

public fun borrow<T: key + store>(referent: &mut Referent<T>): (T, Borrow) {
    let lent = referent.value.extract();
    let promise = Borrow { ref: referent.id, obj: object::id(&lent) };
    (lent, promise)
}

public fun put_back<T: key + store>(referent: &mut Referent<T>, lent: T, promise: Borrow) {
    assert!(promise.obj == object::id(&lent), EWrongValue);
    assert!(promise.ref == referent.id, EWrongBorrow);
    let Borrow { .. } = promise;
    referent.value.fill(lent)
}
