/// Growable arrays. Macros visit elements from first to last unless they say otherwise.
#[defines_primitive(vector)]
module std::vector;

public use fun std::ascii::string as vector.to_ascii_string;
public use fun std::ascii::try_string as vector.try_to_ascii_string;
public use fun std::string::try_utf8 as vector.try_to_string;
public use fun std::string::utf8 as vector.to_string;

const EINDEX_OUT_OF_BOUNDS: u64 = 0x20000;

// The compiler turns calls to these eight into instructions. A bad index is then a vector error
// in the caller, not an abort.

#[bytecode_instruction]
public native fun empty<Element>(): vector<Element>;

#[bytecode_instruction]
public native fun length<Element>(v: &vector<Element>): u64;

#[bytecode_instruction, syntax(index)]
public native fun borrow<Element>(v: &vector<Element>, i: u64): &Element;

#[bytecode_instruction, syntax(index)]
public native fun borrow_mut<Element>(v: &mut vector<Element>, i: u64): &mut Element;

#[bytecode_instruction]
public native fun push_back<Element>(v: &mut vector<Element>, e: Element);

#[bytecode_instruction]
public native fun pop_back<Element>(v: &mut vector<Element>): Element;

#[bytecode_instruction]
public native fun swap<Element>(v: &mut vector<Element>, i: u64, j: u64);

#[bytecode_instruction]
public native fun destroy_empty<Element>(v: vector<Element>);

public fun singleton<Element>(e: Element): vector<Element> { vector[e] }

public fun is_empty<Element>(v: &vector<Element>): bool { v.length() == 0 }

public fun reverse<Element>(v: &mut vector<Element>) {
    let size = v.length();
    (size / 2).do!(|i| v.swap(i, size - 1 - i))
}

public fun append<Element>(lhs: &mut vector<Element>, mut other: vector<Element>) {
    other.reverse();
    while (other.length() != 0) lhs.push_back(other.pop_back());
    other.destroy_empty()
}

public fun flatten<T>(v: vector<vector<T>>): vector<T> {
    let mut flat = vector[];
    v.do!(|part| part.do!(|item| flat.push_back(item)));
    flat
}

public fun contains<Element>(v: &vector<Element>, e: &Element): bool {
    v.any!(|item| item == e)
}

/// Whether `e` occurs, and its first index if so, or else 0.
public fun index_of<Element>(v: &vector<Element>, e: &Element): (bool, u64) {
    let (mut i, size) = (0, v.length());
    while (i < size && &v[i] != e) i = i + 1;
    if (i < size) (true, i) else (false, 0)
}

/// Removes the element at `i` and keeps the order of the others.
public fun remove<Element>(v: &mut vector<Element>, i: u64): Element {
    let size = v.length();
    assert!(i < size, EINDEX_OUT_OF_BOUNDS);
    (i + 1).range_do!(size, |next| v.swap(next - 1, next));
    v.pop_back()
}

/// Puts `e` before the element at `i`, which may be the length.
public fun insert<Element>(v: &mut vector<Element>, e: Element, i: u64) {
    let last = v.length();
    assert!(i <= last, EINDEX_OUT_OF_BOUNDS);
    v.push_back(e);
    i.range_do!(last, |displaced| v.swap(displaced, last))
}

/// Removes the element at `i` in constant time; the last element takes its place. Only an empty
/// vector aborts. Any other bad index is a vector error, as on Sui.
public fun swap_remove<Element>(v: &mut vector<Element>, i: u64): Element {
    let size = v.length();
    if (size == 0) abort EINDEX_OUT_OF_BOUNDS;
    v.swap(i, size - 1);
    v.pop_back()
}

/// All but the first `n` elements; none if there are no more than `n`.
public fun skip<T: drop>(mut v: vector<T>, n: u64): vector<T> {
    let kept = if (n < v.length()) v.length() - n else 0;
    kept.do!(|i| v.swap(i, i + n));
    v.take(kept)
}

/// The first `n` elements. Aborts if there are fewer.
public fun take<T: drop>(mut v: vector<T>, n: u64): vector<T> {
    assert!(n <= v.length());
    while (v.length() > n) { v.pop_back(); };
    v
}

/// The vector of `$f(0)` to `$f($n - 1)`.
public macro fun tabulate<$T>($n: u64, $f: |u64| -> $T): vector<$T> {
    let mut built = vector<$T>[];
    std::u64::do!($n, |i| built.push_back($f(i)));
    built
}

/// Consumes the elements from last to first.
public macro fun destroy<$T, $R: drop>($v: vector<$T>, $f: |$T| -> $R) {
    let mut rest = $v;
    while (rest.length() != 0) { $f(rest.pop_back()); };
    rest.destroy_empty()
}

public macro fun do<$T, $R: drop>($v: vector<$T>, $f: |$T| -> $R) {
    let mut backwards = $v;
    backwards.reverse();
    destroy!(backwards, $f)
}

public macro fun do_ref<$T, $R: drop>($v: &vector<$T>, $f: |&$T| -> $R) {
    let items = $v;
    std::u64::do!(items.length(), |i| $f(&items[i]))
}

public macro fun do_mut<$T, $R: drop>($v: &mut vector<$T>, $f: |&mut $T| -> $R) {
    let items = $v;
    std::u64::do!(items.length(), |i| $f(&mut items[i]))
}

public macro fun map<$T, $U>($v: vector<$T>, $f: |$T| -> $U): vector<$U> {
    let mut mapped = vector<$U>[];
    do!<$T, _>($v, |item| mapped.push_back($f(item)));
    mapped
}

public macro fun map_ref<$T, $U>($v: &vector<$T>, $f: |&$T| -> $U): vector<$U> {
    let items = $v;
    tabulate!<$U>(items.length(), |i| $f(&items[i]))
}

public macro fun filter<$T: drop>($v: vector<$T>, $f: |&$T| -> bool): vector<$T> {
    let mut passed = vector<$T>[];
    do!<$T, _>($v, |item| if ($f(&item)) passed.push_back(item));
    passed
}

/// The elements that pass `$f`, then those that do not.
public macro fun partition<$T>($v: vector<$T>, $f: |&$T| -> bool): (vector<$T>, vector<$T>) {
    let (mut passed, mut failed) = (vector<$T>[], vector<$T>[]);
    do!<$T, _>($v, |item| {
        let side = if ($f(&item)) &mut passed else &mut failed;
        side.push_back(item)
    });
    (passed, failed)
}

public macro fun fold<$T, $Acc>($v: vector<$T>, $init: $Acc, $f: |$Acc, $T| -> $Acc): $Acc {
    let (items, mut total) = ($v, $init);
    do!<$T, _>(items, |item| total = $f(total, item));
    total
}

public macro fun find_index<$T>($v: &vector<$T>, $f: |&$T| -> bool): Option<u64> {
    let items = $v;
    let (mut i, size) = (0, items.length());
    while (i < size && !$f(&items[i])) i = i + 1;
    if (i < size) option::some(i) else option::none()
}

public macro fun find_indices<$T>($v: &vector<$T>, $f: |&$T| -> bool): vector<u64> {
    let items = $v;
    let mut found = vector<u64>[];
    std::u64::do!(items.length(), |i| if ($f(&items[i])) found.push_back(i));
    found
}

public macro fun count<$T>($v: &vector<$T>, $f: |&$T| -> bool): u64 {
    let mut passed = 0u64;
    do_ref!<$T, _>($v, |item| if ($f(item)) passed = passed + 1);
    passed
}

public macro fun any<$T>($v: &vector<$T>, $f: |&$T| -> bool): bool {
    !all!<$T>($v, |item| !$f(item))
}

public macro fun all<$T>($v: &vector<$T>, $f: |&$T| -> bool): bool {
    let items = $v;
    let (mut i, size) = (0, items.length());
    while (i < size && $f(&items[i])) i = i + 1;
    i == size
}

/// The elements before the first that fails `$p`.
public macro fun take_while<$T: drop>($v: vector<$T>, $p: |&$T| -> bool): vector<$T> {
    let items = $v;
    let passed = find_index!<$T>(&items, |item| !$p(item)).destroy_with_default(items.length());
    items.take(passed)
}

/// The elements from the first that fails `$p` on.
public macro fun skip_while<$T: drop>($v: vector<$T>, $p: |&$T| -> bool): vector<$T> {
    let items = $v;
    let passed = find_index!<$T>(&items, |item| !$p(item)).destroy_with_default(items.length());
    items.skip(passed)
}

// The `zip` macros abort, before any call to `$f`, unless the vectors have the same length.

public macro fun zip_do<$T1, $T2, $R: drop>(
    $v1: vector<$T1>,
    $v2: vector<$T2>,
    $f: |$T1, $T2| -> $R,
) {
    let (mut lefts, mut rights) = ($v1, $v2);
    assert!(lefts.length() == rights.length());
    rights.reverse();
    lefts.reverse();
    while (lefts.length() != 0) { $f(lefts.pop_back(), rights.pop_back()); };
    lefts.destroy_empty();
    rights.destroy_empty()
}

/// Consumes the pairs from last to first. As on Sui, `$T2` must have `drop`.
public macro fun zip_do_reverse<$T1, $T2, $R: drop>(
    $v1: vector<$T1>,
    $v2: vector<$T2>,
    $f: |$T1, $T2| -> $R,
) {
    let (lefts, mut rights) = ($v1, $v2);
    assert!(lefts.length() == rights.length());
    destroy!<$T1, $R>(lefts, |left| $f(left, rights.pop_back()))
}

public macro fun zip_do_ref<$T1, $T2, $R: drop>(
    $v1: &vector<$T1>,
    $v2: &vector<$T2>,
    $f: |&$T1, &$T2| -> $R,
) {
    let (lefts, rights) = ($v1, $v2);
    assert!(lefts.length() == rights.length());
    std::u64::do!(lefts.length(), |i| $f(&lefts[i], &rights[i]))
}

public macro fun zip_do_mut<$T1, $T2, $R: drop>(
    $v1: &mut vector<$T1>,
    $v2: &mut vector<$T2>,
    $f: |&mut $T1, &mut $T2| -> $R,
) {
    let (lefts, rights) = ($v1, $v2);
    assert!(lefts.length() == rights.length());
    std::u64::do!(lefts.length(), |i| $f(&mut lefts[i], &mut rights[i]))
}

public macro fun zip_map<$T1, $T2, $U>(
    $v1: vector<$T1>,
    $v2: vector<$T2>,
    $f: |$T1, $T2| -> $U,
): vector<$U> {
    let mut mapped = vector<$U>[];
    zip_do!<$T1, $T2, _>($v1, $v2, |left, right| mapped.push_back($f(left, right)));
    mapped
}

public macro fun zip_map_ref<$T1, $T2, $U>(
    $v1: &vector<$T1>,
    $v2: &vector<$T2>,
    $f: |&$T1, &$T2| -> $U,
): vector<$U> {
    let mut mapped = vector<$U>[];
    zip_do_ref!<$T1, $T2, _>($v1, $v2, |left, right| mapped.push_back($f(left, right)));
    mapped
}

// Both sorts are stable, provided that `$le` means "less than or equal".

public macro fun insertion_sort_by<$T>($v: &mut vector<$T>, $le: |&$T, &$T| -> bool) {
    let items = $v;
    std::u64::range_do!(1, items.length(), |mut slot| {
        while (slot != 0 && !$le(&items[slot - 1], &items[slot])) {
            slot = slot - 1;
            items.swap(slot, slot + 1);
        }
    })
}

public macro fun merge_sort_by<$T>($v: &mut vector<$T>, $le: |&$T, &$T| -> bool) {
    let items = $v;
    let size = items.length();

    // Indexes are merged in place of the elements, which may be neither copied nor dropped.
    let mut order = tabulate!<u64>(size, |i| i);
    let mut run = 1;
    while (run < size) {
        let mut merged = vector<u64>[];
        while (merged.length() < size) {
            let mut left = merged.length();
            let middle = (left + run).min(size);
            let (mut right, end) = (middle, (middle + run).min(size));
            while (merged.length() < end) {
                let from_left =
                    right == end || (left < middle && $le(&items[order[left]], &items[order[right]]));
                let cursor = if (from_left) &mut left else &mut right;
                merged.push_back(order[*cursor]);
                *cursor = *cursor + 1;
            }
        };
        order = merged;
        run = run * 2;
    };

    // Walks each cycle of the permutation once, marking finished slots as their own source.
    std::u64::do!(size, |start| {
        let mut slot = start;
        loop {
            let source = order[slot];
            *&mut order[slot] = slot;
            if (source == start) break;
            items.swap(slot, source);
            slot = source;
        }
    })
}

public macro fun is_sorted_by<$T>($v: &vector<$T>, $le: |&$T, &$T| -> bool): bool {
    let items = $v;
    let mut next = 1;
    while (next < items.length() && $le(&items[next - 1], &items[next])) next = next + 1;
    next >= items.length()
}
