import fs from 'node:fs';
import { errorCode } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import type { Code, Invocation, Reply, Requests } from '../../engine/runtime/requests';
import { HOST } from '../../engine/runtime/vocabulary';
import { packagePath } from '../../package-path';
import { Problem } from '../../problem';
import { FN, type Namespaces, XS } from '../../xpath/names';

/** The prefixes that work at every stop, unless the stylesheet binds them otherwise. */
export const STANDARD_NAMESPACES: Namespaces = {
  xs: XS,
  fn: FN,
  map: `${FN}/map`,
  array: `${FN}/array`,
  math: `${FN}/math`,
};

const libraries = new Map<string, Code>();

/** Loads one of the `.xpath` files in engine/runtime, as code for a request. */
export function runtimeCode(name: string): Code {
  const code = libraries.get(name) ?? {
    key: name,
    xpath: fs.readFileSync(packagePath('src', 'engine', 'runtime', `${name}.xpath`), 'utf8'),
    namespaces: Object.entries({ ...STANDARD_NAMESPACES, host: HOST }),
    default: '',
    base: 'file:///',
  };
  libraries.set(name, code);
  return code;
}

export interface AskOptions extends Pick<Invocation, 'number'> {
  /** Which of the programs on the stack is asked; see `Requests`. */
  level: number;
  /** Called just before the request is sent. It may throw to withdraw the request. */
  check?(): void;
  signal?: AbortSignal;
}

/** Speaks to the runtime inside a paused run. */
export class RuntimeClient {
  private compiled = new Set<string>();
  private generation = -1;

  /** `stampAttributes` mark an element that says which file it came from; see `SourceMap`. */
  constructor(
    readonly execution: Execution,
    private readonly stampAttributes: string[],
  ) {}

  async ask<Op extends keyof Requests>(
    op: Op,
    request: Requests[Op][0],
    { level, number, check, signal }: AskOptions,
  ): Promise<Requests[Op][1]> {
    const sent: string[] = [];
    const text = await this.execution.ask(() => {
      check?.();
      if (this.generation !== this.execution.generation) this.compiled = new Set();
      this.generation = this.execution.generation;
      return JSON.stringify(
        { op, level, ...request, stampAttributes: this.stampAttributes, library: runtimeCode('inspect') },
        (name, value) => {
          if (name !== 'library' && name !== 'code') return value;
          // A user's expression reads documents through the run that compiled it, so each run of a pass needs its own.
          const key = number === 0 || libraries.has(value.key) ? value.key : `${value.key}@${number}`;
          sent.push(key);
          return this.compiled.has(key) ? { key } : { ...value, key };
        },
      );
    }, signal);
    const reply: Reply = JSON.parse(text);
    if ('value' in reply) {
      for (const key of sent) this.compiled.add(key);
      return reply.value as Requests[Op][1];
    }
    const [uri, localName, description] = reply.error;
    throw new Problem(description ?? '', { code: errorCode(`Q{${uri ?? ''}}${localName}`) });
  }
}
