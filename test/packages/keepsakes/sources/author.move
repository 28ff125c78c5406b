module keepsakes::author;

public struct AUTHOR has drop {}

fun init(witness: AUTHOR, ctx: &mut TxContext) { sui::package::claim_and_keep(witness, ctx) }
