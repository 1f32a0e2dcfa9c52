export const MSXSL = 'urn:schemas-microsoft-com:xslt';
/** The namespaces that BizTalk's mapper declares start like this. */
export const BIZTALK = 'http://schemas.microsoft.com/BizTalk/';
/** The namespace of Saxon 6, some of whose extensions libxslt has too. */
export const SAXON6 = 'http://icl.com/saxon';
export const XALAN = 'http://xml.apache.org/xalan';
export const XT = 'http://www.jclark.com/xt';
export const LIBXSLT = 'http://xmlsoft.org/XSLT/namespace';

/** The modules of EXSLT that libxslt and lxml have, by their usual prefixes. */
export const EXSLT = {
  exsl: 'http://exslt.org/common',
  str: 'http://exslt.org/strings',
  set: 'http://exslt.org/sets',
  math: 'http://exslt.org/math',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  crypto: 'http://exslt.org/crypto',
  func: 'http://exslt.org/functions',
  regexp: 'http://exslt.org/regular-expressions',
};

/** The names that other processors have for `exsl:node-set`. */
export const NODE_SET_ALIASES = [
  `Q{${XALAN}}nodeset`,
  'Q{http://xml.apache.org/xslt}nodeset',
  ...[SAXON6, XT, LIBXSLT, MSXSL].map((uri) => `Q{${uri}}node-set`),
];

/** The namespaces of Xalan's `redirect:write`. */
export const REDIRECT = [
  `${XALAN}/redirect`,
  'org.apache.xalan.xslt.extensions.Redirect',
  'org.apache.xalan.lib.Redirect',
];
