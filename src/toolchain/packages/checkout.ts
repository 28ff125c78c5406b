import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { ToolchainError } from '../support/errors.js';

/** The files of a git dependency. Someone else wrote them, so nothing in them may lead to the user's own. */
export class Checkout {
  readonly #root: string;

  constructor(
    root: string,
    readonly url: string,
  ) {
    this.#root = realpathSync(root);
  }

  /** Throws if the path leads out, by `..` or through a symbolic link. */
  confine(path: string): void {
    const steps = relative(this.#root, existsSync(path) ? realpathSync(path) : path);
    if (steps.split(sep)[0] !== '..' && !isAbsolute(steps)) return;
    throw new ToolchainError(
      `${relative(this.#root, path)} leads out of the git dependency ${this.url}, which may use only its own files`,
    );
  }

  /** The folder of a package in it, once its manifest and its records are known to lie in it too. */
  packageAt(path: string, from = this.#root): string {
    const folder = isAbsolute(path) ? path : join(from, path);
    this.confine(folder);
    if (!existsSync(join(folder, 'Move.toml'))) return folder;
    for (const name of readdirSync(folder))
      if (/\.(toml|lock)$/i.test(name)) this.confine(join(folder, name));
    return folder;
  }
}
