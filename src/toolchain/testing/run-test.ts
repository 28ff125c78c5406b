import type { Hits } from '../../coverage/hits.js';
import type { TestEnvironment } from '../../natives/testing/index.js';
import {
  copyValue,
  describeCallStack,
  HitCounter,
  HostBudget,
  INTERNAL_UNITS_PER_GAS_UNIT,
  type MoveValue,
  type SourceFrame,
  Tracer,
  VmError,
} from '../../vm/index.js';
import type { PlannedTest } from '../compiler/compiler-output.js';
import type { GasProfile } from './call-recorder.js';
import { drawArguments, SeededRandom, toLiteral } from './random-inputs.js';
import { shrink } from './shrink.js';
import { rootHits } from './test-coverage.js';
import { Stopwatch } from './test-meter.js';
import { DEFAULT_RUNS, type RunSettings } from './test-options.js';
import type { FailureFrame, TestFailure, TestResult } from './test-report.js';
import type { Execution, Recorders, TestVm } from './test-vm.js';
import { judge, type Verdict } from './verdict.js';

export interface TestOutcome {
  result: TestResult;
  profile: GasProfile | undefined;
  hits: Hits | undefined;
}

/** One run of a test. */
interface Attempt extends Execution, Verdict {
  args: MoveValue[];
  printed: string[];
  usedRandomness: boolean;
}

const MAX_SHRINK_ATTEMPTS = 20_000;

function toFailureFrame(root: string, { name, position, constant }: SourceFrame): FailureFrame[] {
  if (!position) return [];
  const { file, line, column, lineText, text } = position;
  const path = file.package === root ? file.path : `dependencies/${file.package}/${file.path}`;
  const length = Math.min(text.length, lineText.length - column + 1);
  return [
    { function: name, file: path, line, column, length, text: lineText, ...(constant && { constant }) },
  ];
}

function describeFailure(vm: TestVm, { error, reason }: Attempt): TestFailure {
  if (!(error instanceof VmError)) return { message: reason, frames: [] };
  const abortCode = error.status === 'Aborted' ? error.code : undefined;
  const frames = describeCallStack(error.callStack, abortCode, (location) =>
    vm.findModule({ address: location.package, name: location.module }),
  );
  return {
    message: reason,
    ...(error.status !== 'Unsupported' && { cause: error.message }),
    ...(abortCode !== undefined && { abortCode: String(abortCode) }),
    frames: frames.flatMap((frame) => toFailureFrame(vm.build.root, frame)),
  };
}

/** Shrinking keeps to one failure: smaller arguments often fail for a duller reason, such as a division by zero. */
function identityOf({ status, error }: Attempt): string {
  if (!(error instanceof VmError)) return status;
  const place = error.status === 'OutOfGas' ? undefined : error.callStack[0];
  return [
    status,
    error.status,
    error.code,
    place?.package,
    place?.module,
    place?.function,
    place?.instruction,
  ].join();
}

/** A test's random values depend on the seed and its name, so neither a filter nor threads change them. */
export function runTest(vm: TestVm, test: PlannedTest, settings: RunSettings): TestOutcome {
  const stopwatch = new Stopwatch();
  const name = vm.nameOf(test);
  const { seed, timeoutMs } = settings;
  const attempt = (args: MoveValue[], run: number, recorders?: Recorders): Attempt => {
    const printer = new Tracer();
    let random: SeededRandom | undefined;
    const environment: TestEnvironment = {
      printer,
      randomBytes(length) {
        random ??= new SeededRandom(seed, name, run);
        return random.bytes(length);
      },
    };
    const execution = vm.execute(
      test,
      copyValue(args, new HostBudget(false)),
      settings,
      environment,
      recorders,
    );
    const printed = printer.output;
    if (printer.truncated) printed.push('[debug] (the rest of what this test printed is left out)');
    return {
      ...execution,
      ...judge(vm, test, execution, timeoutMs),
      args,
      printed,
      usedRandomness: random !== undefined,
    };
  };

  const parameters = vm.parametersOf(test);
  const types = parameters.map(({ type }) => type);
  const profile: GasProfile | undefined = settings.recordsGas ? new Map() : undefined;
  const counter = settings.countsHits ? new HitCounter() : undefined;
  const random = types.length > 0 ? new SeededRandom(seed, name) : undefined;
  let printed: string[] = [];
  let [runs, gasUsed] = [0, 0];
  let last: Attempt;
  do {
    last = attempt(random ? drawArguments(random, types, runs, settings.favoursEdges) : [], runs, {
      profile,
      counter,
    });
    for (const line of last.printed) printed.push(line);
    gasUsed = Math.max(gasUsed, last.gasUsed);
  } while (++runs < settings.runs && random && last.status === 'PASS');

  if (random && last.status !== 'PASS') {
    const [identity, shrinking] = [identityOf(last), new Stopwatch()];
    let attempts = 0;
    const failsAlike = (args: MoveValue[]): boolean => {
      const smaller = attempt(args, runs - 1);
      if (identityOf(smaller) === identity) last = smaller;
      return last === smaller;
    };
    shrink(
      types,
      last.args,
      failsAlike,
      () => attempts++ >= MAX_SHRINK_ATTEMPTS || shrinking.hasPassed(timeoutMs),
    );
    printed = last.printed;
  }

  const passesOnUniform = (source: SeededRandom): boolean =>
    Array.from({ length: DEFAULT_RUNS }).every(
      (_, run) => attempt(drawArguments(source, types, run, false), run).status === 'PASS',
    );

  const result: TestResult = {
    name,
    status: last.status,
    printed,
    gasUsed: gasUsed / INTERNAL_UNITS_PER_GAS_UNIT,
    durationMs: Math.round(stopwatch.elapsedMs * 10) / 10,
    ...(random && { runs }),
  };
  if (last.status !== 'PASS') {
    const inputs = parameters.map(({ name, type }, index) => [
      name,
      toLiteral(type, last.args[index] as MoveValue),
    ]);
    result.failure = {
      ...describeFailure(vm, last),
      ...((random || last.usedRandomness) && { seed: String(seed) }),
      ...(random && { inputs: Object.fromEntries(inputs) }),
      ...(random && settings.favoursEdges && passesOnUniform(random) && { passesOnUniform: true }),
    };
  }
  return { result, profile, hits: counter && rootHits(vm, counter) };
}
