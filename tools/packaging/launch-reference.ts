import type { AnyAttributes, LaunchAttribute } from '../../src/launch/attribute-group';
import { ditaOtAttributes, launchAttributes } from '../../src/launch/attributes';

const tables: Record<string, AnyAttributes> = { launch: launchAttributes, ditaOt: ditaOtAttributes };

function defaultOf(attribute: LaunchAttribute<unknown>): string {
  if (attribute.default === undefined) return attribute.defaultInWords ?? 'none';
  return `\`${typeof attribute.default === 'string' ? attribute.default : JSON.stringify(attribute.default)}\``;
}

function table(attributes: AnyAttributes): string {
  const rows = Object.entries(attributes).map(
    ([name, attribute]) => `| \`${name}\` | ${defaultOf(attribute)} | ${attribute.description} |`,
  );
  return ['| Attribute | Default | Meaning |', '|---|---|---|', ...rows].join('\n');
}

/** The manual's page, with the tables between its markers generated anew from the launch attributes. */
export function withCurrentTables(page: string): string {
  return Object.entries(tables).reduce((text, [name, attributes]) => {
    const [start, end] = [`<!-- ${name} attributes: written by npm run docs -->\n`, '\n<!-- end -->'];
    const from = text.indexOf(start);
    if (from < 0) throw new Error(`The page has no marker ${start}`);
    return text.slice(0, from) + start + table(attributes) + text.slice(text.indexOf(end, from));
  }, page);
}
