/// A small map in one vector, in order of insertion. Every search is linear.
module sui::vec_map;

const EKeyAlreadyExists: u64 = 0;
const EKeyDoesNotExist: u64 = 1;
const EMapNotEmpty: u64 = 2;
const EIndexOutOfBounds: u64 = 3;
const EMapEmpty: u64 = 4;
const EUnequalLengths: u64 = 5;

public struct VecMap<K: copy, V> has copy, drop, store {
    contents: vector<Entry<K, V>>,
}

public struct Entry<K: copy, V> has copy, drop, store {
    key: K,
    value: V,
}

public fun empty<K: copy, V>(): VecMap<K, V> { VecMap { contents: vector[] } }

public fun from_keys_values<K: copy, V>(keys: vector<K>, values: vector<V>): VecMap<K, V> {
    assert!(keys.length() == values.length(), EUnequalLengths);
    let mut map = empty();
    keys.zip_do!(values, |key, value| map.insert(key, value));
    map
}

public fun into_keys_values<K: copy, V>(self: VecMap<K, V>): (vector<K>, vector<V>) {
    let VecMap { contents } = self;
    let mut keys = vector[];
    let values = contents.map!(|Entry { key, value }| {
        keys.push_back(key);
        value
    });
    (keys, values)
}

public fun destroy_empty<K: copy, V>(self: VecMap<K, V>) {
    let VecMap { contents } = self;
    if (contents.length() == 0) contents.destroy_empty() else abort EMapNotEmpty
}

public fun length<K: copy, V>(self: &VecMap<K, V>): u64 { self.contents.length() }

#[deprecated(note = b"Renamed to `length`.")]
public fun size<K: copy, V>(self: &VecMap<K, V>): u64 { self.contents.length() }

public fun is_empty<K: copy, V>(self: &VecMap<K, V>): bool { self.contents.length() == 0 }

public fun keys<K: copy, V>(self: &VecMap<K, V>): vector<K> {
    self.contents.map_ref!(|item| item.key)
}

public fun contains<K: copy, V>(self: &VecMap<K, V>, key: &K): bool {
    self.position(key) < self.contents.length()
}

#[syntax(index)]
public fun get<K: copy, V>(self: &VecMap<K, V>, key: &K): &V {
    &self.contents[self.get_idx(key)].value
}

#[syntax(index)]
public fun get_mut<K: copy, V>(self: &mut VecMap<K, V>, key: &K): &mut V {
    let index = self.get_idx(key);
    &mut self.contents[index].value
}

public fun try_get<K: copy, V: copy>(self: &VecMap<K, V>, key: &K): Option<V> {
    self.get_idx_opt(key).map!(|index| self.contents[index].value)
}

public fun insert<K: copy, V>(self: &mut VecMap<K, V>, key: K, value: V) {
    if (self.contains(&key)) abort EKeyAlreadyExists;
    self.contents.push_back(Entry { key, value })
}

public fun remove<K: copy, V>(self: &mut VecMap<K, V>, key: &K): (K, V) {
    let index = self.get_idx(key);
    self.contents.remove(index).into_pair()
}

/// Removes the newest entry.
public fun pop<K: copy, V>(self: &mut VecMap<K, V>): (K, V) {
    assert!(!self.is_empty(), EMapEmpty);
    self.contents.pop_back().into_pair()
}

public fun get_idx<K: copy, V>(self: &VecMap<K, V>, key: &K): u64 {
    let index = self.position(key);
    if (index < self.contents.length()) index else abort EKeyDoesNotExist
}

public fun get_idx_opt<K: copy, V>(self: &VecMap<K, V>, key: &K): Option<u64> {
    let index = self.position(key);
    if (index < self.contents.length()) option::some(index) else option::none()
}

public fun get_entry_by_idx<K: copy, V>(self: &VecMap<K, V>, idx: u64): (&K, &V) {
    assert!(idx < self.contents.length(), EIndexOutOfBounds);
    let Entry { key, value } = &self.contents[idx];
    (key, value)
}

public fun get_entry_by_idx_mut<K: copy, V>(self: &mut VecMap<K, V>, idx: u64): (&K, &mut V) {
    assert!(idx < self.contents.length(), EIndexOutOfBounds);
    let Entry { key, value } = &mut self.contents[idx];
    (freeze(key), value)
}

public fun remove_entry_by_idx<K: copy, V>(self: &mut VecMap<K, V>, idx: u64): (K, V) {
    assert!(idx < self.contents.length(), EIndexOutOfBounds);
    self.contents.remove(idx).into_pair()
}

/// The key's index, or the length if it is absent.
fun position<K: copy, V>(self: &VecMap<K, V>, key: &K): u64 {
    let (mut index, size) = (0, self.contents.length());
    while (index < size && &self.contents[index].key != key) index = index + 1;
    index
}

fun into_pair<K: copy, V>(item: Entry<K, V>): (K, V) {
    let Entry { key, value } = item;
    (key, value)
}
