import { textOf } from '../files';
import { configurationProblem } from '../problem';
import { deltaXmlTasks } from './setups/deltaxml';
import { oxygenScenarios } from './setups/oxygen';
import type { Setup } from './setups/setup';
import { entriesIn, fillVariables, namesCurrentFile, parseWithComments } from './setups/vscode-files';

/** What a `launch.json`, DeltaXML's `tasks.json` or an Oxygen project has for XSLT. Throws a `Problem`. */
export function setupsIn(file: string): Setup[] {
  if (/^\uFEFF?\s*</.test(textOf(file))) return oxygenScenarios(file);
  const content = parseWithComments(file);
  const ours = entriesIn(content, 'configurations')
    .filter(({ type }) => type === 'xslt-dap' || type === 'xslt')
    .map(
      (configuration): Setup => ({
        name: configuration.name as string | undefined,
        usesCurrentFile: namesCurrentFile(configuration),
        convert: (surroundings) => ({ attributes: fillVariables(configuration, file, surroundings), warnings: [] }),
      }),
    );
  return [...ours, ...deltaXmlTasks(entriesIn(content, 'tasks'), file)];
}

/** One of `setupsIn`. `name` is optional if there is only one. */
export function chooseSetup(file: string, name: string | undefined): Setup {
  const all = setupsIn(file);
  if (all.length === 0) {
    throw configurationProblem(
      `${file} has no configuration with "type": "xslt-dap" or "xslt", and no task or scenario for XSLT.`,
    );
  }
  const chosen = name === undefined && all.length === 1 ? all[0] : all.find((each) => each.name === name);
  if (chosen) return chosen;
  const trouble = name === undefined ? 'has several configurations' : `has no XSLT configuration "${name}"`;
  const names = all.map((each) => JSON.stringify(each.name)).join(', ');
  throw configurationProblem(`${file} ${trouble}. Choose with --name: ${names}.`);
}
