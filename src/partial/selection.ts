import type { Part } from './blocks';

/** How many elements of code that has never run are compiled on the chance that it will. */
const CALLEE_ALLOWANCE = 250;

/** The parts that an excerpt is to hold, by index. */
export class Selection {
  readonly open = new Set<number>();

  constructor(private readonly parts: Part[]) {}

  get size(): number {
    return sizeOf([...this.open].map((index) => this.part(index)));
  }

  get ids(): string[] {
    return [...this.open].map((index) => this.part(index).id);
  }

  add(indexes: Iterable<number>): this {
    for (const index of indexes) {
      for (let at: number | undefined = index; at !== undefined; at = this.part(at).parent) this.open.add(at);
    }
    return this;
  }

  addIds(ids: string[]): this {
    const wanted = new Set(ids);
    return this.add(this.parts.flatMap(({ id }, index) => (wanted.has(id) ? index : [])));
  }

  /**
   * For code of which no run has told what it needs: all its branches, and the nearest of what it calls.
   * `knownCalls` are left out, as a run has told about those.
   */
  addUnexplored(indexes: number[], knownCalls = new Set<string>()): this {
    for (const index of indexes) this.add(this.withBranches(index));
    const calls = indexes.flatMap((index) => this.declarationOf(index).calls);
    const callees = new Set(calls.flatMap(({ callee, id }) => (knownCalls.has(id) ? [] : callee)));
    let allowance = CALLEE_ALLOWANCE;
    for (const callee of callees) {
      const whole = this.withBranches(callee);
      const size = sizeOf(whole.map((index) => this.part(index)));
      if (this.open.has(callee) || size > allowance) continue;
      allowance -= size;
      this.add(whole);
      for (const next of this.part(callee).calls) callees.add(next.callee);
    }
    return this;
  }

  private part(index: number): Part {
    return this.parts[index] as Part;
  }

  private declarationOf(index: number): Part {
    const part = this.part(index);
    return part.parent === undefined ? part : this.declarationOf(part.parent);
  }

  private withBranches(index: number): number[] {
    const indexes = [index];
    for (let next = index + 1; (this.parts[next]?.parent ?? -1) >= index; next++) indexes.push(next);
    return indexes;
  }
}

export function sizeOf(parts: Part[]): number {
  return parts.reduce((sum, { size }) => sum + size, 0);
}
