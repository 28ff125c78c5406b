/// Functions of every shape of signature, for the rules on a command's arguments and results.
module programs::args;

use std::ascii;
use std::string::String;
use sui::coin::Coin;
use sui::sui::SUI;

public struct Potato {}
public struct Token has store {}
public struct Note has copy, drop { value: u64 }
public struct Ticket has copy {}
public struct Keyed<phantom T: key> has drop {}

public fun take<T>(_: T) { abort 0 }
public fun discard<T: drop>(_: T) {}
public fun read<T>(_: &T) {}
public fun write<T>(_: &mut T) {}
public fun identity<T>(value: T): T { value }
public fun read_read<T>(_: &T, _: &T) {}
public fun read_write<T>(_: &T, _: &mut T) {}
public fun write_read<T>(_: &mut T, _: &T) {}
public fun write_write<T>(_: &mut T, _: &mut T) {}
public fun read_take<T>(_: &T, value: T): T { value }
public fun take_read<T>(value: T, _: &T): T { value }
public fun write_copy<T: drop>(_: &mut T, _: T) {}

public fun nothing() {}
public fun pair(): (u64, bool) { (7, true) }
public fun fail(code: u64) { abort code }
public fun increment(value: &mut u64) { *value = *value + 1 }
public fun expect(value: u64, expected: u64) { assert!(value == expected) }
public fun sum(values: vector<u64>): u64 { values.fold!(0, |total, value| total + value) }

public fun primitives(text: String, name: ascii::String, id: ID, maybe: Option<vector<u16>>): u64 {
    text.length() + name.length() + id.to_bytes().length() + maybe.destroy_or!(vector[]).length()
}

public fun note(value: u64): Note { Note { value } }
public fun note_value(note: &Note): &u64 { &note.value }
public fun note_value_mut(note: &mut Note): &mut u64 { &mut note.value }
public fun same_coin(coin: &mut Coin<SUI>): &mut Coin<SUI> { coin }
public fun counted(note: &Note): (u64, &u64) { (1, &note.value) }

public fun token(): Token { Token {} }
public fun ticket(): Ticket { Ticket {} }
public fun punch(ticket: Ticket) { let Ticket {} = ticket; }

public fun borrow<T>(_: &T): Potato { Potato {} }
public fun repay(potato: Potato) { let Potato {} = potato; }
public fun spend_token(token: Token) { let Token {} = token; }
public fun token_for<T>(_: &T): Token { Token {} }

entry fun private_entry<T>(_: u8, _: &T) {}
public(package) entry fun package_entry<T>(_: &T) {}
#[allow(lint(public_entry))]
public entry fun public_entry<T>(_: &T) {}
#[allow(unused_function)]
fun secret(): u64 { 42 }
public(package) fun internal() {}

public fun context_first(ctx: &TxContext, expected: address) { assert!(ctx.sender() == expected) }
public fun two_contexts(_: &TxContext, _: &TxContext) {}
