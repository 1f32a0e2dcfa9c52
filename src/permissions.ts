import path from 'node:path';
import { isInside, realPath } from './files';
import { configurationProblem } from './problem';

/** What launches may do where a model chooses their attributes. Any other launch has the user's own rights. */
export interface Confinement {
  allowsCommands: boolean;
  allowsWrites: boolean;
  /** The folders that may be read, and with `allowsWrites` written. They have no links in their paths. */
  roots: string[];
  /** Whether a file outside `roots` may be read. `referrer` is the file that names it. */
  isShared(file: string, referrer?: string): boolean;
  /** Hears of each refusal, as a stylesheet can catch the error. */
  onRefusal(message: string): void;
}

let confinement: Confinement | undefined;
const granted = new Set<string>();

/** Confines this process, which serves one client. */
export function confine(next: Confinement): void {
  confinement = next;
  granted.clear();
}

/** Lets a tool's own files be read until the next `confine`, such as those of the Saxon or the toolkit in use. */
export function grantReading(...paths: string[]): void {
  if (confinement) for (const each of paths) granted.add(realPath(each));
}

/** Why no code may run that a launch names or a stylesheet holds, worded to complete "…, because". */
export function whyNoCode(): string | undefined {
  return confinement?.allowsCommands === false ? 'the server was started without --allow-commands' : undefined;
}

/** Why a file may not be written, worded to complete "…, because". */
export function whyUnwritable(file: string): string | undefined {
  if (!confinement) return undefined;
  if (!confinement.allowsWrites) return 'the server was started without --allow-writes';
  return isAtOrBelow(realPath(path.resolve(file)), confinement.roots) ? undefined : outside(confinement);
}

export function whyUnreadable(file: string, referrer?: string): string | undefined {
  if (!confinement) return undefined;
  const full = path.resolve(file);
  const isAllowed =
    isAtOrBelow(realPath(full), [...confinement.roots, ...granted]) || confinement.isShared(full, referrer);
  return isAllowed ? undefined : outside(confinement);
}

/** Throws a `Problem` if there is a reason. `what` is such as "Cannot run the build". */
export function refuseIf(reason: string | undefined, what: string): void {
  if (reason !== undefined) throw configurationProblem(noteRefusal(`${what}, because ${reason}`));
}

/** Throws a `Problem`. */
export function checkReadable(file: string, referrer?: string): void {
  refuseIf(whyUnreadable(file, referrer), `Cannot read ${file}`);
}

export function noteRefusal(message: string): string {
  confinement?.onRefusal(message);
  return message;
}

export function isAtOrBelow(file: string, places: string[]): boolean {
  return places.some((place) => file === place || isInside(file, place));
}

function outside({ roots }: Confinement): string {
  return `it is outside ${roots.join(' and ')}. Add its folder to the client's roots, or start the server with --root FOLDER`;
}
