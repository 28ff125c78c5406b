/// A value that may be absent, stored as a vector of at most one element.
module std::option;

const EOPTION_IS_SET: u64 = 0x40000;
const EOPTION_NOT_SET: u64 = 0x40001;

public struct Option<Element> has copy, drop, store {
    vec: vector<Element>,
}

public fun none<Element>(): Option<Element> { Option { vec: vector[] } }

public fun some<Element>(e: Element): Option<Element> { Option { vec: vector[e] } }

public fun is_none<Element>(t: &Option<Element>): bool { t.vec.length() == 0 }

public fun is_some<Element>(t: &Option<Element>): bool { t.vec.length() != 0 }

public fun contains<Element>(t: &Option<Element>, e_ref: &Element): bool {
    t.vec.length() != 0 && &t.vec[0] == e_ref
}

public fun borrow<Element>(t: &Option<Element>): &Element {
    if (t.vec.length() != 0) &t.vec[0] else abort EOPTION_NOT_SET
}

public fun borrow_mut<Element>(t: &mut Option<Element>): &mut Element {
    if (t.vec.length() != 0) &mut t.vec[0] else abort EOPTION_NOT_SET
}

public fun borrow_with_default<Element>(t: &Option<Element>, default_ref: &Element): &Element {
    if (t.vec.length() != 0) &t.vec[0] else default_ref
}

public fun get_with_default<Element: copy + drop>(t: &Option<Element>, default: Element): Element {
    if (t.vec.length() != 0) t.vec[0] else default
}

/// Gives an empty option its value.
public fun fill<Element>(t: &mut Option<Element>, e: Element) {
    assert!(t.vec.length() == 0, EOPTION_IS_SET);
    t.vec.push_back(e)
}

/// Takes the value out and leaves the option empty.
public fun extract<Element>(t: &mut Option<Element>): Element {
    if (t.vec.length() != 0) t.vec.pop_back() else abort EOPTION_NOT_SET
}

/// Replaces the value, which must be there, and returns the old one.
public fun swap<Element>(t: &mut Option<Element>, e: Element): Element {
    assert!(t.vec.length() != 0, EOPTION_NOT_SET);
    t.vec.push_back(e);
    t.vec.swap_remove(0)
}

/// Stores `e` and returns what the option was before.
public fun swap_or_fill<Element>(t: &mut Option<Element>, e: Element): Option<Element> {
    t.vec.push_back(e);
    if (t.vec.length() == 1) none() else some(t.vec.swap_remove(0))
}

public fun destroy_with_default<Element: drop>(mut t: Option<Element>, default: Element): Element {
    if (t.vec.length() != 0) t.vec.pop_back() else default
}

public fun destroy_some<Element>(t: Option<Element>): Element {
    let Option { vec: mut slot } = t;
    assert!(slot.length() != 0, EOPTION_NOT_SET);
    let value = slot.pop_back();
    slot.destroy_empty();
    value
}

public fun destroy_none<Element>(t: Option<Element>) {
    let Option { vec: slot } = t;
    if (slot.length() == 0) slot.destroy_empty() else abort EOPTION_IS_SET
}

public fun to_vec<Element>(t: Option<Element>): vector<Element> {
    let Option { vec: slot } = t;
    slot
}

// Every macro is one of the three folds. An argument for the empty case, such as `$none` or
// `$default`, is only evaluated in that case.

/// Consumes the option: `$some` of its value, or else `$none`.
public macro fun fold<$T, $R>($o: Option<$T>, $none: $R, $some: |$T| -> $R): $R {
    let subject = $o;
    if (subject.is_none()) {
        subject.destroy_none();
        $none
    } else $some(subject.destroy_some())
}

public macro fun fold_ref<$T, $R>($o: &Option<$T>, $none: $R, $some: |&$T| -> $R): $R {
    let subject = $o;
    if (subject.is_none()) $none else $some(subject.borrow())
}

public macro fun fold_mut<$T, $R>($o: &mut Option<$T>, $none: $R, $some: |&mut $T| -> $R): $R {
    let subject = $o;
    if (subject.is_none()) $none else $some(subject.borrow_mut())
}

public macro fun do<$T, $R: drop>($o: Option<$T>, $f: |$T| -> $R) {
    fold!<$T, _>($o, (), |value| { $f(value); })
}

public macro fun destroy<$T, $R: drop>($o: Option<$T>, $f: |$T| -> $R) { do!($o, $f) }

public macro fun do_ref<$T, $R: drop>($o: &Option<$T>, $f: |&$T| -> $R) {
    fold_ref!<$T, _>($o, (), |value| { $f(value); })
}

public macro fun do_mut<$T, $R: drop>($o: &mut Option<$T>, $f: |&mut $T| -> $R) {
    fold_mut!<$T, _>($o, (), |value| { $f(value); })
}

/// The first of the two options that has a value.
public macro fun or<$T>($o: Option<$T>, $default: Option<$T>): Option<$T> {
    fold!<$T, Option<$T>>($o, $default, |value| some(value))
}

public macro fun and<$T, $U>($o: Option<$T>, $f: |$T| -> Option<$U>): Option<$U> {
    fold!<$T, Option<$U>>($o, none(), $f)
}

public macro fun and_ref<$T, $U>($o: &Option<$T>, $f: |&$T| -> Option<$U>): Option<$U> {
    fold_ref!<$T, Option<$U>>($o, none(), $f)
}

public macro fun map<$T, $U>($o: Option<$T>, $f: |$T| -> $U): Option<$U> {
    and!<$T, $U>($o, |value| some($f(value)))
}

public macro fun map_ref<$T, $U>($o: &Option<$T>, $f: |&$T| -> $U): Option<$U> {
    and_ref!<$T, $U>($o, |value| some($f(value)))
}

public macro fun map_mut<$T, $U>($o: &mut Option<$T>, $f: |&mut $T| -> $U): Option<$U> {
    fold_mut!<$T, Option<$U>>($o, none(), |value| some($f(value)))
}

/// Keeps the value only if it passes `$f`.
public macro fun filter<$T: drop>($o: Option<$T>, $f: |&$T| -> bool): Option<$T> {
    and!<$T, $T>($o, |value| if ($f(&value)) some(value) else none())
}

public macro fun is_some_and<$T>($o: &Option<$T>, $f: |&$T| -> bool): bool {
    fold_ref!<$T, bool>($o, false, $f)
}

public macro fun is_none_or<$T>($o: &Option<$T>, $f: |&$T| -> bool): bool {
    fold_ref!<$T, bool>($o, true, $f)
}

/// Takes the value out, or gives `$default` if there is none.
public macro fun extract_or<$T>($o: &mut Option<$T>, $default: $T): $T {
    let subject = $o;
    if (subject.is_none()) $default else subject.extract()
}

public macro fun destroy_or<$T>($o: Option<$T>, $default: $T): $T {
    fold!<$T, $T>($o, $default, |value| value)
}
