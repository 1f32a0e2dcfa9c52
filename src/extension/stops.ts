import * as vscode from 'vscode';
import { isOwnSession } from './debug-type';

/** Knows the session that is stopped, and can launch to get one. */
export class Stops {
  session?: vscode.DebugSession;
  private waiting?: (session: vscode.DebugSession | undefined) => void;

  stopped(session: vscode.DebugSession): void {
    this.session = session;
    this.waiting?.(session);
  }

  resumed(): void {
    this.session = undefined;
  }

  ended(): void {
    this.session = undefined;
    this.waiting?.(undefined);
  }

  /** The session at its present or its next stop. If none is running, `launch` is to start one that stops on entry. */
  async orLaunch(launch: () => Promise<boolean>): Promise<vscode.DebugSession | undefined> {
    if (this.session) return this.session;
    const next = new Promise<vscode.DebugSession | undefined>((resolve) => {
      this.waiting = resolve;
    });
    const running = vscode.debug.activeDebugSession;
    if (isOwnSession(running)) await running.customRequest('pause', { threadId: 1 });
    else if (!(await launch())) return undefined;
    return next;
  }
}
