/// A binary max-heap. Its order among equal priorities is observable, so an entry moves only past a
/// strictly lower one, and of two equal children the left one rises.
module sui::priority_queue;

const EPopFromEmptyHeap: u64 = 0;
const ELengthMismatch: u64 = 1;
#[allow(unused_const)]
const EIndexOutOfBounds: u64 = 2;

public struct PriorityQueue<T: drop> has drop, store {
    entries: vector<Entry<T>>,
}

public struct Entry<T: drop> has drop, store {
    priority: u64,
    value: T,
}

public fun new<T: drop>(entries: vector<Entry<T>>): PriorityQueue<T> {
    let parents = entries.length() / 2;
    let mut queue = PriorityQueue { entries };
    parents.do!(|done| queue.sink(parents - 1 - done));
    queue
}

public fun new_entry<T: drop>(priority: u64, value: T): Entry<T> { Entry { priority, value } }

public fun create_entries<T: drop>(priorities: vector<u64>, values: vector<T>): vector<Entry<T>> {
    assert!(priorities.length() == values.length(), ELengthMismatch);
    priorities.zip_map!(values, |priority, value| Entry { priority, value })
}

public fun insert<T: drop>(queue: &mut PriorityQueue<T>, priority: u64, value: T) {
    let mut position = queue.entries.length();
    queue.entries.push_back(Entry { priority, value });
    while (position > 0 && queue.outranks(position, (position - 1) / 2)) {
        queue.entries.swap(position, (position - 1) / 2);
        position = (position - 1) / 2;
    }
}

public fun pop_max<T: drop>(queue: &mut PriorityQueue<T>): (u64, T) {
    assert!(!queue.entries.is_empty(), EPopFromEmptyHeap);
    let Entry { priority, value } = queue.entries.swap_remove(0);
    queue.sink(0);
    (priority, value)
}

/// In the heap's own order, which is not sorted.
public fun priorities<T: drop>(queue: &PriorityQueue<T>): vector<u64> {
    queue.entries.map_ref!(|entry| entry.priority)
}

fun sink<T: drop>(queue: &mut PriorityQueue<T>, mut position: u64) {
    loop {
        let left = 2 * position + 1;
        let child = if (queue.outranks(left + 1, left)) left + 1 else left;
        if (!queue.outranks(child, position)) return;
        queue.entries.swap(child, position);
        position = child;
    }
}

/// A position past the end outranks nothing.
fun outranks<T: drop>(queue: &PriorityQueue<T>, later: u64, earlier: u64): bool {
    later < queue.entries.length() && queue.entries[later].priority > queue.entries[earlier].priority
}
