import type { PassStart } from '../passes';
import { FIRST_MUTED_PASS, momentBeforePass } from '../passes';
import type { Gate } from './gate';
import type { PassReply } from './messages';
import { listen, report } from './worker-link';

/** Installs the functions that runtime/start-pass.xsl describes. `strands` is the main program's highest strand. */
export function installPassFunctions(gate: Gate, strands: number): void {
  const loaded = new Map<string, (PassReply & { code: string }) | undefined>();
  const own = { number: 0, strandShift: strands };
  const muted = { number: FIRST_MUTED_PASS, strandShift: FIRST_MUTED_PASS };

  const load = (request: string): (PassReply & { code: string }) | undefined => {
    report({ kind: 'pass', request });
    const pass = listen<PassReply | null>();
    if (pass) gate.addProbes(pass);
    return pass ? { ...pass, code: new TextDecoder().decode(pass.sef) } : undefined;
  };

  const xsltDapPass = (request: string): string | undefined => {
    if (!loaded.has(request)) loaded.set(request, load(request));
    const pass = loaded.get(request);
    if (!pass) return undefined;
    const counts = gate.isMuted ? muted : own;
    counts.number++;
    const start: PassStart = { ...counts, firstProbe: pass.firstProbe, option: 'package-text' };
    counts.strandShift += pass.strands;
    return `${JSON.stringify(start)}\n${pass.code}`;
  };

  const xsltDapBeforePass = (): true | undefined => {
    if (!gate.pausesBeforePass(own.number)) return undefined;
    gate.isMuted = true;
    report({ kind: 'paused', moment: momentBeforePass(own.number), strands: gate.takeNewStrands() });
    return true;
  };
  Object.assign(globalThis, { xsltDapPass, xsltDapBeforePass });
}
