// Protobuf's own description of our services. The SDK ships no .proto files, so it is made from its codecs.
import {
  type EnumInfo,
  type FieldInfo,
  type IMessageType,
  listEnumValues,
  MessageType,
  type PartialFieldInfo,
  RepeatType,
  ScalarType,
} from '@protobuf-ts/runtime';
import type { Service } from './service.js';

const { STRING, INT32, BOOL } = ScalarType;
const LABEL = { optional: 1, repeated: 3 };
// The scalar types have the same numbers in `ScalarType`.
const TYPE = { message: 11, enum: 14 };

type FieldSpec = readonly [
  no: number,
  name: string,
  type: ScalarType | (() => IMessageType<object>),
  repeat?: 'many',
];

/** A codec for a message that the SDK lacks. Every field that is set is sent, a zero too. */
export function messageType(typeName: string, ...specs: readonly FieldSpec[]): IMessageType<object> {
  const fields = specs.map(([no, name, type, many]): PartialFieldInfo => {
    const value =
      typeof type === 'function'
        ? ({ kind: 'message', T: type } as const)
        : ({ kind: 'scalar', T: type } as const);
    if (many) return { no, name, ...value, repeat: RepeatType.UNPACKED };
    return value.kind === 'scalar' ? { no, name, ...value, opt: true } : { no, name, ...value };
  });
  return new MessageType<object>(typeName, fields);
}

// What we need of descriptor.proto.
const NAMED = messageType('Named', [1, 'name', STRING], [2, 'number', INT32]);
const ENUM = messageType('Enum', [1, 'name', STRING], [2, 'values', () => NAMED, 'many']);
const FIELD = messageType(
  'Field',
  [1, 'name', STRING],
  [3, 'number', INT32],
  [4, 'label', INT32],
  [5, 'type', INT32],
  [6, 'typeName', STRING],
  [9, 'oneofIndex', INT32],
  [10, 'jsonName', STRING],
  [17, 'proto3Optional', BOOL],
);
const OPTIONS = messageType('Options', [7, 'mapEntry', BOOL]);
const MESSAGE: IMessageType<object> = messageType(
  'Message',
  [1, 'name', STRING],
  [2, 'fields', () => FIELD, 'many'],
  [3, 'messages', () => MESSAGE, 'many'],
  [4, 'enums', () => ENUM, 'many'],
  [7, 'options', () => OPTIONS],
  [8, 'oneofs', () => NAMED, 'many'],
);
const METHOD = messageType(
  'Method',
  [1, 'name', STRING],
  [2, 'input', STRING],
  [3, 'output', STRING],
  [5, 'clientStreaming', BOOL],
  [6, 'serverStreaming', BOOL],
);
const SERVICE = messageType('Service', [1, 'name', STRING], [2, 'methods', () => METHOD, 'many']);
const FILE = messageType(
  'File',
  [1, 'name', STRING],
  [2, 'package', STRING],
  [3, 'imports', STRING, 'many'],
  [4, 'messages', () => MESSAGE, 'many'],
  [5, 'enums', () => ENUM, 'many'],
  [6, 'services', () => SERVICE, 'many'],
  [12, 'syntax', STRING],
);

interface Container {
  readonly messages: object[];
  readonly enums: object[];
}

interface File extends Container {
  readonly name: string;
  readonly package: string;
  readonly imports: string[];
  readonly services: object[];
}

const snakeCase = (name: string): string => name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase();
const packageOf = (symbol: string): string => symbol.replace(/\.[A-Z].*/, '');
const parentOf = (symbol: string): string => symbol.slice(0, symbol.lastIndexOf('.'));
const nameOf = (symbol: string): string => symbol.slice(symbol.lastIndexOf('.') + 1);

/** One file for a package, but Google's keep their names, since clients have them built in. */
function fileNameOf(symbol: string): string {
  const folder = packageOf(symbol).replaceAll('.', '/');
  if (!symbol.startsWith('google.')) return `${folder}.proto`;
  const outermost = symbol.split('.')[2] ?? '';
  return `${folder}/${outermost.endsWith('Value') ? 'struct' : snakeCase(outermost)}.proto`;
}

export class Descriptors {
  readonly #files = new Map<string, File>();
  readonly #fileOfSymbol = new Map<string, File>();
  readonly #messages = new Map<string, Container>();

  constructor(services: readonly Service['type'][]) {
    for (const { typeName, methods } of services) {
      const file = this.#declare(typeName);
      for (const { name } of methods) this.#fileOfSymbol.set(`${typeName}.${name}`, file);
      file.services.push({
        name: nameOf(typeName),
        methods: methods.map(({ name, I, O, clientStreaming, serverStreaming }) => ({
          name,
          input: this.#useMessage(file, I),
          output: this.#useMessage(file, O),
          clientStreaming,
          serverStreaming,
        })),
      });
    }
  }

  fileOf(symbol: string): string | undefined {
    return this.#fileOfSymbol.get(symbol)?.name;
  }

  /** The `FileDescriptorProto` of a file, and then of all that it imports. Empty if there is no such file. */
  encode(name: string): Uint8Array[] {
    const names = new Set([name]);
    const encoded: Uint8Array[] = [];
    for (const each of names) {
      const file = this.#files.get(each);
      if (file) encoded.push(FILE.toBinary({ ...file, syntax: 'proto3' }));
      for (const imported of file?.imports ?? []) names.add(imported);
    }
    return encoded;
  }

  #declare(symbol: string): File {
    const name = fileNameOf(symbol);
    const file = this.#files.get(name) ?? {
      name,
      package: packageOf(symbol),
      imports: [],
      messages: [],
      enums: [],
      services: [],
    };
    this.#files.set(name, file);
    this.#fileOfSymbol.set(symbol, file);
    return file;
  }

  /** The message that a symbol is nested in may be met only later. */
  #bodyOf(message: string): Container {
    const body = this.#messages.get(message) ?? { messages: [], enums: [] };
    this.#messages.set(message, body);
    return body;
  }

  #use(user: File, symbol: string, define: (file: File, container: Container) => void): string {
    if (!this.#fileOfSymbol.has(symbol)) {
      const file = this.#declare(symbol);
      define(file, parentOf(symbol) === file.package ? file : this.#bodyOf(parentOf(symbol)));
    }
    const name = fileNameOf(symbol);
    if (name !== user.name && !user.imports.includes(name)) user.imports.push(name);
    return `.${symbol}`;
  }

  #useEnum(user: File, [typeName, members, prefix = '']: EnumInfo): string {
    const values = listEnumValues(members).map(({ name, number }) => ({ name: prefix + name, number }));
    return this.#use(user, typeName, (_file, { enums }) => enums.push({ name: nameOf(typeName), values }));
  }

  #useMessage(
    user: File,
    { typeName, fields }: Pick<IMessageType<object>, 'typeName' | 'fields'>,
    options?: object,
  ): string {
    return this.#use(user, typeName, (file, { messages }) => {
      // An optional scalar or enum is the only member of a made-up oneof, and those come after the real ones.
      const oneofOf = ({ oneof, opt, kind, name }: FieldInfo): string | undefined =>
        oneof ? snakeCase(oneof) : opt && kind !== 'message' ? `_${name}` : undefined;
      const realFirst = fields.toSorted((left, right) => Number(!left.oneof) - Number(!right.oneof));
      const oneofs = [...new Set(realFirst.flatMap((field) => oneofOf(field) ?? []))];
      messages.push({
        name: nameOf(typeName),
        ...this.#bodyOf(typeName),
        options,
        oneofs: oneofs.map((name) => ({ name })),
        fields: fields.map((field) => {
          const oneof = oneofOf(field);
          return {
            name: field.name,
            number: field.no,
            jsonName: field.jsonName,
            label: field.repeat || field.kind === 'map' ? LABEL.repeated : LABEL.optional,
            oneofIndex: oneof && oneofs.indexOf(oneof),
            proto3Optional: oneof && !field.oneof ? true : undefined,
            ...this.#typeOf(file, typeName, field),
          };
        }),
      });
    });
  }

  #typeOf(file: File, message: string, field: FieldInfo): { type: number; typeName?: string } {
    if (field.kind === 'scalar') return { type: field.T };
    if (field.kind === 'enum') return { type: TYPE.enum, typeName: this.#useEnum(file, field.T()) };
    if (field.kind === 'message') return { type: TYPE.message, typeName: this.#useMessage(file, field.T()) };
    const entryName = `${field.jsonName.replace(/^./, (letter) => letter.toUpperCase())}Entry`;
    const entry = new MessageType<object>(`${message}.${entryName}`, [
      { no: 1, name: 'key', kind: 'scalar', T: field.K },
      { no: 2, name: 'value', ...field.V },
    ]);
    return { type: TYPE.message, typeName: this.#useMessage(file, entry, { mapEntry: true }) };
  }
}
