import assert from 'node:assert/strict';
import type { ChainNode } from '../../src/node/node.js';
import { GAS_COIN_TYPE, MIST_PER_SUI } from '../../src/types/framework-types.js';
import { refOf } from '../../src/types/object.js';
import type { Program } from '../../src/types/transaction.js';
import { sealTransaction } from '../../src/types/transaction-bcs.js';
import { canonicalType } from '../../src/types/type-tag.js';

/** As long as an Ed25519 signature, so that a record has its real size. Nothing checks it. */
const SIGNATURE = new Uint8Array(97);

/** Runs `program` as account 0, in process, which leaves out only HTTP and the signature's check. */
export function repeat(node: ChainNode, program: Program, count: number): void {
  const sender = node.accounts[0]?.address ?? assert.fail();
  const [richest] = node.ledger.objects.ownedByType(sender, canonicalType(GAS_COIN_TYPE));
  for (let done = 0; done < count; done++) {
    const coin = node.ledger.getObject(richest?.id ?? '') ?? assert.fail();
    const transaction = sealTransaction({
      kind: { kind: 'ProgrammableTransaction', ...program },
      sender,
      gas: { payment: [refOf(coin)], owner: sender, price: 1000n, budget: MIST_PER_SUI },
      expiration: { kind: 'None' },
    });
    const { effects } = node.executeUnsigned({ ...transaction, signatures: [SIGNATURE] });
    assert.equal(effects.failure, undefined);
  }
}
