// Compares the computation cost of our framework with that of another, such as Sui's own, on the same VM.
// Usage: npm run bench:framework-gas -- FOLDER_OR_NETWORK
import { createNode, type NodeOptions } from '../server/index.js';
import { packagePath } from '../src/types/package-root.js';

const CASES =
  'hex_encode hex_decode address_text type_names pow_and_sqrt number_text strings vectors bcs_peel vec_maps vec_sets priority_queues tables coins'.split(
    ' ',
  );
// An instruction's price rises in steps with the number that have run, so the ratio depends on the size.
const ROUNDS = Array.from({ length: 32 }, (_, step) => Math.round(5 * 1.25 ** step));

/** For each case, the costs up to the size at which it runs out of gas. */
async function costsOn(options: NodeOptions): Promise<number[][]> {
  const node = await createNode(options);
  const { packageId } = await node.publish(packagePath('bench', 'framework-gas'));
  const costs: number[][] = [];
  for (const name of CASES) {
    const row: number[] = [];
    for (const rounds of ROUNDS) {
      const moveCall = { target: `${packageId}::cases::${name}`, arguments: [rounds] };
      const result = await node
        .runAs(node.accounts[0]?.address ?? '', { commands: [{ moveCall }] })
        .catch((error: unknown) => {
          if (!String(error).includes('InsufficientGas')) throw error;
        });
      if (!result) break;
      row.push(Number(result.effects.gasUsed.computationCost));
    }
    costs.push(row);
  }
  await node.close();
  return costs;
}

const [framework] = process.argv.slice(2);
if (!framework) throw new Error('Name the framework to compare with, as --framework takes it');
const [ours, theirs] = [await costsOn({}), await costsOn({ framework })];
console.log('Our computation cost divided by theirs: least, most, and at the largest size that both can run');
for (const [index, name] of CASES.entries()) {
  const theirCosts = theirs[index] ?? [];
  const ratios = (ours[index] ?? [])
    .slice(0, theirCosts.length)
    .map((cost, size) => cost / (theirCosts[size] ?? 0));
  const cells = [Math.min(...ratios), Math.max(...ratios), ratios.at(-1) ?? Number.NaN];
  console.log(name.padEnd(18), ...cells.map((ratio) => ratio.toFixed(2).padStart(7)));
}
