import { Jvm, type JvmCommand } from './jvm';

/**
 * Gives each transformation its JVM. The latest must find the user's classes as a plain run would, though the one before a restart
 * lives on for `:diff`. So the two share a JVM only while no class can hold state.
 */
export class Jvms {
  private current: Jvm;
  private readonly others = new Set<Jvm>();
  /** By the numbers of the transformations. */
  private readonly homes = new Map<number, Jvm>();
  private latest = 0;

  constructor(
    private readonly command: JvmCommand,
    private readonly hasUserClasses: boolean,
  ) {
    this.current = new Jvm(command);
  }

  /** Gives the number of a new transformation. */
  begin(): number {
    if (this.current.isStateful) this.renew();
    else if (this.hasUserClasses)
      for (const [number, home] of this.homes) if (home === this.current) this.homes.delete(number);
    return ++this.latest;
  }

  of(number: number): Jvm {
    const known = this.homes.get(number);
    if (known?.takesJobs) return known;
    const isApart = this.hasUserClasses && number !== this.latest;
    if (!isApart && !this.current.takesJobs) this.renew();
    const home = isApart ? new Jvm(this.command) : this.current;
    if (isApart) this.others.add(home);
    this.homes.set(number, home);
    return home;
  }

  dispose(number: number): void {
    const home = this.homes.get(number);
    this.homes.delete(number);
    const isLeft = home && ![...this.homes.values()].includes(home);
    if (isLeft && (home.isStateful || home !== this.current)) home.retire();
    this.current.forget(number);
  }

  async end(): Promise<void> {
    await Promise.all([this.current, ...this.others].map((jvm) => jvm.end()));
  }

  private renew(): void {
    this.others.add(this.current);
    this.current = new Jvm(this.command);
  }
}
