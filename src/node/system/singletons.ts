import type { SystemSession } from '../../execution/system-session.js';
import {
  ACCUMULATOR_ROOT_ID,
  ADDRESS_ALIAS_STATE_ID,
  AUTHENTICATOR_STATE_ID,
  CLOCK_ID,
  COIN_REGISTRY_ID,
  DENY_LIST_ID,
  DISPLAY_REGISTRY_ID,
  RANDOM_ID,
  SUI_FRAMEWORK,
} from '../../types/address.js';
import { ProgramBuilder } from '../program-builder.js';
import { storedPackage } from './framework.js';

/** The modules of 0x2 whose `create` shares an object at a reserved ID. */
const SINGLETONS = [
  ['clock', CLOCK_ID],
  ['authenticator_state', AUTHENTICATOR_STATE_ID],
  ['random', RANDOM_ID],
  ['accumulator', ACCUMULATOR_ROOT_ID],
  ['coin_registry', COIN_REGISTRY_ID],
  ['display_registry', DISPLAY_REGISTRY_ID],
  ['deny_list', DENY_LIST_ID],
  ['address_alias', ADDRESS_ALIAS_STATE_ID],
] as const;

/** Creates those that the chain lacks and its framework defines. Older frameworks define fewer. */
export function createSingletons(session: SystemSession): void {
  const { modules } = storedPackage(session.state, SUI_FRAMEWORK);
  const program = new ProgramBuilder();
  for (const [module, id] of SINGLETONS) {
    if (modules.has(module) && !session.state.getObject(id))
      program.call(SUI_FRAMEWORK, `${module}::create`, []);
  }
  if (program.commands.length > 0) session.run(program);
}
