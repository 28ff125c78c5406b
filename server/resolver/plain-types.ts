/** An argument that is not a value: what an earlier command gave, the gas coin, or an input as it is. */
export type PlainReference =
  | { readonly gas: true }
  /** The result of a command, or one of its several. */
  | { readonly result: number | readonly [command: number, index: number] }
  /** An object's ID, with no check of its type. */
  | { readonly object: string }
  /** BCS in base64. */
  | { readonly pure: string }
  /** From the sender's address balance; of SUI by default. */
  | { readonly withdrawal: { readonly amount: number | string | bigint; readonly coinType?: string } };

/** It is read by the type of its parameter, so a string may be text, a number, an address or an object. */
export type PlainArgument =
  | PlainReference
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | readonly PlainArgument[]
  | { readonly some: PlainArgument }
  /** Text that is never read as hex. */
  | { readonly text: string }
  /** A value that must be of this type. */
  | { readonly value: PlainArgument; readonly type: string };

export interface PlainPackage {
  /** In base64. */
  readonly modules: readonly string[];
  readonly dependencies: readonly string[];
}

export type PlainCommand =
  | {
      readonly moveCall: {
        readonly target: string;
        readonly typeArguments?: readonly string[];
        readonly arguments?: readonly PlainArgument[];
      };
    }
  | { readonly splitCoins: { readonly coin: PlainArgument; readonly amounts: readonly PlainArgument[] } }
  | {
      readonly mergeCoins: {
        readonly destination: PlainArgument;
        readonly sources: readonly PlainArgument[];
      };
    }
  | {
      readonly transferObjects: {
        readonly objects: readonly PlainArgument[];
        readonly address: PlainArgument;
      };
    }
  | { readonly makeMoveVec: { readonly type?: string | null; readonly elements: readonly PlainArgument[] } }
  | { readonly publish: PlainPackage }
  | { readonly upgrade: PlainPackage & { readonly package: string; readonly ticket: PlainArgument } };

/** What is left out of the gas is chosen. */
export interface PlainTransaction {
  readonly commands: readonly PlainCommand[];
  readonly gasBudget?: number | string | bigint;
  readonly gasPrice?: number | string | bigint;
  readonly gasOwner?: string;
  /** The IDs of coins. */
  readonly gasPayment?: readonly string[];
}
