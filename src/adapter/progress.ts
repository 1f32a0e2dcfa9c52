import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Progress } from '../session/api';
import type { AdapterContext } from './context';

/** Passes progress to a client that asked for it, and sees that each one ends. */
export class ProgressReports {
  private readonly open = new Set<string>();

  constructor(private readonly context: AdapterContext) {
    if (context.client.wantsProgress) context.debug.on('progress', (progress) => this.report(progress));
  }

  isOpen(progressId: string): boolean {
    return this.open.has(progressId);
  }

  endAll(): void {
    for (const progressId of this.open) this.end(progressId);
  }

  private report({ id, phase, message }: Progress): void {
    const { connection } = this.context;
    const progressId = String(id);
    if (phase === 'start') {
      this.open.add(progressId);
      connection.notify<DebugProtocol.ProgressStartEvent>('progressStart', {
        progressId,
        title: message,
        cancellable: true,
      });
    } else if (this.open.has(progressId)) {
      if (phase === 'end') this.end(progressId);
      else connection.notify<DebugProtocol.ProgressUpdateEvent>('progressUpdate', { progressId, message });
    }
  }

  private end(progressId: string): void {
    this.open.delete(progressId);
    this.context.connection.notify<DebugProtocol.ProgressEndEvent>('progressEnd', { progressId });
  }
}
