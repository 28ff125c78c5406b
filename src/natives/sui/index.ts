import type { NativeTable } from '../../vm/index.js';
import { accumulatorNatives } from './accumulator.js';
import { accumulatorSettlementNatives } from './accumulator-settlement.js';
import { addressNatives } from './address.js';
import { configNatives } from './config.js';
import { dynamicFieldNatives } from './dynamic-field.js';
import { eventNatives } from './event.js';
import { fundsAccumulatorNatives } from './funds-accumulator.js';
import type { SuiHost } from './host.js';
import { objectNatives } from './object.js';
import { packageNatives } from './package.js';
import { protocolConfigNatives } from './protocol-config.js';
import { scratchNatives } from './scratch.js';
import { transferNatives } from './transfer.js';
import { txContextNatives } from './tx-context.js';
import { typesNatives } from './types.js';

/** The natives of 0x2, apart from cryptography. */
export const suiNatives: NativeTable<SuiHost> = {
  '0x2::accumulator': accumulatorNatives,
  '0x2::accumulator_settlement': accumulatorSettlementNatives,
  '0x2::address': addressNatives,
  '0x2::config': configNatives,
  '0x2::dynamic_field': dynamicFieldNatives,
  '0x2::event': eventNatives,
  '0x2::funds_accumulator': fundsAccumulatorNatives,
  '0x2::object': objectNatives,
  '0x2::package': packageNatives,
  '0x2::protocol_config': protocolConfigNatives,
  '0x2::scratch': scratchNatives,
  '0x2::transfer': transferNatives,
  '0x2::tx_context': txContextNatives,
  '0x2::types': typesNatives,
};
