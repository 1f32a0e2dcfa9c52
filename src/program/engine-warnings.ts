import { type Failure, OWN_MODULES } from '../engine/engine';
import type { Place } from '../problem';
import type { Programs } from './programs';

/** The limit on warnings shown. An ambiguous rule warns for each node, so a large source would fill the console. */
const MOST_WARNINGS = 25;

/** Passes on what the engine says about the user's stylesheet, each once. */
export class EngineWarnings {
  private readonly given = new Set<string>();

  constructor(
    private readonly programs: Programs,
    private readonly warn: (message: string, place?: Place) => void,
  ) {}

  report(warning: Failure): void {
    const { code, message, module = '', line } = warning;
    const key = `${module} ${line} ${message}`;
    const isAboutProbes = module.startsWith(OWN_MODULES) || /urn:xslt-dap|xsltDap/.test(message);
    const rewrites = this.programs.all.flatMap(({ compiler }) => compiler.rewrites);
    const isSilenced = rewrites.some(({ silences }) => code && silences?.includes(code));
    const [place] = this.programs.placesOf(warning);
    // Only the code at which a run stops is the author's own. A compiler's has branches that can never run.
    if (place && !this.programs.authorship.isStop(place)) return;
    if (isAboutProbes || isSilenced || this.given.has(key) || this.given.size > MOST_WARNINGS) return;
    this.given.add(key);
    if (this.given.size > MOST_WARNINGS) this.warn('The engine has further warnings, which are not shown');
    else this.warn(code ? `${code} ${message}` : message, place);
  }
}
