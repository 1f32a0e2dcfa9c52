import type { Progress } from './api';

/** The one activity of a launch that a front end shows progress for. */
export class ProgressLine {
  private id?: number;

  constructor(
    private readonly nextId: () => number,
    private readonly emit: (progress: Progress) => void,
  ) {}

  show(message: string): void {
    const phase = this.id === undefined ? 'start' : 'update';
    this.id ??= this.nextId();
    this.emit({ id: this.id, phase, message });
  }

  end(): void {
    if (this.id !== undefined) this.emit({ id: this.id, phase: 'end', message: '' });
    this.id = undefined;
  }
}
