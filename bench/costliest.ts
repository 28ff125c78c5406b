// Times the costliest transactions that gas allows, each in a process of its own for a true peak of memory.
// Usage: npm run bench:costliest [-- PART_OF_A_NAME]
import { execFileSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { JsonRpcHTTPTransport, SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Transaction, type TransactionArgument, type TransactionResult } from '@mysten/sui/transactions';
import { createNode } from '../server/index.js';
import { toBase64 } from '../src/types/bytes.js';
import { packagePath } from '../src/types/package-root.js';

const ENDLESS = 2n ** 63n;
const MOST_COMMANDS = 1023;
const MOST_PUBLICATIONS = 5;
const TANGLED_REFERENCES = 18;
/** As many as fit in a reply. */
const LARGE_EVENTS = 134;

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

/** References that live across many branches in a loop. The compiler would take minutes over such code. */
async function tangledModule(): Promise<string> {
  const assembler = pathToFileURL(packagePath('test', 'verifier', 'assembler.ts')).href;
  const { assemble } = (await import(assembler)) as { assemble(...functions: object[]): Uint8Array };
  const reference = { Reference: 'U8' };
  const count = TANGLED_REFERENCES;
  const locals = Array.from({ length: count }, (_, index) => 2 + index);
  const code: unknown[] = locals.flatMap((local) => [{ CopyLoc: 0 }, { StLoc: local }]);
  const loopStart = code.length;
  for (const local of locals) {
    const picked = [{ CopyLoc: 2 + ((local * 7) % count) }, { CopyLoc: 0 }, { Call: 1 }, { StLoc: local }];
    code.push({ CopyLoc: 1 }, { BrFalse: code.length + 2 + picked.length }, ...picked);
  }
  code.push({ CopyLoc: 1 }, { BrTrue: loopStart }, 'Ret');
  const tangle = { parameters: [reference, 'Bool'], locals: locals.map(() => reference), code };
  const pick = { parameters: [reference, reference], returns: [reference], code: [{ MoveLoc: 0 }, 'Ret'] };
  return toBase64(assemble(tangle, pick));
}

/** Each takes 11 MB of heap and almost no gas. */
async function loadFields(
  tx: Transaction,
  { call, prepare, deepList }: Workbench,
  count: number,
): Promise<void> {
  const parent = await prepare((step) => call(step, 'values::hold', [step.pure.bool(true)], 'bool'));
  for (let name = 0; name < count; name++) {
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
  call(tx, 'values::load_fields', [tx.object(parent), count], deepList);
}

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
  'emitting events': (tx, { call }) => call(tx, 'values::emit', [LARGE_EVENTS]),
  'generic instances': (tx, { call }) => call(tx, 'values::fan20', [], 'u8'),
  'loading nested fields': (tx, bench) => loadFields(tx, bench, 60),
  'outputs of every command': (tx, { call, deepList }) => {
    const list = call(tx, 'values::deep_list', [7000]);
    for (let index = 1; index < MOST_COMMANDS; index++) call(tx, 'values::touch', [list], deepList);
  },
  'most arguments': (tx) => {
    const elements = new Array<TransactionArgument>(511).fill(tx.pure.u8(0));
    for (let index = 0; index < MOST_COMMANDS; index++)
      tx.makeMoveVec({ type: 'u8', elements: elements as never });
  },
  'verifying packages': async (tx) => {
    const built = { modules: [await tangledModule()], dependencies: [] };
    const caps = Array.from({ length: MOST_PUBLICATIONS }, () => tx.publish(built));
    tx.transferObjects(caps, '0x1');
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
  'loading, then slow work': async (tx, bench) => {
    await loadFields(tx, bench, 46);
    bench.call(tx, 'crypto::sum_g1', [ENDLESS]);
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
  const params = [sender, toBase64(await tx.build({ client, onlyTransactionKind: true }))];
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'sui_devInspectTransactionBlock', params });

  const before = process.cpuUsage();
  // The reply is not parsed, since that would be the client's time and memory.
  const reply = await (await node.fetch('/', { method: 'POST', body })).text();
  const { user, system } = process.cpuUsage(before);
  await node.close();
  const outcome = /"status":"(success)"|"error":"(\w+)|"message":"(.{30})/.exec(reply)?.slice(1).join('');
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
