import type { Engine } from '../engine/engine';
import type { DialectName, LaunchConfig } from '../launch/config';
import { namespacesAt, versionAt } from '../stylesheet/dom';
import { attributeXPath, codeOf, walkXPath } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import { expandName, standardFunction, uriOf } from '../xpath/names';
import { declaredFunctions } from './extensions/declared-functions';
import { NODE_SET } from './extensions/node-set';
import { BIZTALK, EXSLT, MSXSL, NODE_SET_ALIASES, REDIRECT } from './namespaces';

export interface DialectChoice {
  name: DialectName;
  /** Why it was chosen, worded to complete "…, because". Absent where there was nothing to choose. */
  reason?: string;
  /** Set if the stylesheet may have code for .NET to run, which only SaxonJS can call. */
  prefersScriptEngine?: boolean;
}

/** The extension functions that a stylesheet calls, and those that it asks `function-available` about. */
interface Survey {
  called: Map<string, string>;
  asked: Set<string>;
  namespaces: Set<string>;
  /** Whether it has Xalan's `redirect:write`, and whether it ever asks `element-available`. */
  redirects: boolean;
  asksForElements: boolean;
}

const EXSLT_URIS = Object.values(EXSLT);

/** Picks the dialect of a launch's main stylesheet. */
export function chooseDialect(stylesheet: Stylesheet, config: LaunchConfig, engine: Engine): DialectChoice {
  const isVersion1 = versionAt(stylesheet.modules[0].root) < 2;
  if (config.engine === 'compiled') return { name: 'dotnet' };
  const isOpen = config.dialect === 'auto' && isVersion1 && !config.ditaOt;
  if (!isOpen && config.dialect !== 'dotnet') {
    return config.dialect === 'auto' ? { name: 'saxon' } : { name: config.dialect, reason: 'the launch names it' };
  }

  const { called, asked, namespaces, redirects, asksForElements } = survey(stylesheet);
  const declares = (uri: string): boolean =>
    stylesheet.declarations.some(({ element }) => element.namespaceURI === uri);
  const hasScripts = declares(MSXSL) || config.extensionObjects !== undefined;
  const usesMsxsl = declares(MSXSL) || [...called.keys()].some((name) => uriOf(name) === MSXSL);
  const dotnet = (reason: string): DialectChoice => ({
    name: 'dotnet',
    reason,
    prefersScriptEngine: usesMsxsl || hasScripts,
  });
  if (!isOpen) return dotnet('the launch names it');
  if (config.extensionObjects) return dotnet('the launch has extension objects');
  if (hasScripts && (config.engine === 'saxon-java' || config.packages.length > 0)) {
    return { name: 'saxon', reason: 'msxsl:script does not run on Java' };
  }
  // The declaration of msxsl: alone proves nothing, because Visual Studio puts it in every file.
  if (usesMsxsl) return dotnet('the stylesheet is XSLT 1.0 and uses msxsl:');
  if ([...namespaces].some((uri) => uri.startsWith(BIZTALK)))
    return dotnet('the stylesheet is XSLT 1.0 and declares a BizTalk namespace');
  if (redirects && !asksForElements) return { name: 'xalan', reason: "the stylesheet uses Xalan's redirect:write" };
  if (declares(EXSLT.func)) return { name: 'xsltproc', reason: 'the stylesheet declares func:function' };

  const own = declaredFunctions(stylesheet);
  const isLacking = (name: string): boolean =>
    name !== NODE_SET &&
    !own.has(name) &&
    (NODE_SET_ALIASES.includes(name) || (EXSLT_URIS.includes(uriOf(name)) && !engine.hasExslt));
  // One question often stands for a whole module, as when date:date-time is asked about and date:year is called.
  const askedModules = new Set([...asked].filter((name) => name !== NODE_SET).map(uriOf));
  const [, needed] = [...called].find(([name]) => isLacking(name) && !askedModules.has(uriOf(name))) ?? [];
  return needed
    ? { name: 'xsltproc', reason: `the stylesheet calls ${needed}()` }
    : {
        name: 'saxon',
        reason:
          'it is the default. For the answers of other processors, set "dialect" to "xsltproc", "xsltc", "xalan" or "dotnet"',
      };
}

function survey({ modules }: Stylesheet): Survey {
  const found: Survey = {
    called: new Map(),
    asked: new Set(),
    namespaces: new Set(),
    redirects: false,
    asksForElements: false,
  };
  const scopes = new Set(modules.map(({ root }) => namespacesAt(root)));
  for (const element of modules.flatMap(({ root }) => codeOf(root))) {
    const namespaces = namespacesAt(element);
    scopes.add(namespaces);
    found.redirects ||= element.namespaceURI === REDIRECT[0];
    found.asksForElements ||= element.attributes.some(({ value }) => value.includes('element-available'));
    if (!element.attributes.some(({ value }) => /:[\w.-]+\s*\(|function-available/.test(value))) continue;
    walkXPath(attributeXPath(element), (node) => {
      if (node.kind !== 'call') return;
      const [argument] = node.children;
      if (node.name.includes(':')) found.called.set(expandName(node.name, namespaces), node.name);
      if (standardFunction(node.name, namespaces) === 'function-available' && argument?.kind === 'string') {
        found.asked.add(expandName(argument.value, namespaces));
      }
    });
  }
  found.namespaces = new Set([...scopes].flatMap(Object.values));
  return found;
}

/** Whether a 1.0 stylesheet looks as if it was written in Visual Studio, and so may be meant for .NET. */
export function declaresMsxsl({ modules: [{ root }] }: Stylesheet): boolean {
  return versionAt(root) < 2 && Object.values(namespacesAt(root)).includes(MSXSL);
}
