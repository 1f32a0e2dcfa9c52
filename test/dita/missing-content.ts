import path from 'node:path';
import { expect } from 'vitest';
import { type DapClient, debug, Project } from '../support/dap-client';

/** For a marker, what `:follow` must say of its line. `@NAME` stands for the place of another marker. */
export type Causes = Record<string, string[]>;

/** What every toolkit does with `use.dita`. */
export const CAUSES: Causes = {
  volts: ['gets the text "230 V"', '@volts-key defines the key "volts"'],
  'misspelt-key': ['only in part', 'No map defines the key "prodcut"', '@first-product defines a near one, "product"'],
  'filtered-key': ['@phone-key defines the key "phone", but is filtered out', '@no-staff excludes audience="staff"'],
  'misspelt-id': ['is not in what the stylesheet gets', 'has no id "Hot"', '@hot has a near id, "hot"'],
  'two-hops': ['@relay is its target, and has conref', '@hot is its target', '"Hot water." is written by'],
  'filtered-target': ['@secret has audience="staff"', '@no-staff excludes'],
  'misspelt-file': ['There is no file libb.dita, but there is lib.dita'],
  range: ['@first', '@last'],
  'in-staff-div': ['<section> at @staff-div is filtered out', '@no-staff excludes'],
  flagged: ['is in the result.'],
  'pushed-out': ['is replaced by a push', '@pusher is pushed in its place'],
  'key-link': ['@care-key defines the key "care"', '@care gives it its text, "Care"'],
  'dead-id': ['is a dead link', '@rinse has a near id'],
  'dead-file': ['is a dead link', 'there is care.dita'],
  draft: ['is not in the result', 'The build sets $DRAFT from the property args.draft'],
  'repair-ref': ['is filtered out', '@staff-group is the <topicgroup> around it', '@no-staff excludes'],
};

/** For a format with a page for each topic. */
export const CAUSES_IN_PAGES: Causes = {
  'publishing-link': ['makes the toolkit publish service.dita', '@service-ref is its topicref, which is filtered out'],
  'related-care': ['gives the page a related link'],
  'related-legal': ['gives the page no related link', '@related-legal has linking="sourceonly"'],
};

export const BROKEN = 'misspelt-key filtered-key misspelt-id filtered-target misspelt-file dead-id dead-file'.split(
  ' ',
);

export const missingContent = (): Project => Project.copyOf('test', 'fixtures', 'dita-missing');

export async function stoppedInTopic(project: Project, ditaOt: object, launch: object = {}): Promise<DapClient> {
  const build = { input: 'm.ditamap', filter: 'home.ditaval', ...ditaOt };
  const attributes = { xml: 'use.dita', engine: 'saxon-java', stopOnEntry: true, ditaOt: build, ...launch };
  const dap = await debug(project, { launch: attributes });
  await dap.stopped();
  return dap;
}

export async function expectCauses(dap: DapClient, causes: Causes): Promise<void> {
  const placeOf = (marker: string) => {
    const { file, line } = dap.project.marker(marker);
    return `${path.basename(file)}:${line}`;
  };
  for (const [marker, phrases] of Object.entries(causes)) {
    const answer = await dap.evaluate(`:follow ${placeOf(marker)}`);
    for (const phrase of phrases)
      expect.soft(answer, marker).toContain(phrase.replace(/@([\w-]+)/g, (_, name) => placeOf(name)));
  }
}

/** The markers of the lines at which the launch has warned of a reference. */
export function warnedAt(dap: DapClient): string[] {
  return dap
    .events('output')
    .filter(({ output }) => /^Warning: \S+ </.test(output))
    .map(({ source, line }) => dap.project.nameOf(source.path, line));
}
