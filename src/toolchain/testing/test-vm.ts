import { TEST_NATIVES, type TestEnvironment, TestHost } from '../../natives/testing/index.js';
import { type Address, isSystemPackage } from '../../types/address.js';
import { CapacityError } from '../../types/capacity.js';
import type { ModuleSourceMap, SourceFile } from '../../types/source-map.js';
import {
  callFunction,
  type FunctionDefinition,
  type HitCounter,
  type MappedModule,
  type MoveFunction,
  type MoveValue,
  moduleLabel,
  type RuntimeType,
  StandaloneModules,
  VmError,
} from '../../vm/index.js';
import type { CompiledUnit, ModuleName, PlannedTest } from '../compiler/compiler-output.js';
import { productCodeOf } from '../packages/declared-tests.js';
import { type GasProfile, GasRecorder, StackTracker, TwinMeter } from './call-recorder.js';
import type { TestBuild } from './test-build.js';
import { TestMeter, TimeIsUp } from './test-meter.js';

/** The compiler marks test modules with another, so that no node accepts them. */
const MOVE_MAGIC = [0xa1, 0x1c, 0xeb, 0x0b];
const STACK_PRINTER = 'print_stack_trace';

export interface Limits {
  /** In internal units. */
  computation: number;
  timeoutMs: number;
}

export interface Recorders {
  /** Gains the gas of each call of the package's own functions. */
  profile?: GasProfile | undefined;
  counter?: HitCounter | undefined;
}

/** One call of a test function. */
export interface Execution {
  error: VmError | TimeIsUp | CapacityError | undefined;
  /** In internal units. */
  gasUsed: number;
}

const keyOf = ({ address, name }: ModuleName): string => `${address}::${name}`;

function faultOf({ isUnverified, sourceMap }: CompiledUnit): string | undefined {
  if (isUnverified) return 'compiles to bytecode that the verifier refuses';
  const declaresNative =
    !isSystemPackage(sourceMap.address) && sourceMap.functions.some(({ code }) => code.length === 0);
  return declaresNative ? 'declares a native function, which only the framework may' : undefined;
}

/** A test build, loaded into the VM that transactions run on. */
export class TestVm {
  readonly #modules: StandaloneModules;
  readonly #sourceMaps: Map<string, ModuleSourceMap>;
  /** Why a package cannot be loaded, by its address. */
  readonly #faults = new Map<Address, string>();
  readonly #printsStacks: boolean;
  #productNames: Map<FunctionDefinition, string> | undefined;

  constructor(readonly build: TestBuild) {
    const modules = build.units.map(({ bytes, sourceMap: { address, name } }) => {
      const decoded = Buffer.from(bytes, 'base64');
      decoded.set(MOVE_MAGIC);
      return { address, name, bytes: decoded };
    });
    this.#modules = new StandaloneModules(modules);
    this.#sourceMaps = new Map(build.units.map(({ sourceMap }) => [keyOf(sourceMap), sourceMap]));
    for (const unit of build.units) {
      const fault = faultOf(unit);
      if (fault) this.#faults.set(unit.sourceMap.address, `${moduleLabel(unit.sourceMap)} ${fault}`);
    }
    this.#printsStacks = modules.filter(({ bytes }) => bytes.includes(STACK_PRINTER)).length > 1;
  }

  findModule(id: ModuleName): MappedModule | undefined {
    const [compiled, sourceMap] = [this.#modules.findModule(id), this.#sourceMaps.get(keyOf(id))];
    return compiled && sourceMap && { compiled, sourceMap, files: this.build.files };
  }

  /** `package::module`, by the name that the source gives the address. */
  labelOf(id: ModuleName): string {
    return moduleLabel(this.#sourceMaps.get(keyOf(id)) ?? { ...id, addressName: undefined });
  }

  nameOf(test: PlannedTest): string {
    return `${this.labelOf(test.module)}::${test.function}`;
  }

  /** Only a `#[random_test]` has any, and their types are all primitives or vectors. */
  parametersOf(test: PlannedTest): { name: string; type: RuntimeType }[] {
    const { compiled, sourceMap } = this.findModule(test.module) as MappedModule;
    const { index, handle } = compiled.functionsByName.get(test.function) as FunctionDefinition;
    if (handle.parameters.length === 0 || handle.typeParameters.length > 0) return [];
    const names = sourceMap.functions[index]?.parameters ?? [];
    const { parameters } = this.#modules.getFunction(test.module, test.function);
    return parameters.map(({ type }, position) => ({ name: names[position] as string, type }));
  }

  execute(
    test: PlannedTest,
    args: MoveValue[],
    limits: Limits,
    environment: TestEnvironment,
    { profile, counter }: Recorders = {},
  ): Execution {
    const testMeter = new TestMeter(limits.computation, limits.timeoutMs);
    const recorder =
      profile && new GasRecorder(new TwinMeter(testMeter), (callee) => this.#productName(callee), profile);
    const meter = recorder?.meter ?? testMeter;
    const tracer = recorder ?? (this.#printsStacks ? new StackTracker() : undefined);
    const session = { natives: TEST_NATIVES, host: new TestHost(meter, environment), meter, tracer, counter };
    try {
      this.#checkLoads(test.module.address);
      callFunction(session, this.#modules.getFunction(test.module, test.function), args);
      return { error: undefined, gasUsed: testMeter.used };
    } catch (error) {
      if (!(error instanceof VmError || error instanceof TimeIsUp || error instanceof CapacityError))
        throw error;
      return { error, gasUsed: testMeter.used };
    }
  }

  /** Sui loads a package whole, with all that it uses, so one bad module fails every test. */
  #checkLoads(address: Address): void {
    if (this.#faults.size === 0) return;
    const reached = new Set([address]);
    for (const current of reached) {
      const fault = this.#faults.get(current);
      if (fault)
        throw new VmError(
          'InvalidBytecode',
          `Sui cannot load the package, so no test passes there: ${fault}`,
        );
      for (const module of this.#sourceMaps.values()) {
        if (module.address !== current) continue;
        for (const used of this.#modules.findModule(module)?.moduleHandles ?? []) reached.add(used.address);
      }
    }
  }

  /** For a function that publishing the package would publish. */
  #productName({ definition }: MoveFunction): string | undefined {
    this.#productNames ??= new Map(
      [...this.#sourceMaps.values()].flatMap((module) => this.#productFunctions(module)),
    );
    return this.#productNames.get(definition);
  }

  #productFunctions(sourceMap: ModuleSourceMap): [FunctionDefinition, string][] {
    const file = this.build.files[sourceMap.files[0] as string] as SourceFile;
    const isProductCode = productCodeOf(this.build.root);
    return (this.findModule(sourceMap) as MappedModule).compiled.functions.flatMap((definition) => {
      const [fileIndex, start] = sourceMap.functions[definition.index]?.nameRange ?? [];
      const isProduct = fileIndex === 0 && isProductCode(file, start as number);
      return isProduct ? [[definition, `${moduleLabel(sourceMap)}::${definition.handle.name}`]] : [];
    });
  }
}
