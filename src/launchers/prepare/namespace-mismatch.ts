import type { ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { walk } from '../../xpath/ast';
import { expandName, localNameOf, uriOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import type { StaticContext } from '../../xpath/static-context';

/** Matches XPath that finds elements whatever their namespace, as a stylesheet that strips namespaces has. */
const IGNORES_NAMESPACES = /local-name\s*\(|namespace-uri\s*\(|\*:\w/;

interface NameTest {
  /** As `Q{uri}local`, where `local` can be `*`. */
  name: string;
  place: Place;
  context: StaticContext;
}

/**
 * Warns if the stylesheet never names a namespace of the source, but does name its elements in a namespace that the
 * source lacks. `sourceNames` gives the names of the source's elements.
 */
export function namespaceMismatch(
  table: ProbeTable,
  sourceNames: () => Set<string>,
): { message: string; place: Place } | undefined {
  const code = [
    ...table.declarations.flatMap(({ rule, place, context }) => (rule ? { text: rule.match, place, context } : [])),
    ...table.probes.flatMap(({ written, expressions, place, context }) =>
      (written ?? expressions).map((text) => ({ text, place, context })),
    ),
  ];
  if (code.some(({ text }) => IGNORES_NAMESPACES.test(text))) return undefined;
  const tests = code.flatMap(({ text, place, context }) =>
    nameTestsIn(text, place, table.contexts[context] as StaticContext),
  );
  const named = new Set(tests.map(({ name }) => uriOf(name)));
  const names = [...sourceNames()];
  const present = new Set(names.map(uriOf));
  for (const name of names.filter((each) => !named.has(uriOf(each)))) {
    const local = localNameOf(name);
    const test = tests.find((each) => localNameOf(each.name) === local && !present.has(uriOf(each.name)));
    if (!test) continue;
    const [has, wants] = [name, test.name].map((each) => uriOf(each) || 'no namespace');
    const message = `The source's ${local} is in ${has}, but the stylesheet names it only in ${wants}. ${adviceFor(name, test.context)}.`;
    return { message, place: test.place };
  }
  return undefined;
}

function nameTestsIn(text: string, place: Place, context: StaticContext): NameTest[] {
  const tests: NameTest[] = [];
  const tree = parseXPath(text);
  if (tree) {
    walk(tree, (node) => {
      if (node.kind !== 'step' || node.axis === 'attribute' || node.axis === 'namespace') return;
      const written = node.test.endsWith(')') ? /\belement\s*\(\s*([^\s,)]+)/.exec(node.test)?.[1] : node.test;
      if (!written || written === '*') return;
      tests.push({ name: expandName(written, context.namespaces, context.defaultElementNamespace), place, context });
    });
  }
  return tests;
}

function adviceFor(name: string, { isXPath1 }: StaticContext): string {
  if (uriOf(name) === '') return 'Name it without a prefix and without xpath-default-namespace';
  return isXPath1
    ? 'Bind a prefix to that namespace, and use it'
    : 'Bind a prefix to that namespace, or set xpath-default-namespace';
}
