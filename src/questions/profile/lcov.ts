import { generatedId } from '../../problem';
import type { FoundProbe } from '../../program/programs';
import { declarationName } from '../../transformation/inspection/frame';
import type { CallProfile } from './call-profile';

/** A profile as an lcov trace file. Templates and functions are its functions, and `xsl:choose` has its branches. */
export function lcovOf({ programs, counts }: CallProfile): string {
  // A module that several programs use has probes in each, and those count together.
  const byFile = new Map<string, Map<string, Passed>>();
  for (const number of programs.select(({ probes }) => [...probes.keys()])) {
    const own = programs.probe(number);
    const authored = programs.authorship.shownFor(own.place);
    if (!programs.authorship.isStop(own.place) || authored?.when) continue;
    const probe = authored ? { ...own, place: authored.place, element: authored.name ? '' : own.element } : own;
    const { file, line, column } = probe.place;
    if (probe.kind === 'site' || probe.kind === 'expression' || generatedId(file) !== undefined) continue;
    const inFile = byFile.get(file) ?? new Map<string, Passed>();
    byFile.set(file, inFile);
    const key = `${line}:${column} ${probe.element}`;
    const passed = inFile.get(key) ?? { ...probe, count: 0, parentCount: 0 };
    inFile.set(key, passed);
    passed.count += counts[number] ?? 0;
    passed.parentCount += counts[probe.program.firstProbe + (probe.parent ?? probe.id)] ?? 0;
  }
  const records = [...byFile].flatMap(([file, inFile]) => {
    const probes = [...inFile.values()];
    probes.sort((a, b) => a.place.line - b.place.line);
    return ['TN:', `SF:${file}`, ...functions(probes), ...branches(probes), ...lines(probes), 'end_of_record'];
  });
  return `${records.join('\n')}\n`;
}

interface Passed extends FoundProbe {
  count: number;
  parentCount: number;
}

const hit = (all: { count: number }[]): number => all.filter(({ count }) => count > 0).length;

function functions(probes: Passed[]): string[] {
  const names = new Set<string>();
  const entries = probes
    .filter(({ element }) => element === 'xsl:template' || element === 'xsl:function')
    .map(({ place, count, in: declaration }) => {
      // Tools that read lcov split at commas and use the name as a key, so a name must be unique and have no comma.
      const plain = declarationName(declaration).replace(/[,\s]+/g, ' ');
      const name = names.has(plain) ? `${plain} at ${place.line}:${place.column}` : plain;
      names.add(name);
      return { name, line: place.line, count };
    });
  return [
    ...entries.map(({ line, name }) => `FN:${line},${name}`),
    ...entries.map(({ count, name }) => `FNDA:${count},${name}`),
    `FNF:${entries.length}`,
    `FNH:${hit(entries)}`,
  ];
}

function branches(probes: Passed[]): string[] {
  const arms = probes.filter(({ element }) => element === 'xsl:when' || element === 'xsl:otherwise');
  const seen = new Map<number | undefined, number>();
  const records = arms.map(({ place, parent, parentCount, count }) => {
    const index = seen.get(parent) ?? 0;
    seen.set(parent, index + 1);
    return `BRDA:${place.line},${parent},${index},${parentCount > 0 ? count : '-'}`;
  });
  return [...records, `BRF:${arms.length}`, `BRH:${hit(arms)}`];
}

/** The line records. A line's count is that of the instruction on it that ran most often. */
function lines(probes: Passed[]): string[] {
  const counts = new Map<number, number>();
  for (const { place, count } of probes) counts.set(place.line, Math.max(count, counts.get(place.line) ?? 0));
  const all = [...counts].map(([line, count]) => ({ line, count }));
  return [...all.map(({ line, count }) => `DA:${line},${count}`), `LF:${all.length}`, `LH:${hit(all)}`];
}
