import { BcsReader, BcsWriter } from '@mysten/bcs';

// How Move code in the test VM calls out of it. It hashes a vector that holds a mailbox and then a request.
// A hook on Keccak sees the marker, and overwrites the mailbox with the reply before the hash is taken.

/** The largest reply is a prepared Groth16 key, of about 1,200 bytes. */
export const MAILBOX = { marker: 'sui-mock-node native call', size: 1280 };

export const MAILBOX_MODULE = `module sui::native_mailbox;

/// The reply is a list of byte strings. The first is empty, or holds a code to abort with.
public(package) fun exchange(native_index: u8, arguments: vector<vector<u8>>): (Option<u64>, vector<vector<u8>>) {
    let mut message = x"${Buffer.from(MAILBOX.marker.padEnd(MAILBOX.size, '\0')).toString('hex')}";
    message.push_back(native_index);
    arguments.do!(|argument| message.append(argument));
    sui::hash::keccak256(&message);
    let mut offset = 1;
    let mut parts = vector::tabulate!(message[0] as u64, |_| {
        let (start, length) = (offset + 2, (message[offset] as u64) + 256 * (message[offset + 1] as u64));
        offset = start + length;
        vector::tabulate!(length, |index| message[start + index])
    });
    let status = parts.remove(0);
    (if (status.is_empty()) option::none() else option::some(status[0] as u64), parts)
}
`;

type Argument = number | Argument[];

/** The arguments are in BCS, so only their Move types say where each ends. */
export function decodeArguments(request: Uint8Array, types: string[]): Argument[] {
  const reader = new BcsReader(Uint8Array.from(request));
  const read = (depth: number): Argument =>
    depth === 0 ? reader.read8() : Array.from({ length: reader.readULEB() }, () => read(depth - 1));
  return types.map((type) => read(type.split('vector<').length - 1));
}

export function encodeReply(status: number[], results: number[][]): Uint8Array {
  const writer = new BcsWriter({ initialSize: MAILBOX.size, maxSize: MAILBOX.size });
  writer.write8(1 + results.length);
  for (const part of [status, ...results]) writer.write16(part.length).writeBytes(Uint8Array.from(part));
  return writer.toBytes();
}
