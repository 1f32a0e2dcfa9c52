import { Document, type Element } from 'slimdom';
import type { Account } from '../../../transformation/source-map';
import { hasConref, pullOf } from './conrefs';
import { exclusionOf, flagsOf } from './filters';
import { attributeText, lineageOf } from './markup';
import { accountOfPush, pushesInto, pushOf } from './pushes';
import { accountOfReference } from './references';
import type { Site } from './site';

/** The copy that stands for an author's element in a preprocessed file, if any, and what the toolkit has done on the way. */
export interface Trail {
  copy?: Element;
  accounts: Account[];
}

/** The trail of an element of the topic that a site was built from: its ancestors, itself and its content. */
export function trailInTopic(element: Element, site: Site): Trail {
  let parent: Element | Document | undefined = site.publication.built(site.file) ?? new Document();
  const flags: Account[] = [];
  for (const outer of lineageOf(element).slice(0, -1)) {
    const copy: Element | undefined = hasConref(outer) ? undefined : site.publication.copyIn(parent, outer);
    if (!copy) return { accounts: visit(outer, parent, site, true).accounts.slice(0, 1) };
    flags.push(...flagOn(outer, copy, site));
    parent = copy;
  }
  const { copy, accounts } = visit(element, parent, site, true);
  return { copy, accounts: [...flags, ...accounts] };
}

/** The trail of an element of another file that has a copy at the site: how it got there, and its content. */
export function trailOfStranger(element: Element, copy: Element, site: Site): Trail {
  const { publication } = site;
  const lineage = lineageOf(copy);
  const ways = lineage.flatMap((arrived, at): Account[] => {
    const [origin, parent] = [publication.originOf(arrived), lineage[at - 1]];
    const holder = parent && publication.originOf(parent);
    if (!origin || !parent || !holder || origin.parentElement === holder) return [];
    const push = pushOf(origin, site);
    if (push) return [accountOfPush(push, site)];
    const pulls = holder.children.filter(hasConref).map((referrer) => pullOf(referrer, parent, site));
    return pulls.flatMap(({ account, pulled }) => (pulled.some((each) => each.element === origin) ? account : []));
  });
  return { copy, accounts: [...ways, ...contentOf(element, copy, site)] };
}

/** With `mustExplain`, an absence gets an account even if its cause is not known. The toolkit moves and drops some markup. */
function visit(element: Element, parent: Element | Document, site: Site, mustExplain = false): Trail {
  const { publication, filters } = site;
  const about = { subject: `<${element.nodeName}>`, place: publication.authored.placeOf(element) };
  const push = pushOf(element, site);
  const pull =
    !push && hasConref(element) && attributeText(element, 'conaction') !== 'mark'
      ? pullOf(element, parent, site)
      : undefined;
  const copy = pull?.pulled[0]?.copy ?? publication.copyIn(parent, element);
  const exclusion = copy ? [] : exclusionOf([element], filters, publication);
  if (exclusion.length > 0)
    return { accounts: [{ ...about, verdict: 'is filtered out', loss: 'absent', reasons: exclusion }] };
  if (push) return { copy, accounts: [accountOfPush(push, site)] };
  if (pull)
    return {
      copy,
      accounts: [pull.account, ...pull.pulled.flatMap((each) => contentOf(each.element, each.copy, site))],
    };
  if (copy) return { copy, accounts: contentOf(element, copy, site) };

  const replacement = pushesInto(parent, site).find(({ target }) => target.element === element);
  if (replacement)
    return {
      accounts: [
        {
          ...about,
          verdict: 'is replaced by a push',
          loss: 'absent',
          reasons: [publication.at(replacement.pusher, 'is pushed in its place')],
        },
      ],
    };
  const unknown: Account = {
    ...about,
    verdict: 'is left out or replaced, by no filter rule, reference or push that can be found',
    loss: 'absent',
    reasons: [],
  };
  return { accounts: mustExplain ? [unknown] : [] };
}

function contentOf(element: Element, copy: Element, site: Site): Account[] {
  const reference = accountOfReference(element, copy, site);
  const additions = pushesInto(copy, site).filter(({ pusher }) => attributeText(pusher, 'conaction') !== 'pushreplace');
  return [
    ...flagOn(element, copy, site),
    ...(reference ? [reference] : []),
    ...element.children.flatMap((child) => visit(child, copy, site).accounts),
    ...additions.map((push) => accountOfPush(push, site)),
  ];
}

function flagOn(element: Element, copy: Element, { publication, filters }: Site): Account[] {
  if (!copy.children.some(({ nodeName }) => nodeName === 'ditaval-startprop')) return [];
  const reasons = flagsOf(element, filters, publication);
  return [
    { subject: `<${element.nodeName}>`, place: publication.authored.placeOf(element), verdict: 'is flagged', reasons },
  ];
}
