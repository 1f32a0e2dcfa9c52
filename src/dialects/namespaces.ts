export const MSXSL = 'urn:schemas-microsoft-com:xslt';
/** The namespaces that BizTalk's mapper declares start like this. */
export const BIZTALK = 'http://schemas.microsoft.com/BizTalk/';
/** The namespace of Saxon 6, some of whose extensions libxslt has too. */
export const SAXON6 = 'http://icl.com/saxon';
export const XT = 'http://www.jclark.com/xt';
export const LIBXSLT = 'http://xmlsoft.org/XSLT/namespace';

/** The modules of EXSLT that libxslt has, by their usual prefixes. */
export const EXSLT = {
  exsl: 'http://exslt.org/common',
  str: 'http://exslt.org/strings',
  set: 'http://exslt.org/sets',
  math: 'http://exslt.org/math',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  crypto: 'http://exslt.org/crypto',
  func: 'http://exslt.org/functions',
};

/** The names that other processors have for `exsl:node-set`. */
export const NODE_SET_ALIASES = [
  'Q{http://xml.apache.org/xalan}nodeset',
  'Q{http://xml.apache.org/xslt}nodeset',
  ...[SAXON6, XT, LIBXSLT, MSXSL].map((uri) => `Q{${uri}}node-set`),
];
