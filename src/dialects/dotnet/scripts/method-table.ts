import { type Place, Problem } from '../../../problem';
import type { Method } from './model';

/** The methods of all script classes. As in .NET, a call picks one by its name and number of arguments alone. */
export class MethodTable {
  /** `uris` are the namespaces that have a class. */
  constructor(
    private readonly uris: string[] = [],
    private readonly methods: Method[] = [],
  ) {}

  implements(uri: string): boolean {
    return this.uris.includes(uri);
  }

  /** The methods with this name and arity that XSLT could call. */
  find(uri: string, name: string, arity: number): Method[] {
    return this.named(uri, name).filter((method) => method.parameters.length === arity && !method.obstacle);
  }

  callable(): Method[] {
    return this.methods.filter((method) => {
      const [only, ...rivals] = this.find(method.owner.uri, method.name, method.parameters.length);
      return only === method && rivals.length === 0;
    });
  }

  publicNames(): string[] {
    return this.methods.filter(({ obstacle }) => !obstacle).map(({ owner, name }) => `Q{${owner.uri}}${name}`);
  }

  /** Returns the one method that a call means, or throws a `Problem` that says why there is none. */
  bind(written: string, uri: string, name: string, arity: number, place: Place | undefined): Method {
    const [method, ...rivals] = this.find(uri, name, arity);
    if (method && rivals.length === 0) return method;
    const named = this.named(uri, name);
    const barred = named.find(({ parameters }) => parameters.length === arity);
    const counts = [...new Set(named.map(({ parameters }) => parameters.length))].join(' or ');
    const cause = method
      ? `it is ambiguous, as ${rivals.length + 1} methods ${name} have ${arity} parameter(s), and .NET does not choose by type`
      : barred
        ? `the method ${barred.obstacle}`
        : counts
          ? `the method takes ${counts} argument(s), not ${arity}`
          : `no script block for ${uri} has such a method`;
    throw new Problem(`Cannot call ${written}(): ${cause}`, { code: 'XPST0017', place });
  }

  private named(uri: string, name: string): Method[] {
    return this.methods.filter((method) => method.name === name && method.owner.uri === uri);
  }
}
