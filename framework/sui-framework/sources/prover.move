/// Empty on Sui too. It remains so that old packages which import it still build.
module sui::prover;
