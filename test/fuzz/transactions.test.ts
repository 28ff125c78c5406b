import { bcs } from '@mysten/sui/bcs';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { MultiSigPublicKey } from '@mysten/sui/multisig';
import { Transaction } from '@mysten/sui/transactions';
import { fromBase64, toBase64 } from '@mysten/sui/utils';
import { beforeAll } from 'vitest';
import { WHOLE_OBJECT } from '../json-rpc/every-method.js';
import { publishShowcase } from '../json-rpc/showcase.js';
import { compileFixture } from '../support/move.js';
import { SHOW_ALL } from '../support/node.js';
import { useArena } from './arena.js';
import type { Dice } from './dice.js';
import { JsonMutator } from './json.js';
import { typeText } from './move-values.js';
import { encoded, ProgramMaker } from './programs.js';

const arena = useArena();
const mutator = new JsonMutator((dice) => typeText(dice, arena.chain));
const EVERYTHING = { ...SHOW_ALL, showRawInput: true, showRawEffects: true };
const signed: { bytes: string; signature: string }[] = [];
let sender: string;
let showcase: { modules: string[]; dependencies: string[] };

beforeAll(async () => {
  const { node } = arena;
  sender = node.accounts[0].address;
  const published = await publishShowcase(node);
  await published.newSample();
  await published.newItem();
  await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
  await node.impersonate(sender);
  showcase = await compileFixture('test/packages/showcase');

  const secret = new Uint8Array(32).fill(7);
  const keys = [
    node.signers[1],
    Secp256k1Keypair.fromSecretKey(secret),
    Secp256r1Keypair.fromSecretKey(secret),
  ];
  const publicKeys = keys.map((key) => ({ publicKey: key.getPublicKey(), weight: 1 }));
  const multisig = MultiSigPublicKey.fromPublicKeys({ threshold: 3, publicKeys }).getSigner(
    ...(keys as [any]),
  );
  for (const signer of [...keys, multisig]) {
    await node.fund(signer.toSuiAddress(), 10n ** 10n);
    const tx = new Transaction();
    tx.transferObjects([tx.gas], sender);
    tx.setSender(signer.toSuiAddress());
    signed.push(await tx.sign({ client: node.client, signer }));
  }
});

/** Two in three stay as they were made. */
function perhapsDamaged(
  dice: Dice,
  type: typeof bcs.TransactionData | typeof bcs.TransactionKind,
  value: object,
) {
  mutator.learn(value);
  const bytes = encoded(type, dice.oneIn(4) ? mutator.mutate(dice, value) : value) ?? dice.bytes(20);
  return toBase64(dice.oneIn(8) ? dice.damageBytes(bytes) : bytes);
}

/** Whatever was committed must be readable. */
async function execute(bytes: string, signatures: string[] = []) {
  const { result } = await arena.call('sui_executeTransactionBlock', bytes, signatures, EVERYTHING);
  if (!result) return undefined;
  const ids = result.objectChanges.map((change) => change.objectId ?? change.packageId).slice(0, 50);
  await arena.mustAnswer(bytes, 'sui_multiGetObjects', ids, WHOLE_OBJECT);
  await arena.mustAnswer(bytes, 'mock_traceTransaction', result.digest);
  return result;
}

arena.fuzz('dev-inspect of any function on any values', { rounds: 250, leastAccepted: 0.6 }, async (dice) => {
  const kind = perhapsDamaged(
    dice,
    bcs.TransactionKind,
    new ProgramMaker(dice, arena.chain, sender, true).make(),
  );
  const from = dice.oneIn(4) ? `0x${'0'.repeat(64)}` : sender;
  const options = { gasBudget: '200000000', showRawTxnDataAndEffects: true };
  return (await arena.call('sui_devInspectTransactionBlock', from, kind, null, null, options)).result;
});

arena.fuzz('a dry run, then the execution', { rounds: 120, leastAccepted: 0.5 }, async (dice) => {
  const bytes = perhapsDamaged(
    dice,
    bcs.TransactionData,
    new ProgramMaker(dice, arena.chain, sender, false).data(),
  );
  const dryRun = (await arena.call('sui_dryRunTransactionBlock', bytes)).result;
  const executed = await execute(bytes);
  // A dry run does not see the next round of randomness, and makes up a coin when there is no payment.
  const isComparable =
    executed && !dryRun?.effects.sharedObjects && executed.digest === dryRun?.effects.transactionDigest;
  if (isComparable && JSON.stringify(executed.effects) !== JSON.stringify(dryRun.effects))
    arena.report('The dry run had other effects', bytes);
  if (dice.oneIn(40)) await arena.mustAnswer(bytes, 'mock_advanceEpoch');
  return executed;
});

arena.fuzz('publishing damaged modules', { rounds: 40, leastAccepted: 0.9 }, async (dice) => {
  const modules = showcase.modules.map(fromBase64);
  const victim = dice.pick(modules);
  victim[dice.below(victim.length)] ^= 1 << dice.below(8);
  const { V1 } = new ProgramMaker(dice, arena.chain, sender, false).data();
  const Publish = {
    modules: modules.map((each) => toBase64(dice.oneIn(8) ? dice.damageBytes(each) : each)),
    dependencies: showcase.dependencies,
  };
  const inputs = [{ Pure: { bytes: bcs.Address.serialize(sender).toBase64() } }];
  const commands = [{ Publish }, { TransferObjects: { objects: [{ Result: 0 }], address: { Input: 0 } } }];
  const kind = { ProgrammableTransaction: { inputs, commands } };
  const result = await execute(toBase64(encoded(bcs.TransactionData, { V1: { ...V1, kind } })));
  const published = result?.objectChanges.find(({ type }) => type === 'published');
  if (published)
    await arena.mustAnswer(Publish, 'sui_getNormalizedMoveModulesByPackage', published.packageId);
  return result;
});

arena.fuzz('damaged signatures', { rounds: 150, leastAccepted: 0.25 }, async (dice) => {
  const { bytes, signature } = dice.pick(signed);
  const original = fromBase64(signature);
  const damaged = dice.choose(
    () => dice.damageBytes(original),
    () => original.with(dice.below(original.length), dice.below(256)),
    () => original.with(0, dice.below(8)),
  );
  const others = dice.oneIn(6) ? [dice.pick(signed).signature] : [];
  if (Buffer.compare(damaged, original) === 0) return false;
  const { result, error } = await arena.call('sui_executeTransactionBlock', bytes, [
    toBase64(damaged),
    ...others,
  ]);
  // Sui ignores the bits of a multisig's bitmap that no signature is left for, so those may change.
  if (result && original[0] !== 3) arena.report('A damaged signature was accepted', toBase64(damaged));
  return /Signature is not valid|Required Signature/.test(error?.message);
});
