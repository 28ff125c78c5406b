import type { CompilerInput } from '../../src/toolchain/compiler/compiler.js';
import { SeededRandom } from '../../src/toolchain/testing/random-inputs.js';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { packagePath } from '../../src/types/package-root.js';

const range = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, index) => start + index);

/** The actions of scenarios/sources/player.move. Making objects and ending transactions come more often. */
const ACTIONS = [...range(0, 27), ...range(30, 42), 20, 20, 21, 21, 21, 22, 22, 22, 22, 22, 39, 39, 40, 40];
const RECKLESS = 128;

function program(random: SeededRandom) {
  const pick = (items: number[]) => items[random.below(items.length)]!;
  const recklessOneIn = pick([5, 20, 1000]);
  const steps = range(0, 20 + random.below(130)).flatMap(() => [
    random.below(256),
    random.below(256),
    pick(ACTIONS) + (random.below(recklessOneIn) === 0 ? RECKLESS : 0),
  ]);
  return Buffer.from(steps).toString('hex');
}

/** A package whose tests are `count` programs. */
export async function randomScenarios(seed: number, count: number): Promise<CompilerInput> {
  const random = new SeededRandom(seed);
  const tests = range(0, count).map(
    (index) => `#[test] fun program_${index}() { scenarios::player::play(x"${program(random)}") }`,
  );
  const { root, dependencies } = await readTestInput(packagePath('test', 'oracle', 'scenarios'));
  const sources = {
    ...root.sources,
    'tests/programs.move': ['module scenarios::programs;', ...tests].join('\n'),
  };
  return { root: { ...root, sources }, dependencies };
}
