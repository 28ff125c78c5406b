import { NATIVES } from '../../natives/index.js';
import { AccumulatorLog } from '../../natives/sui/accumulator-log.js';
import { EventLog } from '../../natives/sui/event-log.js';
import type { SuiHost } from '../../natives/sui/host.js';
import { SYSTEM_LIMITS, USER_LIMITS } from '../../natives/sui/limits.js';
import { ObjectRuntime } from '../../natives/sui/object-runtime.js';
import type { ObjectValue } from '../../natives/sui/object-values.js';
import type { Address } from '../../types/address.js';
import {
  callFunction,
  type MoveFunction,
  type MoveValue,
  type PackageLoader,
  type Reference,
  type VmSession,
} from '../../vm/index.js';
import { type CoinValue, mergeCoins, splitCoins } from './coins.js';
import { CommandOutputs } from './command-outputs.js';
import { forEachCommand } from './failures.js';
import { GasCoin } from './gas-coin.js';
import { Publisher, type UpgradeTicket } from './publish.js';
import type { ProgramRun } from './run.js';
import { SlotValues } from './slot-values.js';
import type { TypedArgument, TypedCommand, TypedProgram } from './typed-program.js';

function makeHost(run: ProgramRun, packages: PackageLoader): SuiHost {
  const { state, context } = run;
  const limits = run.mode === 'system' ? SYSTEM_LIMITS : USER_LIMITS;
  return {
    state,
    packages,
    context,
    objects: new ObjectRuntime(state, run.inputObjects, run.loadedObjects, limits, run.meter),
    events: new EventLog(context.sender),
    accumulators: new AccumulatorLog(),
    scratch: new Map(),
  };
}

/** Runs the commands of a verified program. */
export class Interpreter {
  readonly host: SuiHost;
  readonly values: SlotValues;
  readonly gasCoin: GasCoin | undefined;
  readonly publisher: Publisher;
  readonly outputs: CommandOutputs | undefined;
  readonly #session: VmSession<SuiHost>;

  constructor(
    readonly run: ProgramRun,
    packages: PackageLoader,
    readonly program: TypedProgram,
  ) {
    this.host = makeHost(run, packages);
    this.values = new SlotValues(run.meter, run.context);
    this.publisher = new Publisher(this.host, run.mode === 'system', (init) => this.#runInit(init));
    this.outputs = run.wantsCommandOutputs ? new CommandOutputs(this.values) : undefined;
    this.#session = {
      natives: NATIVES,
      host: this.host,
      meter: run.meter,
      tracer: run.trace,
      counter: run.counter,
    };
    for (const slot of program.fixedInputs) this.values.load(slot);
    this.gasCoin = run.gas && new GasCoin(run.gas, this.host);
    if (this.gasCoin) this.values.set(program.gas, this.gasCoin.value);
  }

  runCommands(): void {
    const { values, outputs } = this;
    forEachCommand(this.program.commands, (command) => {
      const args = command.arguments.map((argument) => values.take(argument));
      this.#followGasCoin(command, args);
      const results = this.#perform(command, args);
      command.results.forEach((slot, index) => {
        values.set(slot, results[index] as MoveValue);
      });
      if (!command.isImplied) outputs?.add(command);
      this.run.meter.charge(1, 0, 0);
    });
  }

  #perform({ operation, arguments: typed }: TypedCommand, args: MoveValue[]): MoveValue[] {
    switch (operation.kind) {
      case 'MoveCall':
        return this.#call(operation.callee, args);
      case 'TransferObjects': {
        const owner = { kind: 'address', address: args.pop() as Address } as const;
        args.forEach((object, index) => {
          this.host.objects.transfer(owner, (typed[index] as TypedArgument).type, object as ObjectValue);
        });
        return [];
      }
      case 'SplitCoins':
        return splitCoins(this.host, (args.shift() as Reference<CoinValue>).value, args as bigint[]);
      case 'MergeCoins':
        mergeCoins(this.host, (args.shift() as Reference<CoinValue>).value, args as CoinValue[]);
        return [];
      case 'MakeMoveVec':
        return [args];
      case 'Publish':
        return this.publisher.publish(operation.payload);
      case 'Upgrade':
        return [this.publisher.upgrade(operation.payload, operation.package, args[0] as UpgradeTicket)];
    }
  }

  /** Gas is charged where the coin goes. Only TransferObjects and `coin::send_funds` can take it. */
  #followGasCoin({ operation }: TypedCommand, args: readonly MoveValue[]): void {
    const { gasCoin } = this;
    if (!gasCoin || gasCoin.destination || this.values.peek(this.program.gas)) return;
    gasCoin.destination =
      operation.kind === 'TransferObjects'
        ? { kind: 'coin', id: gasCoin.id }
        : { kind: 'addressBalance', owner: args[1] as Address };
  }

  #call(callee: MoveFunction, args: MoveValue[]): MoveValue[] {
    this.host.events.beginCall(callee);
    const results = callFunction(this.#session, callee, args);
    this.host.events.endCall(callee);
    return results;
  }

  #runInit(init: MoveFunction): void {
    const { reference } = init.parameters.at(-1) ?? {};
    const context = this.values.take({ slot: this.program.txContext, use: 'borrow', reference });
    const oneTimeWitness = [true];
    this.#call(init, init.parameters.length === 2 ? [oneTimeWitness, context] : [context]);
  }
}
