import type { DialectName } from '../../launch/config';
import type { Rewrite } from '../../stylesheet/rewrite';
import { BIZTALK, EXSLT, MSXSL, NODE_SET_ALIASES, SAXON6, XALAN } from '../namespaces';

/** How the engines name a function that they do not have. */
export const UNKNOWN_FUNCTION =
  /(?:unknown|cannot find|not available|no function).*?function.*?\{([^{}]*)\}([\w.-]+)/is;

/** The functions that libxslt lacks in the modules of EXSLT that it has. */
const BEYOND_LIBXSLT = [
  `Q{${EXSLT.date}}parse-date`,
  ...['closure', 'sum', 'min', 'max'].map((name) => `Q{${EXSLT.dyn}}${name}`),
];

const setDialect = (name: DialectName): string => `set "dialect" to "${name}"`;
const USE_LICENSED = 'Saxon-HE and SaxonJS lack it. With a licence, put Saxon-PE or Saxon-EE in "classpath"';
const OVERRIDE = 'Override this template, or guard the call with function-available()';

/** Says whose a function is that the engine does not know, and what to set to get it. */
export function foreignFunctions(dialect: DialectName): Rewrite {
  return {
    advice(message) {
      const [, uri, name] = UNKNOWN_FUNCTION.exec(message) ?? [];
      return uri && name ? adviceOn(uri, name, dialect) : undefined;
    },
  };
}

function adviceOn(uri: string, name: string, dialect: DialectName): string | undefined {
  if (uri === MSXSL && dialect !== 'dotnet')
    return `It is a function of Microsoft's XSLT 1.0 processors: ${setDialect('dotnet')}.`;
  if (NODE_SET_ALIASES.includes(`Q{${uri}}${name}`)) {
    const other = dialect === 'saxon' ? `${setDialect(uri === XALAN ? 'xalan' : 'xsltproc')}, or ` : '';
    return `It is another processor's name for exsl:node-set(): ${other}call that instead.`;
  }
  if (uri.startsWith('http://exslt.org/') || uri === SAXON6) return adviceOnExslt(uri, name, dialect);
  if (uri.startsWith(BIZTALK) && /ScriptNS\d+$/.test(uri)) {
    const example = `{"${uri}": {"assembly": "Shop.dll", "class": "Shop.Helper"}}`;
    return `It is a method of a BizTalk extension object. Set "extensionObjects" to the map's extension XML file, or to ${example}.`;
  }
  if (uri.startsWith(BIZTALK))
    return `It is a BizTalk functoid, whose msxsl:script block this map lacks${dialect === 'dotnet' ? '' : ', or which needs "dialect": "dotnet"'}.`;
  if (uri === 'http://saxon.sf.net/') return `It is an extension of Saxon-PE and Saxon-EE. ${USE_LICENSED}.`;
  if (uri.startsWith('http://expath.org/ns/'))
    return `It is an EXPath function. ${USE_LICENSED}, or another library that has it.`;
  if (uri === 'http://docbook.org/extensions/xslt') {
    return 'It is an extension of DocBook xslTNG. Put its jar in "classpath", and org.docbook.xsltng.extensions.Register in "initializers".';
  }
  if (uri.startsWith('http://dita-ot.sourceforge.net/'))
    return 'It is a function of DITA-OT. Launch with "ditaOt", or import the module that declares it.';
  if (uri === 'http://php.net/xsl') return `It calls PHP, which cannot be done here. ${OVERRIDE}.`;
  if (/^http:\/\/xml\.apache\.org\/(xalan|xslt)/.test(uri))
    return dialect === 'saxon' && /^(distinct|difference|intersection|hasSameNodes|tokenize|evaluate)$/.test(name)
      ? `It is an extension of Xalan: ${setDialect('xalan')}.`
      : `It is an extension of Xalan, which cannot be had here. ${OVERRIDE}.`;
  const mayBeObject = dialect === 'dotnet' && !uri.startsWith('http://www.w3.org/') && uri !== MSXSL;
  return mayBeObject ? 'If it is a method of an extension object, add its namespace to "extensionObjects".' : undefined;
}

function adviceOnExslt(uri: string, name: string, dialect: DialectName): string {
  const whose = uri === SAXON6 ? 'Saxon 6' : 'EXSLT';
  const inLibxslt =
    uri === SAXON6
      ? /^(eval|evaluate|expression|line-number|systemId)$/.test(name)
      : Object.values(EXSLT).includes(uri);
  const isBeyond = BEYOND_LIBXSLT.includes(`Q{${uri}}${name}`);
  if (name === 'md4') return `It is a function of ${whose} that xsltproc has, and this debugger does not. ${OVERRIDE}.`;
  if (dialect !== 'saxon' && dialect !== 'xsltproc')
    return `It is a function of ${whose} that the dialect ${dialect} lacks. ${OVERRIDE}.`;
  if (name === 'format-date')
    return `It is a function of EXSLT that xsltproc does not have, and Xalan does. For Xalan's answers, ${setDialect('xalan')}.`;
  if (dialect === 'xsltproc' || !inLibxslt || isBeyond) {
    return `It is in a namespace of ${whose}, but xsltproc does not have it either. Import a module that declares it with func:function, or guard the call with function-available().`;
  }
  return `It is a function of ${whose}. To get it, ${setDialect('xsltproc')}, which runs the stylesheet as XSLT 1.0.`;
}
