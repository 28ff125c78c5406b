#[test_only]
module std::vector_tests;

use std::unit_test::assert_eq;

/// Has no abilities, so a sort can only swap it.
public struct Card { rank: u64, dealt: u64 }

#[test]
fun edits_keep_order() {
    let mut word = b"ace";
    word.insert(0x62, 1);
    word.insert(0x66, 4);
    word.append(b"gh");
    assert_eq!(word, b"abcefgh");
    assert_eq!(word.remove(2), 0x63);
    assert_eq!(word.swap_remove(0), 0x61);
    assert_eq!(word, b"hbefg");
    word.reverse();
    assert_eq!(word, b"gfebh");
    assert_eq!(vector[b"a", b"", b"bc"].flatten(), b"abc");
}

#[test]
fun searches_find_the_first() {
    let digits = vector[5u8, 7, 7];
    let (found, at) = digits.index_of(&7);
    assert!(found && at == 1 && digits.contains(&5));
    let (found, at) = digits.index_of(&9);
    assert!(!found && at == 0 && !digits.contains(&9));
    assert_eq!(digits.find_index!(|n| *n > 5), option::some(1));
    assert_eq!(digits.find_index!(|n| *n > 7), option::none());
    assert_eq!(digits.find_indices!(|n| *n == 7), vector[1, 2]);
    assert_eq!(digits.count!(|n| *n == 7), 2);
}

#[test]
fun any_and_all_stop_early() {
    let divisors = vector[1u8, 0];
    assert!(divisors.any!(|n| 1 / *n == 1) && !divisors.all!(|n| 1 / *n == 0));
    assert!(b"".all!(|_| false) && !b"".any!(|_| true));
}

#[test]
fun prefixes_and_suffixes() {
    assert_eq!(vector[0, 2, 3].map!(|n| b"abc".take(n)), vector[b"", b"ab", b"abc"]);
    assert_eq!(vector[0, 1, 3, 9].map!(|n| b"abc".skip(n)), vector[b"abc", b"bc", b"", b""]);
    assert_eq!(b"aaba".take_while!(|c| *c == 0x61), b"aa");
    assert_eq!(b"aaba".skip_while!(|c| *c == 0x61), b"ba");
    assert_eq!(vector[b"ab".take_while!(|_| true), b"ab".skip_while!(|_| true)], vector[b"ab", b""]);
}

#[test]
fun order_of_visits() {
    let mut seen = b"";
    b"ab".do!(|c| seen.push_back(c));
    b"cd".destroy!(|c| seen.push_back(c));
    b"ef".zip_do!(b"EF", |left, right| seen.append(vector[left, right]));
    b"gh".zip_do_reverse!(b"GH", |left, right| seen.append(vector[left, right]));
    assert_eq!(seen, b"abdceEfFhHgG");
}

#[test]
fun transforms() {
    let mut numbers = vector::tabulate!(4, |i| i);
    numbers.do_mut!(|n| *n = *n + 1);
    assert_eq!(numbers.fold!(0, |digits, n| digits * 10 + n), 1234);
    assert_eq!(numbers.filter!(|n| *n > 2), vector[3, 4]);
    let (even, mut odd) = numbers.partition!(|n| *n % 2 == 0);
    assert_eq!(even.zip_map!(odd, |a, b| a * b), vector[2, 12]);
    assert_eq!(even.zip_map_ref!(&odd, |a, b| *a + *b), vector[3, 7]);
    odd.zip_do_mut!(&mut vector[10u64, 20], |a, b| *a = *a + *b);
    assert_eq!(odd, vector[11, 23]);
}

/// Deals every size up to 20 from a fixed pseudo-random sequence with many equal ranks.
macro fun check_sort($sort: |&mut vector<Card>|) {
    let mut state = 1u64;
    20u64.do_eq!(|size| {
        let mut cards = vector::tabulate!(size, |dealt| {
            state = state * 48271 % 0x7fff_ffff;
            Card { rank: state % 5, dealt }
        });
        $sort(&mut cards);
        let order = cards.map!(|Card { rank, dealt }| rank * 100 + dealt);
        assert_eq!(order.length(), size);
        1u64.range_do!(size, |i| assert!(order[i - 1] < order[i]));
    })
}

#[test]
fun insertion_sort_is_stable() { check_sort!(|cards| cards.insertion_sort_by!(|a, b| a.rank <= b.rank)) }

#[test]
fun merge_sort_is_stable() { check_sort!(|cards| cards.merge_sort_by!(|a, b| a.rank <= b.rank)) }

#[test]
fun sortedness() {
    let verdicts = vector[b"", b"a", b"aab", b"aba"].map!(|word| word.is_sorted_by!(|a, b| *a <= *b));
    assert_eq!(verdicts, vector[true, true, true, false]);
}

#[test, expected_failure(abort_code = vector::EINDEX_OUT_OF_BOUNDS)]
fun remove_past_the_end() { b"a".remove(1); }

#[test, expected_failure(abort_code = vector::EINDEX_OUT_OF_BOUNDS)]
fun insert_past_the_end() { b"a".insert(0, 2) }

#[test, expected_failure(abort_code = vector::EINDEX_OUT_OF_BOUNDS)]
fun swap_remove_from_empty() { b"".swap_remove(0); }

#[test, expected_failure(vector_error, minor_status = 1, location = std::vector)]
fun swap_remove_past_the_end() { b"a".swap_remove(1); }

#[test, expected_failure(major_status = 4016, location = std::vector)]
fun take_too_many() { b"a".take(2); }

#[test, expected_failure(major_status = 4016, location = Self)]
fun zip_unequal_lengths() { b"a".zip_do_ref!(&b"ab", |_, _| ()) }
