// Times the costliest transactions that gas allows, each in a process of its own for a true peak of memory.
// Usage: npm run bench:costliest [-- PART_OF_A_NAME]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { JsonRpcHTTPTransport, SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Transaction, type TransactionArgument, type TransactionResult } from '@mysten/sui/transactions';
import { createNode } from '../server/index.js';
import { packagePath } from '../src/types/package-root.js';

const ENDLESS = 2n ** 63n;
const MOST_COMMANDS = 1023;

interface Workbench {
  call(
    tx: Transaction,
    name: string,
    args?: (TransactionArgument | number | bigint)[],
    type?: string,
  ): TransactionResult;
  /** Executes a step of preparation, and gives the ID of the `Holder` it made, if any. */
  prepare(build: (tx: Transaction) => TransactionArgument | undefined): Promise<string>;
  deepList: string;
}

type Case = (tx: Transaction, bench: Workbench) => unknown;

const endless =
  (name: string): Case =>
  (tx, { call }) =>
    call(tx, name, [ENDLESS]);

const CASES: Readonly<Record<string, Case>> = {
  'u256 arithmetic': endless('values::arithmetic'),
  'building nested structs': endless('values::hoard_built'),
  'hoarding copies of nested structs': endless('values::hoard_nested'),
  'hoarding copies of bytes': endless('values::hoard_bytes'),
  'hoarding small vectors': endless('values::hoard_small_vectors'),
  'comparing nested structs': endless('values::compare'),
  'serialising nested structs': endless('values::serialise_nested'),
  'searching a string': endless('values::search'),
  'making and deleting IDs': endless('values::churn_ids'),
  'hashing field names': endless('values::hash_keys'),
  'emitting events': (tx, { call }) => call(tx, 'values::emit', [100]),
  'generic instances': (tx, { call }) => call(tx, 'values::fan20', [], 'u8'),
  'loading nested fields': async (tx, { call, prepare, deepList }) => {
    const parent = await prepare((step) => call(step, 'values::hold', [step.pure.bool(true)], 'bool'));
    for (let name = 0; name < 60; name++) {
      await prepare((step) => {
        call(
          step,
          'values::add_field',
          [step.object(parent), name, call(step, 'values::deep_list', [2000])],
          deepList,
        );
        return undefined;
      });
    }
    call(tx, 'values::load_fields', [tx.object(parent), 60], deepList);
  },
  'outputs of every command': (tx, { call, deepList }) => {
    const list = call(tx, 'values::deep_list', [7000]);
    for (let index = 1; index < MOST_COMMANDS; index++) call(tx, 'values::touch', [list], deepList);
  },
  'most arguments': (tx) => {
    const elements = new Array<TransactionArgument>(511).fill(tx.pure.u8(0));
    for (let index = 0; index < MOST_COMMANDS; index++)
      tx.makeMoveVec({ type: 'u8', elements: elements as never });
  },
  pairings: endless('crypto::pairing'),
  'multiplying in G2': endless('crypto::multiply_g2'),
  'summing in G1': endless('crypto::sum_g1'),
  'adding in ristretto255': endless('crypto::add_ristretto'),
  'BLS signatures': endless('crypto::verify_bls'),
  'Groth16 proofs': endless('crypto::verify_groth16'),
  'secp256k1 recovery': endless('crypto::recover_secp256k1'),
  'false Ed25519 signatures': endless('crypto::refuse_ed25519'),
  Poseidon: endless('crypto::poseidon'),
  'Keccak of long messages': endless('crypto::keccak_long'),
  'Keccak of short messages': endless('crypto::keccak_short'),
  'hoarding, then pairings': (tx, { call }) => {
    call(tx, 'values::deep_list', [70_000]);
    call(tx, 'crypto::pairing', [ENDLESS]);
  },
};

/** Dev-inspect does all that an execution or a dry run does, with the highest budget and with outputs besides. */
async function measure(build: Case): Promise<string> {
  const node = await createNode();
  const sender = node.accounts[0]?.address as string;
  const { packageId } = await node.publish(packagePath('test', 'packages', 'costly'));
  const transport = new JsonRpcHTTPTransport({ url: 'http://localhost/', fetch: node.fetch });
  const client = new SuiJsonRpcClient({ network: 'localnet', transport });
  const tx = new Transaction();
  await build(tx, {
    deepList: `vector<${packageId}::values::Deep>`,
    call: (target, name, args = [], type) =>
      target.moveCall({
        target: `${packageId}::${name}`,
        arguments: args.map((each) =>
          typeof each === 'number' || typeof each === 'bigint' ? target.pure.u64(each) : each,
        ),
        typeArguments: type ? [type] : [],
      }),
    async prepare(step) {
      const { effects } = await node.runAs(sender, (each) => {
        const made = step(each);
        if (made) each.transferObjects([made as TransactionResult], sender);
      });
      return effects?.created?.[0]?.reference.objectId ?? '';
    },
  });
  const transactionBlock = await tx.build({ client, onlyTransactionKind: true });

  const before = process.cpuUsage();
  const outcome = await client.devInspectTransactionBlock({ sender, transactionBlock }).then(
    ({ effects }) => effects.status.error?.split(/[ (]/)[0] ?? 'success',
    (error: Error) => error.message.slice(0, 40),
  );
  const { user, system } = process.cpuUsage(before);
  await node.close();
  const seconds = ((user + system) / 1e6).toFixed(1);
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  return `${seconds.padStart(6)} s ${String(megabytes).padStart(6)} MB  ${outcome}`;
}

const [filter = '', only] = process.argv.slice(2);
if (only) {
  console.log(await measure(CASES[only] as Case));
} else {
  console.log(`${''.padEnd(36)}CPU time  peak RSS  result`);
  for (const name of Object.keys(CASES).filter((each) => each.includes(filter))) {
    const args = [...process.execArgv, fileURLToPath(import.meta.url), '', name];
    process.stdout.write(`${name.padEnd(36)}${execFileSync(process.execPath, args, { encoding: 'utf8' })}`);
  }
}
