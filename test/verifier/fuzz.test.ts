import { deserialize, serialize } from '@mysten/move-bytecode-template';
import { beforeAll, expect, test } from 'vitest';
import { stdNatives } from '../../src/natives/std/index.js';
import {
  callFunction,
  deserializeValue,
  GasMeter,
  type MoveValue,
  Reference,
  type RuntimeType,
  readModule,
  serializeValue,
  VmError,
} from '../../src/vm/index.js';
import { address, compileSource, Packages, Random } from '../vm/harness.js';
import { PRELUDE, ProgramGenerator } from '../vm/program-generator.js';

/** For a longer run: `FUZZ_ROUNDS=100000 npx vitest run --testTimeout=0 test/verifier/fuzz`. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1000);

let original: Uint8Array;
beforeAll(async () => {
  const generator = new ProgramGenerator(new Random(1));
  [original] = await compileSource(`#[allow(unused)] module p::m; ${PRELUDE}
    public fun program(): vector<u8> { ${generator.program()} }`);
});

function sampleOf(type: RuntimeType): MoveValue {
  if (type.kind === 'vector') return [sampleOf(type.element), sampleOf(type.element)];
  if (type.kind === 'struct') return type.fields.map((field) => sampleOf(field.type));
  if (type.kind === 'enum')
    return [type.variants.length - 1, ...type.variants.at(-1).fields.map((field) => sampleOf(field.type))];
  return { bool: true, address: address('0x1'), u8: 1, u16: 1, u32: 1 }[type.kind] ?? 1n;
}

/** Runs every function of a module that passed, and checks that what it leaves behind has its declared type. */
function runEverything(packages: Packages) {
  const { loader } = packages;
  const [bytes] = packages.objects.get(address('0xa')).modules.values();
  const { self, functions } = readModule(bytes);
  for (const { handle } of functions) {
    try {
      const typeArguments = handle.typeParameters.map(() => packages.type('vector<u64>'));
      const callee = loader.getFunction(address('0xa'), self.name, handle.name, typeArguments);
      if (callee.parameters.some(({ type }) => JSON.stringify(type.layout).includes('signer'))) continue;
      const args = callee.parameters.map(({ type, reference }) =>
        reference === 'mutable' ? Reference.to(sampleOf(type)) : sampleOf(type),
      );
      const results = callFunction(
        { natives: stdNatives, host: undefined, meter: new GasMeter(100_000) },
        callee,
        args,
      );
      const left = [...callee.returns.entries()].map(([index, { type }]) => ({
        type,
        value: results[index],
      }));
      for (const [index, { type, reference }] of callee.parameters.entries())
        if (reference) left.push({ type, value: args[index] });
      for (const { type, value } of left) {
        const plain = value instanceof Reference ? value.value : value;
        expect(deserializeValue(type, serializeValue(type, plain))).toEqual(plain);
      }
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
    }
  }
}

/** How many of the mutants were published. Anything thrown but a `VmError` fails the test. */
function countAccepted(mutate: (random: Random) => Uint8Array) {
  const packages = new Packages();
  let accepted = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const mutant = mutate(new Random(seed));
    try {
      packages.publish('0xa', [mutant]);
    } catch (error) {
      if (error instanceof VmError) continue;
      throw new Error(`Seed ${seed} broke the verifier`, { cause: error });
    }
    accepted++;
    expect(() => deserialize(mutant), `seed ${seed} is malformed to Sui`).not.toThrow();
    expect(() => runEverything(packages), `seed ${seed}`).not.toThrow();
  }
  return accepted;
}

test('a module with changed bytes is refused, or runs soundly', () => {
  const accepted = countAccepted((random) => {
    const bytes = Buffer.from(original);
    for (let count = 1 + random.below(2); count > 0; count--) {
      const position = random.below(bytes.length);
      bytes[position] = random.pick([
        random.below(256),
        random.below(16),
        bytes[position] + 1,
        bytes[position] - 1,
      ]);
    }
    return bytes;
  });
  expect(accepted).toBeGreaterThan(ROUNDS / 100);
  expect(accepted).toBeLessThan(ROUNDS / 2);
});

test('a module with changed instructions is refused, or runs soundly', () => {
  const module = deserialize(original);
  const accepted = countAccepted((random) => {
    const { code: unit } = random.pick(module.function_defs);
    const before = unit.code;
    const code = [...before];
    const [here, there] = [random.below(code.length), random.below(code.length)];
    const twin = (instruction) => {
      const [[op, operand]] = Object.entries(instruction);
      const other = { MoveLoc: 'CopyLoc', CopyLoc: 'MoveLoc' }[op];
      return other ? { [other]: operand } : before[there];
    };
    random.pick([
      () => code.splice(here, 1, twin(before[here])),
      () => code.splice(here, 1, 'Nop'),
      () => code.splice(here, 1, before[there]) && code.splice(there, 1, before[here]),
    ])();
    unit.code = code;
    const mutant = serialize(module);
    unit.code = before;
    return mutant;
  });
  expect(accepted).toBeGreaterThan(ROUNDS / 100);
  expect(accepted).toBeLessThan(ROUNDS / 2);
});
