import type { Config } from "../config/schema.ts";

/** The config in force: the file's, with what was arranged at run time laid over it. */
export class Settings {
  current: Config;
  #file: Config;
  readonly #amendments: ((config: Config) => Config)[] = [];

  constructor(file: Config) {
    this.current = this.#file = file;
  }

  get file(): Config {
    return this.#file;
  }

  amendBy(amendment: (config: Config) => Config): void {
    this.#amendments.push(amendment);
  }

  /** Lays the amendments over the file again, or over a new one. */
  refresh(file = this.#file): void {
    this.#file = file;
    this.current = this.#amendments.reduce((config, amend) => amend(config), file);
  }
}
