import type { Block } from './blocks';

/** How many elements of callees that have never run are compiled, on the chance that they will run. */
const CALLEE_ALLOWANCE = 250;

/** The blocks that a partial build is to hold, by index. */
export class Selection {
  readonly open = new Set<number>();

  constructor(private readonly blocks: Block[]) {}

  get size(): number {
    return sizeOf([...this.open].map((index) => this.block(index)));
  }

  get ids(): string[] {
    return [...this.open].map((index) => this.block(index).id);
  }

  add(indexes: Iterable<number>): this {
    for (const index of indexes) {
      for (let at: number | undefined = index; at !== undefined; at = this.block(at).parent) this.open.add(at);
    }
    return this;
  }

  addIds(ids: string[]): this {
    const wanted = new Set(ids);
    return this.add(this.blocks.flatMap(({ id }, index) => (wanted.has(id) ? index : [])));
  }

  /**
   * Adds blocks that no run has been through, and guesses what they need: all their branches, and their nearest
   * callees. Calls in `knownCalls` are not followed, because a run has already shown whether they are needed.
   */
  addUnexplored(indexes: number[], knownCalls = new Set<string>()): this {
    for (const index of indexes) this.add(this.withBranches(index));
    const calls = indexes.flatMap((index) => this.declarationOf(index).calls);
    const callees = new Set(calls.flatMap(({ callee, id }) => (knownCalls.has(id) ? [] : callee)));
    let allowance = CALLEE_ALLOWANCE;
    for (const callee of callees) {
      const whole = this.withBranches(callee);
      const size = sizeOf(whole.map((index) => this.block(index)));
      if (this.open.has(callee) || size > allowance) continue;
      allowance -= size;
      this.add(whole);
      for (const next of this.block(callee).calls) callees.add(next.callee);
    }
    return this;
  }

  private block(index: number): Block {
    return this.blocks[index] as Block;
  }

  private declarationOf(index: number): Block {
    const block = this.block(index);
    return block.parent === undefined ? block : this.declarationOf(block.parent);
  }

  private withBranches(index: number): number[] {
    const indexes = [index];
    for (let next = index + 1; (this.blocks[next]?.parent ?? -1) >= index; next++) indexes.push(next);
    return indexes;
  }
}

export function sizeOf(blocks: Block[]): number {
  return blocks.reduce((sum, { size }) => sum + size, 0);
}
