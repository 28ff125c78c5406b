import type { FieldInfo } from '@protobuf-ts/runtime';
import { invalidField } from './status.js';

/** `true` selects a field with all that is in it. */
type Selection = true | Map<string, Selection>;

interface MessageType {
  readonly fields: readonly FieldInfo[];
}

type Renderers<Message> = { readonly [Field in keyof Message]?: (mask: ReadMask) => Message[Field] };

/** No message nests deeper, so the rest of a longer path cannot matter. */
const MAX_PATH_LENGTH = 32;

const protoNames = new Map<string, string>();

function protoName(localName: string): string {
  let name = protoNames.get(localName);
  if (name === undefined) {
    name = localName.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
    protoNames.set(localName, name);
  }
  return name;
}

function isPathOf(root: MessageType, path: string): boolean {
  let type: MessageType | undefined = root;
  for (const name of path.split('.', MAX_PATH_LENGTH)) {
    const field: FieldInfo | undefined = type?.fields.find((candidate) => candidate.name === name);
    if (!field) return false;
    type = field.kind === 'message' && field.T().typeName.startsWith('sui.') ? field.T() : undefined;
  }
  return true;
}

function select(selection: Selection | undefined, [name, ...rest]: readonly string[]): Selection {
  if (name === undefined || selection === true) return true;
  const fields = selection ?? new Map<string, Selection>();
  return fields.set(name, select(fields.get(name), rest));
}

/** The fields that a client asked for. Its methods take the SDK's camel-case names. */
export class ReadMask {
  static readonly ALL: ReadMask = new ReadMask(true);

  private constructor(private readonly selection: Selection) {}

  static of(paths: readonly string[]): ReadMask {
    if (paths.includes('*')) return ReadMask.ALL;
    const add = (selection: Selection, path: string): Selection =>
      select(selection, path.split('.', MAX_PATH_LENGTH));
    return new ReadMask(paths.reduce(add, new Map()));
  }

  /** A request's mask, checked against the message it applies to. */
  static read(
    type: MessageType,
    mask: { readonly paths: readonly string[] } | undefined,
    defaultPaths: readonly string[],
  ): ReadMask {
    const stray = mask?.paths.find((path) => path !== '*' && !isPathOf(type, path));
    if (stray !== undefined) throw invalidField('read_mask', `invalid read_mask path: ${stray}`);
    return ReadMask.of(mask?.paths ?? defaultPaths);
  }

  /** `undefined` when nothing of the field is wanted. */
  within(field: string): ReadMask | undefined {
    if (this.selection === true) return this;
    const inner = this.selection.get(protoName(field));
    return inner && (inner === true ? ReadMask.ALL : new ReadMask(inner));
  }

  without(field: string, type: MessageType): ReadMask {
    const fields = new Map<string, Selection>(
      this.selection === true ? type.fields.map(({ name }) => [name, true]) : this.selection,
    );
    fields.delete(protoName(field));
    return new ReadMask(fields);
  }

  /** Sets the wanted fields of `message`. The other renderers never run, so they cost nothing. */
  fill<Message extends object>(message: Message, renderers: Renderers<Message>): Message {
    for (const field of Object.keys(renderers) as (keyof Message & string)[]) {
      const mask = this.within(field);
      if (mask) message[field] = renderers[field]?.(mask) as Message[typeof field];
    }
    return message;
  }
}
