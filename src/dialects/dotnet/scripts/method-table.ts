import { nearMiss } from '../../../launch/attribute-group';
import type { Method, ScriptClass } from './model';

/** The methods of all classes. As in .NET, a call picks one by its name and number of arguments alone. */
export class MethodTable {
  /** The methods that some call can mean. */
  readonly callable: Method[];

  constructor(
    private readonly classes: ScriptClass[] = [],
    private readonly methods: Method[] = [],
  ) {
    this.callable = methods.filter((method) => {
      const [only, ...rivals] = this.find(method.owner, method.name, method.parameters.length);
      return only === method && rivals.length === 0;
    });
  }

  classFor(uri: string): ScriptClass | undefined {
    return this.classes.find((each) => each.uri === uri);
  }

  publicNames(): string[] {
    return this.methods.filter(({ obstacle }) => !obstacle).map(({ owner, name }) => `Q{${owner.uri}}${name}`);
  }

  /** Returns the one method that a call means, or else says why there is none. */
  bind(owner: ScriptClass, name: string, arity: number): Method | string {
    const [method, ...rivals] = this.find(owner, name, arity);
    if (method && rivals.length === 0) return method;
    if (method) {
      return `it is ambiguous, as ${rivals.length + 1} methods ${name} have ${arity} parameter(s), and .NET does not choose by type`;
    }
    const own = this.methods.filter((each) => each.owner === owner);
    const named = own.filter((each) => each.name === name);
    const barred = named.find(({ parameters }) => parameters.length === arity);
    if (barred) return `the method ${barred.obstacle}`;
    const counts = [...new Set(named.map(({ parameters }) => parameters.length))].join(' or ');
    if (counts) return `the method takes ${counts} argument(s), not ${arity}`;
    if (owner.external?.failure) return owner.external.failure;
    const meant = nearMiss(
      name,
      own.map((each) => each.name),
    );
    const lack = owner.external ? `${owner.external.className} has no` : `no script block for ${owner.uri} has`;
    return `${lack} such ${owner.external ? 'public ' : 'a '}method${meant ? `. Did you mean ${meant}?` : ''}`;
  }

  private find(owner: ScriptClass, name: string, arity: number): Method[] {
    return this.methods.filter(
      (each) => each.owner === owner && each.name === name && each.parameters.length === arity && !each.obstacle,
    );
  }
}
