/// A vector with one dynamic field for each element, so that its size is not bound by an object's.
module sui::table_vec;

use sui::table::{Self, Table};

const EIndexOutOfBound: u64 = 0;
const ETableNonEmpty: u64 = 1;

public struct TableVec<phantom T: store> has store {
    contents: Table<u64, T>,
}

public fun empty<T: store>(ctx: &mut TxContext): TableVec<T> {
    TableVec { contents: table::new(ctx) }
}

public fun singleton<T: store>(element: T, ctx: &mut TxContext): TableVec<T> {
    let mut contents = table::new(ctx);
    contents.add(0, element);
    TableVec { contents }
}

public fun destroy_empty<T: store>(list: TableVec<T>) {
    let TableVec { contents } = list;
    assert!(contents.is_empty(), ETableNonEmpty);
    contents.destroy_empty()
}

public fun drop<T: drop + store>(list: TableVec<T>) {
    let TableVec { contents } = list;
    table::drop(contents)
}

public fun length<T: store>(list: &TableVec<T>): u64 { list.contents.length() }

public fun is_empty<T: store>(list: &TableVec<T>): bool { list.contents.is_empty() }

#[syntax(index)]
public fun borrow<T: store>(list: &TableVec<T>, index: u64): &T {
    assert!(index < list.contents.length(), EIndexOutOfBound);
    list.contents.borrow(index)
}

#[syntax(index)]
public fun borrow_mut<T: store>(list: &mut TableVec<T>, index: u64): &mut T {
    assert!(index < list.contents.length(), EIndexOutOfBound);
    list.contents.borrow_mut(index)
}

public fun push_back<T: store>(list: &mut TableVec<T>, element: T) {
    let end = list.contents.length();
    list.contents.add(end, element)
}

public fun pop_back<T: store>(list: &mut TableVec<T>): T {
    assert!(!list.contents.is_empty(), EIndexOutOfBound);
    let last = list.contents.length() - 1;
    list.contents.remove(last)
}

public fun swap<T: store>(list: &mut TableVec<T>, first: u64, second: u64) {
    assert!(first.max(second) < list.contents.length(), EIndexOutOfBound);
    if (first != second) {
        let moving = list.contents.remove(first);
        let displaced = list.replace(second, moving);
        list.contents.add(first, displaced)
    }
}

/// Removes an element and fills its place with the last one.
public fun swap_remove<T: store>(list: &mut TableVec<T>, index: u64): T {
    assert!(index < list.contents.length(), EIndexOutOfBound);
    let last = list.pop_back();
    if (index == list.contents.length()) last else list.replace(index, last)
}

fun replace<T: store>(list: &mut TableVec<T>, index: u64, element: T): T {
    let displaced = list.contents.remove(index);
    list.contents.add(index, element);
    displaced
}
