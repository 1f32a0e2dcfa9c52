import type { DialectName, EngineName } from '../../../launch/config';
import type { ProcessorName } from './offer';

/** How the copy of each processor's transformation runs. Java is preferred where methods may be called, or Saxon is the original. */
export const PROCESSORS: Record<ProcessorName, { title: string; dialect: DialectName; engine?: EngineName }> = {
  xsltc: { title: 'XSLTC', dialect: 'xsltc', engine: 'saxon-java' },
  xalan: { title: 'Xalan', dialect: 'xalan', engine: 'saxon-java' },
  // Saxon 6 is an XSLT 1.0 processor in Java too, with the same numbers as Xalan.
  saxon6: { title: 'Saxon 6', dialect: 'xalan', engine: 'saxon-java' },
  saxon9: { title: 'Saxon 9', dialect: 'saxon', engine: 'saxon-java' },
  xsltproc: { title: 'xsltproc', dialect: 'xsltproc' },
  lxml: { title: 'lxml', dialect: 'xsltproc' },
  saxonche: { title: 'saxonche', dialect: 'saxon', engine: 'saxon-java' },
  saxonjs: { title: 'SaxonJS', dialect: 'saxon', engine: 'saxonjs' },
};
