import { InputError } from '@blue-branch/graph';
import { OptionError } from '@blue-branch/search';
import { isObject } from '../record-fields.ts';

/** The keys and list positions that lead to a value. */
export type Path = readonly (string | number)[];

/** A value in a spec, which knows its place, so that every error names the key and the line. */
export class Field {
  /** Undefined if the spec leaves it out. */
  readonly value: unknown;
  readonly #path: Path;
  /** Gives the spec's name and the line, as in "growth.yaml:7". */
  readonly #locate: (path: Path) => string;

  constructor(value: unknown, locate: (path: Path) => string, path: Path = []) {
    this.value = value;
    this.#locate = locate;
    this.#path = path;
  }

  get isMap(): boolean {
    return isObject(this.value);
  }

  at(key: string): Field {
    const value = isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Field(value, this.#locate, [...this.#path, key]);
  }

  /** Refuses anything but a map with only these keys. */
  allow(keys: readonly string[]): Readonly<Record<string, unknown>> {
    if (!isObject(this.value)) throw this.fault(`must be a map with keys among ${keys.join(', ')}`);
    const unknown = Object.keys(this.value).find((key) => !keys.includes(key));
    if (unknown !== undefined) throw this.at(unknown).fault(`unknown key; choose from ${keys.join(', ')}`);
    return this.value;
  }

  /** The items of a list that is not empty. */
  items(): Field[] {
    if (this.value === undefined) throw this.fault('is missing');
    if (!Array.isArray(this.value) || this.value.length === 0) {
      throw this.fault('must be a list of at least one item');
    }
    return this.value.map((item, at) => new Field(item, this.#locate, [...this.#path, at]));
  }

  /** The items of a list, or else this value alone. */
  oneOrMore(): Field[] {
    return Array.isArray(this.value) ? this.items() : [this];
  }

  required<Value>(parse: (value: unknown) => Value): Value {
    if (this.value === undefined) throw this.fault('is missing');
    return this.blaming(() => parse(this.value));
  }

  optional<Value>(parse: (value: unknown) => Value): Value | undefined {
    return this.value === undefined ? undefined : this.required(parse);
  }

  blaming<Value>(check: () => Value): Value {
    try {
      return check();
    } catch (error) {
      throw this.blamed(error);
    }
  }

  /** Puts this place on an error about the input. One about an option goes to the key of that name. */
  blamed(error: unknown): unknown {
    if (error instanceof OptionError) return this.at(error.option).fault(error.reason);
    return error instanceof InputError ? this.fault(error.message) : error;
  }

  fault(reason: string): InputError {
    const key = this.#path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    return new InputError(`${this.#locate(this.#path)}: ${key.slice(1) || 'the spec'}: ${reason}`);
  }
}
