/// Uses `sui::scratch`, which the VM of Move unit tests lacks.
module notepad::notepad;

use sui::scratch;

public struct Page(u8) has copy, drop;

public fun write(page: u8, number: u64, ctx: &mut TxContext) { ctx.scratch_internal_add!(Page(page), number) }

public fun read(page: u8, ctx: &TxContext): Option<u64> { ctx.scratch_internal_read_opt!(Page(page)) }

public fun read_as_text(page: u8, ctx: &TxContext): vector<u8> { ctx.scratch_internal_read!(Page(page)) }

public fun erase(page: u8, ctx: &mut TxContext): u64 { ctx.scratch_internal_remove!(Page(page)) }

public fun overwrite(page: u8, text: vector<u8>, ctx: &mut TxContext): Option<u64> {
    ctx.scratch_internal_replace!(Page(page), text)
}

public fun increment(page: u8, ctx: &mut TxContext) {
    ctx.scratch_internal_get_mut_do!(Page(page), |number: &mut u64| *number = *number + 1)
}

public fun doubled(page: u8, ctx: &mut TxContext): u64 {
    ctx.scratch_internal_get_fold!(Page(page), 0, |number: &u64| *number * 2)
}

public fun describe(page: u8, ctx: &mut TxContext): vector<u64> {
    let mut facts = vector[];
    if (ctx.scratch_internal_exists!(Page(page))) facts.push_back(1);
    if (ctx.scratch_internal_exists_with_type!<Page, bool>(Page(page))) facts.push_back(2);
    ctx.scratch_internal_get_do!(Page(page), |number: &u64| facts.push_back(*number));
    facts.push_back(ctx.scratch_internal_get_mut_fold!(Page(page), 0, |number: &mut u64| *number));
    facts.append(ctx.scratch_internal_remove_opt!<Page, u64>(Page(page)).to_vec());
    facts
}

/// Ends one loan with the marker of another.
public fun mix_up_loans(ctx: &mut TxContext) {
    let permit = scratch::permit(std::internal::permit<Page>());
    let (number, _) = scratch::begin_borrow<_, u64>(ctx, permit, Page(1));
    let (_, marker) = scratch::begin_borrow(ctx, permit, Page(2));
    scratch::end_borrow(ctx, permit, Page(1), number, marker)
}
