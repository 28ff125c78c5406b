import { ownPart } from '../src/ledger/reader.js';
import type { ChainNode } from '../src/node/node.js';
import { registrationDue } from '../src/queries/advice.js';
import { isPendingCurrency } from '../src/queries/currency.js';
import { COIN_REGISTRY_ID } from '../src/types/address.js';
import type { SuiObject } from '../src/types/object.js';
import { shortType } from '../src/types/type-tag.js';
import { describeTransaction, printable } from './transaction-log.js';

const HINTS_REMEMBERED = 1000;

/** Writes a line for each transaction, epoch and hint. For people, a failure's source follows on lines of its own. */
export function logNode(node: ChainNode, log: (line: string) => void, { oneLine = false } = {}): void {
  // A client that polls would otherwise fill the log.
  const given = new Set<string>();
  function hint(text: string): void {
    const line = `hint: ${printable(text)}\n`;
    if (given.has(line)) return;
    if (given.size === HINTS_REMEMBERED) given.clear();
    given.add(line);
    log(line);
  }
  function hintAtCurrencies(objects: Iterable<SuiObject>): void {
    for (const object of objects) {
      if (isPendingCurrency(object)) hint(registrationDue(object.type.typeArguments.map(shortType).join()));
    }
  }
  hintAtCurrencies(ownPart(node.ledger).objects.ownedBy(COIN_REGISTRY_ID));
  node.on('hint', hint);
  node.on('epoch', ({ epoch }) => log(`epoch ${epoch} began\n`));
  node.on('transaction', (record) => {
    if (record.transaction.data.kind.kind !== 'ProgrammableTransaction') return;
    log(describeTransaction(node.ledger, record, { oneLine }));
    hintAtCurrencies(record.written);
  });
}
